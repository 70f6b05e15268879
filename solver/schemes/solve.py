"""One `solve` for every method, and the error estimate from a second grid."""

import time
from collections.abc import Sequence

import numpy as np

from solver.arrays import Floats
from solver.errors import InputError
from solver.model.scenario import Scenario
from solver.model.window import price_ranges
from solver.schemes.fast.resolution import CHECK, LEVELS, Resolution, adapted
from solver.schemes.fast.scheme import solve_fast
from solver.schemes.paper.grid import Cells, paper_cells
from solver.schemes.paper.scheme import solve_paper
from solver.schemes.settings import Accuracy, Method, Progress, Settings, silent
from solver.schemes.solution import Solution
from solver.schemes.table import Table

# The check grid has errors of its own, so against a finer one the gap understates the error.
_SAFETY = {"draft": 1.25, "standard": 1.5, "fine": 1.0}


def solve(
    scenario: Scenario,
    accuracy: Accuracy = "standard",
    method: Method = "fast",
    cells: tuple[int, int, int] | None = None,
    progress: Progress = silent,
) -> Solution:
    """Values the plant in every state. `cells` is for the paper's methods: power, gas and temperature."""
    settings = Settings.from_dict({"accuracy": accuracy, "method": method, "cells": cells})
    started = time.perf_counter()
    grid = LEVELS[accuracy] if method == "fast" else paper_cells(settings)
    table = _table(scenario, method, grid, progress)
    return Solution(scenario, settings, table, time.perf_counter() - started)


def estimate_error(solution: Solution) -> float:
    """How far the value at the start state may be from the exact one, in money."""
    return float(error_table(solution, hours=[0])[0, solution.scenario.start.regime])


def error_table(solution: Solution, hours: Sequence[int], progress: Progress = silent) -> Floats:
    """The error estimate at the start state's prices and temperature, as [hour, regime]."""
    scenario, settings = solution.scenario, solution.settings
    if settings.method == "fast":
        table, safety = _table(scenario, "fast", CHECK, progress), _SAFETY[settings.accuracy]
    else:
        # At first order, halving the cells doubles the error.
        power, gas, heat = ((count + 1) // 2 for count in paper_cells(settings))
        table, safety = _table(scenario, settings.method, (power, gas, heat), progress), 1.0
    check = Solution(scenario, settings, table, 0.0)
    powers, gases, temperatures = _neighbourhood(scenario)

    def gap(hour: int, regime: int) -> float:
        first, second = (
            one.at(regime=regime, power_price=powers, gas_price=gases, state=temperatures, hour=hour).value
            for one in (solution, check)
        )
        # Two grids can agree at one state by chance, but not all around it.
        return max(abs(first[0] - second[0]), np.abs(first - second).mean())

    return safety * np.array([[gap(hour, regime) for regime in range(len(scenario.regimes))] for hour in hours])


def _table(scenario: Scenario, method: Method, grid: Resolution | Cells, progress: Progress) -> Table:
    try:
        with np.errstate(over="raise", invalid="raise"):
            if isinstance(grid, Resolution):
                table = solve_fast(scenario, adapted(grid, scenario), progress)
            else:
                table = solve_paper(scenario, grid, method == "paper-as-printed", progress)
        # Anything not finite spreads to the first hour.
        if np.isfinite(table.values[0]).all():
            return table
    except FloatingPointError:
        pass
    raise InputError("This scenario's numbers are too far apart to solve. Bring the most extreme nearer the rest.")


def _neighbourhood(scenario: Scenario) -> Floats:
    """The start state and six states near it, as rows of power prices, gas prices and temperatures."""
    start = scenario.start
    axis = scenario.plant.state_axis
    power, gas = price_ranges(scenario)
    steps = np.diag([power.typical, gas.typical, (axis.high - axis.low) / 2]) / 4
    states = np.vstack([np.zeros(3), steps, -steps]) + np.array([start.power_price, start.gas_price, scenario.state])
    states[:, 2] = [axis.nearest(state) for state in states[:, 2]]
    return states.T
