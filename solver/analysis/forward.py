"""Dates a scenario, puts its expected prices on forward curves, and keeps them there through edits.

Adding the same δ(t) to Λ(t) in every regime, and δ(0) to the start price, leaves the deviations from Λ as they were.
So every path moves by δ(t), whatever the spikes and switches. δ has two parts:

1. What takes the market's settled mean, spikes included, onto the hourly curve.
2. From hour 1 on, what makes up for the start state as it fades. It is constant within each of the curve's cells.
"""

from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.analysis.contracts import HourlyCurve, hourly_curve
from solver.analysis.expected import expected_settlement_prices
from solver.arrays import Floats
from solver.errors import InputError
from solver.model.calendar import Calendar, days_text
from solver.model.forward_curve import COMMODITIES, DEFAULT_PEAK_HOURS, Commodity, Curve, ForwardCurve
from solver.model.moving import ADDED_DECIMALS, LocalShape, on_the_clock, shifts_by_hour, with_added, written_out
from solver.model.prices import MAX_HORIZON
from solver.model.scenario import Scenario

# Marks the notes that are rewritten each time the curve is met.
_NOTE_PREFIX = "Forward curve: "
_MOST_WARNINGS = 8
# Power's price over gas's, in MMBtu/MWh. Gas plants burn 6 to 12.
_USUAL_HEAT_RATES = (4, 20)
_OTHER_PEAK_ZONES = ("America/", "US/", "Canada/", "Australia/", "Europe/London", "Europe/Dublin")


def after_edit(before: Scenario, after: Scenario) -> Scenario:
    """`after`, an edit of `before`, with its shapes on their local hours and its forward curve met again.

    Call it after any edit. It returns `after` itself unless the dates or a dated market have changed. The start
    price is kept, unless the period or the quotes are new: then it moves onto the curve.
    """
    if not (before.start.time or after.start.time) or _market(before) == _market(after):
        return after
    return met_again(before, after)


def met_again(before: Scenario, after: Scenario) -> Scenario:
    """As `after_edit`, even if nothing has changed: a file that was edited by hand may have left its curve."""
    plain = on_the_clock(before, after)
    changes: dict[str, Any] = {"notes": [note for note in after.notes if note not in curve_notes(after)]}
    for commodity in COMMODITIES:
        # Off its curve, a price starts as far from its own level as it did from the curve.
        if (shifts := _curve(before, commodity).shifts) and not _curve(after, commodity).quotes:
            start = f"start.{commodity}_price"
            shift = shifts_by_hour(Curve(shifts=shifts[:1]), replace(Calendar.of(before), horizon=1))
            changes[start] = round(getattr(after.start, f"{commodity}_price") - shift[0], ADDED_DECIMALS)
    plain = plain.replace(changes)
    return _on_the_curve(plain, before) if after.forward_curve else plain


def edited(scenario: Scenario, changes: dict[str, Any]) -> Scenario:
    """`scenario.replace(changes)`, and then `after_edit`."""
    return after_edit(scenario, scenario.replace(changes))


def period_changes(first_day: date, last_day: date, timezone: str) -> dict[str, Any]:
    """The edit that sets a period of whole local days, both included."""
    if last_day < first_day:
        raise InputError(f"The period ends on {last_day}, before it begins on {first_day}. Swap the two dates.")
    # The scenario's own check explains a zone that does not exist.
    Scenario.from_dict({"timezone": timezone})
    calendar = Calendar.of_days(first_day, last_day, timezone)
    if calendar.horizon > MAX_HORIZON:
        raise InputError(
            f"{days_text(first_day, last_day)} is {calendar.horizon:,} hours, and the most is {MAX_HORIZON:,}. "
            "Choose a year or less."
        )
    start = calendar.time_at(0).replace(tzinfo=None).isoformat(timespec="minutes")
    return {"start.time": start, "timezone": timezone, "horizon": calendar.horizon}


def set_by_curve(scenario: Scenario, path: str) -> bool:
    """Whether a forward curve undoes any change to the number at this dotted path: a quoted price's level.

    With several regimes, the gaps between their levels still matter.
    """
    levels = [f"regimes.0.{commodity}.level" for commodity in COMMODITIES if _curve(scenario, commodity).quotes]
    return len(scenario.regimes) == 1 and path in levels


def curve_notes(scenario: Scenario) -> list[str]:
    """Those of its notes that say what is doubtful about its quotes."""
    return [note for note in scenario.notes if note.startswith(_NOTE_PREFIX)]


def _curve(scenario: Scenario, commodity: Commodity) -> Curve:
    return getattr(scenario.forward_curve or ForwardCurve(), commodity)


def _period(scenario: Scenario) -> tuple[Any, ...]:
    return scenario.start.time, scenario.timezone


def _market(scenario: Scenario) -> tuple[Any, ...]:
    """All that the profiles of a dated scenario depend on."""
    shapes = (*_period(scenario), scenario.horizon, scenario.regimes, scenario.risk_profile)
    if not scenario.forward_curve:
        return shapes
    start = (scenario.start.regime, scenario.start.power_price, scenario.start.gas_price)
    return (*shapes, *start, scenario.forward_curve, scenario.pass_through, scenario.plant.hourly)


