import pytest

from marketdata.reading import PriceReader, ReadOptions
from tests.marketdata.reading.files import assert_counts_through, local_times, question, read, stamped, table

ZONE = "Europe/Berlin"
HOURS = local_times("2024-07-15", 3, ZONE)


@pytest.mark.parametrize(
    ("header", "gap"),
    [("Day,TTF,,Date,NBP", ","), ("Date,TTF,Date,NBP", ""), ("TTF,,,NBP,\nDate,Last,,Date,Last", ",")],
)
def test_tables_side_by_side_keep_their_own_dates(header, gap):
    content = table(header, [f"2024-01-15,1.5,{gap}2024-01-16,7.5", f"2024-01-16,2.5,{gap}2024-01-18,8.5"])
    content += f"2024-01-17,3.5,{gap},\n"
    assert len(question(content).choices) == 2
    assert read(content, series="TTF").prices.tolist() == [1.5, 2.5, 3.5]
    for choice in ({"series": "NBP"}, {"price_column": str(4 + len(gap))}):
        assert stamped(read(content, **choice)) == {"2024-01-16 00:00": 7.5, "2024-01-18 00:00": 8.5}
    reader = PriceReader(content.encode(), options=ReadOptions(series="TTF"))
    reader.read()
    assert 4 + len(gap) in reader.preview().columns


def test_a_heading_between_the_rows_marks_those_under_it():
    content = "Date,Price\n2024-01-15,1\n2024-01-16,2\nForecast,\n2024-01-17,8\n2024-01-18,9\nSource: an exchange\n"
    assert question(content).choices == ("Before Forecast", "Forecast", "All rows")
    assert read(content, series="Before").prices.tolist() == [1, 2]
    assert read(content, series="Forecast").prices.tolist() == [8, 9]


@pytest.mark.parametrize("remark", ["Page 2 of 2", "n/a", "2024-01-17"])
def test_other_remarks_head_nothing(remark):
    content = f"Date,Price\n2024-01-15,1\n2024-01-16,2\n{remark}\n2024-01-18,8\n2024-01-19,9\n"
    assert read(content).prices.tolist() == [1, 2, 8, 9]


@pytest.mark.parametrize(("top", "heading"), [("", "Delivery date: {}\nHour;Price\n"), ("Hour;Price\n", "{};\n")])
def test_day_reports_one_under_another(top, heading):
    rows = (
        heading.format(f"{time:%d.%m.%Y}") * (time.hour == 0) + f"{time.hour + 1};{n},5\n"
        for n, time in enumerate(HOURS)
    )
    assert_counts_through(read(top + "".join(rows), timezone=ZONE), HOURS)


def test_a_footnote_gives_the_clock_and_the_unit():
    rows = [f"{time:%Y-%m-%d %H:%M},{n}.5" for n, time in enumerate(HOURS.tz_convert("UTC"))]
    series = read(table("Time,Price", [*rows, "", "All times are UTC.", "Prices in EUR/MWh."]), timezone=ZONE)
    assert_counts_through(series, HOURS)
    assert series.unit == "EUR/MWh"


def test_hours_and_zones_down_with_days_across():
    rows = (f"{hour},{zone},{hour}.{part},{hour + 24}.{part}" for hour in range(24) for zone, part in ("N5", "S1"))
    content = table("Hour,Zone,2024-07-15,2024-07-16", rows)
    assert len(question(content).choices) == 2
    assert_counts_through(read(content, series="N", timezone=ZONE), HOURS[:48])
