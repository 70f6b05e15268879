"""What a sheet's surface and its map have in common."""

from typing import Any

from layouts.charts import Trace, packed
from layouts.surfaces.sheets import Marker, Sheet
from layouts.theme import DIFFERENCE_SCALE, FUEL_SCALE, VALUE_SCALE
from layouts.wording import plain
from solver.arrays import Floats

INK = "#16181d"
# It shows on every action's colour, and on both themes.
GHOST = "#7048e8"


def colours(sheet: Sheet, prefix: str) -> Trace:
    """The colour scale and the hover label. Plotly's limits are `cmin` on a surface and `zmin` on a map."""
    low, high = sheet.limits
    scale: Any = VALUE_SCALE if sheet.quantity == "value" else FUEL_SCALE
    if sheet.regions is None:
        scale = DIFFERENCE_SCALE
        high = max(-low, high)
        low = -high
    formats = ("%{x:,.4~r}", "%{y:,.4~r}", "%{z:,.0f}")
    hover = "<br>".join(f"{plain(one.title)}: {shown}" for one, shown in zip(sheet.axes, formats, strict=True))
    return {"colorscale": scale, f"{prefix}min": low, f"{prefix}max": high, "hovertemplate": hover + "<extra></extra>"}


def columns(points: Floats) -> Trace:
    """Rows of (x, y) or (x, y, z), as a trace's coordinates."""
    return {name: packed(column) for name, column in zip("xyz", points.T, strict=False)}


def lines(points: Floats, colour: str, width: float, **style: Any) -> Trace:
    """Through rows of (x, y) or (x, y, z), and broken at each row of NaN."""
    trace = {"type": "scatter3d" if points.shape[1] == 3 else "scatter", "mode": "lines", "hoverinfo": "skip"}
    return trace | columns(points) | {"line": {"color": colour, "width": width, **style}, "showlegend": False}


def dot(sheet: Sheet, marker: Marker, size: int) -> Trace:
    label = "Now" if marker.on_slice else "Now, moved onto this slice"
    style = {"size": size, "color": "#ffffff" if marker.on_slice else "#adb5bd", "line": {"color": INK, "width": 2}}
    hover = f"{label}<br>{plain(sheet.axes[2].title)}: {marker.z:,.0f}<extra></extra>"
    placed = {"mode": "markers", "x": [marker.x], "y": [marker.y], "marker": style}
    return placed | {"name": "Now", "showlegend": False, "hovertemplate": hover}


def actions_on_show(sheet: Sheet) -> list[tuple[int, str, str]]:
    """The region, name and colour of each action that is best somewhere on the sheet."""
    named = enumerate(zip(sheet.view.actions, sheet.view.colours, strict=True))
    return [(region, name, colour) for region, (name, colour) in named if region in sheet.mesh.regions]


def key(sheet: Sheet, **placing: Any) -> dict[str, Any]:
    """A legend as one line of text, above the chart. Plotly's own takes three lines, and a trace for each entry."""
    entries = [("■", name, colour) for _, name, colour in actions_on_show(sheet)]
    if sheet.ghost:
        entries.append(("<b>—</b>", sheet.ghost.counterpart.label, GHOST))
    text = "  ".join(f'<span style="color:{colour}">{mark}</span> {name}' for mark, name, colour in entries)
    corner = {"xref": "paper", "yref": "paper", "x": 0, "y": 1, "xanchor": "left"}
    return corner | placing | {"text": text, "showarrow": False, "font": {"size": 11}}
