"""The value's parts, the distribution of cash, the volumes to hedge and the trigger prices, as charts."""

from typing import Any

import numpy as np

from layouts.charts import Figure, Trace, axis, line, packed
from layouts.dispatch.readings import value_readings
from layouts.dispatch.series import held_to, hour_axis
from layouts.theme import ACCENT, BLUE, GAS, GREEN, GREY, POWER, translucent
from layouts.wording import money, plain
from solver.analysis.outcomes import Simulation
from solver.analysis.triggers import Triggers
from solver.arrays import Floats
from solver.model.scenario import Scenario

_BINS = 48


def makeup_figure(result: Simulation, currency: str) -> Figure:
    """A waterfall, which still reads rightly when a part is negative."""
    value, intrinsic, extrinsic, simulated, foresight = value_readings(result, currency)
    parts, pale = [intrinsic, extrinsic, value, simulated, foresight], translucent(ACCENT, 0.45)
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": [part.label for part in parts],
        "x": [part.value for part in parts],
        "base": [0, intrinsic.value, 0, 0, 0],
        "marker": {"color": [pale, pale, ACCENT, translucent(BLUE, 0.7), translucent(GREY, 0.45)]},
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
        "shapes": [_upright(value.value)],
        "showlegend": False,
    }
    return {"data": [bars, whiskers], "layout": layout}


def cash_figure(result: Simulation, currency: str) -> Figure:
    # A few spikes would squeeze all other paths into one bar.
    low, high = np.quantile(result.cash, [0, 0.995], method="higher").tolist()
    room = max(0.01 * abs(high) - (high - low), 1) / 2
    edges, risk = np.linspace(low - room, high + room, _BINS + 1), result.risk

    def bars(cash: Floats, colour: str) -> Trace:
        return {
            "type": "bar",
            "x": ((edges[:-1] + edges[1:]) / 2).tolist(),
            "y": packed(100 * np.histogram(cash, edges)[0] / result.paths),
            "marker": {"color": colour, "line": {"width": 0}},
            "hovertemplate": f"%{{y:.1f}}% of paths near %{{x:,.3r}} {plain(currency)}<extra></extra>",
        }

    worst, others = np.split(np.sort(result.cash), [result.paths // 20])
    marks = {"P5": (risk.p5, "right"), "P50": (risk.p50, "center"), "P95": (risk.p95, "left")}
    above = {"y": 1, "yref": "paper", "yanchor": "bottom", "showarrow": False}
    layout = {
        "xaxis": axis(f"Discounted cash ({currency})"),
        "yaxis": axis("Share of paths (%)", fixedrange=True),
        "bargap": 0.08,
        "barmode": "stack",
        "showlegend": False,
        "margin": {"t": 22},
        "shapes": [_upright(x) for x, _ in marks.values()],
        "annotations": [
            above | {"text": name, "x": x, "xanchor": side, "hovertext": money(x, 4)}
            for name, (x, side) in marks.items()
            if name == "P50" or abs(x - risk.p50) > 0.03 * (edges[-1] - edges[0])
        ],
    }
    return {"data": [bars(worst, ACCENT), bars(others, translucent(GREEN, 0.6))], "layout": layout}


def volumes_figure(result: Simulation, horizon: int) -> Figure:
    def steps(amounts: Floats, name: str, unit: str, colour: str, row: str) -> Trace:
        look = {"line": {"width": 1.5, "shape": "hv"}, "fill": "tozeroy", "fillcolor": translucent(colour, 0.18)}
        hours, hover = np.arange(horizon + 1), f"%{{y:,.0f}} {unit}"
        return line(hours, held_to(horizon, amounts), name, colour, yaxis=row, hovertemplate=hover, **look)

    traces = [
        steps(result.generation.hourly, "Sell", "MWh", POWER, "y"),
        steps(result.fuel.hourly, "Buy", "MMBtu", GAS, "y2"),
    ]
    layout = {
        "xaxis": hour_axis(horizon) | {"anchor": "y2"},
        "yaxis": axis("Sell (MWh)", domain=[0.54, 1], fixedrange=True, rangemode="nonnegative"),
        "yaxis2": axis("Buy (MMBtu)", domain=[0, 0.46], fixedrange=True, rangemode="nonnegative"),
        "hovermode": "x unified",
        "hoversubplots": "axis",
        "showlegend": False,
    }
    return {"data": traces, "layout": layout}


def trigger_figure(triggers: Triggers, scenario: Scenario) -> Figure:
    heats, start, unit = triggers.temperatures, scenario.start, f"{scenario.currency}/MWh"
    low, high = _trigger_range(triggers, scenario)

    def zone(prices: Floats, edge: float, name: str, colour: str) -> Trace:
        around = np.concatenate([heats, heats[[-1, 0]]]), np.append(prices.clip(low, high), [edge, edge])
        fill = {"fill": "toself", "fillcolor": translucent(colour, 0.16), "hoverinfo": "skip"}
        return line(*around, name, colour, line={"width": 0}, **fill)

    def border(prices: Floats, name: str, colour: str, **style: Any) -> Trace:
        finite, hover = np.where(np.isfinite(prices), prices, np.nan), f"%{{y:,.2f}} {plain(unit)}"
        return line(heats, finite, name, colour, line=style, hovertemplate=hover, showlegend=False)

    now = {"type": "scatter", "mode": "markers", "x": [start.temperature], "y": [start.power_price], "name": "Now"}
    dot = {"size": 10, "color": "#ffffff", "line": {"color": "#111111", "width": 2}}
    traces = [
        zone(triggers.heat_above, high, "Heat", ACCENT),
        zone(triggers.cool_below, low, "Cool", BLUE),
        border(triggers.full_cool_below, "Least fuel below", BLUE, dash="dot", width=1.5),
        border(triggers.cool_below, "Cool below", BLUE),
        border(triggers.heat_above, "Heat above", ACCENT),
        border(triggers.full_heat_above, "Most fuel above", ACCENT, dash="dot", width=1.5),
        now | {"marker": dot, "cliponaxis": False, "hoverinfo": "skip"},
    ]
    layout = {
        "xaxis": axis("Boiler temperature (°C)", range=[heats[0], heats[-1]]),
        "yaxis": axis(f"Power price ({unit})", range=[low, high]),
        "hovermode": "x unified",
        "legend": {"traceorder": "normal"},
    }
    return {"data": traces, "layout": layout}


def _trigger_range(triggers: Triggers, scenario: Scenario) -> tuple[float, float]:
    """Today's price and the running plant's triggers: a cold plant's can lie very far off."""
    running, now = triggers.temperatures >= scenario.plant.generation_temperature, scenario.start.power_price
    prices = np.array([triggers.heat_above, triggers.cool_below, triggers.full_heat_above])[:, running]
    shown = np.append(prices[np.isfinite(prices)], [0, now])
    span = max(np.ptp(shown), 1)
    return float(shown.min() - 0.3 * span), float(shown.max() + 0.15 * span)


def _upright(x: float) -> dict[str, Any]:
    dotted = {"color": GREY, "width": 1, "dash": "dot"}
    return {"type": "line", "x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "paper", "line": dotted}
