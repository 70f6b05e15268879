"""Jobs that read a solution as a desk would, and check it on simulated prices."""

from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field

from callbacks.jobs.job import Job, Patience, Work
from callbacks.jobs.kinds.solving import SolveJob, without_labels
from solver.analysis.hedges import Sensitivities, VolumeCheck, check_volumes, sensitivities
from solver.analysis.outcomes import Simulation
from solver.analysis.simulation import MAX_PATHS, intrinsic_value, simulate
from solver.analysis.triggers import Triggers, trigger_prices
from solver.model.scenario import Scenario
from solver.schemes.settings import Settings
from solver.schemes.solve import solve


@dataclass(frozen=True)
class Outlook:
    """What needs no price paths."""

    value: float
    intrinsic: float
    sensitivities: Sensitivities
    triggers: Triggers


class OutlookJob(Job[Outlook]):
    result_type = Outlook
    activity = "Finding the trigger prices"
    patience = Patience.NONE

    scenario: Scenario
    settings: Settings = Settings()

    def run(self, work: Work) -> Outlook:
        solution = work.result(SolveJob(scenario=self.scenario, settings=self.settings))
        intrinsic = intrinsic_value(self.scenario)
        return Outlook(solution.value, intrinsic, sensitivities(solution), trigger_prices(solution))

    def identity(self) -> Any:
        return without_labels(self.scenario), self.settings.model_dump()


class SimulationJob(Job[Simulation]):
    result_type = Simulation
    activity = "Simulating"

    scenario: Scenario
    settings: Settings = Settings()
    paths: Annotated[int, Field(ge=2, le=MAX_PATHS)]
    seed: Annotated[int, Field(ge=0)]

    @property
    def solving(self) -> SolveJob:
        return SolveJob(scenario=self.scenario, settings=self.settings)

    def run(self, work: Work) -> Simulation:
        return simulate(work.result(self.solving), self.paths, self.seed, work.progress)

    def identity(self) -> Any:
        return without_labels(self.scenario), self.settings.model_dump(), self.paths, self.seed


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
