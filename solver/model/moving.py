"""Keeps a scenario's shapes on the local clock when its period changes.

Profiles and the daily cosine count elapsed hours, but people keep to the clock. So across a clock change each
profile is written out hour by hour, and also carries the difference that keeps the cosine's peak at its local hour.
"""

from dataclasses import dataclass, replace
from datetime import UTC, timedelta
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats, Integers
from solver.model.calendar import HOURS_PER_WEEK, Calendar
from solver.model.forward_curve import COMMODITIES, Commodity, Curve
from solver.model.prices import MAX_HORIZON, Price
from solver.model.scenario import Scenario

# What is added to a profile is rounded to these decimals, so that taking it away restores the profile exactly.
ADDED_DECIMALS = 4
# Enough for any number that a user wrote, and too few for the noise of a subtraction.
_KEPT_DECIMALS = 9
# Two weeks hold every hour of the week, even the one that a clock change skips.
_LEAST_WRITTEN_OUT = 2 * HOURS_PER_WEEK


@dataclass(frozen=True)
class LocalShape:
    """A value for each local hour: `weekly` from Monday, but `values` at the dated `hours`, in ascending order."""

    weekly: Floats
    hours: Integers
    values: Floats

    @classmethod
    def of(cls, profile: ArrayLike, calendar: Calendar) -> Self:
        """From a profile that begins at the calendar's hour 0. One that repeats within a week is in local hours."""
        profile = np.asarray(profile, float)
        if _repeats_weekly(profile):
            weekly = np.roll(np.resize(profile, HOURS_PER_WEEK), calendar.hour_of_week[0])
            return cls(weekly, np.empty(0, int), np.empty(0))
        values = np.resize(profile, max(len(profile), _LEAST_WRITTEN_OUT))
        covered = replace(calendar, horizon=len(values))
        weekly = np.bincount(covered.hour_of_week, values) / np.bincount(covered.hour_of_week)
        weekly = weekly.round(_KEPT_DECIMALS)
        if np.allclose(weekly[covered.hour_of_week], values, rtol=0, atol=10.0 ** (1 - _KEPT_DECIMALS)):
            return cls(weekly, np.empty(0, int), np.empty(0))
        return cls(weekly, _clock_hours(covered), values)

    def on(self, calendar: Calendar) -> Floats:
        """The value in each of the calendar's hours."""
        usual = self.weekly[calendar.hour_of_week]
        if not self.hours.size:
            return usual
        hours = _clock_hours(calendar)
        found = np.searchsorted(self.hours, hours).clip(max=len(self.hours) - 1)
        return np.where(self.hours[found] == hours, self.values[found], usual)


def written_out(calendar: Calendar) -> Calendar:
    """The hours of a profile that does not repeat. Charts read a price at the horizon itself."""
    return replace(calendar, horizon=min(max(calendar.horizon + 1, _LEAST_WRITTEN_OUT), MAX_HORIZON))


def shifts_by_hour(curve: Curve, calendar: Calendar) -> Floats:
    """What a forward curve added to the profile in each of the calendar's hours."""
    if not curve.shifts:
        return np.zeros(calendar.horizon)
    firsts, off_peak, peak = np.transpose(curve.shifts)
    step = np.searchsorted(firsts, np.arange(calendar.horizon), side="right") - 1
    return np.where(calendar.is_peak, peak[step], off_peak[step])


def with_added(profile: ArrayLike, added: Floats) -> Floats:
    """The profile, repeated to the length of `added`, plus `added`."""
    return (np.resize(np.asarray(profile, float), len(added)) + added).round(_KEPT_DECIMALS)


