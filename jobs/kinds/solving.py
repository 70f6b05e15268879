"""Jobs that solve a scenario and estimate the error of its value."""

from dataclasses import astuple, dataclass, replace
from typing import Any, Generic

from jobs.cache import ResultCache
from jobs.codec import Result
from jobs.job import Job, Priority, Work
from solver.arrays import Floats
from solver.model.scenario import Scenario
from solver.model.window import ordinary_ranges, price_ranges
from solver.schemes.grid_error import error_table
from solver.schemes.settings import Method, Settings
from solver.schemes.solution import Solution
from solver.schemes.solve import solve


def without_labels(scenario: Scenario) -> dict[str, Any]:
    """The part of a scenario that numbers depend on."""
    labels: Any = {
        "name": True,
        "currency": True,
        "notes": True,
        "forward_curve": True,
        "regimes": {"__all__": {"name"}},
    }
    return scenario.model_dump(mode="json", exclude=labels)


class SolveJob(Job[Solution]):
    result_type = Solution
    priority = Priority.INTERACTIVE

    scenario: Scenario
    settings: Settings = Settings()

    def run(self, work: Work) -> Solution:
        settings = self.settings
        return solve(self.scenario, settings.accuracy, settings.method, settings.cells, work.progress)

    def identity(self) -> Any:
        # A solution holds every state. The start matters only where it widens the grid.
        ranges = [astuple(one) for one in (*ordinary_ranges(self.scenario), *price_ranges(self.scenario))]
        return without_labels(self.scenario) | {"start": ranges}, self.settings.model_dump()

    def cached(self, cache: ResultCache) -> Solution | None:
        solution = super().cached(cache)
        return solution and replace(solution, scenario=self.scenario)


class SolutionJob(Job[Result], Generic[Result]):
    """A job that works from a scenario's solution."""

    scenario: Scenario
    settings: Settings = Settings()

    @property
    def solving(self) -> SolveJob:
        return SolveJob(scenario=self.scenario, settings=self.settings)

    def identity(self) -> Any:
        return without_labels(self.scenario), self.model_dump(mode="json", exclude={"scenario"})


@dataclass(frozen=True)
class Errors:
    # In money, as [hour, regime], at the start state's prices and temperature.
    estimates: Floats


class ErrorJob(SolutionJob[Errors]):
    result_type = Errors
    activity = "Checking on other grids"

    def run(self, work: Work) -> Errors:
        solution = work.result(self.solving)
        return Errors(error_table(solution, work.progress))


def warm_up(methods: tuple[Method, ...] = ("fast", "paper")) -> None:
    tiny = Scenario.from_dict({"horizon": 2, "regimes": [{}, {}]})
    if "fast" in methods:
        solve(tiny.replace({"plant.response_rate": 100, "plant.ramp_limit": 1e5}), "draft")
        solve(tiny.replace({"plant": {"kind": "unit"}}), "draft").at()
    for method in methods:
        solve(tiny, "draft", method).at()
