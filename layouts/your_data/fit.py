"""The fit: its window, its estimates, and how the model compares with the real prices."""

import math
from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.state import Updates
from layouts.wording import MINUS, number, whole
from layouts.your_data import fit_figures
from layouts.your_data.parts import day_input, notes, open_link
from solver.history.fitting import Estimate, Fit

_COMPARED = {
    "power_mean": ("Mean power price", "{}/MWh"),
    "power_std": ("Standard deviation of power", "{}/MWh"),
    "negative_share": ("Hours below zero", "%"),
    "gas_mean": ("Mean gas price", "{}/MMBtu"),
    "gas_std": ("Standard deviation of gas", "{}/MMBtu"),
    "spark_spread": ("Margin at full output", "{}/MWh"),
    "positive_spark_spread": ("Margin with losses as 0", "{}/MWh"),
}


def fit_body() -> list[Component]:
    regimes = {"auto": "As the prices show", "1": "One", "2": "Two"}
    controls = [
        day_input("my_from", "From", "First day of the fit"),
        day_input("my_to", "To", "Last day of the fit"),
        ui.labelled("The last", html.Div(id="my-windows", className="button-row")),
        ui.labelled("Regimes", ui.view_segments("my_regimes", "Regimes to fit", regimes)),
    ]
    use = [
        html.Div([html.H3(id="my-fit-name"), html.P(id="my-fit-start", className="hint")]),
        ui.button("Save the scenario", data_download="my-scenario"),
        open_link("my-fit-open", "Value my plant in this market"),
    ]
    paths = "The observed prices, and one path of the model on the same scale. They should look alike, not match."
    charts = [
        ("gas", "Gas", "Three paths of the model, from the first observed price.", "my-prices"),
        ("shape", "Daily shape", "The mean power price in each hour of the day.", "my-shape"),
        (
            "duration",
            "Duration curve",
            "The power price passed in this share of hours. The far tails are cut off.",
            "my-duration",
        ),
    ]
    cards = [
        ui.chart_card(f"my-fit-{name}", title, hint, 220, [ui.csv_button(download)])
        for name, title, hint, download in charts
    ]
    compared = "Over the hours fitted. The margin is the sidebar's plant's."
    doubt = (
        "± is one standard error if the model is true, so the real doubt is larger. "
        "A level leaves out the lift that spikes give."
    )
    results = [
        html.Div(use, className="card my-use"),
        ui.chart_card("my-fit-power", "Power", paths, 320, [ui.csv_button("my-prices")]),
        html.Div([*cards, _table_card("compared", "Observed and simulated", compared)], className="columns my-pairs"),
        _table_card("estimates", "Estimates", doubt),
        ui.card(
            "my-fit-notes",
            "What the prices cannot tell",
            "What was left out, and where a simpler model stands in.",
            [html.Ul(id="my-fit-notes", className="my-notes plain")],
        ),
    ]
    return [
        html.Div(controls, className="toolbar card"),
        ui.panel(
            "my-fit", [html.Div(results, id="my-fit-results", className="stack my-results", hidden=True)], "my-step"
        ),
    ]


def _table_card(name: str, title: str, hint: str) -> Component:
    return ui.card(f"my-{name}", title, hint, [html.Div(id=f"my-{name}")], [ui.csv_button(f"my-{name}")])


def window_buttons(windows: dict[str, tuple[str, str]]) -> list[Component]:
    return [ui.button(label, data_view={"my_from": first, "my_to": last}) for label, (first, last) in windows.items()]


def fit_updates(fit: Fit, name: str, link: str, more_notes: Sequence[str]) -> Updates:
    scenario, comparison = fit.scenario, fit.comparison
    start, currency = scenario.start, scenario.currency
    regimes = ("one regime", "two regimes")[len(scenario.regimes) - 1]
    begins = (
        f"{fit.hours:,} hours, {regimes}. Starts at {fit.start_time[:16].replace('T', ' ')}, from "
        f"{number(start.power_price, 4)} {currency}/MWh and {number(start.gas_price, 4)} {currency}/MMBtu."
    )
    compared = [
        (f"{label} ({unit})", *_alike(max(abs(real), abs(simulated), 1), 3, real, simulated))
        for label, unit, real, simulated in statistics(fit)
    ]
    return {
        "my-fit-results": {"hidden": False},
        "my-fit-name": {"children": name},
        "my-fit-start": {"children": begins},
        "my-fit-open": {"href": link},
        "my-fit-power": {"figure": fit_figures.power_paths(comparison, currency)},
        "my-fit-gas": {"figure": fit_figures.gas_paths(comparison, currency)},
        "my-fit-shape": {"figure": fit_figures.daily_shape(comparison, currency)},
        "my-fit-duration": {"figure": fit_figures.duration_curve(comparison, currency)},
        "my-compared": {"children": ui.table(["", "Observed", "Simulated"], compared, "Observed and simulated prices")},
        "my-estimates": {"children": _estimates(fit)},
        "my-fit-notes": {"children": notes([*fit.notes, *more_notes] or ["Nothing was left out or simplified."])},
    }


def statistics(fit: Fit) -> list[tuple[str, str, float, float]]:
    """The label, the unit, and the real and simulated figures."""
    sides = fit.comparison.real, fit.comparison.simulated
    rows = []
    for key, (label, unit) in _COMPARED.items():
        real, simulated = (getattr(side, key) * (100 if unit == "%" else 1) for side in sides)
        rows.append((label, unit.format(fit.scenario.currency), real, simulated))
    return rows


def _estimates(fit: Fit) -> Component:
    """A row for each parameter, with the regimes side by side."""
    regimes = [regime.name for regime in fit.scenario.regimes]
    found = {(one.label, one.regime): one for one in fit.estimates}
    units = {one.label: one.unit for one in fit.estimates}
    rows = [
        [
            html.Span([label, html.Span(unit, className="my-unit")]),
            *(cell for regime in regimes for cell in _cells(found.get((label, regime)))),
        ]
        for label, unit in units.items()
    ]
    titles = regimes if len(regimes) > 1 else ["Estimate"]
    return ui.table(["Parameter", *(cell for title in titles for cell in (title, "From"))], rows, "Estimates")


def _alike(scale: float, digits: int, *values: float) -> list[str]:
    """All to the decimals that give `scale` this many significant figures."""
    decimals = min(max(digits - 1 - math.floor(math.log10(abs(scale) or 1)), 0), 8)
    return [f"{value:z,.{decimals}f}".replace("-", MINUS) for value in values]


def _cells(estimate: Estimate | None) -> tuple[Component | str, Component | str]:
    if estimate is None:
        return "–", ""
    text = number(estimate.value)
    if estimate.value and 0 < estimate.error < math.inf:
        text = " ± ".join(_alike(estimate.error, 2, estimate.value, estimate.error))
    marks = [] if estimate.identified else [html.Span("not identified", className="assumed")]
    count = html.Span(f"{whole(estimate.count)} {estimate.counted}", className="hint")
    return html.Span([*marks, text]), count
