"""A solved scenario: the value and the best fuel rate at any regime, prices, temperature and hour."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats, Integers
from solver.errors import InputError
from solver.model.scenario import Scenario
from solver.schemes.control import read_points
from solver.schemes.settings import Settings
from solver.schemes.splines import Spline


@dataclass(frozen=True)
class Table:
    """What a scheme leaves behind: V on its grid, at every whole hour up to the horizon."""

    # [regime, node]: deviations from the seasonal level if `deviations`, and otherwise prices.
    power_nodes: Floats
    gas_nodes: Floats
    deviations: bool
    # The generation temperature is there twice, off and then running, unless the plant cannot be off.
    temperatures: Floats
    first_running: int
    step_hours: float
    # [hour, regime, temperature, gas, power], in float32.
    values: Floats
    # [regime, node, node]: a last price step, left until a layer is read because few ever are.
    finish: Floats | None = None

    def layer(self, hour: int, regime: int) -> Floats:
        """V at the nodes, as [temperature, gas, power]."""
        values = self.values[hour, regime]
        if self.finish is None:
            return values
        return (values.reshape(len(values), -1) @ self.finish[regime]).reshape(values.shape)


@dataclass(frozen=True)
class Operation:
    """The plant's value and its best operation, at one state or an array of them."""

    value: Floats
    burn: Floats
    least_burn: Floats
    most_burn: Floats
    output: Floats
    # °C per hour at that burn.
    heating: Floats

    @property
    def region(self) -> Integers:
        """0 where the least fuel is best, 2 where the most is, and 1 in between."""
        tolerance = 1e-3 * (self.most_burn - self.least_burn)
        at_least, at_most = self.burn <= self.least_burn + tolerance, self.burn >= self.most_burn - tolerance
        return np.where(at_least, 0, np.where(at_most, 2, 1))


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
        temperature: ArrayLike | None = None,
        hour: float = 0,
    ) -> Operation:
        """Prices and temperatures may be arrays, and broadcast. What is left out is the start state's."""
        start, plant, table = self.scenario.start, self.scenario.plant, self.table
        regime = start.regime if regime is None else regime
        power = np.asarray(start.power_price if power_price is None else power_price, float)
        gas = np.asarray(start.gas_price if gas_price is None else gas_price, float)
        heat = np.asarray(start.temperature if temperature is None else temperature, float)
        check_state(self.scenario, regime, power, gas, heat, hour)

        columns = self._columns(regime, power, gas, hour)
        least, most = plant.fuel_bounds(heat)
        output = plant.output(heat)
        revenue, cost = output * (power - plant.variable_cost), gas + plant.carbon_cost
        points = np.stack(np.broadcast_arrays(heat, least, plant.holding_fuel(heat), most, revenue, cost), -1)
        shape, curve = points.shape[:-1], plant.equilibrium
        column_of = np.arange(math.prod(columns.shape[:-1])).reshape(columns.shape[:-1])
        value, burn = read_points(
            columns.reshape(-1, columns.shape[-1]), np.broadcast_to(column_of, shape).flatten(),
            np.array(table.temperatures), table.first_running, points.reshape(-1, 6), plant.response_rate,
            curve.b0, curve.b1, curve.b2, plant.generation_temperature, table.step_hours,
        ).reshape(2, *shape)  # fmt: skip
        fields = np.broadcast_arrays(value, burn, least, most, output, plant.heating(burn, heat))
        return Operation(*(field[()] for field in fields))

    @property
    def value(self) -> float:
        """The value at the start state."""
        return float(self.at().value)

    @property
    def burn(self) -> float:
        """The best fuel rate at the start state."""
        return float(self.at().burn)

    def covers(self, regime: int, power_price: float, gas_price: float) -> bool:
        """Whether these prices are on the grid at hour 0. Beyond it V is continued as a straight line."""
        power_origin, gas_origin = self.origins(regime, 0)
        power, gas = self.table.power_nodes[regime], self.table.gas_nodes[regime]
        return bool(power[0] <= power_price - power_origin <= power[-1] and gas[0] <= gas_price - gas_origin <= gas[-1])

    def origins(self, regime: int, hour: float) -> tuple[float, float]:
        """The power and gas prices from which the table's nodes are measured."""
        if not self.table.deviations:
            return 0.0, 0.0
        market = self.scenario.regimes[regime]
        return float(market.power.seasonal(hour)), float(market.gas.seasonal(hour))

    @cached_property
    def splines(self) -> list[tuple[Spline, Spline]]:
        """For each regime, the splines through the power nodes and the gas nodes."""
        pairs = zip(self.table.power_nodes, self.table.gas_nodes, strict=True)
        return [(Spline(np.array(power)), Spline(np.array(gas))) for power, gas in pairs]

    def _columns(self, regime: int, power: Floats, gas: Floats, hour: float) -> Floats:
        """V at these prices for every temperature node, along a new last axis."""
        whole = math.floor(hour)
        layer = self.table.layer(whole, regime).astype(float)
        if hour > whole:
            layer += (hour - whole) * (self.table.layer(whole + 1, regime) - layer)
        (power_spline, gas_spline), (power_origin, gas_origin) = (self.splines[regime], self.origins(regime, hour))
        by_power = np.tensordot(power_spline.weights(power - power_origin), layer, (-1, -1))
        return (by_power @ gas_spline.weights(gas - gas_origin)[..., None])[..., 0]


def check_state(
    scenario: Scenario, regime: float, power: ArrayLike, gas: ArrayLike, temperature: ArrayLike, hour: float = 0
) -> None:
    plant, temperature = scenario.plant, np.asarray(temperature)
    if regime not in range(len(scenario.regimes)):
        raise InputError(f"The regime must be from 0 to {len(scenario.regimes) - 1}, not {regime:g}.")
    if not 0 <= hour <= scenario.horizon:
        raise InputError(f"The hour must be from 0 to the horizon, {scenario.horizon}, not {hour}.")
    if not (np.all(np.abs(power) <= 1e12) and np.all(np.abs(gas) <= 1e12)):
        raise InputError("Prices must be finite numbers of at most 1e12.")
    if not np.all((temperature >= plant.min_temperature) & (temperature <= plant.max_temperature)):
        raise InputError(
            f"The temperature must lie in the plant's range, {plant.min_temperature:g} to {plant.max_temperature:g} °C."
        )
