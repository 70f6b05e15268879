"""Checks a solution by Monte Carlo: its policy is run on grid-free price paths, between its two bounds.

intrinsic value  ≤  value ≈ the policy's mean cash  ≤  mean cash with perfect foresight
"""

import math
from collections.abc import Iterator

import numpy as np

from solver.analysis.accumulator import Accumulator
from solver.analysis.bounds import foresight, intrinsic_plan
from solver.analysis.draws import BLOCK, check_seed, events_per_path
from solver.analysis.outcomes import Simulation
from solver.analysis.paths import Paths, draw_paths
from solver.analysis.policy import Policy, decisions_per_hour
from solver.arrays import Floats
from solver.errors import InputError
from solver.model.scenario import Scenario
from solver.schemes.settings import Progress, silent
from solver.schemes.solution import Solution

MAX_PATHS = 200_000
# Anything over a month, even one in which the clocks go back.
LONG_HORIZON = 31 * 24 + 1
# About a minute and a half on one core.
MAX_DECISIONS = 180_000_000
# A stretch takes 50 to 100 bytes while its batch runs.
_STRETCHES_PER_BATCH = 2_400_000
# A long solution is stepped again for every batch, so a batch holds more paths than would otherwise fit.
_STRETCHES_PER_LONG_BATCH = 5_000_000
# For a long horizon, the most paths that take about ten seconds are drawn unless more are asked for.
_USUAL_PATHS = (200, 500, 2000)
_USUAL_STRETCHES = 6_000_000
# Of a batch's time. Drawing the paths and perfect foresight take the rest.
_POLICY_SHARE = 0.7


def simulate(solution: Solution, paths: int = 2000, seed: int = 0, progress: Progress = silent) -> Simulation:
    """Runs the solved policy on simulated prices and outages.

    Args:
        solution: From `solve`, for either kind of plant.
        paths: How many paths to draw, from 2 to 200,000. Standard errors fall as its square root.
        seed: The same seed gives the same paths.
        progress: Called now and then with the share that is done.
    """
    scenario = solution.scenario
    check_simulation(scenario, paths, seed)
    per_hour = decisions_per_hour(scenario)
    policy = Policy(solution, per_hour)
    accumulator = Accumulator(scenario, int(paths))

    def records(prices: Paths, batch: range) -> Iterator[Floats]:
        for hour, record in enumerate(policy.run(prices), 1):
            progress((batch.stop - len(batch) * _POLICY_SHARE * (1 - hour / scenario.horizon)) / paths)
            yield record

    size = _batch_size(scenario, paths)
    for first in range(0, paths, size):
        batch = range(first, min(first + size, paths))
        prices = draw_paths(scenario, batch, seed, per_hour)
        accumulator.add(prices, records(prices, batch), foresight(scenario, prices))
        # Or this batch would still be in memory while the next is drawn.
        del prices
    return accumulator.simulation(solution.value, intrinsic_plan(scenario).cash, int(seed), per_hour)


def check_simulation(scenario: Scenario, paths: int, seed: int) -> None:
    """Refuses what `simulate` would, before anything is solved."""
    check_seed(seed)
    if not isinstance(paths, int | np.integer) or not 2 <= paths <= MAX_PATHS:
        raise InputError(f"The number of paths must be a whole number from 2 to {MAX_PATHS:,}, not {paths}.")
    if paths > (most := int(MAX_DECISIONS / _stretches_per_path(scenario)) // BLOCK * BLOCK):
        raise InputError(
            f"{paths:,} paths would take minutes: the limit for this scenario is {most:,}. "
            "Ask for fewer paths or shorten the horizon."
        )


def usual_paths(scenario: Scenario) -> int:
    """How many paths the dashboard and the command line draw unless told."""
    affordable = _USUAL_STRETCHES / _stretches_per_path(scenario) if scenario.horizon > LONG_HORIZON else math.inf
    return max((paths for paths in _USUAL_PATHS if paths <= affordable), default=min(_USUAL_PATHS))


def _stretches_per_path(scenario: Scenario) -> float:
    return scenario.horizon * decisions_per_hour(scenario) + events_per_path(scenario)


def _batch_size(scenario: Scenario, paths: int) -> int:
    """Whole blocks, in batches of about equal size."""
    most = _STRETCHES_PER_LONG_BATCH if scenario.horizon > LONG_HORIZON else _STRETCHES_PER_BATCH
    batches = math.ceil(paths * _stretches_per_path(scenario) / most)
    return BLOCK * math.ceil(paths / batches / BLOCK)
