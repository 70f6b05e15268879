"""A unit's state is its status: +n if it has run for n hours, and −n if it has been off for n."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats
from solver.plants.states import StateAxis
from solver.text import counted


@dataclass(frozen=True)
class StatusAxis(StateAxis):
    key = "status"
    label = "Hours on (+) or off (−)"
    symbol = ""
    unit = "hours"
    whole = True

    def points(self, count: int) -> Floats:
        even = np.round(np.linspace(self.low, self.high, count))
        return np.union1d(even[even != 0], [-1, 1])

    def nearest(self, state: float) -> float:
        return round(state) or (1 if state > 0 else -1)

    def describe(self, state: float) -> str:
        return f"{'running' if state > 0 else 'off'} for {counted(abs(round(state)), 'hour')}"

    def problem(self, states: ArrayLike) -> str:
        states = np.asarray(states, float)
        if np.all(np.isfinite(states) & (states == np.round(states)) & (states != 0)):
            return ""
        return "must be a whole number of hours other than 0: 6 if it has run for six, −6 if it has been off for six"
