"""A sheet as a 3-D surface.

It is a `mesh3d`, which can have true walls. Plotly's `surface` also resamples every grid to at least 120 by 120,
which took most of the time of a picture.
"""

import base64
import math
from typing import Any

import numpy as np
from scipy.interpolate import RegularGridInterpolator

from layouts.charts import Figure, Trace, axis, packed
from layouts.sidebar.stops import round_step
from layouts.surfaces.mesh import grid_triangles
from layouts.surfaces.sheets import Ghost, Sheet
from layouts.surfaces.traces import GHOST, INK, colours, columns, dot, key, lines
from solver.arrays import Floats, Integers

# In sides of the floor. From here a scene fits a square chart; `camera.js` fits it to any other.
_DISTANCE = 2.7
# As shares of the surface's height: the room around it, the length of the pin, and the lift that keeps lines in sight.
_ROOM = 0.04
_PIN = 0.12
_LIFT = 0.006
# And how far above the floor a height's label must be, not to run into the floor's own labels.
_LABEL_CLEARANCE = 0.1
_HEIGHT_TICKS = 7
# A surface that climbs towards the eye by half its height is seen edge-on. From this share on, the eye changes sides.
_MOST_CLIMB = 0.2
# Plotly's default epsilons take the small faces of a scaled mesh for degenerate, and leave them unlit.
_LIGHTING = {"ambient": 0.76, "diffuse": 0.34, "specular": 0.02, "roughness": 0.9, "fresnel": 0.05}
_EPSILONS = {"facenormalsepsilon": 0, "vertexnormalsepsilon": 0}


def surface_figure(sheet: Sheet) -> Figure:
    low, high = sheet.limits
    span = high - low
    is_value = sheet.quantity == "value"
    is_by_action = sheet.view.coloured_by_action and not is_value and sheet.regions is not None
    lift = np.array([0, 0, _LIFT * span])
    top = high + _ROOM * span

    traces = [_smooth(sheet) if is_value else _cut(sheet, is_by_action)]
    if sheet.ghost:
        traces += _ghost(sheet, sheet.ghost, lift)
    borders = sheet.mesh.border_lines(() if sheet.regions is None else sheet.view.outlined)
    marks = (_draped(sheet, borders[:, :2]) if is_value else borders) + lift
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
        "zaxis": axis(sheet.axes[2].title, **_height_scale(sheet, top)),
        "aspectmode": "manual",
        "aspectratio": {"x": 1, "y": 1, "z": 0.8},
        "camera": _camera(sheet),
        "annotations": _ghost_label(sheet),
    }
    layout = {
        "scene": scene,
        "margin": dict.fromkeys("lrtb", 0),
        "showlegend": False,
        "annotations": [key(sheet, yanchor="top")] if is_by_action else [],
        "meta": {"limits": sheet.limits},
    }
    return {"data": traces, "layout": layout}


def _camera(sheet: Sheet) -> dict[str, Any]:
    azimuth = math.radians(sheet.view.azimuths[sheet.held])
    elevation = math.radians(sheet.view.elevation)
    across = _DISTANCE * math.cos(elevation)
    heights = sheet.heights / (sheet.limits[1] - sheet.limits[0])
    eye = {
        "x": _on_low_side(across * math.cos(azimuth), heights.mean(axis=0)),
        "y": _on_low_side(across * math.sin(azimuth), heights.mean(axis=1)),
        "z": _DISTANCE * math.sin(elevation),
    }
    return {"eye": eye, "center": {"x": 0, "y": 0, "z": -0.1}}


def _on_low_side(usual: float, profile: Floats) -> float:
    """The eye's place along one axis of the floor. Where power follows gas, say, the value may rise with gas."""
    climb = math.copysign(1, usual) * (profile[-1] - profile[0])
    return -usual if climb > _MOST_CLIMB else usual


def _mesh(sheet: Sheet, vertices: Floats, triangles: Integers) -> Trace:
    mesh = {"type": "mesh3d", "showscale": False, "intensity": packed(vertices[:, 2])}
    corners = {name: _indices(column) for name, column in zip("ijk", triangles.T, strict=True)}
    lit = {"lighting": _LIGHTING | _EPSILONS, "lightposition": {"x": 2_000, "y": 10_000, "z": 0}}
    return mesh | columns(vertices) | corners | colours(sheet, "c") | lit


def _smooth(sheet: Sheet) -> Trace:
    points = np.dstack([*np.meshgrid(sheet.x, sheet.y), sheet.heights]).reshape(-1, 3)
    return _mesh(sheet, points, grid_triangles(len(sheet.x), len(sheet.y)))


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


def _draped(sheet: Sheet, floor: Floats) -> Floats:
    """Rows of (x, y), with the height of the sheet's smooth surface."""
    height = RegularGridInterpolator((sheet.y, sheet.x), sheet.heights, bounds_error=False, fill_value=None)
    return np.column_stack([floor, height(floor[:, ::-1])])


def _ghost(sheet: Sheet, ghost: Ghost, lift: Floats) -> list[Trace]:
    """The other state's border. If this state makes nothing anywhere, as in a lead time, also what the other makes."""
    border = lines(ghost.border + lift, GHOST, 5)
    if sheet.heights.any():
        return [border]
    making = ghost.mesh.triangles[ghost.mesh.vertices[ghost.mesh.triangles, 2].any(axis=1)]
    hover = f"{ghost.counterpart.name}: %{{z:,.0f}} {sheet.axes[2].measure.unit}<extra></extra>"
    glass = {"colorscale": [[0, GHOST], [1, GHOST]], "opacity": 0.16, "flatshading": True, "hovertemplate": hover}
    return [border, _mesh(sheet, ghost.mesh.vertices, making) | glass] if making.size else [border]


def _ghost_label(sheet: Sheet) -> list[dict[str, Any]]:
    if not sheet.ghost or sheet.heights.any():
        return []
    vertices = sheet.ghost.mesh.vertices
    x, y, z = vertices[vertices[:, 2] == vertices[:, 2].max()].mean(axis=0).tolist()
    label = {"text": sheet.ghost.counterpart.name, "showarrow": False, "font": {"size": 11}}
    return [label | {"x": x, "y": y, "z": z}] if z else []


def _height_scale(sheet: Sheet, top: float) -> dict[str, Any]:
    """The range and ticks. A control's axis leaves out its 0; any other lowers the floor under its first label."""
    low, high = sheet.limits
    bottom = low - _ROOM * (high - low)
    step = round_step(top - bottom, _HEIGHT_TICKS)
    if low == 0 and sheet.quantity != "value":
        return {"range": [bottom, top], "tickvals": (step * np.arange(1, high / step + 1)).tolist()}
    # Plotly chooses the same step. It is left to choose, because a drag or the playing hours may change the range.
    first_label = step * math.ceil(bottom / step)
    return {"range": [min(bottom, first_label - _LABEL_CLEARANCE * (high - low)), top], "nticks": _HEIGHT_TICKS}
