"""Trigger prices: in each state of the plant, the power prices at which the best action changes."""

import math
from collections.abc import Callable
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
# A reading of the solution costs about the same for so many points as for one, so each makes several halvings.
_POINTS_PER_READING = 200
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

    triggers = scenario.plant.triggers()
    return Triggers(chosen, dict(zip(triggers, _edges(list(triggers.values()), scanned, operate), strict=True)), gas)


def _edges(triggers: list[Trigger], scanned: Floats, operate: Callable[[Floats], Operation]) -> Floats:
    """The prices past which each trigger's action always happens, as [trigger, state]."""
    scan = operate(scanned[:, None])
    # From here on, prices run along the first axis towards each trigger's own side.
    prices = np.stack([scanned[:: one.side] for one in triggers], axis=1)[..., None]
    failing = np.stack([~one.happens(scan)[:: one.side] for one in triggers], axis=1)
    fails, holds = _last_failing_cell(prices, failing)

    halvings = max(int(math.log2(_POINTS_PER_READING / max(fails.size, 1))), 1)
    for _ in range(math.ceil(_HALVINGS / halvings)):
        prices = np.linspace(fails, holds, 2**halvings + 1)
        inner = operate(prices[1:-1])
        within = np.stack([~one.happens(inner)[:, index] for index, one in enumerate(triggers)], axis=1)
        fails, holds = _last_failing_cell(prices, np.insert(within, 0, True, axis=0))

    endless = np.inf * np.array([[one.side] for one in triggers])
    return np.select([failing[-1], ~failing.any(axis=0)], [endless, -endless], (fails + holds) / 2)


def _last_failing_cell(prices: Floats, failing: np.ndarray) -> Floats:
    """The last price along the first axis at which the action does not happen, and the one after it."""
    last = len(failing) - 1 - failing[::-1].argmax(axis=0)
    return np.take_along_axis(prices, np.stack([last, np.minimum(last + 1, len(prices) - 1)]), axis=0)
