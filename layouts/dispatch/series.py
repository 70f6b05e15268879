"""Hour by hour: one path, or fans over all of them, as a stack of charts on one time axis."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from layouts.charts import Figure, Trace, axis, band, line, packed, spells
from layouts.theme import GAS, GREEN, GREY, POWER, PURPLE, translucent
from layouts.wording import plain
from solver.analysis.outcomes import Simulation
from solver.arrays import Floats, Integers
from solver.model.scenario import Scenario

# The share of each row that its title takes.
_TITLE_ROOM = 0.24
_REGIME_SHADES = (translucent(GREY, 0.16), translucent(PURPLE, 0.16))


@dataclass(frozen=True)
class Series:
    # Its name in `Samples` and `Fans`.
    key: str
    name: str
    unit: str
    colour: str
    format: str
    range_mode: str = "tozero"

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit})"


def hourly_series(currency: str) -> list[Series]:
    return [
        Series("power", "Power price", f"{currency}/MWh", POWER, ",.2f", "normal"),
        Series("gas", "Gas price", f"{currency}/MMBtu", GAS, ",.2f", "normal"),
        Series("fuel", "Fuel", "MMBtu/h", GAS, ",.0f"),
        Series("temperature", "Boiler", "°C", GREY, ",.0f"),
        Series("output", "Output", "MW", POWER, ",.0f"),
        Series("cash", "Cash so far", currency, GREEN, ",.0f"),
    ]


def hour_axis(horizon: int) -> dict[str, Any]:
    """Ticks fall on whole days, or on parts of one."""
    step = next(step for step in (1, 3, 6, 12, 24, 48, 96) if horizon <= 9 * step)
    return axis("Time (hours)", range=[0, horizon], dtick=step, zeroline=False, hoverformat="d")


def held_to(horizon: int, values: Floats) -> Floats:
    """An hour's mean is drawn up to that hour's end, so the last one needs a point at the horizon."""
    return np.append(values, values[-1])[: horizon + 1]


def path_figure(result: Simulation, scenario: Scenario, path: int) -> Figure:
    horizon = scenario.horizon

    def draw(series: Series) -> list[Trace]:
        values = getattr(result.samples, series.key)[path]
        style = {"width": 1.5, "shape": "hv" if len(values) == horizon else "linear"}
        hover = f"%{{y:{series.format}}} {plain(series.unit)}"
        hours, heights = np.arange(horizon + 1), held_to(horizon, values)
        return [line(hours, heights, series.name, series.colour, line=style, hovertemplate=hover)]

    return _stack(scenario, draw, _regime_shades(result.samples.regimes[path], scenario))


def fans_figure(result: Simulation, scenario: Scenario) -> Figure:
    hours = np.arange(scenario.horizon + 1)

    def draw(series: Series) -> list[Trace]:
        fan = getattr(result.fans, series.key)
        mean, p5, p25, p75, p95 = (
            held_to(scenario.horizon, values) for values in (fan.mean, fan.p5, fan.p25, fan.p75, fan.p95)
        )
        middle, low, high = (f"%{{{name}:{series.format}}}" for name in ("y", "customdata[0]", "customdata[1]"))
        hover = {
            "hovertemplate": f"{middle} {plain(series.unit)} ({low} to {high})",
            "customdata": packed(np.stack([p5, p95], axis=1)),
        }
        return [
            band(hours, p5, p95, "P5 to P95", series.colour),
            band(hours, p25, p75, "P25 to P75", series.colour),
            line(hours, mean, series.name, series.colour, line={"width": 1.5}, **hover),
        ]

    return _stack(scenario, draw, [])


def _stack(scenario: Scenario, draw: Callable[[Series], list[Trace]], shapes: list[dict[str, Any]]) -> Figure:
    rows = hourly_series(scenario.currency)
    traces: list[Trace] = []
    layout: dict[str, Any] = {
        "xaxis": hour_axis(scenario.horizon) | {"anchor": f"y{len(rows)}"},
        "annotations": [],
        "shapes": shapes,
        "hovermode": "x unified",
        "hoversubplots": "axis",
        "showlegend": bool(shapes),
        "legend": {"x": 1, "xanchor": "right", "y": 1 - _TITLE_ROOM / len(rows), "itemclick": False},
        # Fixed, so that the axes stay put from one path to the next.
        "margin": {"l": 46, "t": 6},
    }
    for index, series in enumerate(rows):
        suffix = str(index + 1) if index else ""
        bottom, top = 1 - (index + 1) / len(rows), 1 - (index + _TITLE_ROOM) / len(rows)
        layout[f"yaxis{suffix}"] = {
            "domain": [bottom, top],
            "nticks": 4,
            "fixedrange": True,
            "rangemode": series.range_mode,
        }
        title = {"text": plain(series.title), "x": 0, "y": top, "xanchor": "left", "yanchor": "bottom"}
        layout["annotations"].append(title | {"xref": "paper", "yref": "paper", "showarrow": False})
        traces += [trace | {"yaxis": f"y{suffix}", "showlegend": False} for trace in draw(series)]
    return {"data": traces, "layout": layout}


def _regime_shades(regimes: Integers, scenario: Scenario) -> list[dict[str, Any]]:
    """One outline for each regime but the first: a shape for every spell would be slow to draw."""
    top, shapes = 1 - _TITLE_ROOM / len(hourly_series("")), []
    for index, (regime, shade) in enumerate(zip(scenario.regimes[1:], _REGIME_SHADES, strict=False), 1):
        edges = spells(regimes[:-1] == index)
        if len(edges):
            outline = "".join(f"M{start},0L{start},{top}L{end},{top}L{end},0Z" for start, end in edges)
            look = {"fillcolor": shade, "line": {"width": 0}, "layer": "below", "showlegend": True}
            shapes.append({"type": "path", "path": outline, "yref": "paper", "name": plain(regime.name)} | look)
    return shapes
