"""Finds runs of days far beyond the rest of a window, and sets aside any that alone would decide the fit."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from solver.history.fitting.window import local_days

# A day's mean price as a multiple of the median day's: to start an episode, and to prolong one.
_EXTREME = 12.0
_RAISED = 3.0
# An episode is left out if it raises the window's mean by more than this share.
_DECISIVE = 0.1
# More than this many are a feature of the market, which spikes or a regime can be fitted to.
_MOST_EPISODES = 3


@dataclass(frozen=True)
class Episode:
    first_day: str
    last_day: str
    mean_power: float
    peak_power: float
    peak_gas: float
    left_out: bool


def find_episodes(prices: pd.DataFrame) -> tuple[tuple[Episode, ...], pd.DataFrame]:
    """The extreme episodes, and the prices with NaN in those that are left out."""
    days = local_days(prices)
    sizes = prices.abs()
    runs = _extreme_runs(sizes.groupby(days).mean())
    episodes = []
    aside = np.zeros(len(prices), bool)
    for run in runs if len(runs) <= _MOST_EPISODES else []:
        during = np.isin(days, run.to_numpy().astype(days.dtype))
        left_out = bool((sizes.mean() > (1 + _DECISIVE) * sizes[~during].mean()).any())
        power = prices["power"][during]
        gas = prices["gas"][during]
        first, last = (str(day) for day in days[during][[0, -1]])
        episodes.append(Episode(first, last, float(power.mean()), float(power.max()), float(gas.max()), left_out))
        aside |= during & left_out
    return tuple(episodes), prices.mask(pd.Series(aside, prices.index), axis=0)


def _extreme_runs(daily: pd.DataFrame) -> list[pd.Index]:
    ordinary = daily.median()
    multiple = (daily / ordinary.where(ordinary > 0)).max(axis=1)
    raised = multiple > _RAISED
    return [run.index for _, run in multiple[raised].groupby((~raised).cumsum()[raised]) if run.max() > _EXTREME]
