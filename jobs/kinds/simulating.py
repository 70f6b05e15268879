"""Jobs that read a solution as a desk would, and check it on simulated prices."""

from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field

from jobs.job import Job, Priority, Work
from jobs.kinds.solving import SolutionJob
from solver.analysis.bounds import intrinsic_plan
from solver.analysis.hedges import Sensitivities, VolumeCheck, check_volumes, sensitivities
from solver.analysis.outcomes import Simulation
from solver.analysis.simulation import MAX_PATHS, simulate
from solver.analysis.triggers import Triggers, trigger_prices
from solver.model.scenario import Scenario
from solver.schemes.solve import solve


@dataclass(frozen=True)
class Outlook:
    """What needs no price paths."""

    value: float
    intrinsic: float
    sensitivities: Sensitivities
    triggers: Triggers


class OutlookJob(SolutionJob[Outlook]):
    result_type = Outlook
    activity = "Finding the trigger prices"
    priority = Priority.INTERACTIVE

    def run(self, work: Work) -> Outlook:
        solution = work.result(self.solving)
        intrinsic = intrinsic_plan(self.scenario).value
        return Outlook(solution.value, intrinsic, sensitivities(solution), trigger_prices(solution))


class SimulationJob(SolutionJob[Simulation]):
    result_type = Simulation
    activity = "Simulating"

    paths: Annotated[int, Field(ge=2, le=MAX_PATHS)]
    seed: Annotated[int, Field(ge=0)]

    def run(self, work: Work) -> Simulation:
        return simulate(work.result(self.solving), self.paths, self.seed, work.progress)


class BumpJob(Job[VolumeCheck]):
    result_type = VolumeCheck
    activity = "Checking the volumes"

    simulating: SimulationJob
    # Counted from 0; None for the whole horizon.
    day: Annotated[int, Field(ge=0)] | None = None

    def run(self, work: Work) -> VolumeCheck:
        solution, simulation = work.result(self.simulating.solving), work.result(self.simulating)
        return check_volumes(solution, simulation, self.day, work.progress)

    def identity(self) -> Any:
        return self.simulating.identity(), self.day


def warm_up() -> None:
    simulate(solve(Scenario.from_dict({"horizon": 2, "regimes": [{}, {}]}), "draft"), paths=2)
