"""The market as it looked at one hour: a scenario fitted to that hour and those before it, and to no other.

Ordinary prices change with the season, so their shape, reversion and noise come from the last few weeks.
Spikes are too rare for that: a plant that forgot them after a quiet month would be cold for the next. They
come from the last year, as exponential jumps with the same mean and variance:

    E[excess] = λ μ / α,    E[excess²] ≈ λ μ² / α

Gas moves too slowly to forecast over a few days, so it is expected to stay where it is.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from solver.arrays import Floats, Integers
from solver.history.fitting.price import LEAST_STEPS
from solver.history.fitting.reversion import fit_reversion
from solver.history.fitting.steps import observe
from solver.history.fitting.window import WEEK, week_hours
from solver.model.prices import MAX_HORIZON, fading_hours
from solver.model.scenario import HOURS_PER_YEAR, Scenario
from solver.plants.boiler import Boiler as Plant

_RECENT_HOURS, _HALF_LIFE, _MEDIAN_HOURS = 8 * WEEK, WEEK, 4 * WEEK
# In multiples of the trailing median price: where a spike begins, and the most of one that is remembered, so
# that one extreme week does not set the odds for a year.
_SPIKE_FROM, _LARGEST_EXCESS = 2.5, 10.0
_FLAT = {"amplitude": 0.0, "peak_hour": 0.0}
_STILL = {"reversion": 0.0, "volatility": 0.0, "jump_rate": 0.0}


@dataclass(frozen=True)
class KnownPrices:
    """Hourly series, NaN in hours left out. Each entry depends on its own hour and earlier ones alone."""

    power: Floats
    gas: Floats
    week_hours: Integers
    # Power without its spikes, and the spikes.
    ordinary: Floats
    excess: Floats

    @classmethod
    def of(cls, prices: pd.DataFrame) -> Self:
        power, gas = (prices[name].to_numpy(float) for name in ("power", "gas"))
        median = prices["power"].abs().rolling(_MEDIAN_HOURS, min_periods=1).median().to_numpy()
        ordinary = np.minimum(power, _SPIKE_FROM * median)
        return cls(power, gas, week_hours(prices), ordinary, np.minimum(power - ordinary, _LARGEST_EXCESS * median))

    def until(self, row: int) -> Self:
        """The year that ends with this hour."""
        year = slice(max(row + 1 - HOURS_PER_YEAR, 0), row + 1)
        return type(self)(*(series[year] for series in vars(self).values()))

    def outlook(self, base: Scenario, horizon: int) -> Scenario:
        """The plant of `base` in this market, from its last hour."""
        power, gas = float(self.power[-1]), float(self.gas[-1])
        regime = {
            "power": _FLAT | self._power(),
            "gas": _FLAT | _STILL | {"level": gas},
            "copula": {"family": "independent"},
        }
        start = {"power_price": power, "gas_price": gas, "temperature": base.start.temperature}
        return Scenario.from_dict(
            {"horizon": horizon, "interest_rate": 0.0, "plant": base.plant, "start": start, "regimes": [regime]}
        )

    def _power(self) -> dict[str, Any]:
        recent = self.ordinary[-_RECENT_HOURS:]
        steps = observe(recent, self.week_hours[-_RECENT_HOURS:])
        if len(steps) < LEAST_STEPS:
            return _STILL | {"level": float(self.power[-1])}
        weights = 0.5 ** ((len(recent) - steps.end) / _HALF_LIFE)
        fit = fit_reversion(steps, weights)
        variance = np.average(fit.shocks**2, weights=weights) / fading_hours(2 * fit.rate, steps.usual)
        level = fit.means.mean()
        keys = _STILL | {
            "level": level,
            "profile": np.roll(fit.means - level, -self.week_hours[-1]).tolist(),
            "reversion": fit.rate,
            "volatility": np.sqrt(variance),
        }
        if (lift := np.nanmean(self.excess)) <= 0:
            return keys
        size = max(np.nanmean(self.excess**2) / lift, 1e-6)
        return keys | {"jump_rate": lift * fit.rate / size, "jump_size": {"law": "exponential", "mean": size}}


def hours_ahead(plant: Plant) -> int:
    """How far past its last decision a solve must look, for the end of its horizon not to matter."""
    crossing = (plant.max_temperature - plant.min_temperature) / plant.top_speed
    # A start cost is repaid over days, and whether to stop for a weekend depends on the week after.
    return int(np.clip(2 * crossing, WEEK if plant.start_cost else 72, MAX_HORIZON - 48))
