"""One `solve` for every method."""

import time

import numpy as np

from solver.errors import InputError
from solver.model.scenario import Scenario
from solver.schemes.fast.resolution import LEVELS, Resolution, adapted
from solver.schemes.fast.scheme import solve_fast
from solver.schemes.paper.grid import Cells, paper_cells
from solver.schemes.paper.scheme import solve_paper
from solver.schemes.settings import Accuracy, Method, Progress, Settings, silent
from solver.schemes.solution import Solution


def solve(
    scenario: Scenario,
    accuracy: Accuracy = "standard",
    method: Method = "fast",
    cells: tuple[int, int, int] | None = None,
    progress: Progress = silent,
) -> Solution:
    """Values the plant in every state, by solving the HJB equation back from the horizon.

    Args:
        scenario: The plant, its market and the horizon.
        accuracy: `draft`, `standard` or `fine`.
        method: `fast`, or the paper's own scheme: `paper` with its errors corrected, or `paper-as-printed`.
        cells: For the paper's methods, the cells in power, gas and temperature, in place of the accuracy's.
        progress: Called with the share of the work that is done, from 0 to 1.

    Raises:
        InputError: If the method cannot represent the scenario, or the grid would take too long.
    """
    settings = Settings.from_dict({"accuracy": accuracy, "method": method, "cells": cells})
    return solve_on(grid_for(scenario, settings), scenario, settings, progress)


def grid_for(scenario: Scenario, settings: Settings) -> Resolution | Cells:
    return adapted(LEVELS[settings.accuracy], scenario) if settings.method == "fast" else paper_cells(settings)


def solve_on(grid: Resolution | Cells, scenario: Scenario, settings: Settings, progress: Progress = silent) -> Solution:
    started = time.perf_counter()
    try:
        with np.errstate(over="raise", invalid="raise"):
            if isinstance(grid, Resolution):
                table = solve_fast(scenario, grid, progress)
            else:
                table = solve_paper(scenario, grid, settings.method == "paper-as-printed", progress)
        # Anything not finite spreads to the first hour.
        if np.isfinite(table.values[0]).all():
            return Solution(scenario, settings, table, time.perf_counter() - started)
    except FloatingPointError:
        pass
    raise InputError("This scenario's numbers are too far apart to solve. Bring the most extreme nearer the rest.")
