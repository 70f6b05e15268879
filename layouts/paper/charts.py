"""The Paper page's figures."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from layouts.charts import Figure, Trace, axis, line, spells
from layouts.surfaces.axes import axes_of
from layouts.surfaces.maps import map_figure
from layouts.surfaces.plant_view import Layer
from layouts.surfaces.scenes import surface_figure
from layouts.surfaces.sheets import Sheet, sheets
from layouts.theme import ACCENT, BLUE, GAS, GREY, POWER, translucent
from solver.arrays import Floats, Integers
from solver.model.scenario import Scenario
from solver.schemes.slices import Variable, plane
from solver.schemes.solution import Solution
from teaching.paper.catalogue import AXES, FigurePanel
from teaching.paper.surface import Surface

SCHEMES = {"fast": ("Stoker's fast scheme", ACCENT), "paper": ("The paper's scheme, corrected", BLUE)}
# Along each side of a panel. Borders are found between the points, so few are needed.
_POINTS = 51


def panel_figure(solution: Solution, panels: Sequence[FigurePanel], shown: FigurePanel, flat: bool) -> Figure:
    """One of a figure's panels. Its value panels share their scale, so that a shift between them shows."""
    sheet = _sheet(solution, shown)
    if shown.quantity == "value":
        values = [Surface(solution, panel).at.value for panel in panels if panel.quantity == "value"]
        every = np.concatenate([sheet.heights, *values], axis=None)
        sheet = replace(sheet, limits=(float(every.min()), float(every.max())))
    return map_figure(sheet) if flat else surface_figure(sheet)


def _sheet(solution: Solution, panel: FigurePanel) -> Sheet:
    where = plane(solution.scenario, panel.held, panel.position, AXES, _POINTS)
    control, value = sheets(where, Layer(solution, panel.regime))
    return replace(control if panel.quantity == "burn" else value, marker=None)


def price_figure(commodity: Variable, prices: Floats, regimes: Integers) -> Figure:
    days = np.arange(len(prices)) / 24
    title = axes_of(Scenario())[commodity].title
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


def convergence_figure(results: Mapping[str, Mapping[str, tuple[float, float]]]) -> Figure:
    """`results` holds seconds and relative error, by scheme and accuracy level."""
    layout = {
        "xaxis": axis("Processor time of one solve (seconds)", type="log", dtick="D2", tickformat="~r"),
        "yaxis": axis("Error in the value (%)", type="log", dtick=1, tickformat="~r"),
        "showlegend": True,
        # For the label of the last point.
        "margin": {"r": 48},
    }
    return {"data": [_convergence_line(scheme, levels) for scheme, levels in results.items()], "layout": layout}


def _convergence_line(scheme: str, levels: Mapping[str, tuple[float, float]]) -> Trace:
    seconds, errors = np.reshape(list(levels.values()), (-1, 2)).T
    return line(
        seconds, 100 * errors, *SCHEMES[scheme],
        mode="lines+markers+text", marker={"size": 8}, text=list(levels), textposition="top right", cliponaxis=False,
        hovertemplate="%{text}: off by %{y:.2r}% after %{x:.2r} s<extra></extra>",
    )  # fmt: skip