def on_the_clock(before: Scenario, after: Scenario) -> Scenario:
    """`after`, an edit of `before`, with its shapes at the local hours that they had, and off any forward curve."""
    old = Calendar.of(before)
    new = Calendar.of(after)
    moved_by = int(_clock_hours(new)[0] - _clock_hours(old)[0])
    # Without dates there is no date to keep: a long profile begins on the Monday of the new first week.
    home = old if old.dated else _from_monday(new)
    on_a_curve = after.forward_curve is not None
    changes: dict[str, Any] = {}
    for commodity in COMMODITIES:
        for index, regime in enumerate(after.regimes):
            price = getattr(regime, commodity)
            shape = LocalShape.of(_own_profile(before, commodity, index, price), home)
            if moved_by % 24:
                price = price.model_copy(update={"peak_hour": (price.peak_hour - moved_by) % 24})
            changes[f"regimes.{index}.{commodity}.peak_hour"] = price.peak_hour
            profile = _laid(shape, new, _cosine_correction(price, written_out(new)), in_full=on_a_curve)
            changes[f"regimes.{index}.{commodity}.profile"] = profile if profile.any() else []
    changes["risk_profile"] = _laid(LocalShape.of(after.risk_profile, home), new, np.zeros(1), in_full=False)
    # Only a unit has maintenance.
    windows = getattr(after.plant, "maintenance", ())
    if windows and old.dated and new.dated and (old.start, old.zone) != (new.start, new.zone):
        changes["plant.maintenance"] = _on_their_dates(windows, old, new)
    return after.replace(changes)


def _own_profile(before: Scenario, commodity: Commodity, index: int, price: Price) -> Floats:
    """The price's profile, less what a clock change and a forward curve added to it in `before`."""
    profile = np.asarray(price.profile, float)
    # A regime may have been added, as a copy, or removed.
    candidates = [getattr(regime, commodity) for regime in (*before.regimes[index : index + 1], *before.regimes)]
    matching = [one for one in candidates if one.profile == price.profile]
    if _repeats_weekly(profile) or not matching:
        return profile
    calendar = replace(Calendar.of(before), horizon=len(profile))
    added = _cosine_correction(price if price in matching else matching[0], calendar)
    if before.forward_curve:
        added = added + shifts_by_hour(getattr(before.forward_curve, commodity), calendar)
    return with_added(profile, -added)


def _laid(shape: LocalShape, calendar: Calendar, added: Floats, in_full: bool) -> Floats:
    """The shortest profile that gives the shape, plus `added`, in each of the calendar's hours."""
    if in_full or shape.hours.size or _hours_gained(calendar).any():
        profile = shape.on(written_out(calendar))
        profile = with_added(profile, np.resize(added, len(profile)))
        return profile if np.ptp(profile) else profile[:1]
    week = np.roll(shape.weekly, -calendar.hour_of_week[0])
    return next(week[:hours] for hours in (1, 24, HOURS_PER_WEEK) if (week == np.roll(week, hours)).all())


def _cosine_correction(price: Price, calendar: Calendar) -> Floats:
    hours = np.arange(calendar.horizon)
    cosine = price.model_copy(update={"profile": ()}).seasonal
    return (cosine(hours + _hours_gained(calendar)) - cosine(hours)).round(ADDED_DECIMALS)


def _on_their_dates(windows: tuple[tuple[int, int], ...], old: Calendar, new: Calendar) -> list[list[int]]:
    """Hours are counted from the start and end within a year of it, so a window outside that year is dropped."""
    moved = [[new.hour_at(old.time_at(hour).replace(tzinfo=None)) for hour in window] for window in windows]
    return [[first, end] for first, end in np.clip(moved, 0, MAX_HORIZON).tolist() if first < end]


def _repeats_weekly(profile: Floats) -> bool:
    return HOURS_PER_WEEK % max(len(profile), 1) == 0


def _from_monday(calendar: Calendar) -> Calendar:
    start = calendar.start
    if start is None:
        return calendar
    return replace(calendar, start=start.replace(tzinfo=UTC) - timedelta(hours=int(calendar.hour_of_week[0])))


def _clock_hours(calendar: Calendar) -> Integers:
    """What the clock reads in each hour, as a count of hours."""
    return calendar.edges[:-1].astype("M8[h]").astype(int)


def _hours_gained(calendar: Calendar) -> Integers:
    """How far the clock has run ahead of the elapsed hours."""
    hours = _clock_hours(calendar)
    return hours - hours[0] - np.arange(calendar.horizon)
