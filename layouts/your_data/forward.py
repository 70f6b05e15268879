"""A forward curve as the expected price."""

import numpy as np
from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.charts import Figure, axis, line
from layouts.theme import ACCENT, BLUE, GREY
from layouts.your_data.files import file_card
from layouts.your_data.parts import open_link
from solver.arrays import Floats


def forward_body() -> list[Component]:
    bases = {"fit": "The fitted market", "sidebar": "The sidebar's"}
    controls = [
        ui.labelled(
            "Its price", ui.view_segments("my_curve_of", "The curve's price", {"power": "Power", "gas": "Gas"})
        ),
        ui.labelled("Scenario", ui.view_segments("my_curve_on", "Scenario that takes the curve", bases)),
    ]
    results = [
        ui.graph("my-forward", 230),
        html.P(id="my-forward-note", className="hint"),
        html.Div(open_link("my-forward-open", "Value my plant on this curve"), className="button-row"),
    ]
    body = [
        html.Div(controls, className="toolbar"),
        ui.panel(
            "my-forward",
            [html.Div(results, id="my-forward-results", className="stack my-results", hidden=True)],
            "my-step",
        ),
    ]
    hint = "The mean moves onto the curve. Noise, spikes and regimes stay."
    card = ui.card("my-forward", "Expected price", hint, body, [ui.csv_button("my-forward-hours")])
    expected = html.Div(card, id="my-forward-card", className="my-forward", hidden=True)
    return [html.Div([file_card("curve"), expected], className="columns")]


def forward_figure(curve: Floats, before: Floats, after: Floats, unit: str) -> Figure:
    hours = np.arange(len(curve))
    data = [
        line(hours, before, "Without the curve", GREY, line={"width": 1.2}),
        line(hours, after, "With it", ACCENT),
        line(hours, curve, "Curve", BLUE, line={"width": 1.5, "shape": "hv", "dash": "dot"}),
    ]
    layout = {"xaxis": axis("Hours from the start"), "yaxis": axis(unit, hoverformat=",.2f")}
    return {"data": data, "layout": layout | {"hovermode": "x unified"}}
