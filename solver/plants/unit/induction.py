"""The unit's Bellman equation for one hour, at fixed prices.

    V(s) = max over keep and switch of  cash + (1 − b) C(s') + b C(broken)

C is the continuation value: what each state is expected to be worth after this hour. b is the chance of breaking.

The maximum has a kink where the choice changes, and a spline through the nodes would count too much or too little of
it, depending on where in its cell it falls. The Euler–Maclaurin formula gives that error, so the two nodes around each
kink are corrected for it: see `docs/model.md`.
"""

import numpy as np

from solver.arrays import Floats
from solver.compiled import kernel
from solver.plants.backward import BackwardStep, PriceCells
from solver.plants.unit.data_sheet import DataSheet
from solver.plants.unit.transitions import KEEP, SWITCH, StateSpace, Transitions, transitions


class HourlyStep(BackwardStep):
    def __init__(self, unit: DataSheet, cells: PriceCells) -> None:
        self.states = StateSpace(unit).statuses
        self._unit = unit
        self._transitions = [transitions(unit, in_maintenance) for in_maintenance in (False, True)]
        self._loads = np.array([[unit.min_output, unit.min_fuel], [unit.max_output, unit.max_fuel]], "f4")
        self._running_cost = np.float32(unit.running_cost)
        self._cells = cells

    def __call__(self, after: Floats, out: Floats, margin: Floats, fuel_cost: Floats, hour: int) -> None:
        moves = self._transitions[self._unit.in_maintenance(hour)]
        running_cash = _running_cash(self._loads, self._running_cost, margin, fuel_cost, self._cells)
        _choose(moves, after, out, running_cash, fuel_cost, self._cells)


@kernel
def _running_cash(
    loads: Floats, running_cost: np.float32, margin: Floats, fuel_cost: Floats, cells: PriceCells
) -> Floats:
    """At the better of least and full load. Each row of `loads` is MW and MMBtu/h."""
    at_least = loads[0, 0] * margin - loads[0, 1] * fuel_cost
    at_full = loads[1, 0] * margin - loads[1, 1] * fuel_cost
    cash = np.maximum(at_least, at_full) - running_cost
    _correct_kinks(at_full - at_least, cash, cells, np.empty((2, len(cash)), np.float32))
    return cash


@kernel
def _choose(
    moves: Transitions, after: Floats, out: Floats, running_cash: Floats, fuel_cost: Floats, cells: PriceCells
) -> None:
    columns = len(fuel_cost)
    broken = len(after) - 1
    advantage = np.empty(columns, np.float32)
    work = np.empty((2, columns), np.float32)
    for state in range(len(after)):
        chance = np.float32(moves.break_chance[state])
        survives = np.float32(1) - chance
        kept = moves.following[state, KEEP]
        switched = moves.following[state, SWITCH]
        runs_if_kept = np.float32(moves.runs[state, KEEP])
        runs_if_switched = np.float32(moves.runs[state, SWITCH])
        start_cost = np.float32(moves.start_cost[state, SWITCH])
        start_fuel = np.float32(moves.start_fuel[state, SWITCH])
        for column in range(columns):
            # Differences first: V is large beside an hour's cash, and float32 would round that away.
            gain = survives * (after[switched, column] - after[kept, column])
            gain += (runs_if_switched - runs_if_kept) * running_cash[column]
            gain -= start_cost + start_fuel * fuel_cost[column]
            advantage[column] = gain
            change = chance * (after[broken, column] - after[kept, column]) + runs_if_kept * running_cash[column]
            out[state, column] = after[kept, column] + (change + max(gain, np.float32(0)))
        if kept != switched:
            _correct_kinks(advantage, out[state], cells, work)


@kernel
def _correct_kinks(advantage: Floats, best: Floats, cells: PriceCells, work: Floats) -> None:
    """`best` is the greater of two smooth functions, and `advantage` is their difference."""
    count = len(cells.evenness)
    far_advantage = advantage[cells.offset :]
    far_best = best[cells.offset :]
    to_near, to_far = work[0], work[1]
    for cell in range(count):
        near = advantage[cell]
        far = far_advantage[cell]
        change = abs(far - near)
        size = cells.evenness[cell] * change if (near > 0) != (far > 0) else np.float32(0)
        # The kink's place in the cell. The floor only keeps a cell with no kink from dividing by 0.
        share = min(abs(near) / max(change, np.float32(1e-20)), np.float32(1))
        to_near[cell] = size * _kink_weight(np.float32(1) - share)
        to_far[cell] = size * _kink_weight(share)
    # Apart from the loop above, because neighbouring cells share a node and that would stop it vectorising.
    for cell in range(count):
        best[cell] += to_near[cell]
    for cell in range(count):
        far_best[cell] += to_far[cell]


@kernel
def _kink_weight(closeness: np.float32) -> np.float32:
    """θ³/6 − θ/12, where θ is 1 for a kink at the node and 0 for one a whole cell away."""
    return closeness * (closeness * closeness * np.float32(1 / 6) - np.float32(1 / 12))
