"""The value along one parameter as a curve, or across two as a map."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from layouts.charts import Figure, Trace, axis
from layouts.sweeps import Table, name_of
from layouts.theme import ACCENT, BLUE, GREY, VALUE_SCALE
from layouts.what_if.loading import amount, outcome, target, targets
from layouts.wording import number, plain
from solver.analysis.sweeps import Axis, Point, by_ratios

_MOST_TICKS = 11
_HOVER = "%{hovertext}<extra></extra>"


def curve_figure(along: Axis, points: Sequence[Point], now: Point | None, currency: str) -> Figure:
    """`now` is the scenario itself, if it lies on the curve."""
    values = along.values
    logarithmic = by_ratios(along.entry, values[0])
    curve = _marks([along], points, currency) | {
        "mode": "lines+markers",
        "x": values,
        "y": [point.value for point in points],
        "line": {"color": BLUE, "width": 2},
        "marker": {"size": 7},
    }
    # The range is set, so that the axis holds still while points arrive.
    low, high = (np.log10 if logarithmic else np.array)([values[0], values[-1]])
    scale = {"range": [low - 0.03 * (high - low), high + 0.03 * (high - low)], "zeroline": False}
    if logarithmic:
        scale |= {"type": "log", "dtick": "D2" if 0.9 < high - low < 4 else None, "minorloglabels": "complete"}
    elif along.entry.parameter.whole and high - low < _MOST_TICKS:
        scale["dtick"] = 1
    layout = _layout([along], points, currency) | {
        "xaxis": axis(_title(along), tickformat=",~r", **scale),
        "yaxis": axis(f"Value ({currency})", tickformat=",.7~r"),
    }
    if not now or now.value is None:
        return {"data": [curve], "layout": layout}
    dot = _dot(along.entry.value, now.value, f"This scenario: {outcome(now, currency)}")
    return {"data": [curve, dot], "layout": layout}


def map_figure(across: Axis, up: Axis, points: Sequence[Point], currency: str) -> Figure:
    """Cells are evenly spaced, whatever the spacing of their values."""
    axes = [across, up]
    columns = len(across.values)
    rows = len(up.values)
    heights = [[point.value for point in points[row * columns :][:columns]] for row in range(rows)]
    bar = {"title": {"text": f"Value ({plain(currency)})", "side": "right"}, "thickness": 12, "outlinewidth": 0}
    cells = {"type": "heatmap", "z": heights, "xgap": 1, "ygap": 1, "hoverinfo": "skip"}
    cells |= {"colorscale": VALUE_SCALE, "colorbar": bar | {"tickformat": ",.7~r"}}
    # Only the marks of points that were left out can be seen. The rest are there to be clicked.
    marks = _marks(axes, points, currency) | {
        "mode": "markers",
        "x": list(range(columns)) * rows,
        "y": np.repeat(range(rows), columns).tolist(),
        "marker": {
            "symbol": "x-thin",
            "line": {"color": GREY, "width": 1.2},
            "opacity": [int(bool(point.refusal)) for point in points],
        },
    }
    traces = [cells, marks]
    if all(one.holds_present for one in axes):
        x, y = (np.interp(one.entry.value, one.values, range(len(one.values))) for one in axes)
        traces.append(_dot(x, y, "This scenario"))
    layout = _layout(axes, points, currency) | {"xaxis": _cell_axis(across), "yaxis": _cell_axis(up)}
    return {"data": traces, "layout": layout}


def _cell_axis(one: Axis) -> dict[str, Any]:
    count = len(one.values)
    places = list(range(0, count, -(-count // _MOST_TICKS)))
    ticks = {"tickvals": places, "ticktext": [number(one.values[place], 5) for place in places]}
    return axis(_title(one), range=[-0.5, count - 0.5], showgrid=False, zeroline=False, ticks="", **ticks)


def _dot(x: float, y: float, name: str) -> Trace:
    marker = {"size": 13, "color": ACCENT, "line": {"color": "#ffffff", "width": 2}}
    dot = {"type": "scatter", "mode": "markers", "name": plain(name), "hoverinfo": "skip"}
    return dot | {"x": [x], "y": [y], "marker": marker}


def _title(one: Axis) -> str:
    return ", ".join(filter(None, [name_of(one.entry), one.entry.parameter.unit]))


def _lines(axes: Sequence[Axis], point: Point, currency: str) -> list[str]:
    where = (f"{name_of(one.entry)} = {amount(point.changes[one.entry.path], one.entry)}" for one in axes)
    return [outcome(point, currency), *where]


def _marks(axes: Sequence[Axis], points: Sequence[Point], currency: str) -> Trace:
    hovers = ["<br>".join(map(plain, _lines(axes, point, currency))) for point in points]
    return {
        "type": "scatter",
        "showlegend": False,
        "customdata": list(range(len(points))),
        "hovertext": hovers,
        "hovertemplate": _HOVER,
    }


def _layout(axes: Sequence[Axis], points: Sequence[Point], currency: str) -> dict[str, Any]:
    # The usual range follows the scenario, so loading a point also writes down the range as it is.
    held: dict[str, Any] = {}
    for key, one in zip(("sweep_x", "sweep_y"), axes, strict=False):
        held |= {key: one.entry.path, f"{key}_from": one.values[0], f"{key}_to": one.values[-1]}
    loadable = [
        target(", ".join([*_lines(axes, point, currency), point.refusal]).rstrip(", "), _valid(point))
        for point in points
    ]
    meta = targets(loadable, len(axes[0].values), **held)
    return {
        "meta": meta,
        "showlegend": True,
        "legend": {"itemclick": False, "itemdoubleclick": False},
        "margin": {"t": 30},
        "hovermode": "closest",
        # Anywhere in a map's cell counts as its point.
        "hoverdistance": 60 if len(axes) == 1 else -1,
        "dragmode": False,
    }


def _valid(point: Point) -> dict[str, float] | None:
    return None if point.refusal else point.changes


def sweep_table(axes: Sequence[Axis], points: Sequence[Point], currency: str) -> Table:
    return [*map(_title, axes), f"Value ({currency})", "Why it is left out"], [
        [*(point.changes[one.entry.path] for one in axes), point.value, point.refusal] for point in points
    ]
