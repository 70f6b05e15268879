"""The paper's explicit step, for each regime l:

V^l ← V^l + Δτ (D V^l + H_e V^l + H_g V^l + H_eg V^l + Σ_k q_lk V^k + max over c of [cash + a V_L])

D holds the diffusion, the upwind drift and the discount, and the H are the jump integrals.
"""

from functools import lru_cache

import numpy as np

from solver.arrays import Floats
from solver.model.prices import Regime
from solver.model.scenario import Scenario
from solver.plants.boiler import Boiler as Plant
from solver.schemes.paper import kernels
from solver.schemes.paper.grid import Cells, PaperGrid, paper_grid
from solver.schemes.paper.operators import drift, joint_weights, one_price_matrix
from solver.schemes.settings import Progress, silent
from solver.schemes.solution import Table

_KEPT_MATRICES = 1000


def solve_paper(scenario: Scenario, cells: Cells, as_printed: bool, progress: Progress = silent) -> Table:
    grid = paper_grid(scenario, cells, as_printed)
    step_hours, count = 1 / grid.steps_per_hour, len(scenario.regimes)
    price_terms = [PriceTerms(regime, grid, as_printed) for regime in scenario.regimes]
    temperature_terms = TemperatureTerms(scenario.plant, grid)
    coupling = (step_hours * (scenario.switching - scenario.hourly_rate * np.eye(count))).astype("f4")
    temperatures, first_running, to_table = _split_at_threshold(scenario.plant, grid.temperatures)

    values = np.zeros((count, len(grid.power), len(grid.gas), len(grid.temperatures)), "f4")
    change = np.empty_like(values)
    stored = np.zeros((scenario.horizon + 1, count, len(temperatures), len(grid.gas), len(grid.power)), "f4")
    for step in reversed(range(scenario.horizon * grid.steps_per_hour)):
        # The change is summed apart from V, so that float32 rounds V only once a step.
        np.dot(coupling, values.reshape(count, -1), out=change.reshape(count, -1))
        for regime in range(count):
            price_terms[regime].add(values[regime], change[regime], step + 1)
            temperature_terms.add(values[regime], change[regime])
        values += change
        hour, part = divmod(step, grid.steps_per_hour)
        if not part:
            stored[hour] = (values @ to_table).transpose(0, 3, 2, 1)
            progress(1 - hour / scenario.horizon)

    return Table(
        power_nodes=np.tile(grid.power, (count, 1)),
        gas_nodes=np.tile(grid.gas, (count, 1)),
        deviations=False,
        temperatures=temperatures,
        first_running=first_running,
        step_hours=step_hours,
        values=stored,
    )


class PriceTerms:
    """Drift, diffusion and jumps of one regime over one time step."""

    def __init__(self, regime: Regime, grid: PaperGrid, as_printed: bool) -> None:
        self.as_printed, self.step_hours = as_printed, 1 / grid.steps_per_hour
        self.axes = [
            (price, nodes, one_price_matrix(price, nodes, as_printed))
            for price, nodes in ((regime.power, grid.power), (regime.gas, grid.gas))
        ]
        area = (grid.power[1] - grid.power[0]) * (grid.gas[1] - grid.gas[0])
        covariance = regime.correlation * regime.power.volatility * regime.gas.volatility
        self.cross_weight = np.float32(self.step_hours * covariance / (2 * area))
        joint = self.step_hours * joint_weights(regime, grid.power, grid.gas) / (4 * area)
        self.joint = np.pad(joint, ((0, 0), (0, -joint.shape[1] % 4))).astype("f4")
        self._cross = np.zeros((len(grid.power), len(grid.gas) + 1, len(grid.temperatures)), "f4")
        self._steps_per_day = 24 * grid.steps_per_hour
        self._matrices = lru_cache(_KEPT_MATRICES)(self._one_price_matrices)

    def add(self, values: Floats, out: Floats, step: int) -> None:
        # The drift repeats every day, and so do the matrices.
        power, gas = self._matrices(step % self._steps_per_day)
        kernels.add_one_price_terms(values, out, power, gas)
        if self.cross_weight:
            kernels.add_cross_diffusion(values, out, self.cross_weight)
        if self.joint.any():
            kernels.add_joint_jumps(values, out, self.joint, self._cross)

    def _one_price_matrices(self, step: int) -> list[Floats]:
        time = step * self.step_hours
        return [
            (self.step_hours * (fixed + _upwind(drift(price, nodes, time, self.as_printed), nodes))).astype("f4")
            for price, nodes, fixed in self.axes
        ]


class TemperatureTerms:
    """Cash and the boiler's motion over one time step."""

    def __init__(self, plant: Plant, grid: PaperGrid) -> None:
        nodes, curve, step_hours = grid.temperatures, plant.equilibrium, 1 / grid.steps_per_hour
        cells_per_degree = plant.response_rate * step_hours / (nodes[1] - nodes[0])
        least, most = plant.fuel_bounds(nodes)
        # Rounding must not push a node that is meant to be at the generation temperature below it.
        rows = [plant.output(nodes + 1e-9), least, plant.holding_fuel(nodes), most]
        self.plant = np.array([*rows, cells_per_degree * (curve.b0 - nodes)], "f4")
        self.bend, self.b2 = np.float32(cells_per_degree * curve.b1), np.float32(curve.b2)
        self.margins = (step_hours * (grid.power - plant.variable_cost)).astype("f4")
        self.costs = (step_hours * (grid.gas + plant.carbon_cost)).astype("f4")

    def add(self, values: Floats, out: Floats) -> None:
        kernels.add_temperature_terms(values, out, self.margins, self.costs, self.plant, self.bend, self.b2)


def _upwind(speeds: Floats, nodes: Floats) -> Floats:
    """μ V_S, differenced on the side that the price moves to; at an edge, on the only side there is."""
    count = len(nodes)
    rows = np.arange(count)
    cell = np.clip(rows - (speeds < 0), 0, count - 2)
    matrix = np.zeros((count, count))
    matrix[rows, cell + 1] = speeds / (nodes[1] - nodes[0])
    matrix[rows, cell] = -matrix[rows, cell + 1]
    return matrix


def _split_at_threshold(plant: Plant, nodes: Floats) -> tuple[Floats, int, Floats]:
    """A table's temperatures, with the threshold twice; its first running node; and the matrix onto them."""
    threshold, margin = plant.generation_temperature, 1e-3 * (nodes[1] - nodes[0])
    below = nodes[nodes < threshold - margin]
    off = np.append(below, threshold) if len(below) else below
    temperatures = np.concatenate([off, [threshold], nodes[:-1][nodes[:-1] > threshold + margin], nodes[-1:]])
    matrix = np.array([np.interp(temperatures, nodes, unit) for unit in np.eye(len(nodes))], "f4")
    return temperatures, len(off), matrix
