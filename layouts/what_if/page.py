"""The What if page's components, and the values of its controls."""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.state import Updates
from layouts.sweeps import name_of, point_count
from layouts.what_if.baseline import HEADLINES
from solver.model.catalogue import Entry

_KINDS = {"curve": "Curve", "map": "Map", "tornado": "Tornado"}
_SWINGS = (5, 10, 25, 50)
CHART_HEIGHT = "var(--sweep-height)"
_RECENTRE = dict.fromkeys(("tornado_moved", "tornado_from", "tornado_to"))
_HOW_TO_LOAD = "Click to load a point into the sidebar, or Tab to the chart and use the arrow keys and Enter."


def what_if_page() -> Component:
    return html.Div([_baseline(), _toolbar(), _sweep(), _differences(), _constraints()], className="stack")


def _baseline() -> Component:
    words = [
        html.H2("Compare with a baseline"),
        html.P(
            "Pin this scenario, then change anything. You will see what the change is worth and which inputs "
            "differ, and Surfaces can show the difference.",
            className="hint",
        ),
    ]
    pin = ui.button("Pin as baseline", "primary", data_action={"do": "pin"})
    invitation = html.Div([html.Div(words), pin], id="baseline-invitation", className="card")
    blanks = [ui.stat(label, "–") for label in HEADLINES]
    stats = html.Div(blanks, id="baseline-stats", className="stats", hidden=True)
    reproduction = html.Div(id="baseline-reproduction", className="warning")
    return ui.panel("baseline", [invitation, stats, reproduction, ui.caveats("what-if-caveats")])


def _differences() -> Component:
    tools = [
        ui.button("See it on Surfaces", "quiet", data_view={"change": True}, data_nav="surfaces"),
        ui.button("Pin this instead", "quiet", data_action={"do": "pin"}),
        ui.button("Unpin", "quiet", data_action={"do": "unpin"}),
        ui.csv_button("differences-csv"),
    ]
    card = ui.card("differences", "Inputs that differ", "", [html.Div(id="differences-table")], tools)
    return ui.panel("differences", [html.Div(card, id="differences-card", hidden=True)])


def _constraints() -> Component:
    tools = [point_count("constraints"), ui.csv_button("constraints-csv")]
    chart = ui.chart_card("constraints-graph", "What each constraint costs", "", 280, tools)
    notes = html.Div(id="constraints-notes", className="warning", role="status")
    return ui.panel("constraints", [chart, notes], "growing counted")


def _sweep() -> Component:
    tools = [
        point_count("sweep"),
        ui.button("Re-centre", id="tornado-recentre", data_view=_RECENTRE, hidden=True),
        ui.csv_button("sweep-csv"),
        ui.icon_button("image", "Save this chart as an image", data_image="sweep-graph"),
        ui.expand_button(),
    ]
    named = ui.attributes(aria_label="The sweep's points: choose with the arrow keys, and load with Enter")
    body = [
        html.Div(ui.graph("sweep-graph", CHART_HEIGHT), id="sweep-points", tabIndex=0, role="application", **named),
        html.P(id="sweep-cursor", className="hint", role="status", **ui.attributes(data_idle=_HOW_TO_LOAD)),
        html.Div(id="sweep-notes", className="warning", role="status"),
    ]
    return ui.panel("sweep", [ui.card("sweep", "Sweep", "", body, tools)], "growing counted")


def _toolbar() -> Component:
    swings = {str(swing): f"±{swing}%" for swing in _SWINGS}
    tornado = [
        ui.labelled("Move each input by", ui.view_segments("tornado_swing", "Move each input by", swings)),
        html.Div(ui.view_switch("tornado_all", "Show every input"), className="switches"),
    ]
    groups = [
        html.Div(_axis("x", "Parameter", "sweep_points", "Points"), id="sweep-x"),
        html.Div(_axis("y", "Second parameter", "sweep_side", "Points a side"), id="sweep-y", hidden=True),
        html.Div(tornado, id="tornado-controls", hidden=True),
    ]
    kind = ui.labelled("Show as", ui.view_segments("sweep", "Show as", _KINDS))
    return html.Div([kind, html.Div(groups, className="sweep-controls")], id="sweep-toolbar", className="toolbar card")


def _axis(name: str, label: str, count_key: str, count_label: str) -> list[Component]:
    key = f"sweep_{name}"
    choice = ui.view_select(key, label, {}, searchable=True, nothingFoundMessage="No such parameter")
    whole_range = dict.fromkeys((f"{key}_from", f"{key}_to"))
    ends = [
        _box(f"{key}_from", f"{label} from"),
        html.Span("to", className="hint"),
        _box(f"{key}_to", f"{label} to"),
        ui.icon_button("reset", f"{label}: use its usual range", data_view=whole_range),
    ]
    count = _box(count_key, count_label, allowDecimal=False, allowNegative=False)
    return [
        ui.labelled(label, choice, "sweep-choice"),
        ui.labelled(html.Span("Range", id=f"{key}-range"), ends),
        ui.labelled(count_label, count, id=f"{count_key}-control"),
    ]


def _box(key: str, label: str, **props: Any) -> Component:
    props |= ui.attributes(aria_label=label)
    return dmc.NumberInput(id=ui.control_id("view", key), size="xs", w=84, hideControls=True, debounce=True, **props)


def kind_updates(kind: str) -> Updates:
    return {
        "view:sweep": {"value": kind},
        "sweep-x": {"hidden": kind == "tornado"},
        "sweep-y": {"hidden": kind != "map"},
        "sweep_points-control": {"hidden": kind != "curve"},
        "tornado-controls": {"hidden": kind != "tornado"},
        "tornado-recentre": {"hidden": True},
        "sweep-graph": {"style": {"height": CHART_HEIGHT}},
    }


def axis_updates(key: str, entries: dict[str, Entry], path: str, ends: tuple[Any, Any]) -> Updates:
    unit = entries[path].parameter.unit if path in entries else ""
    choices = ui.options({one: name_of(entry) for one, entry in entries.items()})
    return {
        f"view:{key}": {"data": choices, "value": path if path in entries else None},
        f"view:{key}_from": {"value": ends[0]},
        f"view:{key}_to": {"value": ends[1]},
        f"{key}-range": {"children": f"Range ({unit})" if unit else "Range"},
    }
