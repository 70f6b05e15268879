"""A scenario's hours on the local clock.

Hour t is t hours after the start, whatever the clocks do, so a local day has 23, 24 or 25 of them. Without a
start time, hours have no dates, and hour 0 counts as midnight at the start of a Monday.
"""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import Literal, Self
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from solver.arrays import Integers
from solver.errors import InputError
from solver.model.forward_curve import DEFAULT_PEAK_HOURS, EARLIEST_DAY, LATEST_DAY
from solver.model.scenario import Scenario
from solver.text import quoted

HOURS_PER_WEEK = 168
NAMED_PERIODS = ("next week", "next month", "next quarter", "next year")
# Spelt out, because `strftime` follows the machine's language.
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")

Span = Literal["day", "week", "month"]
LocalTimes = NDArray[np.datetime64]

_HOUR = timedelta(hours=1)
_DAY = timedelta(days=1)
_A_MONDAY = datetime(2001, 1, 1, tzinfo=UTC)
# A table stays short: by day up to a fortnight, and by week up to two months. One hour more allows for a clock change.
_MOST_HOURS_BY_DAY = 14 * 24 + 1
_MOST_HOURS_BY_WEEK = 8 * HOURS_PER_WEEK + 1


@dataclass(frozen=True)
class Period:
    """A row of a table: the hours from `first` up to, but not including, `end`."""

    label: str
    first: int
    end: int

    @property
    def hours(self) -> int:
        return self.end - self.first


