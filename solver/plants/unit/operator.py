"""Runs a unit along price paths: each hour it keeps on or switches, whichever is worth more."""

import numpy as np

from solver.arrays import Floats, Integers
from solver.compiled import kernel
from solver.plants import forward
from solver.plants.forward import Decisions, Layers, Operator, bilinear
from solver.plants.unit.data_sheet import DataSheet
from solver.plants.unit.transitions import (
    KEEP,
    SWITCH,
    StateSpace,
    Transitions,
    broken_hours,
    switching_gain,
    transitions,
)


class UnitOperator(Operator):
    def __init__(self, unit: DataSheet, status: float, paths: int, outage_draws: Floats | None) -> None:
        self._unit = unit
        self._space = StateSpace(unit)
        self._in_service = transitions(unit, False)
        self._in_maintenance = transitions(unit, True)
        self._statuses = self._space.statuses
        self._states = np.full(paths, self._space.index(status))
        self._broken = None if outage_draws is None else broken_hours(unit, outage_draws)

    def run_hour(self, hour: int, decisions: Decisions, layers: Layers) -> Floats:
        unit = self._unit
        states = self._states
        if self._broken is not None:
            states = np.where(self._broken[hour], self._space.broken, states)
        moves = self._in_maintenance if unit.in_maintenance(hour) else self._in_service
        load = unit.best_load(decisions.power_price, decisions.gas_price)
        fuel_cost = unit.fuel_cost(decisions.gas_price)
        taken = states, _choose(moves, states, decisions, layers.now, load.cash, fuel_cost)
        self._states = moves.following[taken]

        runs = moves.runs[taken]
        record = np.empty((forward.STARTS + len(unit.starts), len(states)))
        record[forward.STATE] = self._statuses[self._states]
        record[forward.BURNT] = runs * load.fuel + moves.start_fuel[taken]
        record[forward.MADE] = runs * load.output
        record[forward.CASH] = runs * load.cash - moves.start_cost[taken] - moves.start_fuel[taken] * fuel_cost
        record[forward.RUNNING_HOURS] = runs
        record[forward.BROKEN_HOURS] = states == self._space.broken
        record[forward.REVENUE] = record[forward.MADE] * decisions.power_price
        record[forward.STARTS :] = moves.start[taken] == np.arange(len(unit.starts))[:, None]
        return record


@kernel
def _choose(
    moves: Transitions, states: Integers, decisions: Decisions, after: Floats, running_cash: Floats, fuel_cost: Floats
) -> Integers:
    """KEEP or SWITCH on each path. A path has one decision an hour."""
    choices = np.full(len(states), KEEP)
    for path, state in enumerate(states):
        cell = (decisions.regime[path], decisions.power_cell[path], decisions.gas_cell[path])
        shares = (decisions.power_share[path], decisions.gas_share[path])
        later = bilinear(after, cell, shares, moves.following[state, SWITCH])
        later -= bilinear(after, cell, shares, moves.following[state, KEEP])
        if switching_gain(moves, state, later, running_cash[path], fuel_cost[path]) > 0:
            choices[path] = SWITCH
    return choices
