"""The Surfaces page."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal

import numpy as np
from pydantic import BeforeValidator, Field

from callbacks.downloads import File, csv_file, file_name
from callbacks.panels import LAYOUTS, PanelContext, View, download, panel
from jobs.kinds.solving import ErrorJob
from layouts.charts import Figure
from layouts.components import caveat_items
from layouts.state import Updates
from layouts.surfaces.axes import axes_of, view_of
from layouts.surfaces.headline import error_is_large, headline_updates
from layouts.surfaces.maps import map_figure
from layouts.surfaces.page import hints, hour_label, moment_updates, slice_label, slice_updates, surfaces_page
from layouts.surfaces.plant_view import Layer
from layouts.surfaces.scenes import surface_figure
from layouts.surfaces.sheets import Sheet, sheets
from layouts.wording import money
from solver.model.calendar import Calendar
from solver.model.scenario import Scenario
from solver.schemes.slices import Plane, Ranges, plane, start_point

LAYOUTS["surfaces"] = surfaces_page

# Along each side of a slice. Borders are found between the points, so few are needed, and fewer still for a drag.
_POINTS = 45
_DRAFT_POINTS = 27
_Height = Annotated[float, Field(ge=-1e18, le=1e18)]


class Moment(View):
    hour: Annotated[int, Field(ge=0)] = 0
    # A regime's index, or two for their difference, as in "1-0". By default the start state's.
    regime: Annotated[str, Field(pattern=r"^[0-2](-[0-2])?$")] | None = None

    def regimes(self, scenario: Scenario) -> list[int]:
        chosen = [int(index) for index in self.regime.split("-")] if self.regime else []
        known = chosen and max(chosen) < len(scenario.regimes) and len(set(chosen)) == len(chosen)
        return chosen if known else [scenario.start.regime]

    def hour_in(self, scenario: Scenario) -> int:
        return min(self.hour, scenario.horizon - 1)


class SurfacesView(Moment):
    # Either of the plants' states stands for that of the plant on show.
    slice: Literal["gas", "power", "temperature", "status"] = "gas"
    # Where the slice lies. By default it passes through the start state.
    power: float | None = None
    gas: float | None = None
    temperature: float | None = None
    status: float | None = None
    # The upper ends of the price axes, in place of the scenario's own.
    power_max: Annotated[float, Field(gt=0, le=1e9)] | None = None
    gas_max: Annotated[float, Field(gt=0, le=1e9)] | None = None
    # The least that the value's axis spans, as "low_high".
    lock: Annotated[tuple[_Height, _Height], BeforeValidator(lambda text: str(text).split("_"))] | None = None
    flat: bool = False
    # Show the scenario less the baseline.
    change: bool = False

    def ranges(self, scenario: Scenario) -> Ranges:
        ranges = view_of(scenario).ranges(scenario)
        for price, highest in (("power", self.power_max), ("gas", self.gas_max)):
            lowest, usual = ranges[price]
            ranges[price] = (min(lowest, 0), highest) if highest else (lowest, usual)
        return ranges

    def plane_in(self, scenario: Scenario, ranges: Ranges, points: int) -> Plane:
        state = scenario.plant.state_axis
        held = self.slice if self.slice in ranges else state.key
        chosen = getattr(self, held)
        position = start_point(scenario)[held] if chosen is None else float(np.clip(chosen, *ranges[held]))
        return plane(scenario, held, state.nearest(position) if held == state.key else position, ranges, points)


@dataclass(frozen=True)
class Shown:
    plane: Plane
    ranges: Ranges
    layer: Layer
    baseline: Layer | None
    # The name of the difference that the sheets show, if they show one.
    difference: str | None
    control: Sheet
    value: Sheet

    def cards(self, flat: bool) -> list[tuple[str, str, Figure]]:
        """The title, the hint and the figure of the control's card, and then of the value's."""
        view = self.control.view
        draw = map_figure if flat else surface_figure
        gas_lifts_power = self.layer.scenario.pass_through > 0 and "gas" in self.plane.free
        control_hint, value_hint = hints(view, flat, self.difference, gas_lifts_power)
        return [(view.control_title, control_hint, draw(self.control)), ("Value", value_hint, draw(self.value))]


def _shown(context: PanelContext, view: SurfacesView) -> Shown:
    scenario = context.scenario
    baseline = context.study.baseline
    solution, *pinned = context.need_all(context.solve(one) for one in (scenario, baseline) if one)
    hour = view.hour_in(scenario)
    regime, *other = view.regimes(scenario)
    layer = Layer(solution, regime, hour)

    before = less = difference = None
    if baseline:
        # Unless a regime is chosen, each is read in its own start regime.
        its_regime = regime if view.regime and regime < len(baseline.regimes) else baseline.start.regime
        before = Layer(pinned[0], its_regime, min(hour, baseline.horizon))
    if view.change and _shares_states(before, scenario):
        less = before
        difference = "This scenario less the baseline"
    elif other:
        less = Layer(solution, other[0], hour)
        difference = f"{scenario.regimes[regime].name} less {scenario.regimes[other[0]].name}"

    ranges = view.ranges(scenario)
    where = view.plane_in(scenario, ranges, _DRAFT_POINTS if context.draft else _POINTS)
    control, value = sheets(where, layer, less, context.study.gas_unit)
    if view.lock:
        # A surface that has left the locked axis widens it, rather than vanish.
        ends = (*value.limits, *view.lock)
        value = replace(value, limits=(min(ends), max(ends)))
    return Shown(where, ranges, layer, before, difference, control, value)


def _shares_states(baseline: Layer | None, scenario: Scenario) -> bool:
    return baseline is not None and baseline.scenario.plant.kind == scenario.plant.kind


@panel("surfaces", page="surfaces", view=SurfacesView, live=True)
def surfaces(context: PanelContext, view: SurfacesView) -> Updates:
    scenario = context.scenario
    gas_unit = context.study.gas_unit
    flat = view.flat or not context.webgl
    shown = _shown(context, view)
    updates: Updates = {
        "reproduction": {"children": context.study.settings.notice},
        "surfaces-caveats": {"children": caveat_items(scenario)},
        "switch:flat": {"checked": flat, "disabled": not context.webgl},
        "surface-cards": {"data-flat": str(flat).lower()},
        "switch:change": {"checked": view.change},
        "change": {"hidden": not _shares_states(shown.baseline, scenario)},
        "lock": {"aria-pressed": str(view.lock is not None).lower()},
    }
    for name, (title, hint, figure) in zip(("control-graph", "value-graph"), shown.cards(flat), strict=True):
        updates |= {name: {"figure": figure}, f"{name}-title": {"children": title}, f"{name}-hint": {"children": hint}}
    updates |= moment_updates(scenario, shown.layer.hour, view.regimes(scenario))
    updates |= slice_updates(shown.plane, shown.ranges, scenario, gas_unit)
    return updates | headline_updates(shown.layer, shown.baseline, gas_unit)


def surface_cards(context: PanelContext, view: SurfacesView, flat: bool) -> tuple[str, list[tuple[str, str, Figure]]]:
    """For the report: where the slice lies, in words, and each card's title, hint and figure."""
    scenario = context.scenario
    shown = _shown(context, view)
    where = [slice_label(shown.plane, scenario, context.study.gas_unit), hour_label(scenario, shown.layer.hour)]
    if len(scenario.regimes) > 1:
        where.append(f"Regime: {scenario.regimes[shown.layer.regime].name}")
    return ". ".join(where) + ".", shown.cards(flat)


