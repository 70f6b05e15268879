"""Pieces of Plotly figures. Figures are plain dicts: `go.Figure` would spend longer checking one than we have."""

import base64
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from layouts.theme import translucent
from layouts.wording import plain
from solver.arrays import Integers
from solver.model.calendar import HOURS_PER_WEEK, Calendar
from solver.model.scenario import Scenario

Figure = dict[str, Any]
Trace = dict[str, Any]

BLANK: Figure = {
    "data": [],
    "layout": {
        "xaxis": {"visible": False},
        "yaxis": {"visible": False},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
    },
}

# Without dates, ticks fall on whole days and weeks.
_HOUR_TICKS = (1, 3, 6, 12, 24, 48, 96, *(weeks * HOURS_PER_WEEK for weeks in (1, 2, 4, 8)))
_MOST_TICKS = 10
_DAY_MILLISECONDS = 86_400_000
_DATE_FORMATS = [
    {"dtickrange": [None, _DAY_MILLISECONDS - 1], "value": "%H:%M\n%a %-d %b"},
    {"dtickrange": [_DAY_MILLISECONDS, 27 * _DAY_MILLISECONDS], "value": "%a %-d\n%b %Y"},
    {"dtickrange": ["M1", None], "value": "%b\n%Y"},
]


def packed(values: ArrayLike) -> dict[str, str]:
    """An array in Plotly's binary form, a third of the size of JSON numbers."""
    array = np.ascontiguousarray(values, "<f4")
    return {"dtype": "f4", "bdata": base64.b64encode(array.data).decode(), "shape": ",".join(map(str, array.shape))}


def coordinates(values: ArrayLike) -> dict[str, str] | list[str]:
    """Numbers packed, and dates as text: Plotly would move a date given as a number into the browser's zone."""
    array = np.asarray(values)
    return np.datetime_as_string(array).tolist() if array.dtype.kind == "M" else packed(array)


def axis(title: str, **options: Any) -> dict[str, Any]:
    return {"title": {"text": plain(title)}, **options}


def line(x: ArrayLike, y: ArrayLike, name: str, colour: str, **options: Any) -> Trace:
    style = {"color": colour, "width": 2} | options.pop("line", {})
    trace = {"type": "scatter", "mode": "lines", "name": plain(name), "line": style}
    return trace | {"x": coordinates(x), "y": packed(y)} | options


def band(x: ArrayLike, low: ArrayLike, high: ArrayLike, name: str, colour: str, **options: Any) -> Trace:
    """The area between two curves, as in a fan chart."""
    around = np.concatenate([x, np.flip(x)])
    edge = np.concatenate([high, np.flip(low)])
    fill = {"fill": "toself", "fillcolor": translucent(colour, 0.18), "hoverinfo": "skip"}
    return line(around, edge, name, colour, line={"width": 0}, **fill | options)


def spells(during: ArrayLike) -> Integers:
    """For shading: a row for each run of true values, with its first index and the one after its last."""
    return np.flatnonzero(np.diff(during, prepend=False, append=False)).reshape(-1, 2)


@dataclass(frozen=True)
class TimeAxis:
    """A scenario's time along a chart: local dates and times if it has them, and otherwise hours."""

    calendar: Calendar

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        return cls(Calendar.of(scenario))

    def at(self, hours: ArrayLike) -> NDArray[Any]:
        """Hours from the start, whole or not, as the x of `line`, `band` or `coordinates`."""
        hours = np.asarray(hours, float)
        if not self.calendar.dated:
            return hours
        whole = np.clip(np.floor(hours), 0, self.calendar.horizon).astype(int)
        return self.calendar.edges[whole] + np.round(60 * (hours - whole)).astype("m8[m]")

    def point(self, hour: float) -> float | str:
        """One hour as the x of a shape, an annotation or a range."""
        return str(self.at(hour)) if self.calendar.dated else float(hour)

    def layout(self, first: float = 0, end: float | None = None, **options: Any) -> dict[str, Any]:
        """The axis, showing the hours from `first` to `end`, or to the horizon."""
        end = self.calendar.horizon if end is None else end
        shown = {"range": [self.point(first), self.point(end)], "zeroline": False}
        if self.calendar.dated:
            dates = {"type": "date", "hoverformat": "%a %-d %b %Y %H:%M", "tickformatstops": _DATE_FORMATS}
            return axis(f"Local time ({self.calendar.zone})", **shown | dates | options)
        step = next((step for step in _HOUR_TICKS if end - first <= _MOST_TICKS * step), _HOUR_TICKS[-1])
        return axis("Time (hours)", **shown | {"type": "linear", "dtick": step, "tickformat": ",~f"} | options)

    def shading(self, spans: ArrayLike, colour: str, **options: Any) -> dict[str, Any]:
        """One shape behind rows of (first hour, hour after the last): a shape for each would be slow to draw."""
        edges = self.at(np.reshape(spans, (-1, 2))).astype(str).tolist() if np.size(spans) else []
        outline = "".join(f"M{first},0V1H{end}V0Z" for first, end in edges) or f"M{self.point(0)},0Z"
        # In a path, T is a command, so Plotly takes an underscore between date and time.
        placed = {"type": "path", "path": outline.replace("T", "_"), "xref": "x", "yref": "paper", "layer": "below"}
        return placed | {"fillcolor": colour, "line": {"width": 0}} | options
