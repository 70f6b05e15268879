"""A price's observations as steps from one to the next. A price that is merely carried forward is not one."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, Integers

LEAST_STEPS = 5
# A price that changes in fewer of its hours is taken to be quoted less often than hourly.
_HOURLY_SHARE = 0.3
# A shock that fades by more than e to this power in a step is gone before the next observation.
_FASTEST = 3.0


@dataclass(frozen=True)
class Steps:
    """Step i runs from row `start[i]` of the window to row `end[i]`."""

    start: Integers
    end: Integers
    # The commonest length of a step, in hours: 24 for daily gas.
    usual: int
    # For each row, the one at which its price was observed.
    observed_at: Integers

    @property
    def hours(self) -> Integers:
        return self.end - self.start

    @property
    def hourly(self) -> bool:
        return self.usual == 1 and len(self) >= LEAST_STEPS

    @property
    def fastest_reversion(self) -> float:
        """The most that these observations can show, per hour."""
        return _FASTEST / self.usual

    def __len__(self) -> int:
        return len(self.end)

    def reversion(self, deviations: Floats, weights: Floats) -> float:
        """α per hour, by weighted least squares of each deviation on the one before."""
        weights = weights * (self.hours == self.usual)
        before = deviations[self.start]
        kept = (weights * before) @ deviations[self.end] / max(weights @ before**2, 1e-300)
        rate = -np.log(np.clip(kept, np.exp(-_FASTEST), 1)) / self.usual
        # Reversion that is slower than the window is long leaves no trace in it.
        return max(float(rate), 1 / len(deviations))

    def shocks(self, deviations: Floats, reversion: float) -> Floats:
        """X(t + Δ) − exp(−α Δ) X(t) for each step, scaled to a step of the usual length."""
        surprise = deviations[self.end] - np.exp(-reversion * self.hours) * deviations[self.start]
        return surprise * np.sqrt(np.expm1(-2 * reversion * self.usual) / np.expm1(-2 * reversion * self.hours))


def observe(prices: Floats) -> Steps:
    """`prices` is hourly, and NaN in hours that are left out. No step crosses those."""
    known = np.isfinite(prices)
    changed = known & (prices != np.append(np.nan, prices[:-1]))
    seen = known if changed.sum() > _HOURLY_SHARE * known.sum() else changed
    rows = np.flatnonzero(seen)
    unbroken = np.diff(np.cumsum(~known)[rows]) == 0
    start = rows[:-1][unbroken]
    end = rows[1:][unbroken]
    usual = int(np.bincount(end - start).argmax()) if len(end) else 1
    return Steps(start, end, usual, np.maximum.accumulate(np.arange(len(prices)) * seen))
