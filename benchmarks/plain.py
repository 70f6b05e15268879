"""The fast scheme in plain float64 NumPy, on the same grid: the baseline for its speed and the twin of its kernels."""

import numpy as np
from scipy.linalg import expm

from solver.arrays import Floats
from solver.model.scenario import Scenario
from solver.schemes.fast.price_grid import price_splines
from solver.schemes.fast.price_step import generator
from solver.schemes.fast.regime_step import shifts
from solver.schemes.fast.resolution import Resolution
from solver.schemes.fast.temperature_grid import temperature_grid
from solver.schemes.fast.temperature_step import TemperatureStep
from solver.schemes.fast.transients import midpoint_factor, scaled
from solver.schemes.solution import Table


def solve_plainly(scenario: Scenario, resolution: Resolution) -> Table:
    plant, regimes, dt = scenario.plant, scenario.regimes, 1 / resolution.steps_per_hour
    grid = temperature_grid(plant, dt, resolution.temperature_cells)
    powers, gases = price_splines(scenario, resolution.power_nodes, resolution.gas_nodes)
    markets = list(zip(regimes, powers, gases, strict=True))
    times = (np.arange(scenario.horizon * resolution.steps_per_hour) + 0.5) * dt
    halves = np.array([expm(generator(*market) * dt / 2).T for market in markets])
    halves *= np.exp(-scenario.hourly_rate * dt / 2)
    wholes, chances = halves @ halves, expm(scenario.switching * dt)
    on_power = shifts([regime.power for regime in regimes], powers, dt, times)
    on_gas = shifts([regime.gas for regime in regimes], gases, dt, times)
    tables = TemperatureStep(plant, grid, 1)
    shape = (len(regimes), len(grid.nodes), resolution.gas_nodes, resolution.power_nodes)

    def switch(values: Floats, step: int) -> Floats:
        mixed = np.diag(chances)[:, None, None, None] * values
        for old, new in zip(*np.nonzero(~np.eye(len(regimes), dtype=bool)), strict=True):
            mixed[old] += chances[old, new] * (on_gas[step, old, new] @ values[new] @ on_power[step, old, new].T)
        return mixed

    values: Floats = np.zeros(shape)
    stored = np.zeros((scenario.horizon + 1, *shape))
    for step in reversed(range(len(times))):
        values = (values.reshape(*shape[:2], -1) @ wholes).reshape(shape)
        values = switch(values, step) if step % 2 else values
        for index, (regime, power, gas) in enumerate(markets):
            margin = regime.power.seasonal(times[step]) + power.nodes - plant.variable_cost
            cost = regime.gas.seasonal(times[step]) + gas.nodes[:, None] + plant.carbon_cost
            for _ in range(grid.substeps):
                values[index] = _move(tables, _cross(tables, values[index]), margin, cost)
            _cross(tables, values[index])
        values = values if step % 2 else switch(values, step)
        stored[step // resolution.steps_per_hour] = values

    readings = [
        np.kron(*(s.weights(scaled(p, s.nodes, midpoint_factor(p, dt))) for p, s in ((r.gas, gas), (r.power, power))))
        for r, power, gas in markets
    ]
    nodes = [np.array([spline.nodes for spline in splines]) for splines in (powers, gases)]
    finish = halves @ np.transpose(readings, (0, 2, 1))
    return Table(nodes[0], nodes[1], True, grid.nodes, grid.first_running, dt, stored, finish)


def _cross(tables: TemperatureStep, v: Floats) -> Floats:
    if running := tables.grid.first_running:
        v[running] = np.maximum(v[running], v[running - 1])
        v[running - 1] = np.maximum(v[running - 1], v[running] - tables.plant.start_cost)
    return v


def _move(tables: TemperatureStep, v: Floats, margin: Floats, cost: Floats) -> Floats:
    centres, weights = tables.stencils, tables.stencil_weights[..., None, None]
    first, second = (
        weights[:, k, 0] * (v[centres[:, k] - 1] - v[centres[:, k]])
        + weights[:, k, 1] * (v[centres[:, k] + 1] - v[centres[:, k]])
        for k in (0, 1)
    )
    bends = np.where(first * second > 0, np.sign(first) * np.minimum(abs(first), abs(second)), 0)
    b2, price, gains = tables.plant.equilibrium.b2, tables.grid.move_hours * cost, []
    for side in (0, 1):
        neighbour = tables.neighbours[:, side]
        least, most, peak, curve, far, energy, extra = tables.moves[:, side].T[..., None, None].astype(float)
        bend, rise = bends[np.minimum(neighbour, np.arange(len(v)))], v[neighbour] - v + extra * margin
        concavity = (rise - (1 - far) * bend) * curve
        inner = np.clip(b2 - price / (2 * np.where(concavity > 0, concavity, 1)), least, most)
        fuel = np.where(concavity > 0, inner, np.where(concavity * (2 * b2 - least - most) > price, most, least))
        share = peak - curve * (fuel - b2) ** 2
        gains.append(energy * margin - price * fuel + share * (rise - (1 - share) * bend))
    return v + np.maximum(*gains)
