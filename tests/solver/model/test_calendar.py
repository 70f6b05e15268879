from datetime import date, datetime

import numpy as np
import pandas as pd
import pytest

from layouts.charts import TimeAxis, line
from solver import InputError, Scenario
from solver.model.calendar import Calendar, days_text, named_period, parse_day

BERLIN = "Europe/Berlin"


def days(first, last, zone=BERLIN):
    return Calendar.of_days(date.fromisoformat(first), date.fromisoformat(last), zone)


@pytest.mark.parametrize("zone", [BERLIN, "America/Chicago", "Australia/Lord_Howe", "America/Santiago", "Asia/Kolkata"])
def test_the_clock_is_that_of_pandas_all_through_a_leap_year(zone):
    calendar = days("2028-01-01", "2028-12-31", zone)
    times = pd.date_range(calendar.start, periods=calendar.horizon, freq="h")
    assert calendar.horizon == 8784
    assert np.array_equal(calendar.edges[:-1], times.tz_localize(None))
    assert np.array_equal(calendar.is_peak, (times.day_of_week < 5) & (times.hour >= 8) & (times.hour < 20))
    assert [day.hours for day in calendar.periods("day")] == pd.Series(1, times).groupby(times.date).sum().tolist()


def test_days_and_months_gain_and_lose_an_hour_at_clock_changes():
    assert [day.hours for day in days("2027-03-27", "2027-03-29").periods()] == [24, 23, 24]
    assert [day.hours for day in days("2027-10-30", "2027-11-01").periods()] == [24, 25, 24]
    months = {month.label: month.hours for month in days("2028-01-01", "2028-12-31").periods()}
    assert [months[name] for name in ("Feb 2028", "Mar 2028", "Oct 2028")] == [696, 743, 745]


def test_a_repeated_hour_is_told_from_its_twin():
    calendar = days("2027-10-31", "2027-10-31")
    assert [calendar.label(hour)[-10:] for hour in (2, 3, 4)] == ["02:00 CEST", " 02:00 CET", "2027 03:00"]
    assert calendar.columns(range(2, 4)) == {
        "Time (Europe/Berlin)": ["2027-10-31 02:00+02:00", "2027-10-31 02:00+01:00"],
        "Time (hours)": [2, 3],
    }
    assert calendar.hour_at(datetime(2027, 10, 31, 3)) == 4


def test_a_table_goes_by_day_week_or_month_and_names_part_periods():
    assert days("2027-01-04", "2027-01-10").periods()[0].label == "Mon 4 Jan 2027"
    weeks = days("2027-01-20", "2027-02-10").periods()
    assert [week.label for week in weeks[:3]] == ["20 to 24 Jan 2027", "25 to 31 Jan 2027", "1 to 7 Feb 2027"]
    months = days("2027-11-15", "2028-02-29").periods()
    assert [month.label for month in months[:2]] == ["15 to 30 Nov 2027", "Dec 2027"]
    assert days_text(date(2027, 12, 27), date(2028, 1, 2)) == "27 Dec 2027 to 2 Jan 2028"


def test_without_dates_hour_0_begins_a_monday():
    calendar = Calendar.of(Scenario())
    assert [(day.label, day.hours) for day in calendar.periods()][-2:] == [("Day 8", 24), ("Day 9", 8)]
    assert np.flatnonzero(calendar.is_peak)[[0, 59, 60]].tolist() == [8, 115, 176]
    assert (calendar.label(14), calendar.describe()) == ("Hour 14", "200 hours")


def test_maintenance_goes_from_dates_to_hours_and_back():
    calendar = days("2027-01-01", "2027-12-31")
    spell = (date(2027, 3, 22), date(2027, 4, 4))
    assert calendar.hours_of(*spell) == (80 * 24, 94 * 24 - 1)
    assert calendar.days_of(*calendar.hours_of(*spell)) == spell


@pytest.mark.parametrize(
    ("name", "today", "period"),
    [
        ("next week", "2026-12-21", "28 Dec 2026 to 3 Jan 2027"),
        ("next week", "2026-12-27", "28 Dec 2026 to 3 Jan 2027"),
        ("next month", "2028-01-31", "1 to 29 Feb 2028"),
        ("next quarter", "2026-10-01", "1 Jan to 31 Mar 2027"),
        ("next quarter", "2027-03-31", "1 Apr to 30 Jun 2027"),
        ("next year", "2027-01-01", "1 Jan to 31 Dec 2028"),
    ],
)
def test_named_periods(name, today, period):
    assert days_text(*named_period(name, parse_day(today))) == period


@pytest.mark.parametrize("text", ["2027-02-29", "01/02/2027", "", "0001-01-01"])
def test_a_bad_date_is_refused(text):
    with pytest.raises(InputError, match=r"date"):
        parse_day(text)


def test_a_chart_shows_the_local_clock_or_else_hours():
    time = TimeAxis(days("2027-03-28", "2027-03-28"))
    assert line(time.at([1, 1.5, 2]), [0, 0, 0], "", "#000000")["x"] == [
        "2027-03-28T01:00",
        "2027-03-28T01:30",
        "2027-03-28T03:00",
    ]
    assert time.layout()["range"] == ["2027-03-28T00:00", "2027-03-29T00:00"]
    assert TimeAxis.of(Scenario()).layout()["range"] == [0, 200]
