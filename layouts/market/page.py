"""The Market page's components."""

from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.market.paths import HEADLINES
from layouts.sweeps import tally


def market_page() -> Component:
    return html.Div([html.Div([_paths(), _spikes()], className="market-columns"), _ladder()], className="stack")


def _paths() -> Component:
    stats = html.Div([ui.stat(label, "–") for label in HEADLINES], id="market-stats", className="stats")
    tools = [
        ui.view_segments("market_behind", "Behind the path", {"fan": "Fan", "paths": "Paths"}),
        ui.button("Another path", id="market-another"),
        ui.csv_button("market-paths-csv"),
    ]
    chart = ui.chart_card("market-prices", "Prices", "", "var(--prices-height)", tools)
    return ui.panel("market-paths", [stats, chart])


def _spikes() -> Component:
    tools = [
        html.Div(ui.view_select("market_regime", "Regime of the spikes", {}, w=130), id="market-regimes"),
        ui.csv_button("market-spikes-csv"),
    ]
    hint = "Each dot is one spike. The bars add them up by size."
    scatter = ui.chart_card("market-scatter", "Joint spikes", hint, "var(--scatter-height)", tools)
    body = [html.Div(id="market-rates-table")]
    rates = ui.card("market-rates", "How often they come", "", body, [ui.csv_button("market-rates-csv")])
    return ui.panel("market-spikes", [scatter, rates])


def _ladder() -> Component:
    tools = [tally("market-ladder"), ui.csv_button("market-ladder-csv")]
    chart = ui.chart_card("market-value", "Value from independent to comonotone spikes", "", 260, tools)
    notes = html.Div(id="market-ladder-notes", className="warning", role="status")
    return ui.panel("market-ladder", [chart, notes], "growing tallied")
