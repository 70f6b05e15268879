"""How far to trust a fit: the user's plant, and options by heat rate, on real prices and on fitted paths."""

import numpy as np
from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.charts import Figure, axis, band, line
from layouts.state import Updates
from layouts.theme import GREY, translucent
from layouts.wording import money
from layouts.your_data.fit_figures import MODEL, REAL
from solver.history.fitting import Earnings, Fit
from solver.history.fitting.comparison import HEAT_RATES

_RANGE = "9 paths in 10"
# Per MWh. The logarithmic axis stops here, for a far option may have paid nothing.
_LEAST_SHOWN = 0.01
_LOG_LABELS = {"dtick": 1, "tickformat": ",~r", "hoverformat": ",.2f"}


def trust_cards() -> list[Component]:
    earnings = (
        "With perfect foresight and no outages. Out of sample, a fit to the first two thirds of the window is judged "
        "on the rest."
    )
    options = "The mean of max(power − heat rate × gas, 0). The fit can be trusted where the two lines agree."
    charts = [
        ui.chart_card("my-fit-earnings", "Your plant's earnings", earnings, 240, [ui.csv_button("my-earnings")]),
        ui.chart_card("my-fit-options", "Option value by heat rate", options, 240, [ui.csv_button("my-options")]),
    ]
    return [html.Div(id="my-fit-trust", className="stats"), html.Div(charts, className="columns my-pairs")]


def trust_updates(fit: Fit) -> Updates:
    currency = fit.scenario.currency
    earned = fit.in_sample
    stats = [
        ui.stat("Earned on the real prices", money(earned.real, 3), currency, "Your plant, with perfect foresight"),
        ui.stat("On fitted paths", money(earned.fitted, 3), currency, f"90%: {_range(earned)}"),
        _ratio("Fitted over real, in sample", earned),
        _ratio("Fitted over real, out of sample", fit.out_of_sample),
    ]
    return {
        "my-fit-trust": {"children": stats},
        "my-fit-earnings": {"figure": earnings_figure(fit)},
        "my-fit-options": {"figure": options_figure(fit)},
    }


def _range(earned: Earnings) -> str:
    return f"{money(earned.low, 3)} to {money(earned.high, 3)}"


def _ratio(label: str, earned: Earnings | None) -> Component:
    if earned is None:
        return ui.stat(label, "–", detail="The window is too short to split")
    if earned.ratio is None:
        return ui.stat(label, "–", detail="The plant earned nothing on real prices")
    return ui.stat(label, f"{earned.ratio:,.2f}", "×", f"{earned.first_day} to {earned.last_day}")


def earnings_figure(fit: Fit) -> Figure:
    checks = fit.checks.values()
    rows = {"y": list(fit.checks)}
    hover = {"hovertemplate": "%{x:,.0f}"}
    ranges = {
        "type": "bar",
        "orientation": "h",
        "name": _RANGE,
        "base": [earned.low for earned in checks],
        "x": [earned.high - earned.low for earned in checks],
        "width": 0.36,
        "marker": {"color": translucent(MODEL, 0.22)},
        "text": [_range(earned) for earned in checks],
        "textposition": "none",
        "hoverinfo": "text",
    }
    points = {"type": "scatter", "mode": "markers"} | rows | hover
    fitted = {"name": "Fitted mean", "x": [earned.fitted for earned in checks]}
    fitted_mark = {"color": MODEL, "symbol": "line-ns", "size": 26, "line": {"color": MODEL, "width": 3}}
    real = {"name": "Real", "x": [earned.real for earned in checks], "legendrank": 1}
    data = [
        ranges | rows,
        points | fitted | {"marker": fitted_mark},
        points | real | {"marker": {"color": REAL, "symbol": "diamond", "size": 13}},
    ]
    highest = max(max(earned.high, earned.real, 1) for earned in checks)
    lowest = min(min(earned.low, earned.real, 0) for earned in checks)
    layout = {
        "xaxis": axis(f"Earnings ({fit.scenario.currency})", range=[lowest, 1.05 * highest]),
        "yaxis": {"type": "category", "range": [len(checks) - 0.5, -0.5], "showgrid": False, "ticksuffix": " "},
    }
    return {"data": data, "layout": layout}


def options_figure(fit: Fit) -> Figure:
    comparison = fit.window.comparison
    real = comparison.real.option_values
    fitted = comparison.simulated.option_values
    low, high = comparison.option_range
    floor = max(min(real[-1], fitted[-1]) / 2, _LEAST_SHOWN)
    data = [
        line(HEAT_RATES, real, "Real", REAL, mode="lines+markers", marker={"size": 5}),
        line(HEAT_RATES, fitted, "Fitted mean", MODEL, line={"dash": "dash"}),
        band(HEAT_RATES, np.maximum(low, floor), np.maximum(high, floor), _RANGE, MODEL),
    ]
    heights = np.log10([floor, 1.2 * max(real[0], high[0], 10 * floor)])
    layout = {
        "xaxis": axis("Heat rate (MMBtu/MWh)", range=[HEAT_RATES[0], HEAT_RATES[-1]]),
        "yaxis": axis(f"{fit.scenario.currency}/MWh", type="log", range=heights.tolist(), **_LOG_LABELS),
        "shapes": _plant_mark(fit),
        "hovermode": "x unified",
    }
    return {"data": data, "layout": layout}


def _plant_mark(fit: Fit) -> list[dict[str, object]]:
    """At the heat rate that would cost as much as the plant's fuel, carbon and wear together."""
    gas = fit.window.comparison.real.gas_mean
    if gas <= 0:
        return []
    heat_rate = fit.scenario.plant.break_even_power(gas) / gas
    place = {"type": "line", "x0": heat_rate, "x1": heat_rate, "yref": "paper", "y0": 0, "y1": 1}
    return [
        place
        | {"line": {"color": GREY, "width": 1, "dash": "dot"}, "name": "Your plant, all costs", "showlegend": True}
    ]
