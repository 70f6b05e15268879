"""The Surfaces page's components, and the values of its controls."""

from itertools import permutations

from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.sidebar.stops import round_step
from layouts.state import Updates
from layouts.surfaces.axes import axes_of, view_of
from layouts.surfaces.plant_view import PlantView
from layouts.units import GasUnit
from layouts.wording import regime_names
from solver.model.calendar import HOURS_PER_WEEK, Calendar
from solver.model.scenario import Scenario
from solver.schemes.slices import Plane, Ranges

_SLIDERS = {
    "power": "Power price",
    "gas": "Gas price",
    "temperature": "Boiler temperature",
    "status": "Hours on or off",
}
_SLICE_STEPS = 200
# Over more hours than this, a pixel of the slider is more than one of them.
_MOST_HOURS_BY_SLIDER = 2 * HOURS_PER_WEEK


def surfaces_page() -> Component:
    tools = [ui.icon_button("reset", "Reset the camera", data_camera="reset"), ui.csv_button("slice")]
    lock = ui.icon_button("lock", "Lock the value's axis, to compare", id="lock", data_lock="value-graph")
    charts = [
        ui.chart_card("control-graph", "Best fuel rate", "", "auto", tools),
        ui.chart_card("value-graph", "Value", "", "auto", [lock, *tools]),
    ]
    body = [
        _headline(),
        html.Div(id="accuracy-warning", className="warning", role="status"),
        html.Div(id="reproduction", className="warning"),
        ui.caveats("surfaces-caveats"),
        _toolbar(),
        html.Div(charts, className="columns", id="surface-cards"),
    ]
    return ui.panel("surfaces", body)


def _headline() -> Component:
    meaning = "The grid's error, estimated from solves on other grids. The model's own error is not in it."
    error = ui.panel("error", [html.Span("± …", id="error-estimate", title=meaning)], "inline")
    figure = [
        html.Span("–", id="value", className="stat-value"),
        html.Span(id="value-unit", className="stat-unit"),
        error,
    ]
    value = [
        html.Div("Value", id="value-label", className="stat-label"),
        html.Div(figure),
        html.Div(id="value-detail", className="stat-detail"),
    ]
    others = [ui.stat(label, "–") for label in ("Burn now", "Output", "Boiler")]
    stats = [html.Div(value, className="stat lead"), html.Div(others, id="operation", className="contents")]
    return html.Div(stats, className="stats headline")


def _toolbar() -> Component:
    sliders = [
        ui.labelled(
            html.Span(name, id=f"{held}-label"),
            [
                ui.view_slider(held, f"{name} of the slice"),
                ui.icon_button("target", "Slice through the current state", data_view={held: None}),
            ],
            id=f"{held}-slider",
            className="wide",
            hidden=held != "gas",
        )
        for held, name in _SLIDERS.items()
    ]
    steps = [
        ui.icon_button("back", "An hour earlier", data_step="-1"),
        ui.icon_button("on", "An hour later", data_step="1"),
    ]
    hour = [
        ui.view_slider("hour", "Hour"),
        html.Div(steps, id="hour-steps", className="tools", hidden=True),
        ui.icon_button("play", "Play or pause the hours", id="play", data_play="hour"),
    ]
    switches = [
        ui.view_switch("flat", "2-D maps"),
        html.Div(ui.view_switch("change", "Less baseline"), id="change", hidden=True),
    ]
    controls = [
        ui.labelled("Slice by", ui.view_segments("slice", "Slice by", _slicings(Scenario()))),
        *sliders,
        ui.labelled(html.Span("Hour", id="hour-label"), hour, className="wide"),
        ui.labelled("Regime", ui.view_select("regime", "Regime shown", {}, w=156), id="regime-choice"),
        html.Div(switches, className="switches"),
    ]
    return html.Div(controls, className="toolbar card")


def _slicings(scenario: Scenario) -> dict[str, str]:
    return {"gas": "Gas Sg", "power": "Power Se", scenario.plant.state_axis.key: view_of(scenario).state_choice}


def slice_label(plane: Plane, scenario: Scenario, gas_unit: GasUnit) -> str:
    state = scenario.plant.state_axis
    if plane.held == state.key and state.whole:
        return state.describe(plane.position).capitalize()
    axis = axes_of(scenario, gas_unit)[plane.held]
    return f"{axis.name}: {axis.describe(plane.position)}"


def hour_label(scenario: Scenario, hour: int) -> str:
    calendar = Calendar.of(scenario)
    if calendar.dated:
        return calendar.label(hour)
    return f"Hour: {hour:,} of {scenario.horizon:,} (day {hour // 24 + 1}, {hour % 24:02}:00)"


def slice_updates(plane: Plane, ranges: Ranges, scenario: Scenario, gas_unit: GasUnit) -> Updates:
    held = plane.held
    low, high = ranges[held]
    state = scenario.plant.state_axis
    # A link holds the scenario's own units, and the slider stops at round numbers in the units on show.
    factor = axes_of(scenario, gas_unit)[held].measure.factor
    step = 1 if held == state.key and state.whole else round_step((high - low) * factor, _SLICE_STEPS) / factor
    return {f"{variable}-slider": {"hidden": variable != held} for variable in _SLIDERS} | {
        "view:slice": {"data": ui.options(_slicings(scenario)), "value": held},
        f"view:{held}": {"value": plane.position, "min": low, "max": high, "step": step},
        f"{held}-label": {"children": slice_label(plane, scenario, gas_unit)},
    }


def moment_updates(scenario: Scenario, hour: int, regimes: list[int]) -> Updates:
    names = regime_names(scenario)
    choices = names | {f"{a}-{b}": f"{names[a]} − {names[b]}" for a, b in permutations(names, 2)}
    return {
        "view:hour": {"value": hour, "min": 0, "max": max(scenario.horizon - 1, 1)},
        "hour-label": {"children": hour_label(scenario, hour)},
        "hour-steps": {"hidden": scenario.horizon <= _MOST_HOURS_BY_SLIDER},
        "view:regime": {"data": ui.options(choices), "value": "-".join(map(str, regimes))},
        "regime-choice": {"hidden": len(names) == 1},
    }


def hints(view: PlantView, flat: bool, difference: str | None, gas_lifts_power: bool) -> tuple[str, str]:
    """How to read the control chart and the value chart. A value that rises with gas needs its reason."""
    if difference:
        return (
            f"{difference}: orange is where {view.more}, blue less.",
            f"{difference}: orange is where it is worth more, blue less.",
        )
    reason = "Dear gas lifts later power prices." * gas_lifts_power
    if flat:
        return view.map_hint, f"Brighter is worth more. {reason or 'At a line, the best action changes.'}"
    return view.surface_hint, f"Expected cash to the horizon. {reason or 'The pin is now. Drag to turn.'}"