@dataclass(frozen=True)
class Calendar:
    """`start` is hour 0 in its zone, or None. Arrays have one entry for each of the `horizon` hours."""

    start: datetime | None
    horizon: int
    peak_hours: tuple[int, int] = DEFAULT_PEAK_HOURS

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        peak_hours = scenario.forward_curve.peak_hours if scenario.forward_curve else DEFAULT_PEAK_HOURS
        if scenario.start.time is None:
            return cls(None, scenario.horizon, peak_hours)
        start = datetime.fromisoformat(scenario.start.time).replace(tzinfo=ZoneInfo(scenario.timezone or "UTC"))
        return cls(start, scenario.horizon, peak_hours)

    @classmethod
    def of_days(cls, first: date, last: date, zone: str, peak_hours: tuple[int, int] = DEFAULT_PEAK_HOURS) -> Self:
        """Whole local days, both included."""
        start = datetime.combine(first, time(), ZoneInfo(zone))
        return cls(start, cls(start, 0).hour_at(last + _DAY), peak_hours)

    @property
    def dated(self) -> bool:
        return self.start is not None

    @property
    def zone(self) -> str:
        """Such as Europe/Berlin. Empty without dates."""
        return str(self.start.tzinfo) if self.start else ""

    def time_at(self, hour: float) -> datetime:
        """The local time, with its zone."""
        return (self._origin.astimezone(UTC) + hour * _HOUR).astimezone(self._origin.tzinfo)

    def hour_at(self, when: date | datetime) -> int:
        """The hour in which a local time falls, or a day begins. It may lie outside the horizon."""
        local = when if isinstance(when, datetime) else datetime.combine(when, time())
        instant = local if local.tzinfo else local.replace(tzinfo=self._origin.tzinfo)
        return (instant.astimezone(UTC) - self._origin.astimezone(UTC)) // _HOUR

    def hours_of(self, first: date, last: date) -> tuple[int, int]:
        """The first hour of some local days and the hour after their last, as `maintenance` holds them."""
        return self.hour_at(first), self.hour_at(last + _DAY)

    def days_of(self, first: int, end: int) -> tuple[date, date]:
        """The first and last local days that the hours from `first` up to `end` touch."""
        return self.time_at(first).date(), self.time_at(end - 1).date()

    @property
    def edges(self) -> LocalTimes:
        """What the clock reads at each whole hour from 0 to the horizon, both included."""
        return _clock_readings(self._origin.astimezone(UTC), self.zone or "UTC", self.horizon + 1)

    @property
    def hour_of_week(self) -> Integers:
        """On the local clock: 0 begins at midnight at the start of Monday."""
        since_monday = self.edges[:-1] - np.datetime64(_A_MONDAY.date())
        return (since_monday // np.timedelta64(1, "h")) % HOURS_PER_WEEK

    @property
    def is_peak(self) -> NDArray[np.bool_]:
        weekday, hour = np.divmod(self.hour_of_week, 24)
        first, end = self.peak_hours
        return (weekday < WEEKDAYS.index("Sat")) & (first <= hour) & (hour < end)

    @property
    def span(self) -> Span:
        """What a table of this horizon goes by."""
        if self.horizon <= _MOST_HOURS_BY_DAY:
            return "day"
        whole_month = self.dated and self._origin.day == 1 and self.time_at(self.horizon).day == 1
        return "week" if self.horizon <= _MOST_HOURS_BY_WEEK and not whole_month else "month"

    def periods(self, by: Span | None = None) -> list[Period]:
        """The horizon cut into local days, weeks from Monday, or months. The first and last may be part ones."""
        by = by or self.span
        days = self.edges[:-1].astype("M8[D]")
        if by == "week":
            keys = days - self.hour_of_week // 24 * np.timedelta64(1, "D")
        else:
            keys = days.astype("M8[M]") if by == "month" else days
        # Where clocks go back at midnight, a date returns for an hour.
        changes = np.flatnonzero(np.diff(np.maximum.accumulate(keys.astype(int)))) + 1
        bounds = pairwise([0, *changes.tolist(), self.horizon])
        return [Period(self._period_label(by, index, *hours), *hours) for index, hours in enumerate(bounds)]

    def label(self, hour: float) -> str:
        """Such as "Fri 1 Jan 2027 14:00", or "Hour 14"."""
        if not self.dated:
            return f"Hour {hour:,g}"
        local = self.time_at(hour)
        repeated = local.utcoffset() != local.replace(fold=1 - local.fold).utcoffset()
        return f"{WEEKDAYS[local.weekday()]} {day_text(local)} {local:%H:%M}" + repeated * f" {local.tzname()}"

    def describe(self) -> str:
        """Such as "1 Jan to 31 Dec 2027", or "200 hours"."""
        return days_text(*self.days_of(0, self.horizon)) if self.dated else f"{self.horizon:,} hours"

    def columns(self, hours: Integers | range) -> dict[str, list[int] | list[str]]:
        """The time columns of an export, by heading. The offset tells a repeated hour from its twin."""
        counted = [int(hour) for hour in hours]
        if not self.dated:
            return {"Time (hours)": counted}
        stamps = [self.time_at(hour).isoformat(" ", "minutes") for hour in counted]
        return {f"Time ({self.zone})": stamps, "Time (hours)": counted}

    @property
    def _origin(self) -> datetime:
        return self.start or _A_MONDAY

    def _period_label(self, by: Span, index: int, first: int, end: int) -> str:
        if not self.dated:
            return f"{by.capitalize()} {index + 1}"
        first_day, last_day = self.days_of(first, end)
        if by == "day":
            return f"{WEEKDAYS[first_day.weekday()]} {day_text(first_day)}"
        if by == "month" and first_day.day == 1 and (last_day + _DAY).day == 1:
            return f"{MONTHS[first_day.month - 1]} {first_day.year}"
        return days_text(first_day, last_day)


@lru_cache(maxsize=16)
def _clock_readings(start: datetime, zone: str, count: int) -> LocalTimes:
    clock = ZoneInfo(zone)

    def offset(hour: int) -> timedelta:
        return (start + hour * _HOUR).astimezone(clock).utcoffset() or timedelta()

    # Looking up every hour takes ten times as long as looking into the days in which the offset changes.
    offsets = np.full(count, offset(0), "m8[m]")
    for first in range(0, count, 24):
        if offset(first) != offset(first + 24):
            for hour in range(first + 1, first + 25):
                offsets[hour:] = offset(hour)
    readings = np.datetime64(start.replace(tzinfo=None), "m") + np.arange(count) * np.timedelta64(1, "h") + offsets
    readings.flags.writeable = False
    return readings


def usual_zone(currency: str) -> str:
    """For a market that has no zone yet."""
    return {"EUR": "Europe/Berlin", "GBP": "Europe/London"}.get(currency, "UTC")


def day_text(day: date) -> str:
    return f"{day.day} {MONTHS[day.month - 1]} {day.year}"


def days_text(first: date, last: date) -> str:
    """Such as "4 to 10 Jan 2027": what the two days share is said once."""
    if first == last:
        return day_text(first)
    words = 3 if first.year != last.year else 2 if first.month != last.month else 1
    return f"{' '.join(day_text(first).split()[:words])} to {day_text(last)}"


def parse_day(day: str | date) -> date:
    """A day from a user, as 2027-01-31."""
    try:
        parsed = date.fromisoformat(day.strip()) if isinstance(day, str) else date(day.year, day.month, day.day)
    except (ValueError, TypeError, AttributeError):
        raise InputError(f"{quoted(day)} is not a date. Write it as 2027-01-31.") from None
    if not EARLIEST_DAY <= parsed <= LATEST_DAY:
        raise InputError(f"{parsed} is out of range. Give a date from {EARLIEST_DAY.year} to {LATEST_DAY.year}.")
    return parsed


def month_span(year: int, month: int, months: int) -> tuple[date, date]:
    """The first and last days of `months` months. A month over 12 falls in a later year."""

    def first_of(month: int) -> date:
        return date(year + (month - 1) // 12, (month - 1) % 12 + 1, 1)

    return first_of(month), first_of(month + months) - _DAY


def named_period(name: str, today: date) -> tuple[date, date]:
    """The first and last days of one of `NAMED_PERIODS`."""
    if name not in NAMED_PERIODS:
        raise InputError(f"{quoted(name)} is not a period. Choose from {', '.join(NAMED_PERIODS)}.")
    if name == "next week":
        monday = today + (7 - today.weekday()) * _DAY
        return monday, monday + 6 * _DAY
    months = {"next month": 1, "next quarter": 3, "next year": 12}[name]
    return month_span(today.year, ((today.month - 1) // months + 1) * months + 1, months)
