import pandas as pd
import pytest

from tests.marketdata.reading.files import assert_counts_through, local_times, question, read, table


def ordinal(start, minutes):
    return (start.hour * 60 + start.minute) // minutes + 1


LAYOUTS = {
    "hour ending as a number": (60, "Date,HE", lambda t, end: f"{t:%F},{t.hour + 1}"),
    "hour ending to 24:00": (60, "Date,Time", lambda t, end: f"{t:%F},{t.hour + 1:02}:00"),
    "hour ending to 00:00": (60, "Date,Hour ending", lambda t, end: f"{t:%F},{end:%H:%M}"),
    "hour from 0": (60, "Date,Hour", lambda t, end: f"{t:%F},{t.hour}"),
    "hour with a prefix": (60, "Date,Product", lambda t, end: f"{t:%F},H{t.hour + 1:02}"),
    "hour under an unknown name": (60, "Päivä,Jakso", lambda t, end: f"{t:%F},{t.hour + 1}"),
    "hour in the date's cell": (60, "Date (HE)", lambda t, end: f"{t:%m/%d/%Y} {t.hour + 1:02}"),
    "range of hours": (60, "Date,Hours", lambda t, end: f"{t:%F},{t:%H} - {end:%H}"),
    "twelve-hour clock": (60, "Date,Time", lambda t, end: f"{t:%F},{t:%I:%M %p}"),
    "no colon": (30, "Date,Time", lambda t, end: f"{t:%F},{t:%H%M}"),
    "from and to": (15, "Date,To,From", lambda t, end: f"{t:%F},{end:%H:%M},{t:%H:%M}"),
    "end before start": (60, "End,Start", lambda t, end: f"{end:%F %R},{t:%F %R}"),
    "named ends": (5, "IntervalEnd", lambda t, end: f"{end:%F %R}"),
    "unnamed ends": (5, "SETTLEMENTDATE", lambda t, end: f"{end:%Y/%m/%d %T}"),
    "half-hour periods": (30, "Date,Period", lambda t, end: f"{t:%F},{ordinal(t, 30)}"),
    "quarter-hours": (15, "Date,Period", lambda t, end: f"{t:%F},H{t.hour + 1}Q{t.minute // 15 + 1}"),
    "hour and its part": (5, "Date,Hour,Interval", lambda t, end: f"{t:%F},{t.hour + 1},{t.minute // 5 + 1}"),
    "hour and minute": (15, "Date,Hour,Minute", lambda t, end: f"{t:%F},{t.hour},{t.minute}"),
    "split date": (60, "Day,Month,Year,Hour", lambda t, end: f"{t.day},{t.month},{t.year},{t.hour}"),
    "date once a day": (60, "Date,Hour", lambda t, end: f"{'' if t.hour else t.date()},{t.hour + 1}"),
    "midnight beside the hour": (60, "Date,Hour", lambda t, end: f"{t:%F} 00:00:00,{t.hour + 1}"),
    "time of publication": (60, "Published,Start", lambda t, end: f"{end:%FT%R}Z,{t:%F %R}"),
}


@pytest.mark.parametrize(("minutes", "header", "spell"), LAYOUTS.values(), ids=LAYOUTS)
def test_ways_to_name_an_interval(minutes, header, spell):
    step = pd.Timedelta(minutes=minutes)
    times = local_times("2024-01-30", 3, "Europe/Berlin", step)
    rows = (f"{spell(start, start + step)},{n}.5" for n, start in enumerate(times))
    series = read(table(f"{header},Price", rows), timezone="Europe/Berlin")
    assert_counts_through(series, times)
    assert series.resolution_minutes == minutes
    assert not series.gaps


def test_the_user_can_say_which_end_a_time_marks():
    content = "Time,Price\n2024-01-15 10:00,1\n2024-01-15 11:00,2\n"
    assert read(content).span[0].hour == 10
    assert read(content, stamps="end").span[0].hour == 9


def test_hours_from_one_to_midnight_are_asked():
    times = pd.date_range("2024-01-15 01:00", periods=24, freq="h")
    content = table("Time,Price", (f"{time},1" for time in times))
    assert question(content).option == "stamps"
    assert read(content, stamps="start").span[0].hour == 1


def test_a_step_that_changes_leaves_no_gaps():
    times = local_times("2021-09-28", 3, "UTC", "30min").append(local_times("2021-10-01", 1, "UTC", "5min"))
    ends = [*times[1:], pd.Timestamp("2021-10-02")]
    series = read(table("Interval ending,Price", (f"{end:%F %R},{n}.5" for n, end in enumerate(ends))), clock="utc")
    assert_counts_through(series, times)
    assert not series.gaps


def test_days_of_24_periods_then_of_96():
    times = local_times("2025-09-29", 2, "UTC").append(local_times("2025-10-01", 1, "UTC", "15min"))
    rows = (f"{t:%F},{ordinal(t, 15 if t.month == 10 else 60)},{n}.5" for n, t in enumerate(times))
    assert_counts_through(read(table("Date,Period,Price", rows), timezone="UTC"), times)


def test_a_row_of_totals_does_not_hide_the_parts_of_an_hour():
    times = local_times("2024-07-15", 1, "UTC", "15min")
    rows = [f"{time:%Y-%m-%d},{time.hour + 1},{time.minute // 15 + 1},{n}.5" for n, time in enumerate(times)]
    content = table("Date,Hour,Interval,Price", [*rows, "Total,1200,240,4608"])
    assert_counts_through(read(content, timezone="UTC"), times)
