"""Pieces of Plotly figures. Figures are plain dicts: `go.Figure` would spend longer checking one than we have."""

import base64
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from layouts.theme import translucent
from layouts.wording import plain
from solver.arrays import Integers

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


def packed(values: ArrayLike) -> dict[str, str]:
    """An array in Plotly's binary form, a third of the size of JSON numbers."""
    array = np.ascontiguousarray(values, "<f4")
    return {"dtype": "f4", "bdata": base64.b64encode(array.data).decode(), "shape": ",".join(map(str, array.shape))}


def axis(title: str, **options: Any) -> dict[str, Any]:
    return {"title": {"text": plain(title)}, **options}


def line(x: ArrayLike, y: ArrayLike, name: str, colour: str, **options: Any) -> Trace:
    style = {"color": colour, "width": 2} | options.pop("line", {})
    trace = {"type": "scatter", "mode": "lines", "name": plain(name), "line": style}
    return trace | {"x": packed(x), "y": packed(y)} | options


def band(x: ArrayLike, low: ArrayLike, high: ArrayLike, name: str, colour: str, **options: Any) -> Trace:
    """The area between two curves, as in a fan chart."""
    around, edge = np.concatenate([x, np.flip(x)]), np.concatenate([high, np.flip(low)])
    fill = {"fill": "toself", "fillcolor": translucent(colour, 0.18), "hoverinfo": "skip"}
    return line(around, edge, name, colour, line={"width": 0}, **fill | options)


def spells(during: ArrayLike) -> Integers:
    """For shading: a row for each run of true values, with its first index and the one after its last."""
    return np.flatnonzero(np.diff(during, prepend=False, append=False)).reshape(-1, 2)
