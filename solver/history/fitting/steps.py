"""A price's observations as steps from one to the next. A price that is merely carried forward is not one."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, Integers
from solver.history.fitting.window import WEEK

_HOURS_FOR_WEEKENDS = 3 * WEEK
_WEEKEND_HARMONICS = 2


@dataclass(frozen=True)
class Steps:
    """Step i runs from row `start[i]` of the window to row `end[i]`."""

    prices: Floats
    week_hours: Integers
    start: Integers
    end: Integers
    # The commonest length of a step, in hours: 24 for daily gas.
    usual: int
    # [hour of the week, term]: the seasonal shapes that these observations can tell apart.
    shapes: Floats

    @property
    def hours(self) -> Integers:
        return self.end - self.start

    def __len__(self) -> int:
        return len(self.end)


def observe(prices: Floats, week_hours: Integers) -> Steps:
    """`prices` is hourly, and NaN in hours that are left out. No step crosses those."""
    known = np.isfinite(prices)
    changed = known & (prices != np.append(np.nan, prices[:-1]))
    rows = np.flatnonzero(known if changed.sum() > 0.3 * known.sum() else changed)
    unbroken = np.diff(np.cumsum(~known)[rows]) == 0
    start, end = rows[:-1][unbroken], rows[1:][unbroken]
    usual = int(np.bincount(end - start).argmax()) if len(end) else 1
    shapes = _hourly_shapes(known.sum() >= _HOURS_FOR_WEEKENDS) if usual == 1 and len(end) else np.ones((WEEK, 1))
    return Steps(prices, week_hours, start, end, usual, shapes)


def _hourly_shapes(weekends: bool) -> Floats:
    """A constant, an offset for each hour of the day, and a smooth change to them at weekends."""
    hours = np.arange(WEEK)
    terms = [np.ones(WEEK), *(np.eye(24)[hours % 24].T - 1 / 24)]
    if weekends:
        angles = 2 * np.pi / 24 * np.outer(np.arange(1, _WEEKEND_HARMONICS + 1), hours)
        terms += [*((hours >= 5 * 24) * np.vstack([np.ones(WEEK), np.cos(angles), np.sin(angles)]))]
    return np.array(terms).T
