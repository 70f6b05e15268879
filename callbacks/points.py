"""Values many points, a few jobs at a time. The browser repeats its request, and each repeat asks for the next few."""

from collections.abc import Iterable, Sequence

from callbacks.downloads import File, csv_file
from callbacks.panels import PanelContext
from jobs.config import Config
from jobs.kinds.sweeping import Outcome, PointJob
from layouts.state import Study
from layouts.sweeps import Table
from solver.analysis.sweeps import Changes, Point, abridged, finest, held_resolution
from solver.errors import InputError
from solver.model.catalogue import catalogue
from solver.model.scenario import Scenario
from solver.plants.unit import Unit
from solver.problems import FieldErrors
from solver.schemes.settings import Accuracy, Settings

# Enough to keep every core busy between two requests, and no more: all users share one queue.
_JOBS_PER_CORE = 3
_LEAST_WINDOW = 12
_HEAT_RATE = "plant.heat_rate"
_AT_LEAST_LOAD = "plant.heat_rate_at_min"

# Each point with its job, or with none if it is known to be invalid.
Plan = Sequence[tuple[Point, PointJob | None]]


def plan(scenario: Scenario, points: Iterable[Changes], accuracy: Accuracy) -> Plan:
    """Jobs on one resolution that suits every valid point."""
    checked = []
    resolutions = []
    quick = abridged(scenario)
    for changes in (with_ties(scenario, point) for point in points):
        try:
            resolutions.append(held_resolution([quick.replace(changes)], accuracy))
            checked.append(Point(changes))
        except FieldErrors as error:
            checked.append(Point(changes, refusal=_in_words(scenario, error)))
    if not resolutions:
        raise InputError(f"No point of this sweep is valid: change its range. {checked[0].refusal}")
    held = finest(resolutions)
    return [
        (point, None if point.refusal else PointJob(scenario=scenario, changes=point.changes, resolution=held))
        for point in checked
    ]


def with_ties(scenario: Scenario, changes: Changes) -> Changes:
    """A unit's heat rate takes that at least load along, as in the sidebar.

    Left behind, it would let a unit that is poor at full load earn a good one's margin at least load.
    """
    unit = scenario.plant
    if not isinstance(unit, Unit) or _HEAT_RATE not in changes or _AT_LEAST_LOAD in changes:
        return changes
    return changes | {_AT_LEAST_LOAD: round(changes[_HEAT_RATE] * unit.heat_rate_at_min / unit.heat_rate, 6)}


def _in_words(scenario: Scenario, error: FieldErrors) -> str:
    path, problem = next(iter(error.problems.items()))
    entry = catalogue(scenario).get(path)
    return f"{entry.full_label if entry else path} {problem}."


def valued(context: PanelContext, planned: Plan) -> list[Point]:
    """The points as far as they are known. The first few of the rest are started."""
    window = max(_JOBS_PER_CORE * Config.from_environment().max_jobs, _LEAST_WINDOW)
    points = []
    for point, job in planned:
        outcome: Outcome | None = None
        if job:
            outcome = context.have(job) if len(context.missing) < window else job.cached(context.cache)
        points.append(Point(point.changes, outcome.value, outcome.refusal) if outcome else point)
    return points


def values_of(context: PanelContext, scenarios: Sequence[Scenario]) -> list[Point]:
    """As `valued`, for whole scenarios on one resolution."""
    held = held_resolution(scenarios, context.study.settings.accuracy)
    return valued(context, [(Point({}), PointJob(scenario=one, changes={}, resolution=held)) for one in scenarios])


def table_file(study: Study, what: str, table: Table) -> File:
    """For numbers that do not come from the study's method, and so must not carry its notice."""
    return csv_file(study.model_copy(update={"settings": Settings()}), what, *table)
