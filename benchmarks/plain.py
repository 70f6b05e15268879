"""The fast scheme for a boiler in plain float64 NumPy: the baseline for its speed, and the twin of its kernels."""

from itertools import permutations

import numpy as np
from scipy.linalg import expm

from solver.arrays import Floats
from solver.model.scenario import Scenario
from solver.plants.boiler import Boiler
from solver.plants.boiler.grid import temperature_grid
from solver.plants.boiler.semi_lagrangian import SemiLagrangianStep, Tables
from solver.schemes.fast.price_grid import PriceGrid, price_grid
from solver.schemes.fast.price_step import generator
from solver.schemes.fast.regime_step import deviation_gaps, interpolations
from solver.schemes.fast.resolution import Resolution
from solver.schemes.fast.transients import as_read
from solver.schemes.table import Table


def solve_plainly(scenario: Scenario, resolution: Resolution) -> Table:
    boiler = scenario.plant
    assert isinstance(boiler, Boiler)
    step_hours = 1 / resolution.steps_per_hour
    times = (np.arange(scenario.horizon * resolution.steps_per_hour) + 0.5) * step_hours
    grid = price_grid(scenario, resolution)
    temperatures = temperature_grid(boiler, step_hours, resolution.state_cells)
    tables = SemiLagrangianStep(boiler, temperatures, 1).tables

    generators = [generator(*market) for market in zip(scenario.regimes, grid.power, grid.gas, strict=True)]
    half_steps = np.array([expm(matrix * step_hours / 2).T for matrix in generators])
    half_steps *= np.exp(-scenario.hourly_rate * step_hours / 2)
    price_steps = half_steps @ half_steps
    chances = expm(scenario.switching * step_hours)
    on_power, on_gas = interpolations(scenario, grid, step_hours, deviation_gaps(scenario, times))

    def switch(values: Floats, step: int) -> Floats:
        mixed = np.diag(chances)[:, None, None, None] * values
        for old, new in permutations(range(len(chances)), 2):
            mixed[old] += chances[old, new] * (on_gas[step, old, new] @ values[new] @ on_power[step, old, new].T)
        return mixed

    shape = (len(scenario.regimes), len(temperatures.nodes), *grid.shape)
    values: Floats = np.zeros(shape)
    stored = np.zeros((scenario.horizon + 1, *shape))
    for step in reversed(range(len(times))):
        values = (values.reshape(*shape[:2], -1) @ price_steps).reshape(shape)
        values = switch(values, step) if step % 2 else values
        for regime, (power, gas) in enumerate(zip(grid.power, grid.gas, strict=True)):
            power_price, gas_price = scenario.prices(regime, times[step], power.nodes, gas.nodes[:, None])
            values[regime] = _act(tables, values[regime], boiler.margin(power_price), boiler.fuel_cost(gas_price))
        values = values if step % 2 else switch(values, step)
        stored[step // resolution.steps_per_hour] = values

    return Table(
        power_nodes=np.array([spline.nodes for spline in grid.power]),
        gas_nodes=np.array([spline.nodes for spline in grid.gas]),
        deviations=True,
        states=temperatures.nodes,
        step_hours=step_hours,
        values=stored,
        finish=half_steps @ _readings(scenario, grid, step_hours),
    )


def _readings(scenario: Scenario, grid: PriceGrid, step_hours: float) -> Floats:
    matrices = []
    for regime, power, gas in zip(scenario.regimes, grid.power, grid.gas, strict=True):
        on_power = power.weights(as_read(regime.power, power.nodes, step_hours))
        on_gas = gas.weights(as_read(regime.gas, gas.nodes, step_hours))
        matrices.append(np.kron(on_gas, on_power).T)
    return np.array(matrices)


def _act(tables: Tables, values: Floats, margin: Floats, fuel_cost: Floats) -> Floats:
    for _ in range(tables.substeps):
        values = _move(tables, _cross_threshold(tables, values), margin, tables.move_hours * fuel_cost)
    return _cross_threshold(tables, values)


def _cross_threshold(tables: Tables, values: Floats) -> Floats:
    if running := tables.first_running:
        values[running] = np.maximum(values[running], values[running - 1])
        values[running - 1] = np.maximum(values[running - 1], values[running] - tables.start_cost)
    return values


def _curvatures(tables: Tables, values: Floats) -> Floats:
    centres = tables.centres
    weights = tables.weights[..., None, None]
    below = weights[:, :, 0] * (values[centres - 1] - values[centres])
    above = weights[:, :, 1] * (values[centres + 1] - values[centres])
    first, second = (below + above).swapaxes(0, 1)
    return np.where(first * second > 0, np.sign(first) * np.minimum(abs(first), abs(second)), 0)


def _move(tables: Tables, values: Floats, margin: Floats, fuel_price: Floats) -> Floats:
    curvatures = _curvatures(tables, values)
    b2 = tables.b2
    gains = []
    for side in (0, 1):
        neighbour = tables.neighbours[:, side]
        least, most, peak, curve, furthest, energy, extra = tables.moves[:, side].T[..., None, None].astype(float)
        curvature = curvatures[np.minimum(neighbour, np.arange(len(values)))]
        rise = values[neighbour] - values + extra * margin
        concavity = (rise - (1 - furthest) * curvature) * curve
        at_the_peak = np.clip(b2 - fuel_price / (2 * np.where(concavity > 0, concavity, 1)), least, most)
        better_end = np.where(concavity * (2 * b2 - least - most) > fuel_price, most, least)
        fuel = np.where(concavity > 0, at_the_peak, better_end)
        share = peak - curve * (fuel - b2) ** 2
        gains.append(energy * margin - fuel_price * fuel + share * (rise - (1 - share) * curvature))
    return values + np.maximum(*gains)
