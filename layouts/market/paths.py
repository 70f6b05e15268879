"""Power, gas and the spark spread through time: one path, over the fan or over other paths."""

from dataclasses import astuple, dataclass
from typing import Any, Literal

import numpy as np
from dash.development.base_component import Component

from layouts.charts import Figure, Trace, axis, band, line, spells
from layouts.components import stat
from layouts.sweeps import Table
from layouts.theme import GAS, GREEN, GREY, POWER, PURPLE, translucent
from layouts.wording import number, percent, plain
from solver.analysis.expected import expected_prices
from solver.analysis.fans import Fan
from solver.analysis.market import MarketPaths, spark_spread
from solver.arrays import Floats, Integers
from solver.model.scenario import Scenario

Behind = Literal["fan", "paths"]
HEADLINES = ("Mean power price", "Mean gas price", "Mean spark spread")
_OTHER_PATHS = 8
_SHADES = (translucent(GREY, 0.17), translucent(PURPLE, 0.2))
_ROWS = {"y": (0.69, 1), "y2": (0.345, 0.655), "y3": (0, 0.31)}


@dataclass(frozen=True)
class _Series:
    name: str
    unit: str
    colour: str
    paths: Floats
    fan: Fan


def _series(market: MarketPaths, currency: str) -> list[_Series]:
    return [
        _Series("Power", f"{currency}/MWh", POWER, market.power, market.power_fan),
        _Series("Gas", f"{currency}/MMBtu", GAS, market.gas, market.gas_fan),
        _Series("Spark spread", f"{currency}/MWh", GREEN, market.spark_spread, market.spark_spread_fan),
    ]


def market_stats(market: MarketPaths, scenario: Scenario) -> list[Component]:
    """The means are exact. The lines under them come from the paths."""
    power, gas = expected_prices(scenario)
    means = (power, gas, spark_spread(scenario.plant, power, gas))
    series = _series(market, scenario.currency)
    ranges = (np.quantile(one.paths, [0.05, 0.95]) for one in series[:2])
    details = [f"90% within {number(low)} to {number(high)}" for low, high in ranges]
    details.append(f"above 0 in {percent(float(np.mean(market.spark_spread > 0)))} of hours")
    return [
        stat(label, number(float(mean.mean())), one.unit, detail)
        for label, mean, one, detail in zip(HEADLINES, means, series, details, strict=True)
    ]


def prices_hint(market: MarketPaths, path: int, behind: Behind) -> str:
    others = "over the middle 50% and 90% of them" if behind == "fan" else f"over the next {_OTHER_PATHS}"
    return (
        f"Path {path + 1} of {len(market.power)}, {others}. "
        f"The spread is what a MWh earns at full output, burning {number(market.heat_rate)} MMBtu."
    )


def prices_figure(market: MarketPaths, scenario: Scenario, path: int, behind: Behind) -> Figure:
    horizon = scenario.horizon
    step = 24 * (horizon // 240 + 1) if horizon > 48 else 6 if horizon > 12 else 1
    layout: dict[str, Any] = {
        "xaxis": axis("Time (hours)", anchor="y3", range=[0, horizon], dtick=step, zeroline=False),
        "hovermode": "x unified",
        "hoversubplots": "axis",
        "margin": {"l": 60, "t": 26},
        "showlegend": True,
        "legend": {"itemclick": False, "itemdoubleclick": False, "traceorder": "normal"},
        "shapes": _regime_shades(market.regimes[path], scenario),
    }
    traces = []
    for (row, domain), series in zip(_ROWS.items(), _series(market, scenario.currency), strict=True):
        title = {"text": f"{series.name}<br>({plain(series.unit)})"}
        layout[row.replace("y", "yaxis")] = {"title": title, "domain": domain, "nticks": 6, "tickformat": ",.7~r"}
        traces += [trace | {"yaxis": row, "showlegend": False} for trace in _row(series, path, behind)]
    return {"data": [*traces, *_key(behind)], "layout": layout}


def _row(series: _Series, path: int, behind: Behind) -> list[Trace]:
    hours, fan, colour = np.arange(series.paths.shape[1]), series.fan, series.colour
    hover = f"%{{y:,.2f}} {plain(series.unit)}"
    chosen = line(hours, series.paths[path], series.name, colour, line={"width": 1.6}, hovertemplate=hover)
    if behind == "paths":
        others = series.paths.take(path + 1 + np.arange(_OTHER_PATHS), axis=0, mode="wrap")
        faint = translucent(colour, 0.25)
        return [*(line(hours, one, "", faint, line={"width": 1}, hoverinfo="skip") for one in others), chosen]
    dotted = {"width": 1.2, "dash": "dot"}
    return [
        band(hours, fan.p5, fan.p95, "Middle 90%", colour),
        band(hours, fan.p25, fan.p75, "Middle 50%", colour),
        line(hours, fan.mean, "Mean", GREY, line=dotted, hovertemplate=hover),
        chosen,
    ]


def _key(behind: Behind) -> list[Trace]:
    """One grey legend for the three rows."""
    other = ("Mean", "dot", 1.2) if behind == "fan" else ("Other paths", "solid", 0.5)
    return [
        line([np.nan], [np.nan], name, GREY, line={"dash": dash, "width": width}, hoverinfo="skip")
        for name, dash, width in (("This path", "solid", 1.6), other)
    ]


def _regime_shades(regimes: Integers, scenario: Scenario) -> list[dict[str, Any]]:
    """One shape for all the spells of each regime but the first: a shape for each spell is slow to draw."""
    shapes = []
    for index, (regime, shade) in enumerate(zip(scenario.regimes[1:], _SHADES, strict=False), 1):
        edges = spells(regimes[:-1] == index)
        outline = "".join(f"M{start},0V1H{end}V0Z" for start, end in edges)
        placed = {"type": "path", "path": outline or "M0,0Z", "xref": "x", "yref": "paper", "layer": "below"}
        style = {"fillcolor": shade, "line": {"width": 0}}
        shapes.append(placed | style | {"name": plain(regime.name), "showlegend": True})
    return shapes


def paths_table(market: MarketPaths, scenario: Scenario, path: int) -> Table:
    header, columns = ["Time (hours)", f"Regime on path {path + 1}"], []
    for series in _series(market, scenario.currency):
        kinds = (f"path {path + 1}", "mean", "P5", "P25", "P50", "P75", "P95")
        header += [f"{series.name}, {kind} ({series.unit})" for kind in kinds]
        columns += [series.paths[path], *astuple(series.fan)]
    return header, [
        [hour, scenario.regimes[regime].name, *(float(f"{price:.6g}") for price in prices)]
        for hour, (regime, *prices) in enumerate(zip(market.regimes[path], *columns, strict=True))
    ]
