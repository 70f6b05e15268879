"""From overlapping contracts to a price for each hour.

The contracts' first and last days cut time into segments, and each segment has two cells: its off-peak hours and
its peak hours. The hourly price is a given shape plus one shift x for each cell. Each contract fixes a mean,

    A x = quotes − the shape's means,    A[contract, cell] = the cell's share of the contract's hours.

Of the shifts that meet them all, the flattest is taken: the least Σ hours × (x − x̄)². So what a year leaves
after its quoted quarters is one flat block, and without peak quotes the shape's own peak premium stays.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from solver.arrays import Floats, Integers
from solver.errors import InputError
from solver.model.calendar import Calendar, days_text
from solver.model.forward_curve import Quote
from solver.model.moving import LocalShape

# Quotes that differ by less than this share differ by rounding: it is two ticks of 0.01 on a price of 20.
ROUNDING = 1e-3
# Far below the least share that can tell two contracts apart: an hour in ten years.
_NEGLIGIBLE = 1e-8
_MOST_NAMED = 4


@dataclass(frozen=True)
class HourlyCurve:
    """Arrays have one entry for each hour of the period."""

    prices: Floats
    # Hours with the same number lie in the same contracts, base or peak aside.
    segments: Integers
    warnings: tuple[str, ...]


def hourly_curve(name: str, quotes: Sequence[Quote], shape: LocalShape, period: Calendar) -> HourlyCurve:
    """Prices that keep `shape` and meet every contract over its whole delivery, inside the dated `period` or not.

    `name` is the curve's, for messages. A period that the quotes do not cover is an `InputError`.
    """
    used = _bearing_on(period, quotes)
    days = [*period.days_of(0, period.horizon), *(day for quote in used for day in (quote.first_day, quote.last_day))]
    whole = Calendar.of_days(min(days), max(days), period.zone, period.peak_hours)
    offset = whole.hour_at(period.time_at(0))
    inside = slice(offset, offset + period.horizon)

    bounds = np.array([whole.hours_of(quote.first_day, quote.last_day) for quote in used], int).reshape(-1, 2)
    cuts = np.unique([0, *bounds.flat, whole.horizon])
    segments = np.searchsorted(cuts, np.arange(whole.horizon), side="right") - 1
    cells = 2 * segments + whole.is_peak
    hours = np.bincount(cells, minlength=2 * (len(cuts) - 1))
    delivered = np.zeros((len(used), len(hours)))
    for row, quote, (first, end) in zip(delivered, used, np.searchsorted(cuts, bounds), strict=True):
        own = slice(2 * first + (quote.load == "peak"), 2 * end, 1 if quote.load == "base" else 2)
        row[own] = hours[own]
    _check_covered(name, (delivered.sum(axis=0) > 0)[cells[inside]], period, quotes)

    met, warnings = _reconcile(name, used, delivered)
    shares = delivered[met] / delivered[met].sum(axis=1, keepdims=True)
    usual = shape.on(whole)
    usual_means = np.bincount(cells, usual, len(hours)) / hours.clip(1)
    prices = np.array([used[index].price for index in met])
    shifts = _flattest(shares, prices - shares @ usual_means, hours.clip(1))
    curve = HourlyCurve((usual + shifts[cells])[inside], segments[inside] - segments[offset], ())
    return replace(curve, warnings=(*warnings, *_strays(name, curve, prices, period)))


def _bearing_on(period: Calendar, quotes: Sequence[Quote]) -> list[Quote]:
    """Those that overlap the period, or overlap one that does, and so on."""
    reach = period.days_of(0, period.horizon)
    while True:
        found = [quote for quote in quotes if quote.first_day <= reach[1] and quote.last_day >= reach[0]]
        days = [*reach, *(quote.first_day for quote in found), *(quote.last_day for quote in found)]
        if (min(days), max(days)) == reach:
            return found
        reach = (min(days), max(days))


def _check_covered(name: str, covered: NDArray[np.bool_], period: Calendar, quotes: Sequence[Quote]) -> None:
    if covered.all():
        return
    gaps: list[list[int]] = []
    for day in period.periods("day"):
        if covered[day.first : day.end].all():
            continue
        if gaps and gaps[-1][1] == day.first:
            gaps[-1][1] = day.end
        else:
            gaps.append([day.first, day.end])
    named = _listed([days_text(*period.days_of(*gap)) for gap in gaps], _MOST_NAMED)
    partly = any(covered[first:end].any() for first, end in gaps)
    quoted_days = days_text(min(quote.first_day for quote in quotes), max(quote.last_day for quote in quotes))
    raise InputError(
        f"The {name} curve has no {'base ' * partly}price for {named}. Its quotes run from {quoted_days}. "
        "Add a quote that covers the gap, or choose another period."
    )


def _reconcile(name: str, quotes: Sequence[Quote], delivered: Floats) -> tuple[list[int], list[str]]:
    """Takes contracts from the shortest up, and leaves out each whose price the earlier ones already imply.

    Returns the indices of those taken, and a sentence on each that is contradicted.
    """
    totals = delivered.sum(axis=1)
    met: list[int] = []
    warnings = []
    # Gram–Schmidt: orthonormal rows that span the contracts taken, and each row as a mix of those contracts.
    basis = np.zeros_like(delivered)
    recipes = np.eye(len(quotes))
    for index in np.argsort(totals, kind="stable").tolist():
        quote = quotes[index]
        if not totals[index]:
            warnings.append(f"The {name} quote {quote.label} is left out: peak hours are on weekdays, and it has none.")
            continue
        row = delivered[index] / totals[index]
        spanned = basis[: len(met)]
        along = spanned @ row
        rest = row - along @ spanned
        weights = along @ recipes[: len(met), : len(met)]
        if (length := np.linalg.norm(rest)) > _NEGLIGIBLE:
            basis[len(met)] = rest / length
            recipes[len(met), : len(met)] = -weights
            recipes[len(met)] /= length
            met.append(index)
            continue
        prices = np.array([quotes[other].price for other in met])
        implied = float(weights @ prices)
        if abs(implied - quote.price) > ROUNDING * np.abs(weights * prices).sum() + _NEGLIGIBLE:
            involved = [quotes[met[place]] for place in np.flatnonzero(np.abs(weights) > _NEGLIGIBLE)]
            others = [other.label for other in sorted(involved, key=lambda other: other.first_day)]
            warnings.append(_contradiction(name, quote, others, implied))
    return met, warnings


def _contradiction(name: str, quote: Quote, others: list[str], implied: float) -> str:
    if others == [quote.label]:
        return f"The {name} curve quotes {quote.label} at both {implied:.5g} and {quote.price:.5g}. The first is used."
    return (
        f"The {name} quote {quote.label} is {quote.price:.5g}, but {_listed(others, 3 * _MOST_NAMED)} "
        f"{'imply' if others[1:] else 'implies'} {implied:.5g}. The shorter contracts are used."
    )


def _flattest(shares: Floats, wanted: Floats, hours: Integers) -> Floats:
    """By Lagrange, x = x̄ + Aᵀλ / hours with Σ λ = 0. Each row of A sums to 1."""
    spread = shares.T / hours[:, None]
    ones = np.ones((len(shares), 1))
    system = np.block([[shares @ spread, ones], [ones.T, np.zeros((1, 1))]])
    solved = np.linalg.solve(system, np.append(wanted, 0))
    return solved[-1] + spread @ solved[:-1]


def _strays(name: str, curve: HourlyCurve, quoted: Floats, period: Calendar) -> list[str]:
    """A long contract and most of its parts leave a few days to absorb all their disagreement."""
    means = np.bincount(curve.segments, curve.prices) / np.bincount(curve.segments)
    # For positive quotes: under half the lowest, or over twice the highest.
    low = quoted.min() - abs(quoted.min()) / 2
    high = quoted.max() + abs(quoted.max())
    stray = np.flatnonzero((means < low) | (means > high))
    spans = [np.searchsorted(curve.segments, [segment, segment + 1]).tolist() for segment in stray[:_MOST_NAMED]]
    return [
        f"Together the {name} quotes imply {mean:.4g} for {days_text(*period.days_of(*span))}, far from any of them. "
        "Check the contracts that overlap there."
        for span, mean in zip(spans, means[stray], strict=False)
    ]


def _listed(names: list[str], most: int) -> str:
    shown = names if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))
