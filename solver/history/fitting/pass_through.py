"""Estimates h, the MMBtu/MWh by which power follows gas.

It is the Theil–Sen slope of weekly median power on weekly median gas, which storms in a few weeks do not move.
Where gas hardly moved, the slope says little. So it is averaged with a usual value, each weighted by its precision.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.stats import theilslopes

from solver.history.fitting.window import WEEK

# From a market that gas never sets to one that the worst gas plant always does.
LIMITS = (0.0, 12.0)
# A combined cycle's heat rate, and how far markets stray from it.
USUAL = 7.0
_USUAL_SPREAD = 3.0
_LEAST_WEEKS = 8
_LEAST_PERIODS = 5
# Neighbouring days are alike, so their slope is about half as sure as the formula says.
_DAILY_DOUBT = 2.0
_ONE_STANDARD_ERROR = 0.6827


@dataclass(frozen=True)
class PassThrough:
    value: float
    error: float
    # How many weeks or days it rests on, and which.
    count: int
    counted: str

    @property
    def identified(self) -> bool:
        """Whether the prices outweigh the usual value."""
        return self.error**2 < _USUAL_SPREAD**2 / 2


def fit_pass_through(prices: pd.DataFrame) -> PassThrough:
    """`prices` has hourly `power` and `gas`, with NaN in hours that are left out."""
    known = prices[["power", "gas"]].to_numpy()
    known = known[np.isfinite(known).all(axis=1)]
    weekly = len(known) >= _LEAST_WEEKS * WEEK
    hours = WEEK if weekly else 24
    power, gas = np.median(known[len(known) % hours :].reshape(-1, hours, 2), axis=1).T
    counted = "weeks" if weekly else "days"
    if len(np.unique(gas)) < _LEAST_PERIODS:
        return PassThrough(USUAL, _USUAL_SPREAD, len(gas), counted)
    line = theilslopes(power, gas, _ONE_STANDARD_ERROR)
    error = (line.high_slope - line.low_slope) / 2 * (1 if weekly else _DAILY_DOUBT)
    # Power that never moves has only tied slopes, and no interval.
    error = np.nan_to_num(error)
    trust = _USUAL_SPREAD**2 / (_USUAL_SPREAD**2 + error**2)
    value = np.clip(USUAL + trust * (line.slope - USUAL), *LIMITS)
    return PassThrough(float(value), float(error * np.sqrt(trust)), len(gas), counted)
