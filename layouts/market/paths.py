"""Power, gas and the spark spread through time: one path, over the fan or over other paths."""

from dataclasses import astuple, dataclass, replace
from typing import Any, Literal

import numpy as np
from dash.development.base_component import Component
from numpy.typing import NDArray

from layouts.charts import Figure, TimeAxis, Trace, band, line, spells
from layouts.components import stat
from layouts.sweeps import Table
from layouts.theme import GAS, GREEN, GREY, POWER, PURPLE, translucent
from layouts.units import Measure
from layouts.wording import number, percent, plain
from solver.analysis.expected import expected_settlement_prices
from solver.analysis.fans import fan_of
from solver.analysis.market import MarketPaths
from solver.arrays import Floats
from solver.model.calendar import Calendar, Period
from solver.model.scenario import Scenario

Behind = Literal["fan", "paths"]
HEADLINES = ("Mean power price", "Mean gas price", "Mean spark spread")
_OTHER_PATHS = 8
_SHADES = (translucent(GREY, 0.17), translucent(PURPLE, 0.2))
_ROWS = {"y": (0.69, 1), "y2": (0.345, 0.655), "y3": (0, 0.31)}
# Past a long month there is less than a pixel for each hour, so days are drawn.
_MOST_HOURS_DRAWN = 31 * 24 + 1


@dataclass(frozen=True)
class _Series:
    name: str
    unit: str
    colour: str
    # [path, time]
    paths: Floats


@dataclass(frozen=True)
class Prices:
    """A scenario's market paths, and the unit in which gas is shown."""

    scenario: Scenario
    market: MarketPaths
    gas_unit: Measure

    @property
    def count(self) -> int:
        return len(self.market.power)

    @property
    def series(self) -> list[_Series]:
        power_unit = f"{self.scenario.currency}/MWh"
        return [
            _Series("Power", power_unit, POWER, self.market.power),
            _Series("Gas", self.gas_unit.unit, GAS, self.market.gas * self.gas_unit.factor),
            _Series("Spark spread", power_unit, GREEN, self.market.spark_spread),
        ]


def period_choices(scenario: Scenario) -> dict[str, Period]:
    """By view value: the whole horizon and, if that is drawn by the day, each month of it."""
    choices = {"all": Period("All, by the day", 0, scenario.horizon)}
    if scenario.horizon > _MOST_HOURS_DRAWN:
        choices |= {str(index): month for index, month in enumerate(Calendar.of(scenario).periods("month"))}
    return choices


def market_stats(prices: Prices) -> list[Component]:
    """The means are exact. The lines under them come from the paths."""
    power, gas = expected_settlement_prices(prices.scenario)
    means = (power, gas * prices.gas_unit.factor, prices.scenario.plant.spark_spread(power, gas))
    series = prices.series
    ranges = (np.quantile(one.paths, [0.05, 0.95]) for one in series[:2])
    details = [f"90% within {number(low)} to {number(high)}" for low, high in ranges]
    details.append(f"above 0 in {percent(float(np.mean(prices.market.spark_spread > 0)))} of hours")
    return [
        stat(label, number(float(mean.mean())), one.unit, detail)
        for label, mean, one, detail in zip(HEADLINES, means, series, details, strict=True)
    ]


def prices_hint(prices: Prices, path: int, behind: Behind, period: Period) -> str:
    others = "over the middle 50% and 90% of them" if behind == "fan" else f"over the next {_OTHER_PATHS}"
    daily = ", as each day's mean" if period.hours > _MOST_HOURS_DRAWN else ""
    heat_rate = number(prices.scenario.plant.full_load_heat_rate)
    return (
        f"Path {path + 1} of {prices.count}, {others}{daily}. "
        f"The spread is what a MWh earns at full output, burning {heat_rate} MMBtu."
    )


