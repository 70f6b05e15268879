"""The sidebar's frame. `assets/scripts/pages/sidebar.js` fills its slots with the controls that `values.py` lists.

Those are the browser's own sliders and boxes. As Dash components they were some 650, and every update to any
component woke them all: too slow for a picture that follows a drag.
"""

from dash import html
from dash.development.base_component import Component

from layouts.components import attributes, button, graph


def sidebar() -> Component:
    heat_rate = [
        html.P("Fuel for each MWh when held at that output. Lower is better.", className="hint"),
        graph("heat-rate", 150),
    ]
    market = [_slot("tabs"), *map(_group, ("Regimes", "Copula", "Power", "Gas"))]
    parts = [
        html.Div([_slot("choosers"), _slot("days"), *_files()], className="scenario"),
        html.Div([html.Div(id="sidebar-search"), _slot("units")], className="finder"),
        html.P("No setting matches.", id="no-match", className="hint", role="status", hidden=True),
        _group("Plant", html.Div(heat_rate, className="when-open")),
        _group("Starts"),
        html.Div(market),
        *map(_group, ("Now", "All regimes", "Period", "Solver", "Labels")),
    ]
    return html.Aside(parts, id="sidebar", **attributes(aria_label="Scenario"))


def _slot(name: str) -> Component:
    return html.Div(**attributes(data_slot=name))


def _group(title: str, *extras: Component) -> Component:
    """Its heading opens it, to show the controls that are not featured."""
    heading = html.Button(title, type="button", **attributes(data_unfold=title, aria_expanded="false"))
    return html.Div([html.H2(heading), _slot(title), *extras], className="group")


def _files() -> list[Component]:
    buttons = [
        button("Load", data_load="scenario", title="Open a scenario file"),
        button("Save", data_download="scenario", title="Save this scenario as JSON"),
        button("Pin", id="pin", data_action={"do": "pin"}, title="Compare later changes with this scenario"),
        button("Reset", id="reset-all", data_action={"do": "reset_all"}, title="Undo every change"),
    ]
    baseline = [html.Span(id="baseline-text"), button("Unpin", "quiet", data_action={"do": "unpin"})]
    return [html.Div(buttons, className="button-row"), html.Div(baseline, id="baseline-note", hidden=True)]
