"""What the benchmarks share: converged values, naming the machine, and printing a table."""

import os
import platform
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_info

from commands.output import table
from solver import Scenario, Solution
from solver.arrays import Floats
from solver.schemes.fast.resolution import LEVELS, adapted, exact_in_time
from solver.schemes.settings import Settings
from solver.schemes.solve import solve_on


def converged(scenario: Scenario, read: Callable[[Solution], Floats] = lambda one: one.at().value) -> Floats:
    """Values far more accurate than `standard`, by the combination technique.

    One solve has twice the nodes in each price and reaches half as far again. Another has four times the steps and
    temperature cells. The two kinds of error add, so the two corrections do too.
    """
    grid = adapted(LEVELS["standard"], scenario)
    in_prices = replace(grid, power_nodes=2 * grid.power_nodes + 1, gas_nodes=2 * grid.gas_nodes + 1, reach=6)
    values = read(solve_on(in_prices, scenario, Settings()))
    if exact_in_time(scenario):
        return values
    in_time = replace(grid, state_cells=4 * grid.state_cells, steps_per_hour=4 * grid.steps_per_hour)
    return values + read(solve_on(in_time, scenario, Settings())) - read(solve_on(grid, scenario, Settings()))


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    model = next((line.split(": ")[1] for line in lines if line.startswith("model name")), platform.machine())
    kernels = {f"{one['internal_api']} {one.get('architecture', '')}".strip() for one in threadpool_info()}
    return f"{model}, {os.cpu_count()} cores; NumPy {np.__version__}, BLAS kernel: {', '.join(sorted(kernels))}"


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    print(table([header, *rows]), end="\n\n", flush=True)
