"""The Paper page's figures."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from layouts.charts import Figure, Trace, axis, line, spells
from layouts.paper.catalogue import AXES, Cut
from layouts.paper.claims.evidence import Verdict
from layouts.surfaces.figures import Sheet, map_figure, surface_figure, unit_of
from layouts.surfaces.sheets import Layer, sheets
from layouts.theme import ACCENT, BLUE, GAS, GREY, POWER, translucent
from layouts.wording import number
from solver.arrays import Floats, Integers
from solver.model.scenario import Scenario
from solver.schemes.slices import Variable, plane
from solver.schemes.solution import Solution

SCHEMES = {"fast": ("Stoker's fast scheme", ACCENT), "paper": ("The paper's scheme, corrected", BLUE)}


def panel_figures(solution: Solution, cuts: Sequence[Cut], flat: bool) -> list[Figure]:
    """The value panels share their heights and colours, so that a shift between them shows."""
    drawn = [_sheet(solution, cut, 101 if flat else 41) for cut in cuts]
    values = [sheet.heights for sheet in drawn if sheet.quantity == "value"]
    figures = []
    for sheet in drawn:
        if sheet.quantity == "value":
            sheet = replace(sheet, limits=(float(np.min(values)), float(np.max(values))))
        figure = map_figure(sheet) if flat else surface_figure(sheet)
        figure["data"][0] |= dict(zip(("zmin", "zmax") if flat else ("cmin", "cmax"), sheet.limits, strict=True))
        figures.append(figure)
    return figures


def _sheet(solution: Solution, cut: Cut, points: int) -> Sheet:
    where = plane(solution.scenario, cut.held, cut.position, AXES, points)
    control, value = sheets(where, AXES, Layer(solution, cut.regime))
    return replace(control if cut.quantity == "burn" else value, marker=None)


def price_figure(commodity: Variable, prices: Floats, regimes: Integers) -> Figure:
    days, title = np.arange(len(prices)) / 24, f"{commodity.title()} ({unit_of(commodity, 'USD')})"
    hover = f"Day %{{x:.1f}}<br>{title}: %{{y:.2f}}<extra></extra>"
    colour = POWER if commodity == "power" else GAS
    edges = spells(regimes == 1) / 24
    shade = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below", "line": {"width": 0}}
    layout = {
        "xaxis": axis("Time (days)", range=[0, days[-1]]),
        "yaxis": axis(title, rangemode="tozero"),
        "shapes": [shade | {"x0": x0, "x1": x1, "fillcolor": translucent(GREY, 0.18)} for x0, x1 in edges],
        "showlegend": False,
    }
    return {"data": [line(days, prices, title, colour, line={"width": 1.3}, hovertemplate=hover)], "layout": layout}


def prices_remark(scenario: Scenario, power: Floats, gas: Floats) -> Verdict:
    market = scenario.regimes[0]
    power_peak, gas_peak = (price.level + price.amplitude for price in (market.power, market.gas))
    return Verdict(
        "Real spot prices spike and fall back, and a valuation must allow for that.",
        None,
        f"Simulated prices cannot test this. On this path power reaches {number(power.max())} USD/MWh against a "
        f"daily peak of {number(power_peak)}, and gas {number(gas.max())} USD/MMBtu against {number(gas_peak)}.",
    )


def race_figure(results: Mapping[str, Mapping[str, tuple[float, float]]]) -> Figure:
    """`results` holds seconds and relative error, by scheme and accuracy level."""
    layout = {
        "xaxis": axis("Processor time of one solve (seconds)", type="log", dtick="D2", tickformat="~r"),
        "yaxis": axis("Error in the value (%)", type="log", dtick=1, tickformat="~r"),
        "showlegend": True,
    }
    return {"data": [_race_line(scheme, levels) for scheme, levels in results.items()], "layout": layout}


def _race_line(scheme: str, levels: Mapping[str, tuple[float, float]]) -> Trace:
    seconds, errors = np.reshape(list(levels.values()), (-1, 2)).T
    return line(
        seconds, 100 * errors, *SCHEMES[scheme],
        mode="lines+markers+text", marker={"size": 8}, text=list(levels), textposition="top right", cliponaxis=False,
        hovertemplate="%{text}: off by %{y:.2r}% after %{x:.2r} s<extra></extra>",
    )  # fmt: skip
