"""Nodes for the deviations Xe and Xg, sized from the scenario.

They crowd in two places: at home, where the price spends its time, since errors there add up at every step; and where
the plant breaks even, since V bends most there. They reach far enough for spikes, regime switches and the charts.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from solver.arrays import Floats
from solver.model.prices import Price, fading_hours
from solver.model.scenario import Scenario
from solver.model.window import PriceRange, price_ranges
from solver.plants.backward import PriceCells
from solver.schemes.fast.resolution import Resolution, spread_risks
from solver.schemes.splines import Spline
from solver.schemes.table import Table

# The crowd at home is this share of the price's own spread wide, and never under this share of an ordinary price.
_SPREAD_WIDTH = 0.7
_HOME_WIDTH = 0.15
_HOURLY_HOME_WIDTH = 0.04
# The crowd at break-even, as a share of an ordinary price, and its weight beside the first.
_BREAK_EVEN_WIDTH = 0.4
_BREAK_EVEN_WEIGHT = 0.8
# Break-even is rounded to this share of its crowd's width, so that most moves of a plant's sliders keep the grid.
_BREAK_EVEN_ROUNDING = 0.25
# A spike still widens the price's spread this many reversion times later.
_SPIKE_MEMORY = 1.5
# A normal law is even over a cell if its standard deviation is well above this share of the cell.
_EVEN_SPREAD = 0.4


@dataclass(frozen=True)
class PriceGrid:
    """For each regime, the splines through its power nodes and its gas nodes."""

    power: list[Spline]
    gas: list[Spline]

    @classmethod
    def of(cls, table: Table) -> Self:
        return cls(*([Spline(np.array(nodes)) for nodes in axis] for axis in (table.power_nodes, table.gas_nodes)))

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.gas[0].nodes), len(self.power[0].nodes)

    @property
    def columns(self) -> int:
        return math.prod(self.shape)

    def cells(self, scenario: Scenario, regime: int) -> PriceCells:
        market = scenario.regimes[regime]
        power_risk, gas_risk = spread_risks(scenario, market)
        evenness = np.zeros(self.shape, "f4")
        if power_risk >= gas_risk:
            offset = 1
            evenness[:, :-1] = _evenness(market.power, self.power[regime].nodes, scenario.horizon)
        else:
            offset = self.shape[1]
            evenness[:-1] = _evenness(market.gas, self.gas[regime].nodes, scenario.horizon)[:, None]
        return PriceCells(offset, evenness.ravel()[:-offset])


class _Layout(NamedTuple):
    """What one axis must cover, as deviations."""

    low: float
    high: float
    break_even: float
    # The size of an ordinary price.
    typical: float


def price_grid(scenario: Scenario, resolution: Resolution) -> PriceGrid:
    ranges = price_ranges(scenario)
    grid = PriceGrid([], [])
    for index, regime in enumerate(scenario.regimes):
        power, gas = _layouts(scenario, index, ranges, resolution.reach)
        grid.power.append(Spline(_nodes(scenario, regime.power, power, resolution.power_nodes)))
        grid.gas.append(Spline(_nodes(scenario, regime.gas, gas, resolution.gas_nodes)))
    return grid


def _layouts(
    scenario: Scenario, index: int, ranges: tuple[PriceRange, PriceRange], reach: float
) -> tuple[_Layout, _Layout]:
    power, gas = ranges
    horizon = scenario.horizon
    hours = np.arange(horizon + 1)
    # The corners of the charts, and then how far each regime's prices stray, as seen from this one.
    corners = scenario.deviations(index, hours[:, None], [power.low, power.high], [gas.high, gas.low])
    ends = [[corner.min(), corner.max()] for corner in corners]
    for other, regime in enumerate(scenario.regimes):
        gaps = scenario.deviations(index, hours, *scenario.prices(other, hours, 0.0, 0.0))
        for axis, gap, price in zip(ends, gaps, (regime.power, regime.gas), strict=True):
            below, above = _reach(price, horizon, reach)
            axis += [gap.min() - below, gap.max() + above]

    regime = scenario.regimes[index]
    plant = scenario.plant
    usual = [price.deviation_moments(horizon / 2)[0] for price in (regime.power, regime.gas)]
    usual_power, usual_gas = (float(price.mean()) for price in scenario.prices(index, hours[:-1], *usual))
    even_power = np.clip(plant.break_even_power(usual_gas), power.low, power.high)
    # Gas decides by day, when power is about half its swing above its mean.
    even_gas = np.clip(plant.break_even_gas(usual_power + regime.power.amplitude / 2), gas.low, gas.high)
    mean_risk = float(scenario.risk(hours).mean())
    power_shift = usual[0] + (even_power - usual_power) / mean_risk
    gas_shift = usual[1] + even_gas - usual_gas
    return (
        _Layout(min(ends[0]), max(ends[0]), power_shift, power.typical / mean_risk),
        _Layout(min(ends[1]), max(ends[1]), gas_shift, gas.typical),
    )


def _nodes(scenario: Scenario, price: Price, layout: _Layout, count: int) -> Floats:
    hourly = scenario.plant.hourly
    home, spread = _home(price, scenario.horizon)
    home_width = math.hypot(_SPREAD_WIDTH * spread, (_HOURLY_HOME_WIDTH if hourly else _HOME_WIDTH) * layout.typical)
    even_width = _BREAK_EVEN_WIDTH * layout.typical
    rounding = _BREAK_EVEN_ROUNDING * even_width
    break_even = rounding * round(layout.break_even / rounding)

    def stretched(deviation: Floats) -> Floats:
        crowd_at_home = np.arcsinh((deviation - home) / home_width)
        return crowd_at_home + _BREAK_EVEN_WEIGHT * np.arcsinh((deviation - break_even) / even_width)

    # Nodes are evenly spaced in `stretched`, which is inverted on a fine table.
    first, last = np.arcsinh((np.array([layout.low, layout.high]) - home) / home_width)
    table = home + home_width * np.sinh(np.linspace(first, last, 400))
    positions = stretched(table)
    even = np.linspace(positions[0], positions[-1], count)
    if not hourly:
        return np.interp(even, positions, table)

    # A price with no noise stays at X = 0, and an hourly plant's kinks are exact there only if that is a node.
    zero = stretched(np.zeros(1))[0]
    nearest = int(np.clip(np.abs(even - zero).argmin(), 1, count - 2))
    nodes = np.interp(np.interp(np.arange(count), [0, nearest, count - 1], [even[0], zero, even[-1]]), positions, table)
    nodes[nearest] = 0
    return nodes


def _home(price: Price, horizon: int) -> tuple[float, float]:
    """The centre and spread of where X usually is. Rare spikes count for little: it soon comes back."""
    mean, spread = price.deviation_moments(horizon / 2)
    noise = price.noise(horizon / 2)
    spiked = -math.expm1(-_SPIKE_MEMORY * price.jump_rate * fading_hours(price.reversion, horizon / 2))
    return spiked * mean, math.sqrt(noise**2 + spiked**2 * max(spread**2 - noise**2, 0))


def _reach(price: Price, horizon: int, deviations: float) -> tuple[float, float]:
    """How far X strays below and above 0."""
    mean, spread = price.deviation_moments(horizon)
    size, square = price.jump_size.moments()
    large_spike = square / size * min(price.jump_rate * horizon, 1)
    return deviations * price.noise(horizon), mean + deviations * (spread + large_spike)


def _evenness(price: Price, nodes: Floats, horizon: int) -> Floats:
    """For each cell, from 0 where the price's law may be lumpy within it to 1 where it is smooth."""
    # A fading spike passes through every cell below it, at a speed that changes by half over half its distance to 0.
    from_spikes = np.maximum(nodes[:-1], 0) / 2 if price.jump_rate else 0.0
    smoothness = (np.hypot(price.noise(horizon / 2), from_spikes) / (_EVEN_SPREAD * np.diff(nodes))) ** 4
    return smoothness / (1 + smoothness)
