"""The Market page's components."""

from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.market.dependence import CHART_HEIGHT
from layouts.market.paths import HEADLINES
from layouts.sweeps import point_count


def market_page() -> Component:
    top = html.Div([_paths(), _spikes()], className="market-columns")
    return html.Div([top, _links(), _dependence()], className="stack")


def _paths() -> Component:
    stats = html.Div([ui.stat(label, "–") for label in HEADLINES], id="market-stats", className="stats")
    tools = [
        html.Div(ui.view_select("market_period", "Part of the period", {}, w=150), id="market-periods", hidden=True),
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
    scatter = ui.chart_card("market-scatter", "Joint spikes", "", "var(--scatter-height)", tools)
    body = [html.Div(id="market-rates-table")]
    rates = ui.card("market-rates", "How often they come", "", body, [ui.csv_button("market-rates-csv")])
    return ui.panel("market-spikes", [scatter, rates])


def _links() -> Component:
    follows = ui.chart_card("market-link", "Power follows gas", "", 250)
    hint = "What multiplies power's own noise and spikes at each hour of the day. 1 is the paper's."
    risk = ui.chart_card("market-risk", "Risk by hour", hint, 250, [ui.csv_button("market-risk-csv")])
    return ui.panel("market-links", [html.Div([follows, risk], id="market-links", className="columns", hidden=True)])


def _dependence() -> Component:
    tools = [point_count("market-dependence"), ui.csv_button("market-dependence-csv")]
    chart = ui.chart_card("market-value", "Value from independent to comonotone spikes", "", CHART_HEIGHT, tools)
    notes = html.Div(id="market-dependence-notes", className="warning", role="status")
    return ui.panel("market-dependence", [chart, notes, ui.caveats("market-caveats")], "growing counted")
