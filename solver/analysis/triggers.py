"""Trigger prices: at each temperature, the power prices at which the best policy heats and cools."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from solver.analysis.value_layers import refined
from solver.arrays import Floats
from solver.schemes.solution import Operation, Solution, check_state

_SCAN_CELLS, _HALVINGS = 120, 14


@dataclass(frozen=True)
class Triggers:
    """One price for each temperature. Where there is none between the prices searched, it is infinite.

    The infinity has the sign that keeps the name true: `heat_above` is +∞ where the plant never heats, and −∞
    where it always does; `cool_below` is −∞ where it never cools, and +∞ where it always does.
    """

    temperatures: Floats
    heat_above: Floats
    cool_below: Floats
    # Beyond these it heats or cools as fast as it may.
    full_heat_above: Floats
    full_cool_below: Floats
    gas_price: float


def trigger_prices(
    solution: Solution, temperatures: ArrayLike | None = None,
    *, gas_price: float | None = None, regime: int | None = None, hour: float = 0,
) -> Triggers:  # fmt: skip
    """What is left out is the start state's; the temperatures then span the plant's range."""
    scenario, plant = solution.scenario, solution.scenario.plant
    regime = scenario.start.regime if regime is None else regime
    gas = float(scenario.start.gas_price if gas_price is None else gas_price)
    if temperatures is None:
        even = np.linspace(plant.min_temperature, plant.max_temperature, 59)
        temperatures = np.union1d(even, [plant.generation_temperature])
    heats = np.array(temperatures, float).ravel()
    check_state(scenario, regime, 0, gas, heats, hour)
    prices = solution.origins(regime, hour)[0] + refined(solution.table.power_nodes[regime], _SCAN_CELLS)
    holding, trace = plant.holding_fuel(heats), 1e-6 * plant.max_fuel

    def operate(power: Floats) -> Operation:
        return solution.at(regime=regime, power_price=power, gas_price=gas, temperature=heats, hour=hour)

    scan = operate(prices[:, None])

    def edge(acts: Callable[[Operation], np.ndarray], direction: int) -> Floats:
        """The price past which `acts` always holds: above it if `direction` is 1, and below it if −1."""
        ordered, failing = prices[::direction], ~acts(scan)[::direction]
        last = len(prices) - 1 - failing[::-1].argmax(axis=0)
        fails, holds = ordered[last], ordered[np.minimum(last + 1, len(prices) - 1)]
        for _ in range(_HALVINGS):
            middle = (fails + holds) / 2
            acting = acts(operate(middle))
            fails, holds = np.where(acting, fails, middle), np.where(acting, middle, holds)
        never, always = failing[-1], ~failing.any(axis=0)
        return np.select([never, always], [direction * np.inf, -direction * np.inf], (fails + holds) / 2)

    def heats_up(operation: Operation) -> np.ndarray:
        return operation.burn > holding + trace

    def cools(operation: Operation) -> np.ndarray:
        return operation.burn < holding - trace

    return Triggers(
        temperatures=heats,
        heat_above=edge(heats_up, 1),
        cool_below=edge(cools, -1),
        full_heat_above=edge(lambda operation: heats_up(operation) & (operation.region == 2), 1),
        full_cool_below=edge(lambda operation: cools(operation) & (operation.region == 0), -1),
        gas_price=gas,
    )
