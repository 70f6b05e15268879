"""Checks a solution by running its policy on grid-free price paths, between its two bounds:

intrinsic value  ≤  value ≈ the policy's mean cash  ≤  mean cash with perfect foresight
"""

import math

import numpy as np

from solver.analysis.bounds import foresight as best_in_hindsight
from solver.analysis.bounds import intrinsic_plan
from solver.analysis.draws import BLOCK, check_seed, events_per_path
from solver.analysis.outcomes import Estimate, Risk, Simulation
from solver.analysis.paths import draw_paths
from solver.analysis.policy import Policy, decisions_per_hour
from solver.analysis.tally import Tally
from solver.errors import InputError
from solver.model.scenario import Scenario
from solver.schemes.settings import Progress, silent
from solver.schemes.solution import Solution

MAX_PATHS = 200_000
# About a minute and a half on one core.
MAX_DECISIONS = 180_000_000
_STRETCHES_PER_BATCH = 2_400_000


def simulate(solution: Solution, paths: int = 2000, seed: int = 0, progress: Progress = silent) -> Simulation:
    """Runs the solved policy on `paths` price paths. The same seed gives the same paths."""
    scenario, plant = solution.scenario, solution.scenario.plant
    check_simulation(scenario, paths, seed, solution.table.values.size)
    per_hour = decisions_per_hour(scenario)
    policy, tally, foresight = Policy(solution, per_hour), Tally(paths, scenario.state), []
    size = _batch_size(scenario, paths)
    for first in range(0, paths, size):
        batch = range(first, min(first + size, paths))
        prices = draw_paths(scenario, batch, seed, per_hour)
        records = np.empty((7 + len(plant.start_names), scenario.horizon, len(batch)))
        for hour, record in enumerate(policy.run(prices)):
            records[:, hour] = record
            progress((first + 0.75 * len(batch) * hour / scenario.horizon) / paths)
        tally.add(prices, records)
        foresight.append(best_in_hindsight(scenario, prices))
        # Or this batch would still be in memory while the next is drawn.
        del prices, records
        progress(batch.stop / paths)

    cash, generation, fuel = np.concatenate(tally.cash), tally.generation.volume(), tally.fuel.volume()
    return Simulation(
        paths=int(paths),
        seed=int(seed),
        steps_per_hour=per_hour,
        value=solution.value,
        intrinsic=intrinsic_plan(scenario).value,
        policy=Estimate.of(cash),
        foresight=Estimate.of(np.concatenate(foresight)),
        cash=cash,
        risk=Risk.of(cash),
        generation=generation,
        fuel=fuel,
        emissions=fuel.total * plant.emission_factor,
        running_hours=tally.running_hours,
        starts=tally.starts,
        capacity_factor=generation.total / (plant.max_output * scenario.horizon),
        fans=tally.fans(),
        samples=tally.samples,
    )


def check_simulation(scenario: Scenario, paths: int, seed: int, table_size: int = 0) -> None:
    """Refuses what `simulate` would. It can be called before solving, when the table's size is unknown."""
    check_seed(seed)
    if not isinstance(paths, int | np.integer) or not 2 <= paths <= MAX_PATHS:
        raise InputError(f"The number of paths must be a whole number from 2 to {MAX_PATHS:,}, not {paths}.")
    # Every batch reads the whole table, and about 20 of its numbers take as long as one decision.
    work = _stretches_per_path(scenario) * (1 + table_size / 20 / _STRETCHES_PER_BATCH)
    if paths > (most := int(MAX_DECISIONS / work) // BLOCK * BLOCK):
        raise InputError(
            f"{paths:,} paths would take minutes: the limit for this scenario is {most:,}. "
            "Ask for fewer paths or shorten the horizon."
        )


def _stretches_per_path(scenario: Scenario) -> float:
    return scenario.horizon * decisions_per_hour(scenario) + events_per_path(scenario)


def _batch_size(scenario: Scenario, paths: int) -> int:
    """Whole blocks, in batches of about equal size."""
    batches = math.ceil(paths * _stretches_per_path(scenario) / _STRETCHES_PER_BATCH)
    return BLOCK * math.ceil(paths / batches / BLOCK)
