"""Jobs that read a solution as a desk would, and check it by Monte Carlo."""

from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field

from jobs.job import Job, Priority, Work
from jobs.kinds.solving import SolutionJob
from solver.analysis.bounds import intrinsic_plan
from solver.analysis.hedges import HedgeCheck, Sensitivities, check_hedge, sensitivities
from solver.analysis.outcomes import Simulation
from solver.analysis.simulation import MAX_PATHS, simulate
from solver.analysis.triggers import Triggers, trigger_prices
from solver.model.calendar import Calendar
from solver.model.scenario import Scenario
from solver.plants.kinds import KINDS
from solver.schemes.solve import solve


@dataclass(frozen=True)
class Overview:
    """What needs no price paths."""

    value: float
    intrinsic: float
    sensitivities: Sensitivities
    triggers: Triggers


class OverviewJob(SolutionJob[Overview]):
    result_type = Overview
    activity = "Finding the trigger prices"
    priority = Priority.INTERACTIVE

    def run(self, work: Work) -> Overview:
        solution = work.result(self.solving)
        intrinsic = intrinsic_plan(self.scenario).value
        return Overview(solution.value, intrinsic, sensitivities(solution), trigger_prices(solution))


class SimulationJob(SolutionJob[Simulation]):
    result_type = Simulation
    activity = "Simulating"

    paths: Annotated[int, Field(ge=2, le=MAX_PATHS)]
    seed: Annotated[int, Field(ge=0)]

    def run(self, work: Work) -> Simulation:
        return simulate(work.result(self.solving), self.paths, self.seed, work.progress)

    def identity(self) -> Any:
        # Dates and peak hours are labels to a solve, but they decide the periods and the hedge.
        calendar = Calendar.of(self.scenario)
        return super().identity(), str(calendar.start), calendar.zone, calendar.peak_hours


class BumpJob(Job[HedgeCheck]):
    result_type = HedgeCheck
    activity = "Checking the hedge"

    simulating: SimulationJob
    # An index into the simulation's periods; None for the whole horizon.
    period: Annotated[int, Field(ge=0)] | None = None

    def run(self, work: Work) -> HedgeCheck:
        solution = work.result(self.simulating.solving)
        return check_hedge(solution, work.result(self.simulating), self.period, work.progress)

    def identity(self) -> Any:
        return self.simulating.identity(), self.period


def warm_up() -> None:
    for kind in KINDS:
        tiny = Scenario.from_dict({"horizon": 2, "plant": {"kind": kind}, "regimes": [{}, {}]})
        simulate(solve(tiny, "draft"), paths=2)
