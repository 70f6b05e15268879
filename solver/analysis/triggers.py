"""Trigger prices: in each state of the plant, the power prices at which the best action changes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from solver.analysis.value_layers import refined
from solver.arrays import Floats
from solver.plants.backward import Operation, Trigger
from solver.schemes.solution import Solution, check_state

# A scan finds the cell of each trigger, and bisection then narrows it to a ten-thousandth of that.
_SCAN_CELLS = 120
_HALVINGS = 14
_STATES = 59


@dataclass(frozen=True)
class Triggers:
    """For each of the plant's triggers, a power price for each state. Each is also an attribute.

    A boiler has `heat_above` and `cool_below`, and `full_heat_above` and `full_cool_below` for doing so as fast as it
    may. A unit has `start_above`, `stop_below` and `full_load_above`.

    Where there is no such price among those searched it is infinite, with the sign that keeps the name true:
    `heat_above` is +∞ where the plant never heats, and −∞ where it always does.
    """

    states: Floats
    prices: dict[str, Floats]
    gas_price: float

    def __getattr__(self, name: str) -> Floats:
        if name != "prices" and name in self.prices:
            return self.prices[name]
        raise AttributeError(name)

    @property
    def temperatures(self) -> Floats:
        """A boiler's `states`."""
        return self.states


def trigger_prices(
    solution: Solution,
    states: ArrayLike | None = None,
    *,
    gas_price: float | None = None,
    regime: int | None = None,
    hour: float = 0,
    temperatures: ArrayLike | None = None,
) -> Triggers:
    """The power prices, per MWh, at which the best action changes. What is left out is the start state's.

    Args:
        solution: From `solve`.
        states: A boiler's temperatures in °C, or a unit's hours on (+) or off (−). Left out, they span the range.
        gas_price: Per MMBtu.
        regime: Counted from 0.
        hour: From 0 to the horizon.
        temperatures: Another name for a boiler's `states`.
    """
    scenario = solution.scenario
    regime = scenario.start.regime if regime is None else regime
    gas = float(scenario.start.gas_price if gas_price is None else gas_price)
    given = temperatures if states is None else states
    chosen = scenario.plant.state_axis.landmarks(_STATES) if given is None else np.array(given, float).ravel()
    check_state(scenario, regime, 0, gas, chosen, hour)

    scanned = refined(solution.table.power_nodes[regime], _SCAN_CELLS)
    if solution.table.deviations:
        gas_deviation = scenario.deviations(regime, hour, 0.0, gas)[1]
        scanned = scenario.prices(regime, hour, scanned, gas_deviation)[0]

    def operate(power: Floats) -> Operation:
        return solution.at(regime=regime, power_price=power, gas_price=gas, state=chosen, hour=hour)

    scan = operate(scanned[:, None])

    def edge(trigger: Trigger) -> Floats:
        """The price past which the trigger's action always happens."""
        ordered = scanned[:: trigger.side]
        failing = ~trigger.happens(scan)[:: trigger.side]
        last_failure = len(ordered) - 1 - failing[::-1].argmax(axis=0)
        fails = ordered[last_failure]
        holds = ordered[np.minimum(last_failure + 1, len(ordered) - 1)]
        for _ in range(_HALVINGS):
            middle = (fails + holds) / 2
            happens = trigger.happens(operate(middle))
            fails = np.where(happens, fails, middle)
            holds = np.where(happens, middle, holds)
        never = failing[-1]
        always = ~failing.any(axis=0)
        return np.select([never, always], [trigger.side * np.inf, -trigger.side * np.inf], (fails + holds) / 2)

    return Triggers(chosen, {name: edge(trigger) for name, trigger in scenario.plant.triggers().items()}, gas)
