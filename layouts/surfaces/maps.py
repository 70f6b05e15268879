"""A sheet as a 2-D map."""

from layouts.charts import Figure, Trace, axis, packed
from layouts.surfaces.sheets import Sheet
from layouts.surfaces.traces import GHOST, actions_on_show, colours, dot, key, lines
from layouts.wording import plain

# The key begins over the y axis's labels, or it would not fit a phone. In pixels.
_KEY_OUTDENT = 40


def map_figure(sheet: Sheet) -> Figure:
    heat = _heat(sheet)
    keys = []
    if sheet.regions is None:
        traces = [heat]
    elif sheet.quantity == "value":
        traces = [heat, lines(sheet.mesh.border_lines(sheet.view.outlined)[:, :2], "rgba(255,255,255,0.85)", 1.2)]
    else:
        # The heights lie unseen under the regions, for the hover label.
        traces = [heat | {"opacity": 0, "showscale": False, "zsmooth": False}, *_regions(sheet)]
        keys = [key(sheet, yanchor="bottom", xshift=-_KEY_OUTDENT, yshift=3)]
    if sheet.marker:
        traces.append(dot(sheet, sheet.marker, 11) | {"type": "scatter", "cliponaxis": False})
    bare = {"showgrid": False, "zeroline": False}
    layout = {
        "xaxis": axis(sheet.axes[0].title, range=[sheet.x[0], sheet.x[-1]], **bare),
        "yaxis": axis(sheet.axes[1].title, range=[sheet.y[0], sheet.y[-1]], **bare | sheet.axes[1].ticks),
        "margin": {"t": 24},
        "showlegend": False,
        "annotations": keys,
        "meta": {"limits": sheet.limits},
    }
    return {"data": traces, "layout": layout}


def _heat(sheet: Sheet) -> Trace:
    title = {"text": plain(sheet.axes[2].title), "side": "right", "font": {"size": 11}}
    colour_bar = {"title": title, "thickness": 10, "outlinewidth": 0, "tickfont": {"size": 11}}
    grid = {"x": packed(sheet.x), "y": packed(sheet.y), "z": packed(sheet.heights)}
    return grid | colours(sheet, "z") | {"type": "heatmap", "colorbar": colour_bar, "zsmooth": "best"}


def _regions(sheet: Sheet) -> list[Trace]:
    filled = [
        lines(sheet.mesh.outline(region), colour, 0.5) | {"fill": "toself", "fillcolor": colour, "name": name}
        for region, name, colour in actions_on_show(sheet)
    ]
    return [*filled, lines(sheet.ghost.border[:, :2], GHOST, 2.5)] if sheet.ghost else filled
