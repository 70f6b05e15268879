"""Finds calm and tight spells in the power price: a hidden Markov chain over days, fitted by Baum–Welch.

A day is described by the median and the spread of its hourly shocks. With one regime, one day's shocks say nothing
about the next day's. So two regimes are kept only if the chain explains the days better than the same two kinds
of day in random order.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from scipy.ndimage import uniform_filter1d

from solver.arrays import Floats, Integers
from solver.history.fitting.chain import smooth
from solver.history.fitting.observed import Observed
from solver.history.fitting.window import SATURDAY, WEEK

LEAST_SWITCHES = 3
_ROUNDS = 40
_LEAST_HOURS = 3 * WEEK
_LEAST_DAYS_IN_A_REGIME = 4
# In standard deviations of the noise: gives a day of equal shocks a logarithm.
_LEAST_SPREAD = 0.2
# Of a standardised feature: keeps a regime from closing in on a few equal days.
_LEAST_VARIANCE = 0.05


@dataclass(frozen=True)
class Regimes:
    # For each hour of the window, its regime. The cheaper comes first.
    labels: Integers
    why_one: str | None = None

    @classmethod
    def one(cls, hours: int, why: str | None = None) -> Self:
        return cls(np.zeros(hours, int), why)

    @property
    def switches(self) -> Integers:
        """How many times each regime ended."""
        return np.bincount(self.labels[:-1][np.diff(self.labels) != 0], minlength=self.labels.max() + 1)


def find_regimes(power: Observed, wanted: int | None) -> Regimes:
    """`power` is seen as one regime. `wanted` is 1, 2, or None to let the prices decide."""
    hours = len(power.own)
    if wanted == 1:
        return Regimes.one(hours)
    if not (power.moves and power.steps.hourly) or len(power.known) < _LEAST_HOURS:
        return Regimes.one(hours, "two need at least three weeks of hourly power prices")
    day_of_hour = np.cumsum(np.diff(power.week_hours // 24, prepend=-1) != 0)
    days, features = _daily_features(power, day_of_hour)
    kinds, gain = _two_kinds(features)
    if np.bincount(kinds, minlength=2).min() < _LEAST_DAYS_IN_A_REGIME:
        return Regimes.one(hours, "no second regime lasts for days")
    labels = kinds[np.searchsorted(days, day_of_hour).clip(max=len(days) - 1)]
    if np.nanmean(power.own[labels == 0]) > np.nanmean(power.own[labels == 1]):
        labels = 1 - labels
    found = Regimes(labels)
    if wanted == 2:
        return found
    if gain < np.log(len(days)):
        return Regimes.one(hours, "dear or restless days do not come in spells")
    if found.switches.min() < LEAST_SWITCHES:
        return Regimes.one(hours, f"the market changed fewer than {LEAST_SWITCHES} times each way, too few for a rate")
    return found


def _daily_features(power: Observed, day_of_hour: Integers) -> tuple[Integers, Floats]:
    """The days that have shocks, and for each their median and their spread, standardised. A spike moves neither."""
    days = day_of_hour[power.steps.end]
    daily = pd.Series(power.scores).groupby(days)
    spread = daily.quantile(0.75) - daily.quantile(0.25)
    features = pd.DataFrame({"median": np.arcsinh(daily.median()), "spread": np.log(spread + _LEAST_SPREAD)})
    # Weekends also come in spells, and are no regime.
    weekend = pd.Series(power.week_hours[power.steps.end] >= SATURDAY).groupby(days).first()
    features -= features.groupby(weekend).transform("mean")
    return features.index.to_numpy(), (features / (features.std() + 1e-9)).to_numpy()


def _two_kinds(features: Floats) -> tuple[Integers, float]:
    """Each day's likelier kind, and the log-likelihood that the order of the days adds."""
    tight = uniform_filter1d(features.sum(axis=1), 5) > 0
    chances = 0.1 + 0.8 * np.column_stack([~tight, tight])
    transition = np.array([[0.9, 0.1], [0.1, 0.9]])
    for _ in range(_ROUNDS):
        densities = np.column_stack([_log_densities(features, weights) for weights in chances.T])
        chances, moves, likelihood = smooth(densities, transition)
        # Half a move of each kind is granted in advance, so that no chance is 0.
        transition = (moves + 0.5) / (moves.sum(axis=1, keepdims=True) + 1)
    in_random_order = _mixture_likelihood(features, chances)
    return chances.argmax(axis=1), likelihood - in_random_order


def _mixture_likelihood(features: Floats, chances: Floats) -> float:
    """The best that two kinds of day can do with no memory, starting from these chances."""
    for _ in range(_ROUNDS):
        densities = np.column_stack([_log_densities(features, weights) for weights in chances.T])
        chances, _, likelihood = smooth(densities, np.tile(chances.mean(axis=0), (2, 1)))
    return likelihood


def _log_densities(features: Floats, weights: Floats) -> Floats:
    """Under the normal law that fits the weighted days, up to a constant."""
    weights = weights + 1e-9
    offsets = features - np.average(features, axis=0, weights=weights)
    covariance = (offsets.T * weights) @ offsets / weights.sum() + _LEAST_VARIANCE * np.eye(2)
    distances = np.sum(offsets @ np.linalg.inv(covariance) * offsets, axis=1)
    return -(distances + np.log(np.linalg.det(covariance))) / 2
