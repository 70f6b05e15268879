"""Over time: one path, fans over all of them, and the volumes to hedge, each as charts stacked on one axis."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from layouts.charts import Figure, TimeAxis, Trace, band, line, packed, spells
from layouts.state import Study
from layouts.theme import ACCENT, GAS, GREEN, GREY, POWER, PURPLE, translucent
from layouts.units import fuel_rate, gas_price
from layouts.wording import plain
from solver.analysis.outcomes import Simulation
from solver.analysis.periods import hedge_rates
from solver.analysis.simulation import LONG_HORIZON
from solver.arrays import Floats, Integers
from solver.model.calendar import Period

# The share of each row that its title takes.
_TITLE_ROOM = 0.22
_REGIME_SHADES = (translucent(GREY, 0.16), translucent(PURPLE, 0.16))
_OUTAGE_SHADE = translucent(ACCENT, 0.2)
_LINE_WIDTH = 1.5


@dataclass(frozen=True)
class Series:
    # Its name in `Samples` and `Fans`.
    key: str
    name: str
    unit: str
    colour: str
    # What the simulation's numbers are multiplied by to be in `unit`.
    factor: float = 1.0
    format: str = ",.0f"
    range_mode: str = "tozero"
    # At full load. One path's axis reaches this far, so that an idle plant is drawn to scale.
    reach: float | None = None

    @property
    def hover(self) -> str:
        return f"%{{y:{self.format}}} {plain(self.unit)}"


def hourly_series(study: Study) -> list[Series]:
    currency = study.scenario.currency
    plant = study.scenario.plant
    state = plant.state_axis
    price = gas_price(currency, study.gas_unit)
    fuel = fuel_rate(study.gas_unit)
    return [
        Series("power", "Power price", f"{currency}/MWh", POWER, format=",.2f", range_mode="normal"),
        Series("gas", "Gas price", price.unit, GAS, price.factor, format=",.2f", range_mode="normal"),
        Series(
            "fuel",
            "Fuel",
            fuel.unit,
            GAS,
            fuel.factor,
            reach=fuel.factor * plant.full_load_heat_rate * plant.max_output,
        ),
        # A count of hours on or off says no more than the output does.
        *([] if state.whole else [Series("state", state.label, state.unit, GREY)]),
        Series("output", "Output", "MW", POWER, reach=plant.max_output),
        Series("cash", "Cash so far", currency, GREEN),
    ]


@dataclass(frozen=True)
class Window:
    """The hours on show. More than a month of them is drawn a day to a point."""

    time: TimeAxis
    period: Period

    @property
    def daily(self) -> bool:
        return self.period.hours > LONG_HORIZON

    @cached_property
    def hours(self) -> Integers:
        """Where each point begins, and where the last ends."""
        if not self.daily:
            return np.arange(self.period.first, self.period.end + 1)
        return np.array([day.first for day in self.time.calendar.periods("day")] + [self.period.end])

    @cached_property
    def x(self) -> np.ndarray:
        return self.time.at(self.hours)

    def heights(self, series: Series, values: Floats) -> Floats:
        """From a value for each hour. A mean is drawn up to the end of its time, so the last one is repeated."""
        if self.daily and series.key != "cash":
            means = np.add.reduceat(values[: self.period.end], self.hours[:-1]) / np.diff(self.hours)
            return series.factor * np.append(means, means[-1])
        return series.factor * values.take(self.hours, mode="clip")

    def line(self, series: Series, values: Floats, **options: Any) -> Trace:
        held = not self.daily and len(values) == self.time.calendar.horizon
        style = {"width": _LINE_WIDTH, "shape": "hv" if held else "linear"} | options.pop("line", {})
        options = {"hovertemplate": series.hover} | options
        return line(self.x, self.heights(series, values), series.name, series.colour, line=style, **options)


def path_figure(result: Simulation, study: Study, window: Window, path: int) -> Figure:
    samples = result.samples
    rows = [(series, [window.line(series, getattr(samples, series.key)[path])]) for series in hourly_series(study)]
    shaded = [
        (regime.name, samples.regimes[path, :-1] == index, shade)
        for index, (regime, shade) in enumerate(zip(study.scenario.regimes[1:], _REGIME_SHADES, strict=False), 1)
    ]
    shapes = [
        window.time.shading(spells(during), shade, name=plain(name), showlegend=True)
        for name, during, shade in [*shaded, ("Broken", samples.broken[path], _OUTAGE_SHADE)]
        if during[window.period.first : window.period.end].any()
    ]
    return _stack(window, rows, shapes, to_full_load=True)


def fans_figure(result: Simulation, study: Study, window: Window) -> Figure:
    def traces(series: Series) -> list[Trace]:
        fan = getattr(result.fans, series.key)
        p5, p25, p75, p95 = (window.heights(series, values) for values in (fan.p5, fan.p25, fan.p75, fan.p95))
        low, high = (f"%{{customdata[{index}]:{series.format}}}" for index in range(2))
        hover = {"hovertemplate": f"{series.hover} ({low} to {high})", "customdata": packed(np.stack([p5, p95], 1))}
        return [
            band(window.x, p5, p95, "P5 to P95", series.colour),
            band(window.x, p25, p75, "P25 to P75", series.colour),
            window.line(series, fan.mean, **hover),
        ]

    return _stack(window, [(series, traces(series)) for series in hourly_series(study)], [])


def volumes_figure(result: Simulation, study: Study, window: Window) -> Figure:
    series = {one.key: one for one in hourly_series(study)}
    sold, bought = hedge_rates(result.periods, window.time.calendar)

    def row(one: Series, expected: Floats, hedge: Floats) -> tuple[Series, list[Trace]]:
        area = {"line": {"width": 0}, "fill": "tozeroy", "fillcolor": translucent(one.colour, 0.25)}
        return one, [window.line(one, expected, **area), window.line(one, hedge) | {"name": "Hedge"}]

    rows = [row(series["output"], result.generation.hourly, sold), row(series["fuel"], result.fuel.hourly, bought)]
    return _stack(window, rows, [])


def _stack(
    window: Window, rows: list[tuple[Series, list[Trace]]], shapes: list[dict[str, Any]], to_full_load: bool = False
) -> Figure:
    count = len(rows)
    traces: list[Trace] = []
    layout: dict[str, Any] = {
        "xaxis": window.time.layout(window.period.first, window.period.end, anchor=f"y{count}"),
        "annotations": [],
        "shapes": shapes,
        "hovermode": "x unified",
        "hoversubplots": "axis",
        "showlegend": bool(shapes),
        "legend": {"x": 1, "xanchor": "right", "y": 1, "itemclick": False},
        # Fixed, so that the axes stay put from one path to the next.
        "margin": {"l": 46, "t": 22 if count > 2 else 6},
    }
    for index, (series, drawn) in enumerate(rows):
        suffix = str(index + 1) if index else ""
        bottom = 1 - (index + 1) / count
        top = 1 - (index + _TITLE_ROOM) / count
        layout[f"yaxis{suffix}"] = {
            "domain": [bottom, top],
            "nticks": 4,
            "fixedrange": True,
            "rangemode": series.range_mode,
            "autorangeoptions": {"include": series.reach} if to_full_load and series.reach else {},
        }
        averaged = ", daily mean" if window.daily and series.key != "cash" else ""
        title = {"text": plain(f"{series.name}{averaged} ({series.unit})"), "showarrow": False}
        place = {"x": 0, "y": top, "xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom"}
        layout["annotations"].append(title | place)
        traces += [trace | {"yaxis": f"y{suffix}", "showlegend": False} for trace in drawn]
    return {"data": traces, "layout": layout}
