"""Runs the solved policy along Monte Carlo paths, hour by hour, seeing only the past.

This is the market's side: it says when the plant may act, what prices it expects, and where V is to be read. A plant
under continuous control acts at every step, spike and switch, and looks a step ahead. An hourly plant acts once an
hour, on that hour's prices.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.analysis.paths import (
    GAS_DEVIATION,
    HOURS,
    MEAN_GAS,
    MEAN_POWER,
    POWER_DEVIATION,
    REGIME,
    START,
    Paths,
    seasonal_parabolas,
)
from solver.analysis.value_layers import ValueLayers
from solver.arrays import Floats, Integers
from solver.compiled import kernel
from solver.model.prices import Price, fading_hours
from solver.model.scenario import Scenario
from solver.plants.forward import CASH, Decisions, Layers
from solver.schemes.solution import Solution

# Each of these is a multiple of the steps that perfect foresight takes at that pace, or any slower one.
_DECISIONS_PER_HOUR = (4, 8, 12, 24)
# A policy must look this many times while a shock fades by a factor of e. Beyond a month it looks half as often.
_DECISIONS_PER_REVERSION = 8
_MONTH = 744
# The columns of a forecast. Over the look-ahead, X's mean is MEAN × X, and at its end X is END × X + DRIFT.
_MEAN, _END, _DRIFT = range(3)


def decisions_per_hour(scenario: Scenario) -> int:
    """A policy that looks late loses more, the quicker the plant or the market."""
    if scenario.plant.hourly:
        return 1
    reversion = max(price.reversion for regime in scenario.regimes for price in (regime.power, regime.gas))
    for_market = _DECISIONS_PER_REVERSION * reversion / (1 if scenario.horizon <= _MONTH else 2)
    needed = max(scenario.plant.decisions_per_hour, for_market)
    return next((count for count in _DECISIONS_PER_HOUR if count >= needed), _DECISIONS_PER_HOUR[-1])


class _Market(NamedTuple):
    """What the kernel needs to turn a stretch of a path into a decision."""

    power_nodes: Floats
    gas_nodes: Floats
    # [regime, power or gas, column].
    forecasts: Floats
    # [hour, step, regime, power or gas]: Λ's mean over the look-ahead.
    levels: Floats
    # m for each hour, h, and the interest rate per hour.
    risk: Floats
    pass_through: float
    rate: float
    look_ahead_hours: float


class Policy:
    def __init__(self, solution: Solution, steps_per_hour: int) -> None:
        self._solution = solution
        self._layers = ValueLayers(solution)
        scenario = solution.scenario
        self._look_ahead_hours = look_ahead = scenario.plant.look_ahead_hours(1 / steps_per_hour)
        # An hourly plant has no use for forecasts: its price holds for the hour.
        if not scenario.plant.hourly:
            forecasts = [[_forecast(price, look_ahead) for price in (one.power, one.gas)] for one in scenario.regimes]
            self._market = _Market(
                power_nodes=self._layers.power_nodes,
                gas_nodes=self._layers.gas_nodes,
                forecasts=np.array(forecasts),
                levels=_coming_levels(scenario, steps_per_hour, round(look_ahead * steps_per_hour)),
                risk=scenario.risk(np.arange(scenario.horizon)).astype(float),
                pass_through=float(scenario.pass_through),
                rate=scenario.hourly_rate,
                look_ahead_hours=look_ahead,
            )

    def run(self, paths: Paths) -> Iterator[Floats]:
        """Yields each hour's record, as [row, path], with its cash discounted to hour 0."""
        scenario = self._solution.scenario
        plant = scenario.plant
        operator = plant.operator(scenario.state, len(paths.power), self._look_ahead_hours, paths.outage_draws)
        # Each path's last cells, from which the search for the next ones begins.
        cells = np.zeros((2, len(paths.power)), int)
        later = self._layers.at(0)
        for hour in range(scenario.horizon):
            layers = Layers(now=later, later=self._layers.at(hour + 1), states=self._solution.table.states)
            later = layers.later
            if plant.hourly:
                decisions = self._at_the_hour(paths, hour, cells)
            else:
                decisions = _within_the_hour(self._market, paths.stretches, paths.first_stretches, hour, cells)
            record = operator.run_hour(hour, decisions, layers)
            record[CASH] *= math.exp(-scenario.hourly_rate * hour)
            yield record

    def _at_the_hour(self, paths: Paths, hour: int, cells: Integers) -> Decisions:
        stretches = paths.stretches[paths.first_stretches[:, hour]]
        regime = stretches[:, REGIME].astype(int)
        power_share = _locate_all(self._layers.power_nodes, regime, cells[0], stretches[:, POWER_DEVIATION])
        gas_share = _locate_all(self._layers.gas_nodes, regime, cells[1], stretches[:, GAS_DEVIATION])
        power = paths.power[:, hour].astype(float)
        gas = paths.gas[:, hour].astype(float)
        return Decisions(
            first=np.arange(len(regime) + 1),
            expected_power=power,
            expected_gas=gas,
            regime=regime,
            power_cell=cells[0],
            power_share=power_share,
            gas_cell=cells[1],
            gas_share=gas_share,
            time_share=np.zeros(len(regime)),
            hours=np.ones(len(regime)),
            power_price=power,
            gas_price=gas,
            discount=np.ones(len(regime)),
        )


