"""Turns the What if page's view into points to value. Plans are remembered, because every repeat needs them again."""

from contextlib import suppress
from functools import lru_cache
from itertools import product
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from callbacks.panels import PanelContext, View
from callbacks.points import Plan, plan, valued
from layouts.what_if.tornado import Row, ranked
from solver.analysis.sweeps import Axis, Changes, Point, find_entry, sweep_values, with_short_profiles
from solver.analysis.tornado import swings, tornado_points
from solver.errors import InputError
from solver.model.catalogue import catalogue
from solver.model.scenario import Scenario
from solver.schemes.settings import Accuracy

MAX_MAP_SIDE = 21
_USUAL_PATHS = ("plant.ramp_limit", "plant.response_rate")
_USUAL_POINTS, _USUAL_SIDE = 16, 9


def _blank_as_none(value: Any) -> Any:
    return None if value == "" else value


_Path = Annotated[str, Field(max_length=80)] | None
_Number = Annotated[float | None, BeforeValidator(_blank_as_none)]
_Count = Annotated[int | None, BeforeValidator(_blank_as_none)]
# A path, with the ends of its range where they are given.
Choice = tuple[str, float | None, float | None]


class SweepView(View):
    sweep: Literal["curve", "map", "tornado"] = "curve"
    sweep_x: _Path = None
    sweep_x_from: _Number = None
    sweep_x_to: _Number = None
    sweep_y: _Path = None
    sweep_y_from: _Number = None
    sweep_y_to: _Number = None
    sweep_points: _Count = None
    sweep_side: _Count = None
    # In per cent.
    tornado_swing: Annotated[int, Field(gt=0, lt=100)] = 10
    tornado_all: bool = False
    # The bar that was loaded last. While the scenario is still there, the tornado stays as it was.
    tornado_moved: _Path = None
    tornado_from: _Number = None
    tornado_to: _Number = None

    @property
    def choices(self) -> list[Choice]:
        across = self.sweep_x or _USUAL_PATHS[0]
        up = self.sweep_y or next(path for path in reversed(_USUAL_PATHS) if path != across)
        both = [(across, self.sweep_x_from, self.sweep_x_to), (up, self.sweep_y_from, self.sweep_y_to)]
        return both[: {"curve": 1, "map": 2, "tornado": 0}[self.sweep]]

    @property
    def count(self) -> int:
        """Points along each axis."""
        given, usual = (self.sweep_side, _USUAL_SIDE) if self.sweep == "map" else (self.sweep_points, _USUAL_POINTS)
        return usual if given is None else given


def swept(context: PanelContext, view: SweepView) -> tuple[list[Axis], list[Point], Point | None]:
    """The axes, their points row by row, and for a curve the scenario's own point if it is in range."""
    axes, planned, own = _sweep_plan(context.scenario, tuple(view.choices), view.count, context.study.settings.accuracy)
    points = valued(context, planned)
    return (axes, points[1:], points[0]) if own else (axes, points, None)


@lru_cache(64)
def _sweep_plan(
    scenario: Scenario, choices: tuple[Choice, ...], count: int, accuracy: Accuracy
) -> tuple[list[Axis], Plan, bool]:
    scenario, paths = with_short_profiles(scenario), [path for path, *_ in choices]
    if len(set(paths)) < len(paths):
        raise InputError("A map needs two different parameters. Choose another for one of them.")
    if len(paths) > 1 and not 2 <= count <= MAX_MAP_SIDE:
        raise InputError(f"A map takes from 2 to {MAX_MAP_SIDE} points a side, not {count}.")
    axes = [Axis(find_entry(scenario, path), sweep_values(scenario, path, count, *ends)) for path, *ends in choices]
    grid = product(*(one.values for one in reversed(axes)))
    points = [dict(zip(paths, reversed(values), strict=True)) for values in grid]
    own = len(axes) == 1 and axes[0].holds_present
    return axes, plan(scenario, [{paths[0]: axes[0].entry.value}] * own + points, accuracy), own


def tornado_centre(scenario: Scenario, view: SweepView) -> tuple[Scenario, Changes]:
    """The scenario that the tornado swings about, and the change that leads back to it."""
    with suppress(InputError):
        if view.tornado_moved and view.tornado_from is not None and view.tornado_from != view.tornado_to:
            undo = {view.tornado_moved: view.tornado_from}
            if find_entry(scenario, view.tornado_moved).value == view.tornado_to:
                return scenario.replace(undo), undo
    return scenario, {}


def tornado_rows(context: PanelContext, centre: Scenario, swing: int) -> tuple[list[Row], list[Point]]:
    """The rows in order of rank, and all their points."""
    entries = catalogue(centre)
    middle, *ends = points = valued(context, _tornado_plan(centre, swing, context.study.settings.accuracy))
    pairs = zip(ends[::2], ends[1::2], strict=True)
    return ranked([Row(entries[next(iter(low.changes))], middle.value, (low, high)) for low, high in pairs]), points


@lru_cache(32)
def _tornado_plan(centre: Scenario, swing: int, accuracy: Accuracy) -> Plan:
    centre = with_short_profiles(centre)
    return plan(centre, tornado_points(swings(centre, swing / 100)), accuracy)
