"""A solution over two of the power price, the gas price and the plant's own state, with the third held."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats
from solver.model.scenario import Scenario
from solver.model.window import price_ranges
from solver.schemes.solution import Operation, Solution

# "power", "gas", or the key of the plant's state axis, such as "temperature".
Variable = str
Ranges = dict[Variable, tuple[float, float]]

# One hour off can have a policy of its own, as the last before a start turns cold does. Up to this many are all read.
_MOST_WHOLE_STATES = 128


@dataclass(frozen=True)
class Plane:
    """Where a slice lies: `held` is at `position`, and the `free` variables run along x and y."""

    held: Variable
    position: float
    free: tuple[Variable, Variable]
    x: Floats
    y: Floats

    def read(self, solution: Solution, regime: int, hour: float, x: ArrayLike, y: ArrayLike) -> Operation:
        """The operation at points of the plane, which broadcast. A state the plant lacks is read at its nearest."""
        point = {self.held: self.position, self.free[0]: x, self.free[1]: y}
        axis = solution.scenario.plant.state_axis
        distinct, which = np.unique(point[axis.key], return_inverse=True)
        state = np.array([axis.nearest(one) for one in distinct.tolist()], float)[
            which.reshape(np.shape(point[axis.key]))
        ]
        return solution.at(regime=regime, hour=hour, power_price=point["power"], gas_price=point["gas"], state=state)


def shown_ranges(scenario: Scenario) -> Ranges:
    """The lowest and highest value worth showing of each variable."""
    power, gas = price_ranges(scenario)
    axis = scenario.plant.state_axis
    return {"power": power.rounded(), "gas": gas.rounded(), axis.key: (axis.low, axis.high)}


def start_point(scenario: Scenario) -> dict[Variable, float]:
    start = scenario.start
    return {"power": start.power_price, "gas": start.gas_price, scenario.plant.state_axis.key: scenario.state}


def plane(scenario: Scenario, held: Variable, position: float, ranges: Ranges, points: int = 51) -> Plane:
    """A grid of about `points` by `points` over `ranges`."""
    axis = scenario.plant.state_axis
    along_x, along_y = (variable for variable in ("power", "gas", axis.key) if variable != held)
    low, high = ranges[along_y]
    y: Floats = np.linspace(low, high, points)
    if along_y == axis.key:
        count = min(round(high - low) + 1, _MOST_WHOLE_STATES) if axis.whole else points
        y = replace(axis, low=low, high=high).points(count)
    return Plane(held, position, (along_x, along_y), np.linspace(*ranges[along_x], points), y)
