"""The temperature step for a plant so quick that it crosses its whole range within a time step.

Moving it a cell at a time would take too many moves, so the step is implicit. With n(c) = δ dL/dt / ΔL,

    V_i ← max over c of  (V_i + δ × cash + n V_j) / (1 + n)

where j is the neighbour that c leads to, already updated. One sweep down the nodes settles heating and one sweep up
settles cooling. The error is of the order of the time that a crossing takes, which is what is small here.
"""

import numpy as np

from solver.arrays import Floats
from solver.compiled import kernel
from solver.plants.boiler import Boiler as Plant
from solver.schemes.fast.temperature_grid import TemperatureGrid
from solver.schemes.fast.temperature_step import cross_threshold

_IMPROVEMENTS = 3


class QuickStep:
    """Used like `TemperatureStep`."""

    def __init__(self, plant: Plant, grid: TemperatureGrid, columns: int) -> None:
        nodes, curve, hours = grid.nodes, plant.equilibrium, grid.move_hours
        # A temperature that cannot be held is left at once for the nearest that can.
        settled = np.clip(nodes, *curve.temperature([0, plant.max_fuel]))
        output = np.where(np.arange(len(nodes)) >= grid.first_running, plant.output(settled), 0)
        hold, (least, most) = plant.holding_fuel(nodes), plant.fuel_bounds(nodes)
        self.grid, self.holding = grid, (hours * np.array([output, hold])).astype("f4")
        moves = []
        for low, high, widths in (
            (least, hold, -np.diff(nodes, prepend=nodes[0])),
            (hold, most, np.diff(nodes, append=nodes[-1])),
        ):
            per_width = np.divide(hours * plant.response_rate, widths, out=np.zeros_like(widths), where=widths != 0)
            moves.append([low, high, per_width * (curve.b0 - nodes), per_width * curve.b1, hours * output])
        self.moves = np.array(moves, "f4").transpose(0, 2, 1).copy()
        self.constants = np.array([curve.b2, plant.start_cost, hours], "f4")
        self._before = np.empty((len(nodes), columns), "f4")

    def __call__(self, values: Floats, out: Floats, margin: Floats, cost: Floats) -> None:
        out[:] = values
        for _ in range(self.grid.substeps):
            self._before[:] = out
            _sweep(self._before, out, margin, cost, self.grid.first_running, self.holding, self.moves, self.constants)


@kernel
def _sweep(
    before: Floats, out: Floats, margin: Floats, cost: Floats, first_running: int, holding: Floats, moves: Floats,
    constants: Floats,
) -> None:  # fmt: skip
    b2, start_cost, hours = constants[0], constants[1], constants[2]
    count = len(out)
    for i in range(count):
        for p in range(len(margin)):
            out[i, p] += holding[0, i] * margin[p] - holding[1, i] * cost[p]
    for i in range(count - 2, -1, -1):
        if i == first_running - 1:
            cross_threshold(out, first_running, start_cost)
        else:
            _improve(before[i], out[i + 1], margin, cost, moves[1, i], b2, hours, out[i])
    for i in range(1, count):
        if i == first_running:
            cross_threshold(out, first_running, start_cost)
        else:
            _improve(before[i], out[i - 1], margin, cost, moves[0, i], b2, hours, out[i])


@kernel
def _improve(
    before: Floats, there: Floats, margin: Floats, cost: Floats, move: Floats,
    b2: np.float32, hours: np.float32, best: Floats,
) -> None:  # fmt: skip
    """Policy iteration: the best fuel rate for the present slope, then the value of that rate."""
    zero, one = np.float32(0), np.float32(1)
    least, most, peak, curve, energy = move[0], move[1], move[2], move[3], move[4]
    chord = curve * (b2 + b2 - least - most)
    for _ in range(_IMPROVEMENTS):
        for p in range(len(best)):
            price, s = hours * cost[p], there[p] - best[p]
            concavity = s * curve
            inner = min(max(b2 - price / (concavity + concavity), least), most)
            c = inner if concavity > zero else (most if s * chord > price else least)
            n = max(peak - curve * (c - b2) * (c - b2), zero)
            stay = before[p] + energy * margin[p] - price * c
            best[p] = max(best[p], there[p] + (stay - there[p]) / (one + n))
