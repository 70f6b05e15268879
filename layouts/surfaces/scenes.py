"""A sheet as a 3-D surface.

It is a `mesh3d`, which can have true walls. Plotly's `surface` also resamples every grid to at least 120 by 120,
which took most of the time of a picture.
"""

import base64
import math
from typing import Any

import numpy as np

from layouts.charts import Figure, Trace, axis, packed
from layouts.surfaces.mesh import broken, grid_triangles
from layouts.surfaces.sheets import Sheet
from layouts.surfaces.traces import INK, actions_on_show, colours, columns, dot, lines
from solver.arrays import Floats, Integers

# The value rises with power and the plant's state, and falls with gas. Each slicing is seen from its low corner, so
# that the surface faces the eye and hides nothing behind it. These are degrees from the x axis, by the held variable.
_AZIMUTHS = {"gas": -128, "power": -52}
_AZIMUTH_HOLDING_STATE = 142
_ELEVATION = 28
# In sides of the floor. From here a scene fits a square chart; `camera.js` fits it to any other.
_DISTANCE = 2.7
# As shares of the surface's height: the room around it, the length of the pin, and the lift that keeps lines in sight.
_ROOM = 0.04
_PIN = 0.12
_LIFT = 0.006
_WIRES = 7
# Plotly's default epsilons take the small faces of a scaled mesh for degenerate, and leave them unlit.
_LIGHTING = {"ambient": 0.76, "diffuse": 0.34, "specular": 0.02, "roughness": 0.9, "fresnel": 0.05}
_EPSILONS = {"facenormalsepsilon": 0, "vertexnormalsepsilon": 0}
_KEYS_IN_A_ROW = 3


def surface_figure(sheet: Sheet) -> Figure:
    low, high = sheet.limits
    span = high - low
    is_value = sheet.quantity == "value"
    is_by_action = sheet.view.coloured_by_action and not is_value and sheet.regions is not None
    lift = np.array([0, 0, _LIFT * span])
    top = high + _ROOM * span

    traces = [_smooth(sheet) if is_value else _cut(sheet, is_by_action)]
    if is_value:
        traces.append(lines(_wires(sheet) + lift / 2, "rgba(255,255,255,0.3)", 1))
    marks = sheet.mesh.border_lines(() if sheet.regions is None else sheet.view.outlined) + lift
    pin = []
    if marker := sheet.marker:
        # The dot is on a stem, which stands clear of a cliff beside it.
        head = marker.z + _PIN * span
        top = max(top, head + _ROOM * span / 2) if is_value else top + _PIN * span
        marks = np.vstack([marks, [[marker.x, marker.y, marker.z], [marker.x, marker.y, head]]])
        pin = [dot(sheet, marker, 6) | {"type": "scatter3d", "z": [head]}]
    traces += [lines(marks, "#ffffff" if is_value and sheet.regions is not None else INK, 3), *pin]

    scene = {
        "xaxis": axis(sheet.axes[0].title, nticks=6, range=[sheet.x[0], sheet.x[-1]]),
        "yaxis": axis(sheet.axes[1].title, nticks=6, range=[sheet.y[0], sheet.y[-1]], **sheet.axes[1].ticks),
        "zaxis": axis(sheet.axes[2].title, nticks=7, range=[low - _ROOM * span, top]),
        "aspectmode": "manual",
        "aspectratio": {"x": 1, "y": 1, "z": 0.8},
        "camera": _camera(sheet),
    }
    layout = {
        "scene": scene,
        "margin": dict.fromkeys("lrtb", 0),
        "showlegend": False,
        "annotations": [_key(sheet)] if is_by_action else [],
        "meta": {"limits": sheet.limits},
    }
    return {"data": traces, "layout": layout}


def _camera(sheet: Sheet) -> dict[str, Any]:
    azimuth = math.radians(_AZIMUTHS.get(sheet.held, _AZIMUTH_HOLDING_STATE))
    elevation = math.radians(_ELEVATION)
    across = _DISTANCE * math.cos(elevation)
    eye = {"x": across * math.cos(azimuth), "y": across * math.sin(azimuth), "z": _DISTANCE * math.sin(elevation)}
    return {"eye": eye, "center": {"x": 0, "y": 0, "z": -0.1}}


def _points(sheet: Sheet) -> Floats:
    """[y, x, coordinate]"""
    return np.dstack([*np.meshgrid(sheet.x, sheet.y), sheet.heights])


def _mesh(sheet: Sheet, vertices: Floats, triangles: Integers) -> Trace:
    mesh = {"type": "mesh3d", "showscale": False, "intensity": packed(vertices[:, 2])}
    corners = {name: _indices(column) for name, column in zip("ijk", triangles.T, strict=True)}
    lit = {"lighting": _LIGHTING | _EPSILONS, "lightposition": {"x": 2_000, "y": 10_000, "z": 0}}
    return mesh | columns(vertices) | corners | colours(sheet, "c") | lit


def _smooth(sheet: Sheet) -> Trace:
    return _mesh(sheet, _points(sheet).reshape(-1, 3), grid_triangles(len(sheet.x), len(sheet.y)))


def _cut(sheet: Sheet, is_by_action: bool) -> Trace:
    surface = _mesh(sheet, sheet.mesh.vertices, sheet.mesh.triangles) | {"flatshading": True}
    if not is_by_action:
        return surface
    last = len(sheet.view.colours) - 1
    scale = [[region / last, colour] for region, colour in enumerate(sheet.view.colours)]
    by_face = {"intensitymode": "cell", "intensity": _indices(sheet.mesh.regions)}
    return surface | by_face | {"colorscale": scale, "cmin": 0, "cmax": last}


def _indices(values: Integers) -> dict[str, str]:
    """Like `packed`, for the numbers of a mesh's few thousand vertices."""
    return {"dtype": "u2", "bdata": base64.b64encode(np.ascontiguousarray(values, "<u2").data).decode()}


def _wires(sheet: Sheet) -> Floats:
    """A few of the grid's lines each way, which show how the surface bends."""
    points = _points(sheet)
    rows, across = (np.linspace(0, count - 1, _WIRES).round().astype(int)[1:-1] for count in sheet.heights.shape)
    return np.vstack([broken(points[rows]), broken(points[:, across].transpose(1, 0, 2))])


def _key(sheet: Sheet) -> dict[str, Any]:
    """A legend as text: each entry of a true one would be another trace to draw."""
    entries = [f'<span style="color:{colour}">■</span> {name}' for _, name, colour in actions_on_show(sheet)]
    rows = ["   ".join(row) for row in (entries[:_KEYS_IN_A_ROW], entries[_KEYS_IN_A_ROW:]) if row]
    placed = {"xref": "paper", "yref": "paper", "x": 0, "y": 1, "xanchor": "left", "yanchor": "top", "align": "left"}
    return placed | {"text": "<br>".join(rows), "showarrow": False, "font": {"size": 11}}
