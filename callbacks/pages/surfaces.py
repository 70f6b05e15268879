"""The Surfaces page."""

from dataclasses import dataclass
from itertools import permutations
from typing import Annotated

import numpy as np
from pydantic import Field

from callbacks.downloads import File, csv_file, file_name
from callbacks.panels import LAYOUTS, PanelContext, View, download, panel
from jobs.kinds.solving import ErrorJob
from layouts.components import options
from layouts.state import Updates
from layouts.surfaces.figures import NAMES, REGIONS, map_figure, surface_figure, unit_of
from layouts.surfaces.headline import error_is_large, operation_stats, value_change
from layouts.surfaces.page import hints, slider_updates, surfaces_page
from layouts.surfaces.sheets import Layer, sheets
from layouts.wording import money, number, regime_names
from solver.model.scenario import Scenario
from solver.schemes.slices import FREE, Plane, Ranges, Variable, plane, shown_ranges, start_point

LAYOUTS["surfaces"] = surfaces_page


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
    slice: Variable = "gas"
    # Where the slice lies. By default it passes through the start state.
    power: float | None = None
    gas: float | None = None
    temperature: float | None = None
    # The upper ends of the price axes, in place of the scenario's own.
    power_max: Annotated[float, Field(gt=0, le=1e9)] | None = None
    gas_max: Annotated[float, Field(gt=0, le=1e9)] | None = None
    flat: bool = False
    # Show the scenario less the baseline.
    change: bool = False


@dataclass(frozen=True)
class Shown:
    plane: Plane
    ranges: Ranges
    layer: Layer
    # What is taken from it, and a name for that difference.
    less: Layer | None
    difference: str | None
    baseline: Layer | None


def _shown(context: PanelContext, view: SurfacesView, points: int) -> Shown:
    scenario, baseline = context.scenario, context.study.baseline
    solution, *pinned = context.need_all(context.solve(one) for one in (scenario, baseline) if one)
    hour, (regime, *other) = view.hour_in(scenario), view.regimes(scenario)
    ranges = shown_ranges(scenario)
    ranges["power"] = ranges["power"][0], view.power_max or ranges["power"][1]
    ranges["gas"] = ranges["gas"][0], view.gas_max or ranges["gas"][1]
    low, high = ranges[view.slice]
    position = getattr(view, view.slice)
    position = min(max(start_point(scenario)[view.slice] if position is None else position, low), high)

    before = less = difference = None
    if baseline:
        # Unless a regime is chosen, each is read in its own start regime.
        its_regime = regime if view.regime and regime < len(baseline.regimes) else baseline.start.regime
        before = Layer(pinned[0], its_regime, min(hour, baseline.horizon))
    if before and view.change:
        less, difference = before, "This scenario less the baseline"
    elif other:
        less = Layer(solution, other[0], hour)
        difference = f"{scenario.regimes[regime].name} less {scenario.regimes[other[0]].name}"
    where = plane(scenario, view.slice, position, ranges, points)
    return Shown(where, ranges, Layer(solution, regime, hour), less, difference, before)


@panel("surfaces", page="surfaces", view=SurfacesView, live=True)
def surfaces(context: PanelContext, view: SurfacesView) -> Updates:
    flat, scenario = view.flat or not context.webgl, context.scenario
    shown = _shown(context, view, 101 if flat else 51)
    draw = map_figure if flat else surface_figure
    control, value = sheets(shown.plane, shown.ranges, shown.layer, shown.less)
    control_hint, value_hint = hints(flat, shown.difference)
    names = regime_names(scenario)
    choices = names | {f"{a}-{b}": f"{names[a]} − {names[b]}" for a, b in permutations(names, 2)}
    hour = shown.layer.hour
    return {
        "control-graph": {"figure": draw(control)},
        "value-graph": {"figure": draw(value)},
        "control-graph-hint": {"children": control_hint},
        "value-graph-hint": {"children": value_hint},
        "reproduction": {"children": context.study.settings.notice},
        "view:hour": {"value": hour, "min": 0, "max": max(scenario.horizon - 1, 1)},
        "hour-label": {"children": f"Hour: {hour} of {scenario.horizon} (day {hour // 24 + 1}, {hour % 24:02}:00)"},
        "view:regime": {"data": options(choices), "value": "-".join(map(str, view.regimes(scenario)))},
        "switch:flat": {"checked": flat, "disabled": not context.webgl},
        "switch:change": {"checked": view.change},
        "change": {"hidden": shown.baseline is None},
        **slider_updates(view.slice, shown.plane.position, shown.ranges, scenario.currency),
        **_headline(shown, scenario),
    }


def _headline(shown: Shown, scenario: Scenario) -> Updates:
    now, before = shown.layer.at_start(), shown.baseline.at_start() if shown.baseline else None
    start, currency = scenario.start, scenario.currency
    detail = f"power at {number(start.power_price, 4)}/MWh, gas at {number(start.gas_price, 4)}/MMBtu"
    hours = scenario.horizon - shown.layer.hour
    regime = f", in {scenario.regimes[shown.layer.regime].name}" if len(scenario.regimes) > 1 else ""
    return {
        "value": {"children": money(float(now.value))},
        "value-unit": {"children": currency},
        "value-label": {"children": f"Value over {hours} hour{'s' * (hours > 1)}{regime}"},
        "value-detail": {"children": value_change(float(now.value), float(before.value)) if before else detail},
        "operation": {"children": operation_stats(now, scenario, before)},
    }


@panel("error", page="surfaces", view=Moment)
def error_estimate(context: PanelContext, view: Moment) -> Updates:
    scenario, settings = context.scenario, context.study.settings
    hour, regime = view.hour_in(scenario), view.regimes(scenario)[0]
    value = float(context.need(context.solve()).at(regime=regime, hour=hour).value)
    error = float(context.need(ErrorJob(scenario=scenario, settings=settings)).estimates[hour, regime])
    if settings.method != "fast":
        mend = "The paper's scheme converges slowly: use the fast method for a valuation."
    elif settings.accuracy != "fine":
        mend = "Choose a higher accuracy in the sidebar."
    else:
        mend = "This scenario is hard for the grid: check the value by simulation on the Dispatch page."
    warning = f"The value may be off by {money(error, 2)} {scenario.currency}. {mend}"
    return {
        "error-estimate": {"children": f"± {money(max(error, 1), 2)}"},
        "accuracy-warning": {"children": warning if error_is_large(error, value, scenario) else ""},
    }


@download("slice", SurfacesView)
def slice_csv(context: PanelContext, view: SurfacesView) -> File:
    shown, scenario = _shown(context, view, 51), context.scenario
    control, value = sheets(shown.plane, shown.ranges, shown.layer, shown.less)
    label = shown.difference or scenario.regimes[shown.layer.regime].name
    header = [f"{NAMES[name]} ({unit_of(name, scenario.currency)})" for name in (view.slice, *FREE[view.slice])]
    rows = (
        [
            *(label, shown.layer.hour, shown.plane.position, shown.plane.x[x], shown.plane.y[y]),
            *(burn, round(float(value.heights[y, x]), 2)),
            "" if control.regions is None else REGIONS[control.regions[y, x]],
        ]
        for (y, x), burn in np.ndenumerate(control.heights.round(2))
    )
    return csv_file(
        context.study, "slice", ["Regime", "Hour", *header, control.title(2), value.title(2), "Region"], rows
    )


@download("scenario")
def scenario_json(context: PanelContext, view: View) -> File:
    return File(file_name(context.study, ".json"), context.scenario.to_json(), "application/json")
