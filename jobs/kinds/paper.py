"""Jobs of the Paper page: simulated prices, and timed solves for the chart of error against time."""

import time
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from jobs.job import Job, Priority, Work
from solver.analysis.paths import draw_paths
from solver.arrays import Floats, Integers
from solver.model.scenario import Scenario
from solver.schemes.fast.resolution import LEVELS
from solver.schemes.fast.scheme import solve_fast
from solver.schemes.settings import Accuracy, Settings
from solver.schemes.solution import Solution
from solver.schemes.solve import solve

_MONTH_HOURS = 31 * 24
_TIMED_PRESET = "paper-single-regime"
# The reference has this many times the nodes and steps of the finest accuracy level.
_REFERENCE_REFINEMENT = 1.3
# A quick solve is timed several times, since the first in a new process is slow.
_TIMING_SECONDS = 0.2


@dataclass(frozen=True)
class PricePath:
    power: Floats
    gas: Floats
    regimes: Integers


class PaperPricesJob(Job[PricePath]):
    result_type = PricePath
    activity = "Simulating prices"
    priority = Priority.INTERACTIVE

    scenario: Scenario

    def run(self, work: Work) -> PricePath:
        paths = draw_paths(self.scenario.replace({"horizon": 744}), range(1), seed=0, steps_per_hour=1)
        return PricePath(paths.power[0], paths.gas[0], paths.regimes[0])


@dataclass(frozen=True)
class Timed:
    values: Floats
    # Processor time, because a batch job may be paused.
    seconds: float

    def error(self, reference: Floats) -> float:
        return float(np.mean(np.abs(self.values / reference - 1)))


class TimedSolveJob(Job[Timed]):
    result_type = Timed
    activity = "Timing the schemes"
    priority = Priority.BATCH

    method: Literal["fast", "paper"]
    accuracy: Accuracy

    def run(self, work: Work) -> Timed:
        scenario = Scenario.load(_TIMED_PRESET)
        times: list[float] = []
        while sum(times) < _TIMING_SECONDS:
            started = time.process_time()
            solution = solve(scenario, self.accuracy, self.method, progress=work.progress)
            times.append(time.process_time() - started)
        return Timed(_sample(solution), min(times))


@dataclass(frozen=True)
class Reference:
    values: Floats


class ReferenceSolveJob(Job[Reference]):
    result_type = Reference
    activity = "Timing the schemes"
    priority = Priority.BATCH

    def run(self, work: Work) -> Reference:
        scenario = Scenario.load(_TIMED_PRESET)
        fine = LEVELS["fine"]
        counts = ("power_nodes", "gas_nodes", "state_cells", "steps_per_hour")
        finer = replace(fine, **{name: round(_REFERENCE_REFINEMENT * getattr(fine, name)) for name in counts})
        table = solve_fast(scenario, finer, work.progress)
        return Reference(_sample(Solution(scenario, Settings(), table, 0.0)))


def _sample(solution: Solution) -> Floats:
    """The value at the start state and 26 around it: at one state alone, a coarse grid can be right by chance."""
    power, gas, temperature = np.meshgrid([15, 27, 60], [2, 3.5, 7], [200, 420, 560])
    return solution.at(power_price=power, gas_price=gas, temperature=temperature).value.ravel()


def warm_up() -> None:
    draw_paths(Scenario.from_dict({"horizon": 2}), range(1), seed=0, steps_per_hour=1)
