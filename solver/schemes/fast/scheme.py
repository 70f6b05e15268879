"""Steps V back from the horizon, with prices, regimes and temperature taken in turn.

Each time step is half a price step, the temperature step at the middle, and half a price step; neighbouring halves
merge into one matrix product. The regime step falls just before and just after the temperature step by turns. Both
orders are symmetric over two steps, so the error is second order in time.
"""

import math

import numpy as np

from solver.arrays import Floats
from solver.errors import InputError
from solver.model.scenario import Scenario
from solver.schemes.fast.price_grid import price_splines
from solver.schemes.fast.price_step import price_matrices
from solver.schemes.fast.quick_step import QuickStep
from solver.schemes.fast.regime_step import RegimeStep
from solver.schemes.fast.resolution import Resolution
from solver.schemes.fast.temperature_grid import temperature_grid
from solver.schemes.fast.temperature_step import TemperatureStep
from solver.schemes.settings import Progress, silent
from solver.schemes.solution import Table
from solver.schemes.splines import Spline

MAX_TABLE_BYTES = 800_000_000
MAX_OPERATIONS = 4e12


def solve_fast(scenario: Scenario, resolution: Resolution, progress: Progress = silent) -> Table:
    per_hour, regimes = resolution.steps_per_hour, range(len(scenario.regimes))
    step_hours, steps = 1 / per_hour, scenario.horizon * per_hour
    grid = temperature_grid(scenario.plant, step_hours, resolution.temperature_cells)
    columns = resolution.gas_nodes * resolution.power_nodes
    shape = (len(regimes), len(grid.nodes), columns)
    _check_size(math.prod(shape), columns, scenario.horizon, steps)

    powers, gases = price_splines(scenario, resolution.power_nodes, resolution.gas_nodes)
    times = (np.arange(steps) + 0.5) * step_hours
    whole, finish = price_matrices(scenario, powers, gases, step_hours)
    move = (QuickStep if grid.quick else TemperatureStep)(scenario.plant, grid, columns)
    switch = RegimeStep(scenario, powers, gases, step_hours, times)
    margins, costs = _cash_rates(scenario, powers, gases, times)

    stored = np.empty((scenario.horizon + 1, *shape), "f4")
    stored[-1] = 0
    values, expected, moved = stored[-1], np.empty(shape, "f4"), np.empty(shape, "f4")
    for step in reversed(range(steps)):
        hour, part = divmod(step, per_hour)
        np.matmul(values, whole, out=expected)
        # The steps of one hour share its layer: the last one written is the first in time.
        values = stored[hour]
        before, after = expected, values
        if switch.happens and step % 2:
            before = switch(expected, moved, step)
        elif switch.happens:
            after = moved
        for regime in regimes:
            move(before[regime], after[regime], margins[step, regime], costs[step, regime])
        if after is moved:
            switch(moved, values, step)
        if not part:
            progress(1 - step / steps)

    return Table(
        power_nodes=np.array([spline.nodes for spline in powers]),
        gas_nodes=np.array([spline.nodes for spline in gases]),
        deviations=True,
        temperatures=grid.nodes,
        first_running=grid.first_running,
        step_hours=step_hours,
        values=stored.reshape(*stored.shape[:3], resolution.gas_nodes, resolution.power_nodes),
        finish=finish,
    )


def _cash_rates(scenario: Scenario, powers: list[Spline], gases: list[Spline], times: Floats) -> tuple[Floats, Floats]:
    """The cash from a MWh and the cost of an MMBtu, as [step, regime, column]."""
    plant = scenario.plant
    shape = (len(times), len(powers), len(gases[0].nodes), len(powers[0].nodes))
    margins, costs = np.empty(shape, "f4"), np.empty(shape, "f4")
    for index, (regime, power, gas) in enumerate(zip(scenario.regimes, powers, gases, strict=True)):
        margins[:, index] = (regime.power.seasonal(times)[:, None] + power.nodes - plant.variable_cost)[:, None]
        costs[:, index] = (regime.gas.seasonal(times)[:, None] + gas.nodes + plant.carbon_cost)[..., None]
    return margins.reshape(*shape[:2], -1), costs.reshape(*shape[:2], -1)


def _check_size(nodes: int, columns: int, horizon: int, steps: int) -> None:
    mend = "Choose a lower accuracy or a shorter horizon."
    if (size := 4 * nodes * (horizon + 1)) > MAX_TABLE_BYTES:
        raise InputError(
            f"This grid would take {size / 1e6:,.0f} MB, over the limit of {MAX_TABLE_BYTES / 1e6:,.0f} MB. {mend}"
        )
    if (work := 2 * nodes * columns * steps) > MAX_OPERATIONS:
        raise InputError(
            f"This grid would take {work:.1e} operations, over the work limit of {MAX_OPERATIONS:.0e}. {mend}"
        )
