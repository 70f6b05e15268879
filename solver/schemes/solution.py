"""A solved scenario: the value and the best action at any regime, prices, state of the plant and hour."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats
from solver.errors import InputError
from solver.model.scenario import Scenario
from solver.plants.backward import Operation, Reading
from solver.schemes.fast.price_grid import PriceGrid
from solver.schemes.fast.scheme import Replay
from solver.schemes.settings import Settings
from solver.schemes.table import Table

__all__ = ["Operation", "Solution", "check_state"]

_LARGEST_PRICE = 1e12


@dataclass(frozen=True)
class Solution:
    scenario: Scenario
    settings: Settings
    table: Table
    # Time spent solving, set-up included.
    seconds: float

    def at(
        self,
        *,
        regime: int | None = None,
        power_price: ArrayLike | None = None,
        gas_price: ArrayLike | None = None,
        state: ArrayLike | None = None,
        hour: float = 0,
        **named_state: ArrayLike | None,
    ) -> Operation:
        """The value and the best action. Arrays broadcast, and what is left out is the start state's.

        Args:
            regime: Counted from 0.
            power_price: Per MWh.
            gas_price: Per MMBtu.
            state: The plant's own. It may also be given by its name: a boiler's `temperature` in °C, or a unit's
                `status` in hours on (+) or off (−).
            hour: From 0 to the horizon. A unit acts at whole hours, so for one it is rounded down.
        """
        scenario = self.scenario
        start = scenario.start
        regime = start.regime if regime is None else regime
        power = np.asarray(start.power_price if power_price is None else power_price, float)
        gas = np.asarray(start.gas_price if gas_price is None else gas_price, float)
        states = np.asarray(_chosen_state(scenario, state, named_state), float)
        check_state(scenario, regime, power, gas, states, hour)

        hour = math.floor(hour) if scenario.plant.hourly else hour
        values = self.node_values(regime, hour, *self.coordinates(regime, hour, power, gas))
        reading = Reading(states, power, gas, hour, values, self.table.states, self.table.step_hours)
        operation = scenario.plant.best_operation(reading)
        # Nothing counts from the horizon on, not even that hour's cash.
        return replace(operation, value=0 * abs(operation.value)) if hour == scenario.horizon else operation

    @property
    def value(self) -> float:
        """The value at the start state, in the scenario's currency."""
        return float(self.at().value)

    @property
    def burn(self) -> float:
        """The best fuel rate at the start state, in MMBtu/h."""
        return float(self.at().burn)

    def covers(self, regime: int, power_price: float, gas_price: float) -> bool:
        """Whether these prices are on the grid at hour 0. Beyond it V is continued as a straight line."""
        power, gas = self.coordinates(regime, 0, power_price, gas_price)
        power_nodes = self.table.power_nodes[regime]
        gas_nodes = self.table.gas_nodes[regime]
        return bool(power_nodes[0] <= power <= power_nodes[-1] and gas_nodes[0] <= gas <= gas_nodes[-1])

    def coordinates(self, regime: int, hour: float, power: ArrayLike, gas: ArrayLike) -> tuple[Floats, Floats]:
        """Prices as the table's nodes measure them."""
        if not self.table.deviations:
            return np.asarray(power), np.asarray(gas)
        return self.scenario.deviations(regime, hour, power, gas)

    @cached_property
    def grid(self) -> PriceGrid:
        return PriceGrid.of(self.table)

    def layer(self, hour: int, regime: int) -> Floats:
        """The table's V at a whole hour, as [state, gas, power]."""
        table = self.table
        stored = hour % table.stride == 0 or hour == self.scenario.horizon
        layer = table.values[math.ceil(hour / table.stride)] if stored else self._replay.layer(hour)
        return table.finished(layer, regime)

    def node_values(self, regime: int, hour: float, power: Floats, gas: Floats) -> Floats:
        """V at these coordinates for each of the plant's nodes, along a new last axis."""
        whole = math.floor(hour)
        layer = self.layer(whole, regime).astype(float)
        if hour > whole:
            layer += (hour - whole) * (self.layer(whole + 1, regime) - layer)
        # Gas first: without a pass-through, power's coordinate can keep its own smaller shape too.
        by_gas = np.tensordot(self.grid.gas[regime].weights(gas), layer, (-1, 1))
        return (by_gas @ self.grid.power[regime].weights(power)[..., None])[..., 0]

    @cached_property
    def _replay(self) -> Replay:
        return Replay(self.scenario, self.table, self.grid)


def _chosen_state(scenario: Scenario, state: ArrayLike | None, named: dict[str, ArrayLike | None]) -> ArrayLike:
    plant = scenario.plant
    key = plant.state_axis.key
    if others := [name for name, given in named.items() if name != key and given is not None]:
        raise InputError(f"A {plant.kind} has no {others[0]}: its state is its {key}.")
    return next(given for given in (state, named.get(key), scenario.state) if given is not None)


def check_state(
    scenario: Scenario, regime: float, power: ArrayLike, gas: ArrayLike, state: ArrayLike, hour: float = 0
) -> None:
    if regime not in range(len(scenario.regimes)):
        raise InputError(f"The regime must be from 0 to {len(scenario.regimes) - 1}, not {regime:g}.")
    if not 0 <= hour <= scenario.horizon:
        raise InputError(f"The hour must be from 0 to the horizon, {scenario.horizon}, not {hour}.")
    if not (np.all(np.abs(power) <= _LARGEST_PRICE) and np.all(np.abs(gas) <= _LARGEST_PRICE)):
        raise InputError("Prices must be finite numbers of at most 1e12.")
    axis = scenario.plant.state_axis
    if problem := axis.problem(state):
        raise InputError(f"The {axis.key} {problem}.")
