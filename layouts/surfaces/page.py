"""The Surfaces page's components, and the values of its controls."""

from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.sidebar.stops import round_step
from layouts.state import Updates
from layouts.surfaces.figures import NAMES, unit_of
from layouts.wording import number
from solver.schemes.slices import FREE, Ranges, Variable

_HEIGHT = "var(--surface-height)"


def surfaces_page() -> Component:
    tools = [ui.icon_button("reset", "Reset the camera", data_camera="reset"), ui.csv_button("slice")]
    charts = [
        ui.chart_card("control-graph", "Best fuel rate", "", _HEIGHT, tools),
        ui.chart_card("value-graph", "Value", "", _HEIGHT, tools),
    ]
    warning = html.Div(id="accuracy-warning", className="warning", role="status")
    reproduction = html.Div(id="reproduction", className="warning")
    body = [_headline(), warning, reproduction, _toolbar(), html.Div(charts, className="columns")]
    return ui.panel("surfaces", body)


def _headline() -> Component:
    error = ui.panel("error", [html.Span("± …", id="error-estimate", title="Estimated from a second grid")], "inline")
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
            html.Span(NAMES[held], id=f"{held}-label"),
            [
                ui.view_slider(held, f"{NAMES[held]} of the slice"),
                ui.icon_button("target", "Slice through the current state", data_view={held: None}),
            ],
            id=f"{held}-slider",
            className="wide",
            hidden=held != "gas",
        )
        for held in FREE
    ]
    play = ui.icon_button("play", "Play or pause the hours", id="play", data_play="hour")
    slicings = {"gas": "Gas Sg", "power": "Power Se", "temperature": "Boiler L"}
    controls = [
        ui.labelled("Slice by", ui.view_segments("slice", "Slice by", slicings)),
        *sliders,
        ui.labelled(html.Span("Hour", id="hour-label"), [ui.view_slider("hour", "Hour"), play], className="wide"),
        ui.labelled("Regime", ui.view_select("regime", "Regime shown", {}, w=176)),
        html.Div(
            [
                ui.view_switch("flat", "2-D maps"),
                html.Div(ui.view_switch("change", "Less baseline"), id="change", hidden=True),
            ],
            className="switches",
        ),
    ]
    return html.Div(controls, className="toolbar card")


def slider_updates(held: Variable, position: float, ranges: Ranges, currency: str) -> Updates:
    low, high = ranges[held]
    return {f"{variable}-slider": {"hidden": variable != held} for variable in FREE} | {
        "view:slice": {"value": held},
        f"view:{held}": {"value": position, "min": low, "max": high, "step": round_step(high - low, 200)},
        f"{held}-label": {"children": f"{NAMES[held]}: {number(position, 4)} {unit_of(held, currency)}"},
    }


def hints(flat: bool, difference: str | None) -> tuple[str, str]:
    """How to read the control chart and the value chart."""
    if difference:
        return (
            f"{difference}: orange is where it burns more, blue less.",
            f"{difference}: orange is where it is worth more, blue less.",
        )
    if flat:
        return (
            "Where to burn the least or the most allowed. The dot is now.",
            "Brighter is worth more. Lines divide the three fuel regions.",
        )
    return (
        "How hard to burn in each state. The dot is now. Drag to turn.",
        "Expected cash to the horizon, if run as well as it can be.",
    )
