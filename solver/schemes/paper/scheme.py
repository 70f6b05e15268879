"""The paper's explicit step, for each regime l:

V^l ← V^l + Δτ (D V^l + H_e V^l + H_g V^l + H_eg V^l + Σ_k q_lk V^k + max over c of [cash + a V_L])

D holds the diffusion, the upwind drift and the discount, and the H are the jump integrals.
"""

from functools import lru_cache

import numpy as np

from solver.arrays import Floats
from solver.model.prices import Regime
from solver.model.scenario import Scenario
from solver.plants.boiler.muscl import MusclStep, split_at_threshold
from solver.schemes.paper import kernels
from solver.schemes.paper.grid import Cells, PaperGrid, paper_grid, paper_plant
from solver.schemes.paper.operators import drift, joint_weights, one_price_matrix
from solver.schemes.settings import Progress, silent
from solver.schemes.table import Table

_KEPT_MATRICES = 1000


def solve_paper(scenario: Scenario, cells: Cells, as_printed: bool, progress: Progress = silent) -> Table:
    grid = paper_grid(scenario, cells, as_printed)
    step_hours = 1 / grid.steps_per_hour
    count = len(scenario.regimes)
    price_terms = [PriceTerms(regime, grid, as_printed) for regime in scenario.regimes]
    boiler = paper_plant(scenario)
    temperature_terms = MusclStep(boiler, grid.temperatures, grid.power, grid.gas, step_hours)
    coupling = (step_hours * (scenario.switching - scenario.hourly_rate * np.eye(count))).astype("f4")
    temperatures, to_table = split_at_threshold(boiler, grid.temperatures)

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
        states=temperatures,
        step_hours=step_hours,
        values=stored,
    )


class PriceTerms:
    """Drift, diffusion and jumps of one regime over one time step."""

    def __init__(self, regime: Regime, grid: PaperGrid, as_printed: bool) -> None:
        self.as_printed = as_printed
        self.step_hours = 1 / grid.steps_per_hour
        self.axes = [
            (price, nodes, one_price_matrix(price, nodes, as_printed))
            for price, nodes in ((regime.power, grid.power), (regime.gas, grid.gas))
        ]
        area = (grid.power[1] - grid.power[0]) * (grid.gas[1] - grid.gas[0])
        covariance = regime.correlation * regime.power.volatility * regime.gas.volatility
        self.cross_weight = np.float32(self.step_hours * covariance / (2 * area))
        joint = self.step_hours * joint_weights(regime, grid.power, grid.gas) / (4 * area)
        self.joint = np.pad(joint, ((0, 0), (0, -joint.shape[1] % kernels.JUMPS_PER_PASS))).astype("f4")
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


def _upwind(speeds: Floats, nodes: Floats) -> Floats:
    """μ V_S, differenced on the side that the price moves to; at an edge, on the only side there is."""
    count = len(nodes)
    rows = np.arange(count)
    cell = np.clip(rows - (speeds < 0), 0, count - 2)
    matrix = np.zeros((count, count))
    matrix[rows, cell + 1] = speeds / (nodes[1] - nodes[0])
    matrix[rows, cell] = -matrix[rows, cell + 1]
    return matrix
