"""The control and value over a plane, as a 3-D surface or a 2-D map."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from layouts.charts import Figure, Trace, axis, packed
from layouts.theme import DIFFERENCE_SCALE, FUEL_SCALE, REGION_COLOURS, VALUE_SCALE
from layouts.wording import plain
from solver.arrays import Floats, Integers
from solver.schemes.slices import FREE, Plane, Variable

Quantity = Literal["burn", "value"]

NAMES: dict[Variable, str] = {"power": "Power price", "gas": "Gas price", "temperature": "Boiler temperature"}
REGIONS = ("Least fuel", "In between", "Most fuel")
_SHORT_NAMES = {"power": "Power", "gas": "Gas", "temperature": "Boiler", "burn": "Fuel", "value": "Value"}
_CAMERA = {"eye": {"x": -1.25, "y": -1.6, "z": 0.85}, "center": {"x": 0, "y": 0, "z": -0.12}}


def unit_of(name: Variable | Quantity, currency: str) -> str:
    units = {"power": "{}/MWh", "gas": "{}/MMBtu", "temperature": "°C", "burn": "MMBtu/h", "value": "{}"}
    return units[name].format(currency)


@dataclass(frozen=True)
class Marker:
    x: float
    y: float
    z: float
    # False if the state is on another slice, and this is only its shadow.
    on_slice: bool


@dataclass(frozen=True)
class Sheet:
    """One quantity over a plane, as [y, x]."""

    plane: Plane
    quantity: Quantity
    heights: Floats
    currency: str
    # Kept the same across slices and hours, so that a change shows as movement.
    limits: tuple[float, float]
    # None for a difference, which has no regions.
    regions: Integers | None
    marker: Marker | None = None

    def title(self, index: int) -> str:
        """Of the x, y or z axis."""
        name = (*FREE[self.plane.held], self.quantity)[index]
        return f"{'Δ ' * (index == 2 and self.regions is None)}{_SHORT_NAMES[name]} ({unit_of(name, self.currency)})"


def surface_figure(sheet: Sheet) -> Figure:
    low, high = sheet.limits
    mesh = {"show": True, "color": "rgba(255,255,255,0.22)", "width": 1, "highlight": False}
    surface = _coloured(sheet, "c") | {
        "type": "surface",
        "showscale": False,
        "contours": {"x": mesh, "y": mesh, "z": {"highlight": False}},
        "lighting": {"ambient": 0.82, "diffuse": 0.45, "specular": 0.04, "roughness": 0.9, "fresnel": 0.1},
    }
    room = 0.04 * (high - low)
    scene = {
        "xaxis": axis(sheet.title(0), nticks=6),
        "yaxis": axis(sheet.title(1), nticks=6),
        "zaxis": axis(sheet.title(2), nticks=6, range=[low - 2 * room, high + 2 * room]),
        "aspectmode": "manual",
        "aspectratio": {"x": 1, "y": 1, "z": 0.78},
        "camera": _CAMERA,
    }
    layout = {"scene": scene, "margin": dict.fromkeys("lrtb", 0), "showlegend": False, "uirevision": "kept"}
    return {"data": [surface, *_marker(sheet, lift=room / 3)], "layout": layout}


def map_figure(sheet: Sheet) -> Figure:
    heat = _coloured(sheet, "z") | {"type": "heatmap", "colorbar": _colour_bar(sheet)}
    traces = [heat]
    if sheet.regions is not None:
        traces = _region_map(sheet, heat) if sheet.quantity == "burn" else [heat, _region_borders(sheet)]
    x, y = sheet.plane.x, sheet.plane.y
    layout = {
        "xaxis": axis(sheet.title(0), range=[x[0], x[-1]], showgrid=False, zeroline=False),
        "yaxis": axis(sheet.title(1), range=[y[0], y[-1]], showgrid=False, zeroline=False),
        "margin": {"t": 30},
        "legend": {"itemclick": False, "itemdoubleclick": False},
    }
    return {"data": [*traces, *_marker(sheet, lift=None)], "layout": layout}


def _coloured(sheet: Sheet, prefix: str) -> Trace:
    low, high = sheet.limits
    scale: Any = FUEL_SCALE if sheet.quantity == "burn" else VALUE_SCALE
    if sheet.regions is None:
        scale, low, high = DIFFERENCE_SCALE, -max(-low, high), max(-low, high)
    elif sheet.quantity == "value":
        low, high = float(sheet.heights.min()), float(sheet.heights.max())
    formats = ("%{x:,.4~r}", "%{y:,.4~r}", "%{z:,.0f}")
    hover = "<br>".join(f"{plain(sheet.title(index))}: {shown}" for index, shown in enumerate(formats))
    return {
        "x": packed(sheet.plane.x),
        "y": packed(sheet.plane.y),
        "z": packed(sheet.heights),
        "colorscale": scale,
        f"{prefix}min": low,
        f"{prefix}max": high,
        "hovertemplate": hover + "<extra></extra>",
    }


def _colour_bar(sheet: Sheet) -> dict[str, Any]:
    title = {"text": plain(sheet.title(2)), "side": "right", "font": {"size": 11}}
    return {"title": title, "thickness": 10, "outlinewidth": 0, "tickfont": {"size": 11}}


def _region_contours(sheet: Sheet, colouring: str) -> Trace:
    return {
        "type": "contour",
        "x": packed(sheet.plane.x),
        "y": packed(sheet.plane.y),
        "z": packed(np.asarray(sheet.regions)),
        "contours": {"start": 0.5, "end": 1.5, "size": 1, "coloring": colouring},
        "showscale": False,
        "showlegend": False,
        "hoverinfo": "skip",
    }


def _region_borders(sheet: Sheet) -> Trace:
    return _region_contours(sheet, "none") | {"line": {"color": "rgba(255,255,255,0.85)", "width": 1.2}}


def _region_map(sheet: Sheet, heat: Trace) -> list[Trace]:
    scale = [[index / 2, colour] for index, colour in enumerate(REGION_COLOURS)]
    filled = _region_contours(sheet, "fill") | {"colorscale": scale, "zmin": 0, "zmax": 2, "line": {"width": 0}}
    keys = [
        {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "name": name, "showlegend": True}
        | {"marker": {"symbol": "square", "size": 11, "color": colour}}
        for name, colour in zip(REGIONS, REGION_COLOURS, strict=True)
    ]
    # The fuel rates lie unseen under the regions, for the hover label.
    return [heat | {"opacity": 0, "showscale": False}, filled, *keys]


def _marker(sheet: Sheet, lift: float | None) -> list[Trace]:
    marker = sheet.marker
    if marker is None:
        return []
    label = "Current state" if marker.on_slice else "Current state, moved onto this slice"
    dot = {"color": "#ffffff" if marker.on_slice else "#adb5bd", "line": {"color": "#111111", "width": 2}}
    trace = {"mode": "markers", "x": [marker.x], "y": [marker.y], "showlegend": False, "name": "Current state"}
    trace["hovertemplate"] = f"{label}<br>{plain(sheet.title(2))}: {marker.z:,.0f}<extra></extra>"
    if lift is None:
        return [trace | {"type": "scatter", "marker": dot | {"size": 11}, "cliponaxis": False}]
    return [trace | {"type": "scatter3d", "z": [marker.z + lift], "marker": dot | {"size": 6}}]
