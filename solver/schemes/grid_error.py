"""The estimate of a solution's grid error, from solves on other grids.

    estimate = safety × |gap between two price grids| + safety × |gap between two time steps| + rounding

One grid that is finer in every way costs over ten solves, and its errors in price and in time can cancel. So each is
measured apart. The error in time barely depends on the price grid, and is measured on a very coarse one.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats
from solver.model.scenario import Scenario
from solver.model.window import price_ranges
from solver.schemes.fast.resolution import Resolution, exact_in_time
from solver.schemes.fast.scheme import MAX_OPERATIONS
from solver.schemes.paper.grid import Cells
from solver.schemes.settings import Progress, silent
from solver.schemes.solution import Solution
from solver.schemes.solve import grid_for, solve_on

# The second price grid has this many times the nodes on each axis, or as many times fewer.
_NODE_RATIO = 1.25
# It also reaches further, so that the two do not share the error of cutting off the tails.
_REACH_RATIO = 1.2
# At second order the gap to the finer grid is 36% of the error, and that to the coarser 56%. A quarter is added,
# since the error also swings with where a kink falls between nodes.
_FINER_SAFETY = 3.5
_COARSER_SAFETY = 2.2
# The share of each axis's nodes on which the error in time is measured.
_COARSE_SHARE = 0.5
# Halving a step shows three quarters of a second-order error, and half of a first-order one, as at the threshold.
_TIME_SAFETY = 2.0
# As a share of the value: what float32 loses over a solve, and errors too small for a gap to show.
_ROUNDING = 5e-5
# A finer grid takes under so many times the work.
_FINER_WORK = 3
# The neighbours of the start state are this share of an ordinary price, or of half the plant's range, away.
_NEIGHBOUR_DISTANCE = 0.25
# An estimate for every hour is read at no more than so many, and joined by straight lines.
_MOST_HOURS_READ = 9


class _Comparison(NamedTuple):
    """Two grids whose gap, times `safety`, bounds one part of the error."""

    first: Resolution | Cells
    second: Resolution | Cells
    safety: float


def estimate_error(solution: Solution) -> float:
    """How far `solution.value` may be from the model's exact value, in money. It takes about three more solves."""
    return float(_estimates(solution, [0], silent)[0, solution.scenario.start.regime])


def error_table(solution: Solution, progress: Progress = silent) -> Floats:
    """The estimate at the start state's prices and plant state, as [hour, regime], for each hour before the horizon."""
    horizon = solution.scenario.horizon
    hours = np.unique(np.linspace(0, horizon - 1, _MOST_HOURS_READ).astype(int))
    by_regime = _estimates(solution, hours.tolist(), progress).T
    return np.transpose([np.interp(np.arange(horizon), hours, estimates) for estimates in by_regime])


def _estimates(solution: Solution, hours: Sequence[int], progress: Progress) -> Floats:
    scenario = solution.scenario
    own_grid = grid_for(scenario, solution.settings)
    comparisons = list(_comparisons(solution, own_grid))
    values = {own_grid: _around_the_start(solution, hours)}
    others = list(dict.fromkeys(grid for one in comparisons for grid in one[:2] if grid != own_grid))
    for index, grid in enumerate(others):
        # The first is most of the work.
        other = solve_on(grid, scenario, solution.settings, progress if index == 0 else lambda _: progress(1))
        values[grid] = _around_the_start(other, hours)

    estimates = _ROUNDING * np.abs(values[own_grid][..., 0])
    for first, second, safety in comparisons:
        gaps = np.abs(values[first] - values[second])
        # Two grids can agree at one state by chance, but not all around it.
        estimates += safety * np.maximum(gaps[..., 0], gaps.mean(axis=-1))
    return estimates


def _comparisons(solution: Solution, grid: Resolution | Cells) -> Iterator[_Comparison]:
    if not isinstance(grid, Resolution):
        # The paper's scheme is first order, so halving the cells doubles its error.
        power, gas, temperature = ((count + 1) // 2 for count in grid)
        yield _Comparison(grid, (power, gas, temperature), 1.0)
        return

    wider = replace(grid, reach=_REACH_RATIO * grid.reach)
    if solution.settings.accuracy != "fine" and _FINER_WORK * _operations(solution) < MAX_OPERATIONS:
        yield _Comparison(grid, _scaled(wider, _NODE_RATIO), _FINER_SAFETY)
    else:
        yield _Comparison(grid, _scaled(wider, 1 / _NODE_RATIO), _COARSER_SAFETY)
    if not exact_in_time(solution.scenario):
        coarse = _scaled(grid, _COARSE_SHARE)
        halved = replace(coarse, state_cells=2 * grid.state_cells, steps_per_hour=2 * grid.steps_per_hour)
        yield _Comparison(coarse, halved, _TIME_SAFETY)


def _scaled(grid: Resolution, ratio: float) -> Resolution:
    return replace(grid, power_nodes=round(ratio * grid.power_nodes), gas_nodes=round(ratio * grid.gas_nodes))


def _operations(solution: Solution) -> float:
    table = solution.table
    return 2 * table.values[0].size * solution.grid.columns * solution.scenario.horizon / table.step_hours


def _around_the_start(solution: Solution, hours: Sequence[int]) -> Floats:
    """V as [hour, regime, point], at the start state and then at six states near it."""
    power, gas, states = _neighbourhood(solution.scenario)
    regimes = range(len(solution.scenario.regimes))

    def read(hour: int, regime: int) -> Floats:
        return solution.at(regime=regime, power_price=power, gas_price=gas, state=states, hour=hour).value

    return np.array([[read(hour, regime) for regime in regimes] for hour in hours])


def _neighbourhood(scenario: Scenario) -> Floats:
    """Rows of power prices, gas prices and plant states."""
    start = scenario.start
    axis = scenario.plant.state_axis
    power, gas = price_ranges(scenario)
    steps = _NEIGHBOUR_DISTANCE * np.diag([power.typical, gas.typical, (axis.high - axis.low) / 2])
    points = np.vstack([np.zeros(3), steps, -steps]) + np.array([start.power_price, start.gas_price, scenario.state])
    points[:, 2] = [axis.nearest(state) for state in points[:, 2]]
    return points.T