def _forecast(price: Price, hours: float) -> list[float]:
    """A spike brings a new decision, so an order's cash is weighed as if none came.

    The order is in force at the step's middle on average, and V must allow for the spikes after that.
    """
    fading = fading_hours(price.reversion, hours)
    return [fading / hours, math.exp(-price.reversion * hours), price.jump_drift * fading / 2]


def _coming_levels(scenario: Scenario, steps_per_hour: int, steps_ahead: int) -> Floats:
    # The mean of a + b s + c s² for s from 0 to 1.
    means = seasonal_parabolas(scenario, steps_per_hour) @ [1, 1 / 2, 1 / 3]
    coming = means.take(np.arange(len(means))[:, None] + np.arange(steps_ahead), axis=0, mode="clip")
    return coming.mean(axis=1).reshape(scenario.horizon, steps_per_hour, -1, 2)


@kernel
def _within_the_hour(
    market: _Market, stretches: Floats, first_stretches: Integers, hour: int, cells: Integers
) -> Decisions:
    """A decision for each stretch of each path."""
    first = np.zeros(len(first_stretches) + 1, np.int64)
    first[1:] = np.cumsum(first_stretches[:, hour + 1] - first_stretches[:, hour])
    whole = np.empty((3, first[-1]), np.int64)
    real = np.empty((9, first[-1]))
    out = Decisions(
        first, real[0], real[1], whole[0], whole[1], real[2], whole[2], real[3],
        real[4], real[5], real[6], real[7], real[8],
    )  # fmt: skip
    power_nodes, gas_nodes, forecasts, levels = market[:4]
    steps_per_hour = levels.shape[1]
    for path in range(len(first_stretches)):
        power_cell = cells[0, path]
        gas_cell = cells[1, path]
        for at in range(first[path], first[path + 1]):
            stretch = first_stretches[path, hour] + at - first[path]
            regime = int(stretches[stretch, REGIME])
            step = min(int(stretches[stretch, START]), steps_per_hour - 1)
            power = stretches[stretch, POWER_DEVIATION]
            gas = stretches[stretch, GAS_DEVIATION]
            own = market.risk[hour] * forecasts[regime, 0, _MEAN] * power
            mean_gas = forecasts[regime, 1, _MEAN] * gas
            out.expected_power[at] = levels[hour, step, regime, 0] + own + market.pass_through * mean_gas
            out.expected_gas[at] = levels[hour, step, regime, 1] + mean_gas

            power_then = forecasts[regime, 0, _END] * power + forecasts[regime, 0, _DRIFT]
            gas_then = forecasts[regime, 1, _END] * gas + forecasts[regime, 1, _DRIFT]
            power_cell, out.power_share[at] = _locate(power_nodes, regime, power_cell, power_then)
            gas_cell, out.gas_share[at] = _locate(gas_nodes, regime, gas_cell, gas_then)
            out.regime[at] = regime
            out.power_cell[at] = power_cell
            out.gas_cell[at] = gas_cell
            start = stretches[stretch, START] / steps_per_hour
            out.time_share[at] = min(start + market.look_ahead_hours, 1.0)

            out.hours[at] = stretches[stretch, HOURS]
            out.power_price[at] = stretches[stretch, MEAN_POWER]
            out.gas_price[at] = stretches[stretch, MEAN_GAS]
            out.discount[at] = 1 - market.rate * (start + out.hours[at] / 2)
        cells[0, path] = power_cell
        cells[1, path] = gas_cell
    return out


@kernel
def _locate_all(nodes: Floats, regimes: Integers, cells: Integers, deviations: Floats) -> Floats:
    """Updates `cells`, and returns the shares."""
    shares = np.empty(len(cells))
    for path in range(len(cells)):
        cells[path], shares[path] = _locate(nodes, regimes[path], cells[path], deviations[path])
    return shares


@kernel
def _locate(nodes: Floats, regime: int, cell: int, deviation: float) -> tuple[int, float]:
    """The cell that holds a deviation, sought from the last one, and its share of it. Beyond the ends V is straight."""
    while cell > 0 and deviation < nodes[regime, cell]:
        cell -= 1
    while cell < nodes.shape[1] - 2 and deviation > nodes[regime, cell + 1]:
        cell += 1
    return cell, (deviation - nodes[regime, cell]) / (nodes[regime, cell + 1] - nodes[regime, cell])