def prices_figure(prices: Prices, path: int, behind: Behind, period: Period) -> Figure:
    time = TimeAxis.of(prices.scenario)
    daily = period.hours > _MOST_HOURS_DRAWN
    days = np.array([day.first for day in time.calendar.periods("day")])
    hours = days if daily else np.arange(period.first, period.end + 1)
    by_day = {"hoverformat": "%a %-d %b %Y"} if daily and time.calendar.dated else {}
    layout: dict[str, Any] = {
        "xaxis": time.layout(period.first, period.end, anchor="y3", **by_day),
        "hovermode": "x unified",
        "hoversubplots": "axis",
        "margin": {"l": 60, "t": 26},
        "showlegend": True,
        "legend": {"itemclick": False, "itemdoubleclick": False, "traceorder": "normal"},
        "shapes": _regime_shades(prices, path, time),
    }
    traces = []
    for (row, domain), series in zip(_ROWS.items(), prices.series, strict=True):
        title = {"text": f"{series.name}<br>({plain(series.unit)})"}
        layout[row.replace("y", "yaxis")] = {"title": title, "domain": domain, "nticks": 6, "tickformat": ",.7~r"}
        if daily:
            shown: Floats = np.add.reduceat(series.paths[:, :-1], days, axis=1) / np.diff(days, append=period.end)
        else:
            shown = series.paths[:, hours]
        drawn = _row(time.at(hours), replace(series, paths=shown), path, behind)
        traces += [trace | {"yaxis": row, "showlegend": False} for trace in drawn]
    return {"data": [*traces, *_key(behind)], "layout": layout}


def _row(times: NDArray[Any], series: _Series, path: int, behind: Behind) -> list[Trace]:
    colour = series.colour
    hover = f"%{{y:,.2f}} {plain(series.unit)}"
    chosen = line(times, series.paths[path], series.name, colour, line={"width": 1.6}, hovertemplate=hover)
    if behind == "paths":
        others = series.paths.take(path + 1 + np.arange(_OTHER_PATHS), axis=0, mode="wrap")
        faint = translucent(colour, 0.25)
        return [*(line(times, one, "", faint, line={"width": 1}, hoverinfo="skip") for one in others), chosen]
    fan = fan_of(series.paths)
    return [
        band(times, fan.p5, fan.p95, "Middle 90%", colour),
        band(times, fan.p25, fan.p75, "Middle 50%", colour),
        line(times, fan.mean, "Mean", GREY, line={"width": 1.2, "dash": "dot"}, hovertemplate=hover),
        chosen,
    ]


def _key(behind: Behind) -> list[Trace]:
    """One grey legend for the three rows."""
    other = ("Mean", "dot", 1.2) if behind == "fan" else ("Other paths", "solid", 0.5)
    return [
        line([np.nan], [np.nan], name, GREY, line={"dash": dash, "width": width}, hoverinfo="skip")
        for name, dash, width in (("This path", "solid", 1.6), other)
    ]


def _regime_shades(prices: Prices, path: int, time: TimeAxis) -> list[dict[str, Any]]:
    """Each regime but the first is shaded."""
    visited = prices.market.regimes[path, :-1]
    return [
        time.shading(spells(visited == index), shade, name=plain(regime.name), showlegend=True)
        for index, (regime, shade) in enumerate(zip(prices.scenario.regimes[1:], _SHADES, strict=False), 1)
    ]


def paths_table(prices: Prices, path: int) -> Table:
    """Every hour, whatever part is on show."""
    scenario = prices.scenario
    columns: dict[str, Any] = dict(Calendar.of(scenario).columns(range(scenario.horizon + 1)))
    columns[f"Regime on path {path + 1}"] = [scenario.regimes[index].name for index in prices.market.regimes[path]]
    kinds = (f"path {path + 1}", "mean", "P5", "P25", "P50", "P75", "P95")
    for series in prices.series:
        for kind, values in zip(kinds, (series.paths[path], *astuple(fan_of(series.paths))), strict=True):
            columns[f"{series.name}, {kind} ({series.unit})"] = [float(f"{value:.6g}") for value in values.tolist()]
    return list(columns), [list(row) for row in zip(*columns.values(), strict=True)]
