"""The prices worth looking at in a scenario: what charts show, and what every grid covers."""

import math
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats
from solver.model.prices import Price
from solver.model.scenario import Scenario

# A range ends at so many ordinary prices. These give the paper's market the paper's own axes.
_POWER_MULTIPLE = 3.5
_GAS_MULTIPLE = 5.7
# A price near 0 takes its scale from the other: it counts as at least this share of its break-even price.
_LEAST_POWER_SHARE = 0.5
_LEAST_GAS_SHARE = 0.25
_SMALLEST_SCALE = 1e-3
# The highest hour in so many is a peak that no axis should be sized for.
_HOURS_PER_OUTLIER = 50
# A regime that holds at least this share of the time counts in full.
_USUAL_SHARE = 1 / 3


@dataclass(frozen=True)
class PriceRange:
    low: float
    high: float
    # The size of an ordinary price.
    typical: float

    def including(self, price: float) -> "PriceRange":
        """Widened by doublings, so that a small move of the price seldom changes the range."""
        low, high = self.low, self.high
        while price > high:
            high += high - self.low
        reach = (self.high - self.low) / 4
        while price < low:
            low, reach = self.low - reach, 2 * reach
        return PriceRange(low, high, self.typical)

    def rounded(self) -> tuple[float, float]:
        """The ends as round numbers, for an axis."""
        span = self.high - self.low
        decade = 10 ** math.floor(math.log10(span))
        step = decade / 2 if span < 5 * decade else decade
        return math.floor(self.low / step + 1e-9) * step, math.ceil(self.high / step - 1e-9) * step


def ordinary_ranges(scenario: Scenario) -> tuple[PriceRange, PriceRange]:
    """Power and gas, spikes aside. For the paper's market they round to its own: 0 to 150, and 0 to 20."""
    plant = scenario.plant
    hours = np.arange(max(scenario.horizon, 24))
    weights = _weights(scenario)[:, None]
    powers = weights * [regime.power.seasonal(hours) for regime in scenario.regimes]
    gases = weights * [regime.gas.seasonal(hours) for regime in scenario.regimes]
    heat_rate = plant.full_load_heat_rate
    gas = _usual_peak(gases)
    largest_cost = max(heat_rate * float(plant.fuel_cost(gas)), abs(plant.variable_cost))
    power = max(_usual_peak(powers), _LEAST_POWER_SHARE * largest_cost, _SMALLEST_SCALE)
    gas = max(gas, _LEAST_GAS_SHARE * power / heat_rate)
    return (
        _range(powers, power, _POWER_MULTIPLE).including(scenario.start.power_price),
        _range(gases, gas, _GAS_MULTIPLE).including(scenario.start.gas_price),
    )


def price_ranges(scenario: Scenario) -> tuple[PriceRange, PriceRange]:
    """The ordinary ranges, raised where spikes keep a price above them."""
    power, gas = ordinary_ranges(scenario)
    for regime, weight in zip(scenario.regimes, _weights(scenario), strict=True):
        power = power.including(weight * _often_reached(regime.power, scenario.horizon))
        gas = gas.including(weight * _often_reached(regime.gas, scenario.horizon))
    return power, gas


def _usual_peak(levels: Floats) -> float:
    """Over all regimes, leaving out the outliers."""
    outliers = levels.shape[1] // _HOURS_PER_OUTLIER
    return float(np.sort(np.abs(levels))[:, -1 - outliers].max())


def _weights(scenario: Scenario) -> Floats:
    """1 for a usual regime and less for a rare one, whose prices must not squeeze the rest into a corner."""
    count = len(scenario.regimes)
    # Roughly the share of the horizon spent in each, from a start in any.
    shares = np.linalg.solve(np.eye(count) - scenario.switching.T * scenario.horizon / 2, np.full(count, 1 / count))
    return np.minimum(shares / _USUAL_SHARE, 1) ** 2


def _range(levels: Floats, typical: float, multiple: float) -> PriceRange:
    return PriceRange(min(0.0, float(levels.min())), max(multiple * typical, float(levels.max())), typical)


def _often_reached(price: Price, horizon: int) -> float:
    """The mean price, spikes included, plus one standard deviation."""
    level = float(price.seasonal(np.arange(max(horizon, 24))).mean())
    mean, spread = price.deviation_moments(horizon)
    return level + mean + spread
