"""Forecasts the next few days, as a scenario fitted to the present hour and those before it, and to no other.

Gas moves too slowly to forecast over a few days, so it is expected to stay where it is. Past power prices are moved
to that gas price by the pass-through. Ordinary prices change with the season, so their shape, risk, reversion and
noise come from the last few weeks. Spikes are too rare for that: a plant that forgot them after a quiet month would
be cold for the next. They come from the last year, as exponential jumps with the same mean and variance:

    E[excess] = λ μ / α,    E[excess²] ≈ λ μ² / α
"""

from typing import Any

import numpy as np
import pandas as pd

from solver.arrays import Floats, Integers
from solver.history.fitting.pass_through import fit_pass_through
from solver.history.fitting.shape import risk_profile, weekly_means
from solver.history.fitting.steps import LEAST_STEPS, observe
from solver.history.fitting.window import WEEK, week_hours
from solver.model.prices import fading_hours
from solver.model.scenario import HOURS_PER_YEAR, Scenario

_RECENT_HOURS = 8 * WEEK
_HALF_LIFE = WEEK
_MEDIAN_HOURS = 4 * WEEK
# In multiples of the trailing median price: where a spike begins, and the most of one that is remembered, so
# that one extreme week does not set the odds for a year.
_SPIKE_FROM = 2.5
_LARGEST_EXCESS = 10.0
# The furthest back that any forecast reads.
MEMORY_HOURS = HOURS_PER_YEAR + _MEDIAN_HOURS
_CONSTANT_PRICE = {"amplitude": 0.0, "peak_hour": 0.0, "reversion": 0.0, "volatility": 0.0, "jump_rate": 0.0}


class Forecaster:
    """Its series are hourly, with NaN in hours left out. Each entry depends on its own hour and earlier ones alone."""

    def __init__(self, prices: pd.DataFrame) -> None:
        self._prices = prices
        self.power = prices["power"].to_numpy(float)
        self.gas = prices["gas"].to_numpy(float)
        self._week_hours = week_hours(prices)
        median = prices["power"].abs().rolling(_MEDIAN_HOURS, min_periods=1).median().to_numpy()
        # Power without its spikes, and the spikes.
        self._ordinary = np.minimum(self.power, _SPIKE_FROM * median)
        self._excess = np.minimum(self.power - self._ordinary, _LARGEST_EXCESS * median)

    def forecast(self, row: int, owner: Scenario, horizon: int) -> Scenario:
        """The plant of `owner` in the market as it looked at this row, which is hour 0."""
        year = _until(row, HOURS_PER_YEAR)
        recent = _until(row, _RECENT_HOURS)
        pass_through = fit_pass_through(self._prices.iloc[year]).value
        gas = float(self.gas[row])
        moved = self._ordinary[recent] + pass_through * (gas - self.gas[recent])
        power, risk = _ordinary_power(moved, self._week_hours[recent])
        regime = {
            "power": _CONSTANT_PRICE | power | _spikes(self._excess[year], risk, power.get("reversion")),
            "gas": _CONSTANT_PRICE | {"level": gas},
            "correlation": 0.0,
            "copula": {"family": "independent"},
        }
        start = {"power_price": float(self.power[row]), "gas_price": gas, owner.plant.state_axis.key: owner.state}
        return Scenario.from_dict({
            "horizon": horizon,
            "interest_rate": 0.0,
            "pass_through": pass_through,
            "risk_profile": np.roll(risk, -self._week_hours[row])[:24].tolist(),
            "plant": owner.plant,
            "start": start,
            "regimes": [regime],
        })  # fmt: skip


def _until(row: int, hours: int) -> slice:
    return slice(max(row + 1 - hours, 0), row + 1)


def _ordinary_power(prices: Floats, week_hours: Integers) -> tuple[dict[str, Any], Floats]:
    """A scenario's keys for power from the last of these hours, and m for each hour of the week."""
    steps = observe(prices)
    risk: Floats = np.ones(WEEK)
    if len(steps) < LEAST_STEPS:
        return {"level": float(prices[-1])}, risk
    known = np.isfinite(prices)
    weights = 0.5 ** (np.arange(len(prices))[::-1] / _HALF_LIFE)
    means: Floats = np.full(WEEK, np.average(prices[known], weights=weights[known]))
    if steps.hourly:
        means = weekly_means(prices[known], week_hours[known], weights[known])
        risk = risk_profile((prices - means[week_hours])[known], week_hours[known], weights[known])
    deviations = (prices - means[week_hours]) / risk[week_hours]
    reversion = steps.reversion(deviations, weights[steps.end])
    variance = np.average(steps.shocks(deviations, reversion) ** 2, weights=weights[steps.end])
    keys = {
        "level": means.mean(),
        "profile": np.roll(means - means.mean(), -week_hours[-1]).tolist(),
        "reversion": reversion,
        "volatility": np.sqrt(variance / fading_hours(2 * reversion, steps.usual)),
    }
    return keys, risk


def _spikes(excess: Floats, risk: Floats, reversion: float | None) -> dict[str, Any]:
    """A scenario's keys for power's spikes. A price that has not yet moved has no reversion, and gets none."""
    lift = np.nanmean(excess)
    if lift <= 0 or reversion is None:
        return {}
    size = max(np.nanmean(excess**2) / lift / np.mean(risk**2), 1e-6)
    return {"jump_rate": lift * reversion / size, "jump_size": {"law": "exponential", "mean": size}}