@panel("error", page="surfaces", view=Moment)
def error_estimate(context: PanelContext, view: Moment) -> Updates:
    scenario = context.scenario
    settings = context.study.settings
    hour = view.hour_in(scenario)
    regime = view.regimes(scenario)[0]
    value = float(context.need(context.solve()).at(regime=regime, hour=hour).value)
    error = float(context.need(ErrorJob(scenario=scenario, settings=settings)).estimates[hour, regime])
    if settings.method != "fast":
        mend = "The paper's scheme converges slowly: use the fast method for a valuation."
    elif settings.accuracy != "fine":
        mend = "Choose a higher accuracy in the sidebar, under Solver."
    else:
        mend = "This scenario is hard for the grid: check the value by simulation on the Dispatch page."
    warning = f"The value may be off by {money(error, 2)} {scenario.currency}. {mend}"
    return {
        # A value that is nothing, with no error, has no use for a ±.
        "error-estimate": {"children": f"± {money(max(error, 1), 2)}" if max(abs(value), error) >= 0.5 else ""},
        "accuracy-warning": {"children": warning if error_is_large(error, value, scenario) else ""},
    }


@download("slice", SurfacesView)
def slice_csv(context: PanelContext, view: SurfacesView) -> File:
    scenario = context.scenario
    shown = _shown(context, view)
    control = shown.control
    held = axes_of(scenario, context.study.gas_unit)[shown.plane.held]
    calendar = Calendar.of(scenario)
    same = {"Regime": shown.difference or scenario.regimes[shown.layer.regime].name, "Hour": shown.layer.hour}
    if calendar.dated:
        heading, (time,) = next(iter(calendar.columns(range(shown.layer.hour, shown.layer.hour + 1)).items()))
        same[heading] = time
    same[held.heading] = shown.plane.position * held.measure.factor
    x, y = np.meshgrid(control.x, control.y)
    columns = {
        control.axes[0].heading: x,
        control.axes[1].heading: y,
        control.axes[2].title: control.heights.round(2),
        shown.value.axes[2].title: shown.value.heights.round(2),
        "Region": np.full(x.shape, "") if control.regions is None else np.take(control.view.actions, control.regions),
    }
    rows = ([*same.values(), *row] for row in zip(*(one.ravel().tolist() for one in columns.values()), strict=True))
    return csv_file(context.study, "slice", [*same, *columns], rows)


@download("scenario")
def scenario_json(context: PanelContext, view: View) -> File:
    return File(file_name(context.study, ".json"), context.scenario.to_json(), "application/json")
