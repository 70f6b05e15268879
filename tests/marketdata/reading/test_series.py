import json

from tests.marketdata.reading.files import read


def test_the_summary_is_json_and_tells_what_was_read():
    content = """
        Time (UTC),North (EUR/MWh),South (EUR/MWh)
        2024-01-15 00:00,-10,1
        2024-01-15 01:00,20,1
        2024-01-15 02:00,-,1
        2024-01-15 04:00,50,1
    """
    summary = json.loads(json.dumps(read(content, series="North", timezone="Europe/Paris").summary()))
    assert "The file's times are read in UTC, as the file says (UTC)." in summary.pop("notes")
    assert summary == {
        "series": "North (EUR/MWh)",
        "unit": "EUR/MWh",
        "timezone": "Europe/Paris",
        "rows": 3,
        "mean": 20,
        "min": -10,
        "max": 50,
        "first": "2024-01-15T01:00:00+01:00",
        "last": "2024-01-15T05:00:00+01:00",
        "resolution_minutes": 60,
        "gaps": [{"start": "2024-01-15T03:00:00+01:00", "end": "2024-01-15T05:00:00+01:00", "hours": 2}],
        "dropped": {"no price": 1},
        "other_series": ["South (EUR/MWh)"],
    }


def test_a_weekend_is_no_gap_but_a_fortnight_is():
    series = read("Date,Price\n2024-01-04,1\n2024-01-05,1\n2024-01-08,1\n2024-01-23,1\n")
    assert series.resolution_minutes == 1440
    assert [(gap.start.day, gap.end.day) for gap in series.gaps] == [(9, 23)]
