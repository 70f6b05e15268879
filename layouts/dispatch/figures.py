"""The value's parts and the distribution of cash, as charts."""

from typing import Any

import numpy as np

from layouts.charts import Figure, Trace, axis, packed
from layouts.dispatch.readings import value_readings
from layouts.theme import ACCENT, BLUE, GREY, translucent
from layouts.wording import percent, plain
from solver.analysis.outcomes import Simulation
from solver.arrays import Floats

# Solid tints of the accent: translucent ones turn brown in the dark theme.
_INTRINSIC = "#ef8b55"
_EXTRINSIC = "#f7c5aa"
# Fewer paths get fewer bars.
_MOST_BINS = 60
_PATHS_PER_BIN = 12
# A few spikes would squeeze all other paths into one bar, so the chart runs between these quantiles.
_ON_CHART = (0.005, 0.97)


def period_figure(result: Simulation, currency: str) -> Figure:
    labels = [row.period.label for row in result.periods]

    def bars(name: str, amounts: list[float], colour: str) -> Trace:
        hover = f"%{{y:,.4r}} {plain(currency)}"
        return {
            "type": "bar",
            "name": name,
            "x": labels,
            "y": amounts,
            "marker": {"color": colour},
            "hovertemplate": hover,
        }

    traces = [
        bars("Intrinsic", [row.intrinsic for row in result.periods], _INTRINSIC),
        bars("Extrinsic", [row.extrinsic for row in result.periods], _EXTRINSIC),
    ]
    layout = {
        "xaxis": {"type": "category", "fixedrange": True, "tickangle": 0, "nticks": 6},
        "yaxis": axis(f"Value ({currency})", fixedrange=True),
        "barmode": "relative",
        "bargap": 0.3,
        "hovermode": "x unified",
        "legend": {"traceorder": "normal"},
    }
    return {"data": traces, "layout": layout}


def makeup_figure(result: Simulation, currency: str) -> Figure:
    """A waterfall, which still reads rightly when a part is negative."""
    value, intrinsic, extrinsic, simulated, foresight = value_readings(result, currency)
    parts = [intrinsic, extrinsic, value, simulated, foresight]
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": [part.label for part in parts],
        "x": [part.value for part in parts],
        "base": [0, intrinsic.value, 0, 0, 0],
        "marker": {"color": [_INTRINSIC, _EXTRINSIC, ACCENT, translucent(BLUE, 0.7), translucent(GREY, 0.45)]},
        "hovertext": [plain(f"{part.label}: {part.shown} {currency}") for part in parts],
        "hoverinfo": "text",
    }
    errors = [3 * result.policy.stderr, 3 * result.foresight.stderr]
    whiskers = {
        "type": "scatter",
        "mode": "none",
        "y": [simulated.label, foresight.label],
        "x": [simulated.value, foresight.value],
        "error_x": {"array": errors, "color": GREY, "thickness": 1.5},
        "hoverinfo": "skip",
    }
    layout = {
        "xaxis": axis(f"Discounted cash ({currency})"),
        "yaxis": {"autorange": "reversed", "ticksuffix": " ", "fixedrange": True},
        "bargap": 0.35,
        "shapes": [_upright(result.value, GREY)],
        "showlegend": False,
    }
    return {"data": [bars, whiskers], "layout": layout}


def cash_figure(result: Simulation, currency: str) -> Figure:
    ends = np.quantile([result.cash, result.hedged_cash], _ON_CHART, axis=1, method="nearest")
    low = float(ends.min())
    high = float(ends.max())
    # Certain cash still needs an axis of some width.
    room = max(0.01 * abs(high) - (high - low), 1) / 2
    edges = np.linspace(low - room, high + room, min(result.paths // _PATHS_PER_BIN + 2, _MOST_BINS) + 1)

    def bars(name: str, cash: Floats, colour: str) -> Trace:
        return {
            "type": "bar",
            "name": name,
            "x": ((edges[:-1] + edges[1:]) / 2).tolist(),
            "y": packed(100 * np.histogram(cash, edges)[0] / result.paths),
            "marker": {"color": translucent(colour, 0.55), "line": {"width": 0}},
            "hovertemplate": f"%{{y:.1f}}% of paths near %{{x:,.3r}} {plain(currency)}",
        }

    beyond = max(float((cash > edges[-1]).mean()) for cash in (result.cash, result.hedged_cash))
    corner = {"x": 1, "y": 1, "xref": "paper", "yref": "paper", "xanchor": "right", "yanchor": "top"}
    note = {"text": f"Up to {percent(beyond)} lie further right", "showarrow": False, "font": {"color": GREY}} | corner
    layout = {
        "xaxis": axis(f"Discounted cash ({currency})"),
        "yaxis": axis("Share of paths (%)", fixedrange=True),
        "annotations": [note] if beyond else [],
        "bargap": 0.06,
        "barmode": "overlay",
        "shapes": [_upright(result.risk.p5, BLUE), _upright(result.hedged_risk.p5, ACCENT)],
    }
    return {"data": [bars("Unhedged", result.cash, BLUE), bars("Hedged", result.hedged_cash, ACCENT)], "layout": layout}


def _upright(x: float, colour: str) -> dict[str, Any]:
    dotted = {"color": colour, "width": 1.5, "dash": "dot"}
    return {"type": "line", "x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "paper", "line": dotted}
