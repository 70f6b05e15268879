"""The page's four sections."""

from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.your_data.backtest import backtest_body
from layouts.your_data.files import SAMPLE, cleared, exchange_rate_box, file_card, timezone_select
from layouts.your_data.fit import fit_body
from layouts.your_data.forward import forward_body
from layouts.your_data.parts import section
from layouts.your_data.quotes import NO_QUOTES, SAMPLE_QUOTES

_ROLES = ("power", "gas")


def your_data_page(upload_hours: int) -> Component:
    nothing = {key: None for role in _ROLES for key in cleared(role)} | NO_QUOTES
    sample = nothing | {f"my_{role}": SAMPLE for role in _ROLES} | SAMPLE_QUOTES
    buttons = [
        ui.button("Try a sample", id="my-try", data_view=sample, title="Generated prices, from no real market"),
        ui.button("Start again", id="my-restart", data_view=nothing, hidden=True),
    ]
    files = (
        "CSV, Excel or Parquet, zipped or not, just as downloaded. Only this browser tab can use them, they never "
        f"enter a link, and they expire after {upload_hours} hours."
    )
    market = [
        html.Div(id="my-sample", className="warning", role="status"),
        html.Div([file_card("power"), file_card("gas")], className="columns"),
        ui.panel("my-market", [_market()]),
        ui.panel("my-windows", []),
    ]
    fit = "The model's level, shape, noise, spikes and regimes, estimated from a window of your prices."
    test = "Each day it fits to the past alone, solves, and runs the plant on the prices that came."
    curve = "Dates the scenario, and puts expected prices on the market's quotes. These go into its link and its file."
    sections = [
        section("Price files", files, market, buttons),
        section("Fit", fit, _once_read("fit", fit_body(), "to see the model beside them")),
        section("Back-test", test, _once_read("test", backtest_body(), "to see what the policy would have earned")),
        section("Forward curve", curve, forward_body()),
    ]
    return html.Div(sections, className="stack")


def _market() -> Component:
    words = [
        html.H3(id="my-market-title"),
        html.Div(id="my-market-problem", className="warning", role="status"),
        html.Ul(id="my-market-notes", className="my-notes"),
    ]
    return html.Div(
        [html.Div(words), exchange_rate_box(), timezone_select()], id="my-market", className="card", hidden=True
    )


def _once_read(name: str, body: list[Component], purpose: str) -> list[Component]:
    waiting = html.P(
        f"Add power and gas prices, or try the sample, {purpose}.", id=f"my-{name}-waiting", className="my-waiting"
    )
    return [waiting, html.Div(body, id=f"my-{name}-body", className="stack", hidden=True)]
