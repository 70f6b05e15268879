"""Small pictures of a figure's panels, as SVG. A page holds only 16 WebGL charts, and one figure has 12 panels."""

import base64
from collections.abc import Sequence

import numpy as np
from plotly.colors import get_colorscale, hex_to_rgb

from layouts.theme import FUEL_SCALE, VALUE_SCALE
from solver.arrays import Floats
from teaching.paper.catalogue import AXES
from teaching.paper.surface import Surface

_POINTS = 19
# Where the origin lies in the picture, and where a whole step along each axis leads: as the large charts are seen.
_SIZE = (400, 320)
_ORIGIN = np.array([170, 314])
_ALONG_X = np.array([224, -62])
_ALONG_Y = np.array([-164, -86])
_UP = np.array([0, -160])


def thumbnails(surfaces: Sequence[Surface]) -> list[str]:
    """A data address for each. Panels of one quantity share their scale, so that a shift between them shows."""
    temperatures = np.linspace(*AXES["temperature"], _POINTS)
    quantities = [surface.panel.quantity for surface in surfaces]
    heights = np.array([getattr(one.read(temperatures, _POINTS), one.panel.quantity) for one in surfaces])
    pictures = []
    for quantity, own in zip(quantities, heights, strict=True):
        alike = heights[np.equal(quantities, quantity)]
        scale = FUEL_SCALE if quantity == "burn" else get_colorscale(VALUE_SCALE)
        svg = _mesh((own - alike.min()) / (np.ptp(alike) or 1), scale)
        pictures.append(f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}")
    return pictures


def _mesh(heights: Floats, scale: Sequence[Sequence]) -> str:
    """`heights` runs from 0 to 1, as [y, x]. Far cells are drawn first, so that near ones cover them."""
    steps = np.linspace(0, 1, _POINTS)[:, None]
    points = _ORIGIN + steps * _ALONG_X + steps[:, None] * _ALONG_Y + heights[..., None] * _UP
    outlines = _corners(points).round().astype(int).reshape(-1, 8)
    colours = _colours(_corners(heights).mean(axis=2).ravel(), scale)
    cells = [
        f'<path d="M{" ".join(map(str, outline))}z" color="{colour}"/>'
        for outline, colour in zip(outlines.tolist(), colours, strict=True)
    ]
    frame = f'xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_SIZE[0]} {_SIZE[1]}"'
    return f'<svg {frame} fill="currentColor" stroke="currentColor">{"".join(reversed(cells))}</svg>'


def _corners(nodes: Floats) -> Floats:
    """The four corners of each cell, in turn around it, along a new third axis."""
    return np.stack([nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]], axis=2)


def _colours(shares: Floats, scale: Sequence[Sequence]) -> list[str]:
    stops = [stop for stop, _ in scale]
    channels = np.transpose([hex_to_rgb(colour) for _, colour in scale])
    mixed = np.transpose([np.interp(shares, stops, channel) for channel in channels]).astype(np.uint8)
    return [f"#{colour.tobytes().hex()}" for colour in mixed]
