"""Finds episodes so far beyond the rest of a window that they alone would decide the fit."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from solver.history.fitting.window import local_days

# A day's mean price as a multiple of the median day's: to start an episode, and to prolong one.
_EXTREME, _RAISED = 12.0, 3.0
# More than this many are a feature of the market, which spikes or a regime can be fitted to.
_MOST_EPISODES = 3


@dataclass(frozen=True)
class Episode:
    first_day: str
    last_day: str
    hours: int
    mean_power: float
    peak_power: float
    peak_gas: float


def find_episodes(prices: pd.DataFrame) -> tuple[tuple[Episode, ...], NDArray[np.bool_]]:
    """The extreme episodes, and which hours lie in one."""
    days = local_days(prices)
    daily = prices.abs().groupby(days).mean()
    # The upper quartile keeps a market with many days near 0 from making every other day extreme.
    ordinary = np.maximum(daily.median(), daily.quantile(0.75).clip(upper=3 * daily.mean()) / _EXTREME)
    multiple = (daily / pd.Series(ordinary).where(lambda price: price > 0)).max(axis=1)
    raised = multiple > _RAISED
    runs = multiple[raised].groupby((~raised).cumsum()[raised])
    extreme = [run.index for _, run in runs if run.max() > _EXTREME]
    inside = np.zeros(len(prices), bool)
    if len(extreme) > _MOST_EPISODES:
        return (), inside
    episodes = []
    for run in extreme:
        during = np.isin(days, run.to_numpy().astype(days.dtype))
        power, gas = prices["power"][during], prices["gas"][during]
        first, last = (str(day) for day in days[during][[0, -1]])
        episodes.append(
            Episode(
                first, last, int(power.count()), float(power.mean()), float(power.max()), float(gas.max())
            )
        )
        inside |= during
    return tuple(episodes), inside
