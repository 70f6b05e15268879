"""The real window beside the fitted model."""

from typing import Any

import numpy as np

from layouts.charts import Figure, axis, line, spells
from layouts.theme import ACCENT, BLUE, GREY, PURPLE, translucent
from layouts.units import Measure
from layouts.your_data.parts import time_line
from solver.arrays import Floats
from solver.history.fitting import Comparison
from solver.history.fitting.comparison import DURATION_SHARES, LEFT_OUT

REAL = BLUE
MODEL = ACCENT
# Of the duration curve: a few spikes would flatten all the rest.
_SHOWN_SHARES = (0.005, 0.999)
_MOST_SHADES = 200
_HOVER = {"hovermode": "x unified"}


def power_paths(comparison: Comparison, currency: str) -> Figure:
    """One above the other on one scale: laid over each other, two noisy lines hide each other."""
    times = comparison.times
    real = comparison.power
    simulated = comparison.simulated_power[0]
    scale = axis(f"{currency}/MWh", range=_range(comparison, real, simulated), hoverformat=",.2f")
    data = [time_line(times, real, "Observed", REAL), time_line(times, simulated, "Simulated", MODEL, yaxis="y2")]
    layout = {
        "xaxis": {"type": "date", "anchor": "y2"},
        "yaxis": scale | {"domain": [0.53, 1]},
        "yaxis2": scale | {"domain": [0, 0.47], "matches": "y"},
        "shapes": _shades(comparison, 1, PURPLE, "High prices") + _shades(comparison, LEFT_OUT, GREY, "Left out"),
    }
    return {"data": data, "layout": layout}


def gas_paths(comparison: Comparison, price: Measure) -> Figure:
    times = comparison.times
    real = price.factor * comparison.gas
    simulated = price.factor * comparison.simulated_gas
    data = [
        time_line(times, path, "Simulated", translucent(MODEL, 0.55), legendgroup="model", showlegend=index == 0)
        for index, path in enumerate(simulated)
    ]
    data.append(time_line(times, real, "Observed", REAL, line={"width": 1.8}, legendrank=1))
    prices = axis(price.unit, range=_range(comparison, real, simulated), hoverformat=",.3f")
    return {"data": data, "layout": {"xaxis": {"type": "date"}, "yaxis": prices}}


def daily_shape(comparison: Comparison, currency: str, zone: str) -> Figure:
    data = _pair(np.arange(24), comparison.real.daily_shape, comparison.simulated.daily_shape)
    hours = axis(f"Hour of the day ({zone})", dtick=3, range=[0, 23], ticksuffix=":00")
    return {"data": data, "layout": {"xaxis": hours, "yaxis": axis(f"{currency}/MWh", hoverformat=",.2f")} | _HOVER}


def duration_curve(comparison: Comparison, currency: str) -> Figure:
    real = comparison.real.duration_curve
    simulated = comparison.simulated.duration_curve
    shares = axis("Share of hours", tickformat=".0%", hoverformat=".1%", range=[-0.01, 1.01])
    inner = (_SHOWN_SHARES[0] <= DURATION_SHARES) & (_SHOWN_SHARES[1] >= DURATION_SHARES)
    prices = axis(f"{currency}/MWh", hoverformat=",.2f", range=_padded(np.append(real[inner], simulated[inner])))
    return {"data": _pair(DURATION_SHARES, real, simulated), "layout": {"xaxis": shares, "yaxis": prices} | _HOVER}


def _pair(x: np.ndarray, real: Floats, simulated: Floats) -> list[dict[str, Any]]:
    return [line(x, real, "Observed", REAL), line(x, simulated, "Simulated", MODEL, line={"dash": "dash"})]


def _range(comparison: Comparison, real: Floats, simulated: Floats) -> list[float]:
    """An episode that the fit left out may run off the chart."""
    return _padded(np.concatenate([real[comparison.regimes != LEFT_OUT], simulated.ravel()]))


def _padded(values: Floats) -> list[float]:
    low = float(values.min())
    high = float(values.max())
    margin = 0.05 * (high - low or abs(high) or 1)
    return [low - margin, high + margin]


def _shades(comparison: Comparison, regime: int, colour: str, name: str) -> list[dict[str, Any]]:
    edges = spells(comparison.regimes == regime)
    longest = edges[np.argsort(edges[:, 0] - edges[:, 1], kind="stable")[:_MOST_SHADES]]
    style = {"type": "rect", "yref": "y domain", "y0": 0, "y1": 1, "layer": "below", "line": {"width": 0}}
    style |= {"fillcolor": translucent(colour, 0.22), "name": name, "legendgroup": name}
    return [
        style | {"x0": str(comparison.times[first]), "x1": str(comparison.times[end - 1]), "showlegend": not index}
        for index, (first, end) in enumerate(longest)
    ]
