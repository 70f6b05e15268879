"""Nodes for the deviation X = S − Λ(t), sized from the scenario.

They crowd in two places: where the price spends its time, since errors there add up at every step, and where the
plant breaks even, since V bends most there. They reach far enough for spikes, regime switches and the charts.
"""

import math

import numpy as np

from solver.arrays import Floats
from solver.model.prices import Price, fading_hours
from solver.model.scenario import Scenario
from solver.model.window import PriceRange, price_ranges
from solver.schemes.splines import Spline

# Widths of the two crowds, as shares of an ordinary price, and the weight of the second.
_HOME_WIDTH, _BREAK_EVEN_WIDTH, _BREAK_EVEN_WEIGHT = 0.15, 0.4, 0.8
_DEVIATIONS = 4


def price_splines(scenario: Scenario, power_count: int, gas_count: int) -> tuple[list[Spline], list[Spline]]:
    """For each regime, the splines through its power nodes and its gas nodes."""
    plant, horizon = scenario.plant, scenario.horizon
    power_range, gas_range = price_ranges(scenario)
    powers, gases = [r.power for r in scenario.regimes], [r.gas for r in scenario.regimes]
    heat_rate = plant.max_fuel / plant.max_output
    power_splines, gas_splines = [], []
    for power, gas in zip(powers, gases, strict=True):
        even_power = plant.variable_cost + heat_rate * (_mean(gas, horizon) + plant.carbon_cost)
        daytime_margin = _mean(power, horizon) + power.amplitude / 2 - plant.variable_cost
        even_gas = daytime_margin / heat_rate - plant.carbon_cost
        power_splines.append(Spline(_nodes(power, powers, horizon, power_range, even_power, power_count)))
        gas_splines.append(Spline(_nodes(gas, gases, horizon, gas_range, even_gas, gas_count)))
    return power_splines, gas_splines


def _nodes(
    price: Price, in_every_regime: list[Price], horizon: int, shown: PriceRange, break_even: float, count: int
) -> Floats:
    hours = np.arange(horizon + 1)
    seasonal = price.seasonal(hours)
    ends = [shown.low - seasonal.max(), shown.high - seasonal.min()]
    for other in in_every_regime:
        gap, (below, above) = other.seasonal(hours) - seasonal, _reach(other, horizon)
        ends += [gap.min() - below, gap.max() + above]

    home, spread = _home(price, horizon)
    width = math.hypot(0.7 * spread, _HOME_WIDTH * shown.typical)
    even = min(max(break_even, shown.low), shown.high) - seasonal.mean()
    # Nodes are evenly spaced in a sum of two arcsinh curves, which is inverted on a fine table.
    first, last = (math.asinh((end - home) / width) for end in (min(ends), max(ends)))
    table = home + width * np.sinh(np.linspace(first, last, 400))
    stretched = np.arcsinh((table - home) / width)
    stretched += _BREAK_EVEN_WEIGHT * np.arcsinh((table - even) / (_BREAK_EVEN_WIDTH * shown.typical))
    return np.interp(np.linspace(stretched[0], stretched[-1], count), stretched, table)


def _mean(price: Price, horizon: int) -> float:
    return float(price.seasonal(np.arange(horizon)).mean()) + price.deviation_moments(horizon / 2)[0]


def _home(price: Price, horizon: int) -> tuple[float, float]:
    """The centre and spread of where X usually is. Rare spikes count for little: it soon comes back."""
    mean, spread = price.deviation_moments(horizon / 2)
    noise = price.noise(horizon / 2)
    spiked = -math.expm1(-1.5 * price.jump_rate * fading_hours(price.reversion, horizon / 2))
    return spiked * mean, math.sqrt(noise**2 + spiked**2 * max(spread**2 - noise**2, 0))


def _reach(price: Price, horizon: int) -> tuple[float, float]:
    """How far X strays below and above 0."""
    mean, spread = price.deviation_moments(horizon)
    size, square = price.jump_size.moments()
    large_spike = square / size * min(price.jump_rate * horizon, 1)
    return _DEVIATIONS * price.noise(horizon), mean + _DEVIATIONS * (spread + large_spike)
