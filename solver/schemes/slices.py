"""A solution over two of power price, gas price and temperature, with the third held."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from solver.arrays import Floats
from solver.model.scenario import Scenario
from solver.model.window import price_ranges
from solver.schemes.solution import Operation, Solution

Variable = Literal["power", "gas", "temperature"]
Ranges = dict[Variable, tuple[float, float]]

# The variables along x and y when each one is held.
FREE: dict[Variable, tuple[Variable, Variable]] = {
    "gas": ("power", "temperature"),
    "power": ("gas", "temperature"),
    "temperature": ("power", "gas"),
}


@dataclass(frozen=True)
class Plane:
    """Where a slice lies."""

    held: Variable
    position: float
    x: Floats
    y: Floats

    def read(self, solution: Solution, regime: int, hour: float = 0) -> Operation:
        """The operation at every point, as [y, x]."""
        along_x, along_y = FREE[self.held]
        state = {self.held: np.array(self.position), along_x: self.x[None], along_y: self.y[:, None]}
        return solution.at(
            regime=regime,
            power_price=state["power"],
            gas_price=state["gas"],
            temperature=state["temperature"],
            hour=hour,
        )


def shown_ranges(scenario: Scenario) -> Ranges:
    power, gas = price_ranges(scenario)
    plant = scenario.plant
    return {
        "power": power.rounded(),
        "gas": gas.rounded(),
        "temperature": (plant.min_temperature, plant.max_temperature),
    }


def start_point(scenario: Scenario) -> dict[Variable, float]:
    start = scenario.start
    return {"power": start.power_price, "gas": start.gas_price, "temperature": start.temperature}


def plane(scenario: Scenario, held: Variable, position: float, ranges: Ranges, points: int = 51) -> Plane:
    x, y = (np.linspace(*ranges[variable], points) for variable in FREE[held])
    threshold, step = scenario.plant.generation_temperature, y[1] - y[0]
    if held != "temperature" and y[0] + step < threshold < y[-1] - step:
        # Output jumps here, and V may too: a point on either side keeps the edge sharp.
        y = np.union1d(y[np.abs(y - threshold) > step / 4], [threshold - step / 50, threshold + step / 50])
    return Plane(held, position, x, y)
