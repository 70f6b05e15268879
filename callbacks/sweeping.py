"""Turns the What if page's view into points to value. Plans are remembered, because every repeat needs them again."""

from contextlib import suppress
from functools import lru_cache
from itertools import product
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from callbacks.panels import PanelContext, View
from callbacks.points import Plan, plan, valued, with_ties
from layouts.what_if.tornado import TornadoRow, ranked
from solver.analysis.forward import edited
from solver.analysis.sweeps import Axis, Changes, Point, find_entry, sweep_values
from solver.analysis.tornado import swings, tornado_points
from solver.errors import InputError
from solver.model.catalogue import catalogue
from solver.model.scenario import Scenario
from solver.schemes.settings import Accuracy

MAX_MAP_SIDE = 21
# The first two of these that the plant has are swept until others are chosen.
_USUAL_PATHS = ("plant.ramp_limit", "plant.response_rate", "plant.heat_rate", "plant.starts.0.cost")
# The slider spans every kind of plant, and over most of it a given one is worth nothing, or far more than it is.
_NEAR_HEAT_RATE = (0.85, 1.15)
# Points along a curve and along a map's side; and the same where each is a solve of more than two months.
_USUAL_COUNTS = {"curve": 16, "map": 9}
_FEWER_COUNTS = {"curve": 7, "map": 4}
_LONG_HORIZON = 62 * 24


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

    def choices(self, scenario: Scenario) -> list[Choice]:
        """A parameter of another kind of plant gives way to the usual one, and takes its range with it."""
        entries = catalogue(scenario)
        usual = [path for path in (*_USUAL_PATHS, *entries) if path in entries][:2]

        def choice(path: str | None, low: float | None, high: float | None, otherwise: str) -> Choice:
            if path and path.startswith(("plant.", "start.")) and path not in entries:
                path = low = high = None
            path = path or otherwise
            if path == "plant.heat_rate":
                near = [round(share * entries[path].value, 1) for share in _NEAR_HEAT_RATE]
                return path, near[0] if low is None else low, near[1] if high is None else high
            return path, low, high

        across = choice(self.sweep_x, self.sweep_x_from, self.sweep_x_to, usual[0])
        up = choice(self.sweep_y, self.sweep_y_from, self.sweep_y_to, usual[across[0] != usual[1]])
        return {"curve": [across], "map": [across, up], "tornado": []}[self.sweep]

    def count(self, scenario: Scenario) -> int:
        """Points along each axis."""
        given = self.sweep_side if self.sweep == "map" else self.sweep_points
        usual = _FEWER_COUNTS if scenario.horizon > _LONG_HORIZON else _USUAL_COUNTS
        return usual.get(self.sweep, usual["curve"]) if given is None else given


def swept(context: PanelContext, view: SweepView) -> tuple[list[Axis], list[Point], Point | None]:
    """The axes, their points row by row, and for a curve the scenario's own point if it is in range."""
    scenario = context.scenario
    accuracy = context.study.settings.accuracy
    axes, planned, own = _sweep_plan(scenario, tuple(view.choices(scenario)), view.count(scenario), accuracy)
    points = valued(context, planned)
    return (axes, points[1:], points[0]) if own else (axes, points, None)


@lru_cache(32)
def _sweep_plan(
    scenario: Scenario, choices: tuple[Choice, ...], count: int, accuracy: Accuracy
) -> tuple[list[Axis], Plan, bool]:
    paths = [path for path, *_ in choices]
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
            undo = with_ties(scenario, {view.tornado_moved: view.tornado_from})
            if find_entry(scenario, view.tornado_moved).value == view.tornado_to:
                return edited(scenario, undo), undo
    return scenario, {}


def tornado_rows(context: PanelContext, centre: Scenario, swing: int) -> tuple[list[TornadoRow], list[Point]]:
    """The rows in order of rank, and all their points."""
    entries = catalogue(centre)
    middle, *ends = points = valued(context, _tornado_plan(centre, swing, context.study.settings.accuracy))
    pairs = zip(ends[::2], ends[1::2], strict=True)
    return ranked(
        [TornadoRow(entries[next(iter(low.changes))], middle.value, (low, high)) for low, high in pairs]
    ), points


@lru_cache(32)
def _tornado_plan(centre: Scenario, swing: int, accuracy: Accuracy) -> Plan:
    return plan(centre, tornado_points(swings(centre, swing / 100)), accuracy)
