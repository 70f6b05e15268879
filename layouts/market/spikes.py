"""One regime's spikes: a scatter of their sizes with its margins, and the rate of each kind."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from layouts.charts import Figure, Trace, axis, packed
from layouts.components import table
from layouts.sidebar.fields import CHOICES
from layouts.sidebar.stops import round_step
from layouts.sweeps import Table, message_figure
from layouts.theme import GAS, POWER, PURPLE, translucent
from layouts.units import Measure
from layouts.wording import number, plain
from solver.analysis.market import SpikeSample, beyond_the_paper
from solver.arrays import Floats
from solver.model.catalogue import catalogue
from solver.model.prices import Price, Regime
from solver.model.scenario import Scenario
from solver.parameter import declared

_COLOURS = {"Both": PURPLE, "Power only": POWER, "Gas only": GAS}
_BINS = 28
# On each axis sizes run from 0 to 1, and spikes that miss that price lie in a strip below 0.
_STRIP = -0.09
_STRIP_WIDTH = 0.08
_MOST_DECADES = 5
_LABEL = {"xref": "paper", "yref": "paper", "xanchor": "center", "yanchor": "middle", "showarrow": False}
_MARGIN_LABEL = _LABEL | {"text": "Spikes<br>per hour", "x": 0.92, "y": 0.92, "font": {"size": 11}}
_APART_LABEL = _LABEL | {"text": "The two prices<br>never spike together.", "x": 0.46, "y": 0.46}


@dataclass(frozen=True)
class _Scale:
    """A logarithmic axis. It depends on the size law alone, so that it holds still while the copula changes."""

    least: float
    most: float
    # From the scenario's unit to the one shown.
    factor: float

    @classmethod
    def of(cls, price: Price, factor: float = 1.0) -> "_Scale":
        most, least = price.jump_size.exceeded_by(np.array([0.0005, 0.9995])) * [1.05, 0.95]
        return cls(max(least, most / 10**_MOST_DECADES), most, factor)

    def place(self, size: Floats) -> Floats:
        return np.log(np.clip(size, self.least, self.most) / self.least) / math.log(self.most / self.least)

    def scattered(self, size: Floats) -> Floats:
        # Steps of the golden ratio fill the strip evenly.
        spread = np.arange(len(size)) * 0.618 % 1 - 0.5
        return np.where(size > 0, self.place(size), _STRIP + _STRIP_WIDTH * spread)

    def ticks(self) -> list[float]:
        """Round sizes in the unit shown."""
        least = self.least * self.factor
        most = self.most * self.factor
        decades = math.log10(most / least)
        if decades < 0.9:
            step = round_step(most - least, 6)
            return (step * np.arange(math.ceil(least / step), most / step)).tolist()
        mantissas = (1,) if decades > 3.2 else (1, 3) if decades > 2 else (1, 2, 5)
        rounds = (mantissa * 10.0**power for power in range(-12, 12) for mantissa in mantissas)
        return [size for size in rounds if least <= size <= most]

    def axis(self, title: str) -> dict[str, Any]:
        ticks = self.ticks()
        labels = {
            "tickvals": [_STRIP, *self.place(np.array(ticks) / self.factor)],
            "ticktext": ["none", *map(number, ticks)],
        }
        return axis(title, range=[_STRIP - 0.06, 1.02], domain=[0, 0.82], zeroline=False, **labels)


def _kinds(sample: SpikeSample) -> dict[str, Any]:
    power = sample.power > 0
    gas = sample.gas > 0
    return dict(zip(_COLOURS, (power & gas, power & ~gas, gas & ~power), strict=True))


def _rates(sample: SpikeSample) -> dict[str, float]:
    return dict(zip(_COLOURS, (sample.common_rate, sample.power_only_rate, sample.gas_only_rate), strict=True))


def scatter_figure(dots: SpikeSample, many: SpikeSample, regime: Regime, currency: str, gas: Measure) -> Figure:
    """The margins come from `many`, a larger sample than there is room to draw."""
    if not len(dots.power):
        return message_figure("Neither price spikes in this regime.<br>Raise a spike rate under Power or Gas.")
    across = _Scale.of(regime.power)
    up = _Scale.of(regime.gas, gas.factor)
    titles = f"Power spike ({currency}/MWh, log scale)", f"Gas spike ({gas.unit}, log scale)"
    if not regime.gas.jump_rate:
        return _sizes_figure(many, many.power, across, titles[0])
    if not regime.power.jump_rate:
        return _sizes_figure(many, many.gas, up, titles[1])
    x = across.scattered(dots.power)
    y = up.scattered(dots.gas)
    hover = f"Power +%{{customdata[0]:,.3~r}} {plain(currency)}/MWh<br>Gas +%{{customdata[1]:,.3~r}} {plain(gas.unit)}"
    traces: list[Trace] = [
        {
            "type": "scatter",
            "mode": "markers",
            "name": kind,
            "x": packed(x[chosen]),
            "y": packed(y[chosen]),
            "customdata": packed(np.column_stack([dots.power, dots.gas * gas.factor])[chosen]),
            "marker": {"color": translucent(_COLOURS[kind], 0.6), "size": 4},
            "hovertemplate": f"{hover}<extra></extra>",
        }
        for kind, chosen in _kinds(dots).items()
        if chosen.any()
    ]
    traces += [bars | {"yaxis": "y2"} for bars in _margin(many, many.power, across, "x", "y")]
    traces += [bars | {"xaxis": "x2", "orientation": "h"} for bars in _margin(many, many.gas, up, "y", "x")]
    margin = {"domain": [0.84, 1], "visible": False, "fixedrange": True}
    layout = {
        "xaxis": across.axis(titles[0]),
        "yaxis": up.axis(titles[1]),
        "xaxis2": margin | {"anchor": "y"},
        "yaxis2": margin | {"anchor": "x"},
        "annotations": [_MARGIN_LABEL, *[_APART_LABEL] * (dots.common_rate == 0)],
        "barmode": "stack",
        "bargap": 0.1,
        "showlegend": False,
    }
    return {"data": traces, "layout": layout}


def _sizes_figure(sample: SpikeSample, size: Floats, scale: _Scale, title: str) -> Figure:
    """Where only one price spikes, its margin is all there is to see."""
    layout = {
        "xaxis": scale.axis(title) | {"range": [-0.02, 1.02], "domain": [0, 1]},
        "yaxis": axis("Spikes per hour", tickformat=".2~r"),
        "bargap": 0.1,
        "showlegend": False,
    }
    return {"data": _margin(sample, size, scale, "x", "y"), "layout": layout}


def _margin(sample: SpikeSample, size: Floats, scale: _Scale, along: str, height: str) -> list[Trace]:
    per_spike = sum(_rates(sample).values()) / len(size)
    return [
        {
            "type": "bar",
            "name": kind,
            along: packed((np.arange(_BINS) + 0.5) / _BINS),
            height: packed(per_spike * np.histogram(scale.place(size[struck]), _BINS, (0, 1))[0]),
            "marker": {"color": translucent(_COLOURS[kind], 0.75), "line": {"width": 0}},
            "hovertemplate": f"{kind}, of this size: %{{{height}:.2~r}} per hour<extra></extra>",
        }
        for kind, chosen in _kinds(sample).items()
        if (struck := chosen & (size > 0)).any()
    ]


def copula_hint(scenario: Scenario, regime: int) -> str:
    copula = scenario.regimes[regime].copula
    family = CHOICES["regime.copula.family"][1][copula.family]
    entries = catalogue(scenario)
    numbers = []
    for key, parameter in declared(type(copula)).items():
        entry = entries[f"regimes.{regime}.copula.{key}"]
        numbers.append(f"{parameter.symbol} = {number(entry.value, 4)}" + " (assumed)" * entry.parameter.assumed)
    return f"{family} copula" + (f" with {', '.join(numbers)}." if numbers else ".")


def rates_table(sample: SpikeSample) -> Table:
    rates = _rates(sample)
    total = sum(rates.values())
    return ["Spikes in", "Rate (per hour)", "Once in (hours)", "Share (%)"], [
        [kind, rate, 1 / rate if rate else None, 100 * rate / total if total else None] for kind, rate in rates.items()
    ]


def rates_view(sample: SpikeSample) -> Component:
    """Its swatches are the scatter's legend."""
    header, rows = rates_table(sample)
    shown = [
        [
            [html.Span(className="swatch", style={"background": _COLOURS[kind]}), kind],
            _rounded(rate),
            "never" if hours is None else _rounded(hours),
            "–" if share is None else number(round(share, 1)),
        ]
        for kind, rate, hours, share in rows
    ]
    return table(header, shown, "Rates of spikes")


def _rounded(value: float) -> str:
    return number(value) if value == 0 or 1e-6 < value < 1e7 else f"{value:.1e}"


def spikes_table(sample: SpikeSample, currency: str, gas: Measure) -> Table:
    return ["Spikes in", f"Power spike ({currency}/MWh)", f"Gas spike ({gas.unit})"], [
        [kind, *spike]
        for kind, chosen in _kinds(sample).items()
        for spike in zip(sample.power[chosen], sample.gas[chosen] * gas.factor, strict=True)
    ]


def scatter_hint(scenario: Scenario, regime: Regime) -> str:
    hint = "Each dot is one spike. The bars add them up by size."
    if bool(regime.power.jump_rate) != bool(regime.gas.jump_rate):
        alone = "power" if regime.power.jump_rate else "gas"
        hint = f"Only {alone} spikes, so none are joint. The bars show how often each size comes."
    if beyond_the_paper(scenario) and regime.power.jump_rate:
        hint += " Power's sizes leave out risk by hour and pass-through."
    return hint
