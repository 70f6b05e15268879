"""A unit as a finite state machine: in each state it may keep on as it is, or switch.

The states are, in order: off for 1 hour up to `cold_hours`; running for 0 hours up to `min_up`; starting, with 1 or
more hours still to wait; and broken. A count stops where more hours would change nothing. "Running for 0 hours" is a
start whose wait is over.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats, Integers
from solver.compiled import kernel
from solver.plants.unit.data_sheet import DataSheet

KEEP, SWITCH = range(2)
NO_START = -1


class Transitions(NamedTuple):
    """What one hour does, as [state, KEEP or SWITCH]. Where there is no choice, the two are the same."""

    following: Integers
    # 1 if the unit makes power in this hour, and otherwise 0.
    runs: Floats
    # Which of the unit's starts is ordered, and its money and MMBtu.
    start: Integers
    start_cost: Floats
    start_fuel: Floats
    # By state: the chance of being broken in the next hour, in place of the following state.
    break_chance: Floats


class StateSpace:
    """Numbers a unit's states."""

    def __init__(self, unit: DataSheet) -> None:
        self._cold_hours = unit.cold_hours
        self._min_up = unit.min_up
        self.longest_wait = max(max(start.hours for start in unit.starts) - 1, 0)
        self.cold = self.off(unit.cold_hours)
        self.broken = self.starting(self.longest_wait + 1)

    def off(self, hours: int) -> int:
        return min(hours, self._cold_hours) - 1

    def running(self, hours: int) -> int:
        return self._cold_hours + min(hours, self._min_up)

    def starting(self, hours_to_wait: int) -> int:
        return self.running(self._min_up) + hours_to_wait if hours_to_wait else self.running(0)

    def index(self, status: ArrayLike) -> Integers:
        status = np.clip(status, -self._cold_hours, self._min_up).astype(int)
        return np.where(status < 0, -status - 1, self._cold_hours + status)

    @property
    def statuses(self) -> Floats:
        """The status that each state shows: 0 while starting, and cold while broken."""
        off = -np.arange(1, self._cold_hours + 1)
        starting = np.zeros(self.longest_wait)
        return np.concatenate([off, np.arange(self._min_up + 1), starting, [-self._cold_hours]])


@lru_cache(maxsize=32)
def transitions(unit: DataSheet, in_maintenance: bool) -> Transitions:
    space = StateSpace(unit)
    count = space.broken + 1
    following = np.empty((count, 2), int)
    runs = np.zeros((count, 2))
    start = np.full((count, 2), NO_START)

    for hours in range(1, unit.cold_hours + 1):
        state = space.off(hours)
        following[state] = space.off(hours + 1)
        if hours >= unit.min_down and not in_maintenance:
            kind = sum(one.after <= hours for one in unit.starts) - 1
            lead_time = unit.starts[kind].hours
            start[state, SWITCH] = kind
            following[state, SWITCH] = space.starting(lead_time - 1) if lead_time else space.running(1)
            runs[state, SWITCH] = not lead_time

    # Maintenance stops a running unit, whatever its minimum run, and a start in progress is lost.
    following[space.running(0) : space.broken] = space.off(1)
    if not in_maintenance:
        for hours in range(unit.min_up + 1):
            choices = [KEEP] if hours == unit.min_up else [KEEP, SWITCH]
            following[space.running(hours), choices] = space.running(hours + 1)
            runs[space.running(hours), choices] = 1
        for hours in range(1, space.longest_wait + 1):
            following[space.starting(hours)] = space.starting(hours - 1)

    following[space.broken] = space.cold
    break_chance = np.append(np.full(count - 1, unit.break_chance), 1 - unit.repair_chance)
    # NO_START indexes the last entry.
    costs = np.array([*(one.cost for one in unit.starts), 0.0])
    fuels = np.array([*(one.fuel for one in unit.starts), 0.0])
    return Transitions(following, runs, start, costs[start], fuels[start], break_chance)


def transitions_at(unit: DataSheet, hour: float) -> Transitions:
    return transitions(unit, unit.in_maintenance(hour))


def broken_hours(unit: DataSheet, draws: Floats) -> np.ndarray:
    """The outage chain on uniform numbers, as [hour, path]. It does not depend on how the unit is run."""
    broken = np.zeros(draws.shape, bool)
    if unit.outage_rate:
        breaks = draws < unit.break_chance
        stays_broken = draws >= unit.repair_chance
        for hour in range(1, len(draws)):
            broken[hour] = np.where(broken[hour - 1], stays_broken[hour - 1], breaks[hour - 1])
    return broken


@kernel
def switching_gain(moves: Transitions, state: int, later: float, running_cash: float, fuel_cost: float) -> float:
    """What switching earns over keeping on, when the state that it leads to is worth `later` more."""
    now = (moves.runs[state, SWITCH] - moves.runs[state, KEEP]) * running_cash
    now -= moves.start_cost[state, SWITCH] + moves.start_fuel[state, SWITCH] * fuel_cost
    return now + (1 - moves.break_chance[state]) * later
