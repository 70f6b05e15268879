import pandas as pd
import pytest

from solver.errors import InputError
from tests.marketdata.reading.files import assert_counts_through, local_times, question, read, table

CHANGES = [
    ("Europe/London", "2024-03-30"),
    ("Europe/Berlin", "2024-03-30"),
    ("Europe/Berlin", "2024-10-26"),
    ("America/Chicago", "2024-03-09"),
    ("America/Chicago", "2024-11-02"),
]
HALF_HOUR = pd.Timedelta(minutes=30)


def elapsed(time):
    return "{:02}:{:02}".format(*divmod(time // pd.Timedelta(minutes=1), 60))


LABELS = {
    "start": ("Time", lambda t: f"{t:%F %R}"),
    "end by the clock": ("Interval ending", lambda t: f"{t + HALF_HOUR:%F %R}"),
    "end by the start's clock": ("Interval ending", lambda t: f"{t.tz_localize(None) + HALF_HOUR:%F %R}"),
    "counted from midnight": ("Date,Period", lambda t: f"{t:%F},{(t - t.normalize()) // HALF_HOUR + 1}"),
    "counted as times": ("Date,Ending", lambda t: f"{t:%F},{elapsed(t + HALF_HOUR - t.normalize())}"),
    "numbered by the clock": ("Date,Hour,Interval", lambda t: f"{t:%F},{t.hour + 1},{t.minute // 30 + 1}"),
}


def priced(header, spell, times):
    return table(f"{header},Price", (f"{spell(time)},{n}.5" for n, time in enumerate(times)))


def reversed_rows(content):
    header, *rows = content.splitlines()
    return table(header, rows[::-1])


@pytest.mark.parametrize(("zone", "first_day"), CHANGES)
@pytest.mark.parametrize(("header", "spell"), LABELS.values(), ids=LABELS)
def test_short_and_long_days(zone, first_day, header, spell):
    times = local_times(first_day, 3, zone, HALF_HOUR)
    assert_counts_through(read(priced(header, spell, times), timezone=zone), times)


@pytest.mark.parametrize(
    ("header", "spell"),
    [
        ("Time", lambda t: t.isoformat()),
        ("Time", lambda t: f"{t:%F %R} ({t:%Z})"),
        ("Time,Time Zone", lambda t: f"{t:%F %R,%Z}"),
        ("Zeit,Zeitzone", lambda t: f"{t.tz_convert('UTC'):%F %R},UTC"),
        ("Time,DSTFlag", lambda t: f"{t:%F %R},{'Y' if t.fold else 'N'}"),
        ("Time,is_dst", lambda t: f"{t:%F %R},{bool(t.dst())}"),
        ("Date,Hour Ending", lambda t: f"{t:%F},{t.hour + 1:02}{'X' if t.fold else ''}"),
        ("Local time,HourUTC", lambda t: f"{t:%F %R},{t.tz_convert('UTC'):%F %R}"),
    ],
)
def test_a_marked_repeated_hour_may_stand_anywhere(header, spell):
    times = local_times("2024-11-02", 2, "America/Chicago")
    header, *rows = priced(header, spell, times).splitlines()
    second = int((times.hour == 1).nonzero()[0][-1])
    rows.insert(0, rows.pop(second))
    assert_counts_through(read(table(header, rows), timezone="America/Chicago"), times)


def test_hour_25_in_the_place_of_the_repeated_hour():
    times = local_times("2024-11-03", 1, "America/Chicago")
    content = priced("Date,Hour", lambda t: f"{t:%F},{25 if t.fold else t.hour + 1}", times)
    assert_counts_through(read(content, timezone="America/Chicago"), times)


def test_an_autumn_without_a_repeated_hour_is_pointed_out():
    content = priced("Time", lambda t: f"{t:%F %R}", local_times("2024-11-03", 1, "UTC"))
    assert any("standard time" in note for note in read(content, timezone="America/Chicago").notes)


def test_a_repeated_hour_in_a_file_that_runs_newest_first():
    times = local_times("2024-10-26", 3, "Europe/Berlin")
    content = reversed_rows(priced("Time", lambda t: f"{t:%F %R}", times))
    assert_counts_through(read(content, timezone="Europe/Berlin"), times)


def test_a_repeated_hour_in_overlapping_downloads():
    times = local_times("2024-10-26", 2, "Europe/Berlin")
    series = read(priced("Time", lambda t: f"{t:%F %R}", times) * 2, timezone="Europe/Berlin")
    assert_counts_through(series, times)
    assert series.dropped == {"duplicate time": 49}


def test_the_header_s_clock_outranks_the_market_s_zone():
    times = local_times("2024-07-01", 1, "Europe/Berlin")
    series = read(priced("MTU (CET/CEST)", lambda t: f"{t:%F %R}", times), timezone="Europe/Helsinki")
    assert_counts_through(series, times)
    assert series.summary()["first"] == "2024-07-01T01:00:00+03:00"


@pytest.mark.parametrize("kept", ["Etc/GMT+5", "America/New_York"])
def test_est_is_fixed_unless_the_file_changes_its_clock(kept):
    times = local_times("2024-03-09", 3, kept)
    content = "All hours are Eastern Standard Time (EST)\n" + priced("Time", lambda t: f"{t:%F %R}", times)
    assert_counts_through(read(content, timezone="America/Chicago"), times)


def test_the_time_of_export_says_nothing_of_the_clock():
    times = local_times("2024-07-01", 1, "Europe/Berlin")
    content = "Exported 2024-08-01 09:30 UTC\n" + priced("Time", lambda t: f"{t:%F %R}", times)
    assert_counts_through(read(content, timezone="Europe/Berlin"), times)


def test_a_price_in_the_skipped_hour_is_asked():
    times = local_times("2024-03-09", 3, "Etc/GMT+5")
    content = priced("Date,Hour", lambda t: f"{t:%F},{t.hour + 1}", times)
    assert question(content, timezone="America/Toronto").option == "clock"
    assert_counts_through(read(content, timezone="America/Toronto", clock="standard"), times)
    assert read(content, timezone="America/Toronto", clock="local").dropped == {"a time that the clock skips": 1}


@pytest.mark.parametrize(("zone", "first_day"), CHANGES)
def test_a_clock_change_without_a_zone_is_asked(zone, first_day):
    asked = question(priced("Time", lambda t: f"{t:%F %R}", local_times(first_day, 3, zone)))
    assert asked.option == "timezone"
    assert zone in asked.choices[:4]


def test_times_without_a_zone_are_kept_as_written():
    series = read("Time,Price\n2024-01-15 10:00,1\n2024-01-15 11:00,2\n")
    assert series.timezone is None
    assert any("no time zone" in note for note in series.notes)


def test_offsets_suggest_the_zone():
    times = local_times("2024-03-09", 3, "America/Denver")
    assert read(priced("Time", pd.Timestamp.isoformat, times)).timezone == "America/Denver"


@pytest.mark.parametrize("name", ["Mars/Olympus", "../zone", "Europe"])
def test_an_unknown_zone_is_refused(name):
    with pytest.raises(InputError, match="is not a time zone"):
        read("Date,Price\n2024-01-15,1\n", timezone=name)
