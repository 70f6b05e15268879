"""The fit's two tables: what was estimated, and figures of the real prices beside the model's."""

import math

from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.wording import MINUS, number
from solver.history.fitting import Estimate, Fit

_COMPARED = {
    "power_mean": ("Mean power price", "{}/MWh"),
    "power_std": ("Standard deviation of power", "{}/MWh"),
    "negative_share": ("Hours below zero", "%"),
    "gas_mean": ("Mean gas price", "{}/MMBtu"),
    "gas_std": ("Standard deviation of gas", "{}/MMBtu"),
}
_MOST_DECIMALS = 8


def statistics(fit: Fit) -> list[tuple[str, str, float, float]]:
    """The label, the unit, and the real and simulated figures."""
    comparison = fit.window.comparison
    rows = []
    for key, (label, unit) in _COMPARED.items():
        factor = 100 if unit == "%" else 1
        real, simulated = (factor * getattr(side, key) for side in (comparison.real, comparison.simulated))
        rows.append((label, unit.format(fit.scenario.currency), real, simulated))
    return rows


def statistics_table(fit: Fit) -> Component:
    rows = [
        (f"{label} ({unit})", *_alike(max(abs(real), abs(simulated), 1), 3, real, simulated))
        for label, unit, real, simulated in statistics(fit)
    ]
    return ui.table(["", "Observed", "Simulated"], rows, "Observed and simulated prices")


def estimates_table(fit: Fit) -> Component:
    """A row for each parameter, with the regimes side by side. What they share stands in each."""
    regimes = [regime.name for regime in fit.scenario.regimes]
    estimates = fit.window.estimates
    found = {(one.label, regime): one for one in estimates for regime in regimes if one.regime in ("", regime)}
    units = {one.label: one.unit for one in estimates}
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
    decimals = min(max(digits - 1 - math.floor(math.log10(abs(scale) or 1)), 0), _MOST_DECIMALS)
    return [f"{value:z,.{decimals}f}".replace("-", MINUS) for value in values]


def _cells(estimate: Estimate | None) -> tuple[Component | str, Component | str]:
    if estimate is None:
        return "–", ""
    text = number(estimate.value)
    if estimate.value and estimate.error:
        text = " ± ".join(_alike(min(estimate.error, abs(estimate.value)), 2, estimate.value, estimate.error))
    marks = [] if estimate.identified else [html.Span("not identified", className="assumed")]
    return html.Span([*marks, text]), html.Span(estimate.evidence, className="hint")