def _on_the_curve(plain: Scenario, before: Scenario) -> Scenario:
    """`plain` carries its quotes, but its profiles hold only its own shapes."""
    calendar = Calendar.of(plain)
    settled = _settled_means(plain)
    quoted = [commodity for commodity in COMMODITIES if _curve(plain, commodity).quotes]
    curves = {commodity: _hourly_curve(plain, commodity, settled[commodity]) for commodity in quoted}

    starts, first_shifts = {}, {}
    for commodity, curve in curves.items():
        same = _period(before) == _period(plain) and _curve(before, commodity).quotes == _curve(plain, commodity).quotes
        kept = getattr(plain.start, f"{commodity}_price")
        starts[commodity] = kept if same else round(float(curve.prices[0]), ADDED_DECIMALS)
        first_shifts[commodity] = round(float(curve.prices[0] - settled[commodity][0]), ADDED_DECIMALS)
    unshifted = {f"{commodity}_price": starts[commodity] - first_shifts[commodity] for commodity in curves}
    means = expected_settlement_prices(plain.model_copy(update={"start": plain.start.model_copy(update=unshifted)}))

    changes: dict[str, Any] = {"notes": [*plain.notes, *(_NOTE_PREFIX + note for note in _notes(plain, curves))]}
    changes |= {f"forward_curve.{commodity}.shifts": [] for commodity in COMMODITIES}
    for commodity, curve in curves.items():
        by_load = any(quote.load != "base" for quote in _curve(plain, commodity).quotes)
        is_peak = calendar.is_peak & by_load
        wanted = curve.prices - means[COMMODITIES.index(commodity)]
        shifts = _shifts(wanted, first_shifts[commodity], curve, is_peak)
        added = shifts_by_hour(Curve(shifts=shifts), written_out(calendar))
        changes[f"forward_curve.{commodity}.shifts"] = shifts
        changes[f"start.{commodity}_price"] = starts[commodity]
        for index, regime in enumerate(plain.regimes):
            changes[f"regimes.{index}.{commodity}.profile"] = with_added(getattr(regime, commodity).profile, added)
    return plain.replace(changes)


def _notes(scenario: Scenario, curves: dict[Commodity, HourlyCurve]) -> list[str]:
    notes = []
    if made_up := [commodity for commodity in curves if _curve(scenario, commodity).made_up]:
        notes.append(f"The {' and '.join(made_up)} quotes are made up. They are from no real market.")
    if len(curves) == 1:
        (unquoted,) = set(COMMODITIES) - curves.keys()
        notes.append(f"There are no {unquoted} quotes, so {unquoted} keeps the scenario's own level.")
    elif curves:
        power, gas = (float(curves[commodity].prices.mean()) for commodity in COMMODITIES)
        if not _USUAL_HEAT_RATES[0] * gas <= power <= _USUAL_HEAT_RATES[1] * gas:
            usual = "{:g} to {:g}".format(*_USUAL_HEAT_RATES)
            notes.append(
                f"Power averages {power:.4g} a MWh and gas {gas:.4g} an MMBtu, where power is usually {usual} times "
                "gas. Check both units and any exchange rate."
            )
    if _may_have_other_peak_hours(scenario):
        notes.append(
            "Peak is taken as 08:00 to 20:00 on weekdays, as in continental Europe. Contracts elsewhere differ, such "
            "as 7 to 19 in Britain and 6 to 22 in Texas: check the peak hours."
        )
    warnings = [warning for curve in curves.values() for warning in curve.warnings]
    if len(warnings) > _MOST_WARNINGS:
        warnings[_MOST_WARNINGS - 1 :] = [f"{len(warnings) - _MOST_WARNINGS + 1} more quotes are in doubt."]
    return notes + warnings


def _may_have_other_peak_hours(scenario: Scenario) -> bool:
    calendar = Calendar.of(scenario)
    by_load = any(quote.load != "base" for quote in _curve(scenario, "power").quotes)
    elsewhere = calendar.zone.startswith(_OTHER_PEAK_ZONES)
    return by_load and elsewhere and calendar.peak_hours == DEFAULT_PEAK_HOURS


def _hourly_curve(plain: Scenario, commodity: Commodity, settled: Floats) -> HourlyCurve:
    calendar = Calendar.of(plain)
    return hourly_curve(commodity, _curve(plain, commodity).quotes, LocalShape.of(settled, calendar), calendar)


def _settled_means(plain: Scenario) -> dict[Commodity, Floats]:
    """Roughly the expected prices once the start is forgotten, for each hour that a profile is written out."""
    hours = np.arange(written_out(Calendar.of(plain)).horizon)
    count = len(plain.regimes)
    # About the share of the horizon that is spent in each regime.
    shares = np.linalg.solve(np.eye(count) - plain.switching.T * plain.horizon, np.eye(count)[plain.start.regime])
    means = np.zeros((len(COMMODITIES), len(hours)))
    for index, regime in enumerate(plain.regimes):
        deviations = (price.deviation_moments(plain.horizon)[0] for price in (regime.power, regime.gas))
        means += shares[index] * np.array(plain.prices(index, hours, *deviations))
    return dict(zip(COMMODITIES, means, strict=True))


def _shifts(
    wanted: Floats, first_shift: float, curve: HourlyCurve, is_peak: NDArray[np.bool_]
) -> tuple[tuple[int, float, float], ...]:
    """Rows for `Curve.shifts` that add, over each cell, as much as `wanted` does. Hour 0 gets `first_shift`."""
    cells = 2 * curve.segments + is_peak
    size = 2 * (curve.segments[-1] + 1)
    totals = np.bincount(cells, wanted, size)
    totals[cells[0]] -= first_shift
    hours = np.bincount(cells[1:], minlength=size).reshape(-1, 2)
    means = totals.reshape(-1, 2) / hours.clip(1)
    # A cell with no hours takes its partner's shift.
    means = np.where(hours > 0, means, means[:, ::-1]).round(ADDED_DECIMALS)
    firsts = np.searchsorted(curve.segments, range(len(means))).clip(1)
    rows = [(int(first), float(off_peak), float(peak)) for first, (off_peak, peak) in zip(firsts, means, strict=True)]
    return ((0, first_shift, first_shift), *rows)
