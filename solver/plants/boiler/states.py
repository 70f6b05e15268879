"""The boiler's state is its temperature."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats
from solver.plants.states import StateAxis


@dataclass(frozen=True)
class TemperatureAxis(StateAxis):
    key = "temperature"
    label = "Boiler temperature"
    symbol = "L"
    unit = "°C"
    whole = False

    generation_temperature: float

    def points(self, count: int) -> Floats:
        even, step = np.linspace(self.low, self.high, count, retstep=True)
        threshold = self.generation_temperature
        if not self.low + step < threshold < self.high - step:
            return even
        # Output jumps here, and V may too: a point on either side keeps the edge sharp.
        clear_of_it = even[np.abs(even - threshold) > step / 4]
        return np.union1d(clear_of_it, [threshold - step / 50, threshold + step / 50])

    def landmarks(self, count: int) -> Floats:
        return np.union1d(np.linspace(self.low, self.high, count), [self.generation_temperature])

    def nearest(self, state: float) -> float:
        return min(max(state, self.low), self.high)

    def describe(self, state: float) -> str:
        return f"{state:g} °C".replace("-", "−")

    def problem(self, states: ArrayLike) -> str:
        states = np.asarray(states)
        if np.all((states >= self.low) & (states <= self.high)):
            return ""
        return f"must lie in the plant's range, {self.low:g} to {self.high:g} °C"
