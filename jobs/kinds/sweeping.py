"""The job behind every curve, map and tornado: the value at one point, and nothing else of its solution."""

import json
from dataclasses import astuple, dataclass
from functools import lru_cache
from typing import Annotated, Any

from pydantic import Field

from jobs.job import Job, Priority, Work
from jobs.kinds.solving import without_labels
from solver.analysis.forward import edited
from solver.analysis.market import market_paths
from solver.analysis.sweeps import value_at
from solver.compiled import fingerprint
from solver.errors import InputError
from solver.model.scenario import Scenario
from solver.parameter import flattened
from solver.schemes.fast.resolution import Resolution


@dataclass(frozen=True)
class Outcome:
    """A value, or why there is none. A refusal is a result too, so that one bad point cannot end a sweep."""

    value: float | None = None
    refusal: str = ""


class PointJob(Job[Outcome]):
    result_type = Outcome
    activity = "Valuing points"
    priority = Priority.BATCH

    scenario: Scenario
    # A map's two, and one that is tied to them.
    changes: Annotated[dict[str, float], Field(max_length=3)]
    resolution: Resolution

    def run(self, work: Work) -> Outcome:
        try:
            return Outcome(value_at(edited(self.scenario, self.changes), self.resolution, work.progress))
        except InputError as error:
            return Outcome(refusal=str(error))

    def identity(self) -> Any:
        rest = _all_but(self.scenario, frozenset(self.changes))
        # As floats, for a 4 comes back from JSON as 4.0.
        return rest, sorted(self.changes.items()), list(map(float, astuple(self.resolution)))


@lru_cache(16)
def _all_but(scenario: Scenario, paths: frozenset[str]) -> str:
    """Leaves out what is swept, so that a sweep keeps its keys when one of its points is loaded."""
    kept = {path: value for path, value in flattened(without_labels(scenario)).items() if path not in paths}
    quotes = scenario.model_dump_json(include={"forward_curve"})
    return fingerprint([json.dumps(kept).encode(), quotes.encode()])


def warm_up() -> None:
    """Points share the solve's kernels. The Market page's is compiled here, so that no web worker has to."""
    market_paths(Scenario.from_dict({"horizon": 2}), 1)
