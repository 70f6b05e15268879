"""A price's mean through the week, and the size of its risk through the day.

Both are measured with the furthest hours pulled in, so that one spike is not taken for the habit of its hour.
What that takes from the mean is given back to all hours, in proportion to their risk.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.ndimage import gaussian_filter1d

from solver.arrays import Floats, Integers
from solver.history.fitting.window import SATURDAY, WEEK

_PULLED_IN = 0.01
_HOURS_FOR_WEEKENDS = 3 * WEEK
_WEEKEND_HARMONICS = 2
# With so many days, each hour's risk is blurred with that an hour away. Fewer days blur more.
_DAYS_TO_BLUR_AN_HOUR = 30
_LEAST_RISK = 0.1
_RIDGE = 1e-9


@dataclass(frozen=True)
class Shape:
    # [regime, hour of the week]. They include what spikes add on average.
    means: Floats
    # m for each hour of the week. It repeats daily, and averages 1.
    risk: Floats

    @classmethod
    def flat(cls, prices: Floats, regimes: Integers) -> Self:
        """For a price that is not quoted by the hour."""
        means = [np.full(WEEK, np.nanmean(prices[regimes == index])) for index in range(regimes.max() + 1)]
        return cls(np.array(means), np.ones(WEEK))

    def deviations(self, prices: Floats, week_hours: Integers, regimes: Integers) -> Floats:
        """X less its mean, hour by hour."""
        return (prices - self.means[regimes, week_hours]) / self.risk[week_hours]


def fit_shape(prices: Floats, week_hours: Integers, regimes: Integers, risk_by_hour: bool) -> Shape:
    """`prices` is hourly, and NaN in hours that are left out. `regimes` numbers each hour's regime from 0."""
    known = np.isfinite(prices)
    prices, week_hours, regimes = prices[known], week_hours[known], regimes[known]
    members = [regimes == index for index in range(regimes.max() + 1)]
    risk: Floats = np.ones(WEEK)
    # The second round lets riskier hours stray further.
    for _ in range(2):
        tamed = _pulled_in(prices, week_hours % 24, risk[week_hours])
        means = np.array([weekly_means(tamed[rows], week_hours[rows], np.ones(rows.sum())) for rows in members])
        if risk_by_hour:
            risk = risk_profile(tamed - means[regimes, week_hours], week_hours, np.ones(len(prices)))
    for mean, rows in zip(means, members, strict=True):
        mean += risk * (prices - tamed)[rows].sum() / risk[week_hours[rows]].sum()
    return Shape(means, risk)


def _pulled_in(prices: Floats, hours: Integers, risk: Floats) -> Floats:
    """Winsorised about the median of each hour of the day."""
    medians = np.zeros(len(prices))
    for hour in np.unique(hours):
        medians[hours == hour] = np.median(prices[hours == hour])
    reach = risk * np.quantile(np.abs(prices - medians) / risk, 1 - _PULLED_IN)
    return np.clip(prices, medians - reach, medians + reach)


def weekly_means(prices: Floats, week_hours: Integers, weights: Floats) -> Floats:
    """The mean in each hour of the week, by weighted least squares on `_terms`."""
    terms = _terms(weekends=len(prices) >= _HOURS_FOR_WEEKENDS)
    normal = (terms.T * np.bincount(week_hours, weights, WEEK)) @ terms
    # An hour that is never seen keeps the constant, which alone is not shrunk.
    ridge = _RIDGE * normal.diagonal().max() * np.diag(np.arange(len(normal)) > 0)
    return terms @ np.linalg.solve(normal + ridge, np.bincount(week_hours, weights * prices, WEEK) @ terms)


def risk_profile(deviations: Floats, week_hours: Integers, weights: Floats) -> Floats:
    """m for each hour of the week: the mean absolute deviation in that hour of the day, scaled to average 1."""
    days = weights.sum() / weights.max() / 24
    blur = np.sqrt(_DAYS_TO_BLUR_AN_HOUR / days)
    sizes, counts = (
        gaussian_filter1d(np.bincount(week_hours % 24, amounts, 24), blur, mode="wrap")
        for amounts in (weights * np.abs(deviations), weights)
    )
    if not (sizes.any() and counts.all()):
        return np.ones(WEEK)
    risk = sizes / counts
    risk = np.maximum(risk, _LEAST_RISK * risk.mean())
    return np.resize(risk / risk.mean(), WEEK)


def _terms(weekends: bool) -> Floats:
    """[hour of the week, term]: a constant, an offset for each hour of the day, and a smooth change at weekends."""
    hours = np.arange(WEEK)
    terms = [np.ones(WEEK), *(np.eye(24)[hours % 24].T - 1 / 24)]
    if weekends:
        angles = 2 * np.pi / 24 * np.outer(np.arange(1, _WEEKEND_HARMONICS + 1), hours)
        terms += [*((hours >= SATURDAY) * np.vstack([np.ones(WEEK), np.cos(angles), np.sin(angles)]))]
    return np.array(terms).T
