"""The temperature step for a boiler so quick that it crosses its whole range within a time step.

Moving it a cell at a time would take too many moves, so the step is implicit and upwind. With n(c) = δ dL/dt / ΔL,

    V_i ← max over c of  (V_i + δ × cash + n V_j) / (1 + n)

where j is the neighbour that c leads to, already updated. One Gauss–Seidel sweep down the nodes settles heating and
one sweep up settles cooling. The error is of the order of the time that a crossing takes, which is what is small here.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats
from solver.compiled import kernel
from solver.plants.backward import BackwardStep
from solver.plants.boiler.fuel import best_fuel
from solver.plants.boiler.grid import TemperatureGrid
from solver.plants.boiler.physics import BoilerPhysics
from solver.plants.boiler.semi_lagrangian import COOLING, HEATING, cross_threshold

# Policy iteration converges like Newton's method, and has settled by then.
_POLICY_ITERATIONS = 3


class _Tables(NamedTuple):
    # By node, over one move: the MWh made, and the MMBtu that hold its temperature.
    energy: Floats
    holding: Floats
    # [cooling or heating, node]: for c from `least` to `most`, n(c) = peak − curve × (c − b2)².
    least: Floats
    most: Floats
    peak: Floats
    curve: Floats
    first_running: int
    move_hours: np.float32
    b2: np.float32
    start_cost: np.float32


class ImplicitStep(BackwardStep):
    def __init__(self, boiler: BoilerPhysics, grid: TemperatureGrid, columns: int) -> None:
        self.states = nodes = grid.nodes
        curve = boiler.equilibrium
        hours = grid.move_hours
        # A temperature that cannot be held is left at once for the nearest that can.
        settled = np.clip(nodes, *curve.temperature([0, boiler.max_fuel]))
        output = np.where(np.arange(len(nodes)) >= grid.first_running, boiler.output(settled), 0)
        hold = boiler.holding_fuel(nodes)
        least, most = boiler.fuel_bounds(nodes)
        widths = np.array([-np.diff(nodes, prepend=nodes[0]), np.diff(nodes, append=nodes[-1])])
        cells_per_degree = np.divide(hours * boiler.response_rate, widths, out=np.zeros_like(widths), where=widths != 0)
        self._tables = _Tables(
            energy=np.array(hours * output, "f4"),
            holding=np.array(hours * hold, "f4"),
            least=np.array([least, hold], "f4"),
            most=np.array([hold, most], "f4"),
            peak=np.array(cells_per_degree * (curve.b0 - nodes), "f4"),
            curve=np.array(cells_per_degree * curve.b1, "f4"),
            first_running=grid.first_running,
            move_hours=np.float32(hours),
            b2=np.float32(curve.b2),
            start_cost=np.float32(boiler.start_cost),
        )
        self._substeps = grid.substeps
        self._before = np.empty((len(nodes), columns), "f4")

    def __call__(self, after: Floats, out: Floats, margin: Floats, fuel_cost: Floats, hour: int) -> None:
        out[:] = after
        for _ in range(self._substeps):
            self._before[:] = out
            _sweep(self._tables, self._before, out, (margin, fuel_cost))


@kernel
def _sweep(tables: _Tables, before: Floats, out: Floats, prices: tuple[Floats, Floats]) -> None:
    margin, fuel_cost = prices
    for node in range(len(out)):
        for column in range(len(margin)):
            out[node, column] += tables.energy[node] * margin[column] - tables.holding[node] * fuel_cost[column]
    for node in range(len(out) - 2, -1, -1):
        if node == tables.first_running - 1:
            cross_threshold(out, tables.first_running, tables.start_cost)
        else:
            _improve(tables, HEATING, node, before[node], out, prices)
    for node in range(1, len(out)):
        if node == tables.first_running:
            cross_threshold(out, tables.first_running, tables.start_cost)
        else:
            _improve(tables, COOLING, node, before[node], out, prices)


@kernel
def _improve(tables: _Tables, side: int, node: int, before: Floats, out: Floats, prices: tuple[Floats, Floats]) -> None:
    """Policy iteration: the best fuel rate for the present slope, then the value of that rate."""
    margin, fuel_cost = prices
    best = out[node]
    there = out[node + 1 if side == HEATING else node - 1]
    least = tables.least[side, node]
    most = tables.most[side, node]
    peak = tables.peak[side, node]
    curve = tables.curve[side, node]
    energy = tables.energy[node]
    for _ in range(_POLICY_ITERATIONS):
        for column in range(len(best)):
            fuel_price = tables.move_hours * fuel_cost[column]
            fuel = best_fuel(least, most, (there[column] - best[column]) * curve, fuel_price, tables.b2)
            cells = max(peak - curve * (fuel - tables.b2) * (fuel - tables.b2), np.float32(0))
            staying = before[column] + energy * margin[column] - fuel_price * fuel
            best[column] = max(best[column], there[column] + (staying - there[column]) / (np.float32(1) + cells))
