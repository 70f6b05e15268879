"""A unit's best action at any prices. The choice is made at the point itself, so no kink is interpolated."""

import numpy as np

from solver.arrays import Floats, Integers
from solver.plants.backward import Operation, Reading
from solver.plants.unit.data_sheet import DataSheet
from solver.plants.unit.transitions import KEEP, NO_START, SWITCH, StateSpace, transitions_at

STAY_OFF, STOP, START, LEAST_LOAD, FULL_LOAD = range(5)


def best_operation(unit: DataSheet, reading: Reading) -> Operation:
    space = StateSpace(unit)
    moves = transitions_at(unit, reading.hour)
    shape = np.broadcast_shapes(reading.state.shape, reading.values.shape[:-1])
    state = np.broadcast_to(space.index(reading.state), shape)
    after = np.broadcast_to(reading.values, (*shape, len(reading.nodes)))
    load = unit.best_load(reading.power_price, reading.gas_price)

    def worth(choice: int) -> Floats:
        following = np.take_along_axis(after, moves.following[state, choice][..., None], axis=-1)[..., 0]
        starting = moves.start_cost[state, choice] + moves.start_fuel[state, choice] * unit.fuel_cost(reading.gas_price)
        later = following + unit.break_chance * (after[..., space.broken] - following)
        return moves.runs[state, choice] * load.cash - starting + later

    keeping = worth(KEEP)
    switching = worth(SWITCH)
    choice: Integers = np.where(switching > keeping, SWITCH, KEEP)
    runs = moves.runs[state, choice]
    region = np.select(
        [moves.start[state, choice] != NO_START, runs > 0, reading.state > 0],
        [START, np.where(load.output == unit.max_output, FULL_LOAD, LEAST_LOAD), STOP],
        STAY_OFF,
    )
    # A unit that is off can stay so for nothing. Far out of the money, a spline of V can dip under that.
    least_value = np.where(reading.state < 0, 0, -np.inf)
    fields = (
        np.maximum(np.maximum(keeping, switching), least_value),
        runs * load.fuel + moves.start_fuel[state, choice],
        (moves.runs * min(unit.min_fuel, unit.max_fuel) + moves.start_fuel).min(axis=1)[state],
        (moves.runs * max(unit.min_fuel, unit.max_fuel) + moves.start_fuel).max(axis=1)[state],
        runs * load.output,
        np.zeros(shape),
        region,
    )
    return Operation(*(np.asarray(field)[()] for field in fields))
