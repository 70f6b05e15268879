import pandas as pd
import pytest

from tests.marketdata.reading.files import assert_counts_through, local_times, read, table

ZONE = "Europe/London"


@pytest.mark.parametrize("spelling", ["{0:%H:%M}", "{0:%H} - {1:%H}"])
@pytest.mark.parametrize("start", [-2, -1, 5, 6, 8])
def test_a_day_that_starts_at_another_hour(start, spelling):
    lead, hour = pd.Timedelta(hours=start), pd.Timedelta(hours=1)
    times = local_times("2024-07-15", 3, ZONE) + lead
    rows = (f"{time - lead:%Y-%m-%d},{spelling.format(time, time + hour)},{n}.5" for n, time in enumerate(times))
    series = read(table("Day,Hours,Price", rows), timezone=ZONE)
    assert_counts_through(series, times)
    assert any(f"start at {start % 24:02}:00" in note for note in series.notes)


def test_days_that_run_backwards_are_calendar_days():
    times = local_times("2024-07-15", 3, ZONE)
    rows = [f"{time:%Y-%m-%d,%H:%M},{n}.5" for n, time in enumerate(times)]
    assert_counts_through(read(table("Day,Time,Price", rows[::-1]), timezone=ZONE), times)


@pytest.mark.parametrize(("step", "stamp", "start"), [("5min", "5min", 4), ("h", "59min", 0), ("30min", "29min", 0)])
def test_times_that_can_only_end_their_intervals(step, stamp, start):
    times = local_times("2024-07-15", 1, ZONE, step) + pd.Timedelta(hours=start)
    rows = (f"{time + pd.Timedelta(stamp):%Y-%m-%d %H:%M},{n}.5" for n, time in enumerate(times))
    assert_counts_through(read(table("Time,Price", rows), timezone=ZONE), times)


def test_the_hour_outranks_a_count_through_the_month():
    times = local_times("2024-07-01", 2, ZONE)
    rows = (f"{time:%Y-%m-%d},{n + 1},{time.hour},{n}.5" for n, time in enumerate(times))
    assert_counts_through(read(table("Date,Period,Hour,Price", rows), timezone=ZONE), times)


@pytest.mark.parametrize("separator", [",", " "])
@pytest.mark.parametrize(("name", "kept"), [("CET", "Europe/Paris"), ("EST", "Etc/GMT+5"), ("CEST", "Europe/Paris")])
def test_a_clock_that_every_row_names_counts_as_a_header_s(name, kept, separator):
    times = local_times("2024-07-15", 1, ZONE)[:12]
    rows = (f"{time:%Y-%m-%d %H:%M}{separator}{name},{n}.5" for n, time in enumerate(times.tz_convert(kept)))
    assert_counts_through(read(table(f"Time{separator}Zone,Price", rows), timezone=ZONE), times)


def test_a_column_that_names_the_zone():
    times = local_times("2024-07-15", 1, ZONE)[:12]
    rows = (f"{time:%Y-%m-%d %H:%M},Europe/Oslo,{n}.5" for n, time in enumerate(times.tz_convert("Europe/Oslo")))
    assert_counts_through(read(table("Time,TZ,Price", rows), timezone=ZONE), times)
