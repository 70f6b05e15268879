"""Checks a solution by running its policy on grid-free price paths, between its two bounds:

intrinsic value  ≤  value ≈ the policy's mean cash  ≤  mean cash with perfect foresight
"""

import math

import numpy as np

from solver.analysis.bounds import best_cash, best_plan
from solver.analysis.draws import BLOCK, check_seed, events_per_path
from solver.analysis.expected import expected_prices
from solver.analysis.moves import crossings_per_hour
from solver.analysis.outcomes import Estimate, Risk, Simulation
from solver.analysis.paths import Paths, draw_paths
from solver.analysis.policy import Policy
from solver.analysis.tally import Tally
from solver.arrays import Floats
from solver.errors import InputError
from solver.model.scenario import Scenario
from solver.schemes.settings import Progress, silent
from solver.schemes.solution import Solution

MAX_PATHS = 200_000
# In decisions of the paper's plant: enough for the most paths on its 200 hours.
MAX_WORK = 2e8
_STRETCHES_PER_BATCH = 2_400_000


def simulate(solution: Solution, paths: int = 2000, seed: int = 0, progress: Progress = silent) -> Simulation:
    """Runs the solved policy on `paths` price paths. The same seed gives the same paths."""
    scenario, plant = solution.scenario, solution.scenario.plant
    check_simulation(scenario, paths, seed)
    per_hour = decisions_per_hour(scenario)
    policy, tally, foresight = Policy(solution, per_hour), Tally(paths, scenario.start.temperature), []
    size = _batch_size(scenario, paths)
    for first in range(0, paths, size):
        batch = range(first, min(first + size, paths))
        prices = draw_paths(scenario, batch, seed, per_hour)
        records = np.empty((6, scenario.horizon, len(batch)))
        for hour, record in enumerate(policy.run(prices)):
            records[:, hour] = record
            progress((first + 0.75 * len(batch) * hour / scenario.horizon) / paths)
        tally.add(prices, records)
        foresight.append(_foresight(scenario, prices))
        progress(batch.stop / paths)

    cash, generation, fuel = np.concatenate(tally.cash), tally.generation.volume(), tally.fuel.volume()
    return Simulation(
        paths=int(paths),
        seed=int(seed),
        steps_per_hour=per_hour,
        value=solution.value,
        intrinsic=intrinsic_value(scenario),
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


def intrinsic_value(scenario: Scenario) -> float:
    """The cash of the best plan on expected prices."""
    per_hour, temperature = decisions_per_hour(scenario), scenario.start.temperature
    power, gas = expected_prices(scenario, per_hour)
    return best_plan(scenario.plant, temperature, power, gas, 1 / per_hour, scenario.hourly_rate).value


def decisions_per_hour(scenario: Scenario) -> int:
    """A policy that looks late loses more, the quicker the plant or the market. Always even."""
    reversion = max(price.reversion for regime in scenario.regimes for price in (regime.power, regime.gas))
    wanted = max(16 * math.sqrt(crossings_per_hour(scenario.plant)), 8 * reversion, 4)
    return 2 * math.ceil(min(wanted, 24) / 2)


def most_paths(scenario: Scenario) -> int:
    """The most paths that `simulate` takes for this scenario."""
    # A quicker plant has more moves to weigh at each decision.
    effort = (
        1 + 2 * min(crossings_per_hour(scenario.plant), 2) if crossings_per_hour(scenario.plant) > 0.1 else 1
    )
    return min(MAX_PATHS, int(MAX_WORK / (effort * _stretches_per_path(scenario))) // 100 * 100)


def check_simulation(scenario: Scenario, paths: int, seed: int) -> None:
    """Refuses what `simulate` would, with no need of a solution."""
    check_seed(seed)
    if not isinstance(paths, int | np.integer) or not 2 <= paths <= MAX_PATHS:
        raise InputError(f"The number of paths must be a whole number from 2 to {MAX_PATHS:,}, not {paths}.")
    if paths > (most := most_paths(scenario)):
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


def _foresight(scenario: Scenario, prices: Paths) -> Floats:
    """Known prices need no quick reactions, so the plan changes once in two of the policy's steps."""
    power, gas = ((means[:, ::2] + means[:, 1::2]).T / 2 for means in prices.step_means)
    hours = 2 / prices.steps_per_hour
    return best_cash(scenario.plant, scenario.start.temperature, power, gas, hours, scenario.hourly_rate)
