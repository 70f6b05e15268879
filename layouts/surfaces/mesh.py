"""A triangle mesh that is cut along the borders between regions, so that a cliff is a wall and not a staircase.

A grid's triangle whose corners lie in different regions has a border across two or three of its edges. On each such
edge a search finds the last point of either end's region. The triangle then becomes a tip at each corner and a
hexagon between them, which is the wall where the height jumps and a ramp where it is only steep.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, Integers

# At points (x, y): the heights, along a new last axis, and the region.
Probe = Callable[[Floats, Floats], tuple[Floats, Integers]]

# Two rounds of eight steps place a border within 1/64 of a cell, which is under a pixel.
_ROUNDS = 2
_STEPS = 8


@dataclass(frozen=True)
class Mesh:
    # [vertex, (x, y, *heights)]
    vertices: Floats
    # [triangle, 3], anticlockwise, and the region of each.
    triangles: Integers
    regions: Integers
    # [segment, 2]: the borders, once along the top of each wall and once along its foot.
    borders: Integers
    # The region on whose side each segment lies.
    border_regions: Integers

    def border_lines(self, regions: Sequence[int]) -> Floats:
        """The borders of some regions, as rows like a vertex, with a row of NaN after each segment."""
        return broken(self.vertices[self.borders[np.isin(self.border_regions, regions)]])

    def frontier(self, region: int) -> Floats:
        """The part of a region's outline that does not run along the plane's own edges."""
        loops = self.outline(region)
        on_edge = (loops == self.vertices[:, :2].min(axis=0)) | (loops == self.vertices[:, :2].max(axis=0))
        # A point where the border meets an edge is kept.
        is_rim = on_edge.any(axis=1) | np.isnan(loops[:, 0])
        hidden = is_rim & np.roll(is_rim, 1) & np.roll(is_rim, -1)
        return np.where(hidden[:, None], np.nan, loops)

    def outline(self, region: int) -> Floats:
        """Closed loops around a region as rows of (x, y), with a row of NaN after each loop."""
        count = len(self.vertices)
        starts, ends = _edges(self.triangles[self.regions == region]).reshape(-1, 2).T
        # An edge inside the region is walked once in each direction.
        outer = ~np.isin(starts * count + ends, ends * count + starts)
        onward = defaultdict(list)
        for start, end in zip(starts[outer].tolist(), ends[outer].tolist(), strict=True):
            onward[start].append(end)
        walk = []
        for vertex in list(onward):
            if onward[vertex]:
                while onward[vertex]:
                    walk.append(vertex)
                    vertex = onward[vertex].pop()
                walk += [vertex, count]
        return np.vstack([self.vertices[:, :2], [np.nan, np.nan]])[walk]


def cut_mesh(x: Floats, y: Floats, heights: Floats, regions: Integers, probe: Probe) -> Mesh:
    """The mesh over the grid x by y, where `heights` and `regions` are what `probe` gives there, as [y, x]."""
    grid = np.dstack([*np.meshgrid(x, y), heights]).reshape(regions.size, -1)
    labels = regions.ravel()
    triangles = grid_triangles(len(x), len(y))
    crossed = np.not_equal(*labels[_edges(triangles)].transpose(2, 0, 1))
    is_whole = ~crossed.any(axis=1)
    whole = triangles[is_whole]
    if is_whole.all():
        return Mesh(grid, whole, labels[whole[:, 0]], np.empty((0, 2), int), np.empty(0, int))

    # Turned so that an edge with no border, if there is one, comes first.
    turns = (crossed[~is_whole].argmin(axis=1)[:, None] + np.arange(3)) % 3
    corners = np.take_along_axis(triangles[~is_whole], turns, axis=1)
    rims, reach, beyond = _rims(grid, labels, corners, probe)

    # Round the hexagon: `ab` is the point of the edge from corner a to corner b that is nearer to a.
    a, b, c = corners.T
    ab, ba, bc, cb, ca, ac = reach.T
    # A wall shows a region that is too thin for the grid, and otherwise belongs to the highest one beside it.
    is_thin = (beyond[:, 2:3] != labels[corners]).all(axis=1)
    wall = np.where(is_thin, beyond[:, 2], labels[corners].max(axis=1))
    is_tip = labels[a] != labels[b]
    near_side = np.where(is_tip, wall, labels[a])
    pieces = [
        ((a, ab, ac), labels[a]),
        ((b, bc, ba), labels[b]),
        ((c, ca, cb), labels[c]),
        ((bc, cb, ca), wall),
        ((bc, ca, ac), wall),
        ((bc, ac, ab), near_side),
        ((bc, ab, ba), near_side),
    ]
    all_triangles = np.vstack([whole, *(np.column_stack(piece) for piece, _ in pieces)])
    all_regions = np.concatenate([labels[whole[:, 0]], *(region for _, region in pieces)])
    has_area = np.not_equal(all_triangles, np.roll(all_triangles, 1, axis=1)).all(axis=1)
    segments = np.array([(cb, ca), (bc, ac), (ac, ab), (ba, bc)]).transpose(0, 2, 1)
    sides = labels[np.array([c, a, a, b])]
    exists = np.array([np.ones_like(is_tip), ~is_tip, is_tip, is_tip])
    return Mesh(
        np.vstack([grid, rims]), all_triangles[has_area], all_regions[has_area], segments[exists], sides[exists]
    )


def broken(lines: Floats) -> Floats:
    """[line, point, coordinate] as one list of points, with a row of NaN after each line."""
    gaps = np.full((len(lines), 1, lines.shape[-1]), np.nan)
    return np.concatenate([lines, gaps], axis=1).reshape(-1, lines.shape[-1])


def grid_triangles(columns: int, rows: int) -> Integers:
    """Two for each cell of a grid whose vertices are numbered row by row."""
    first = np.arange(rows * columns).reshape(rows, columns)[:-1, :-1].reshape(-1, 1)
    halves = np.array([[0, 1, columns + 1], [0, columns + 1, columns]])
    return (first[:, None] + halves).reshape(-1, 3)


def _edges(triangles: Integers) -> Integers:
    """[triangle, edge, (from, to)]"""
    return np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=-1)


def _rims(grid: Floats, labels: Integers, corners: Integers, probe: Probe) -> tuple[Floats, Integers, Integers]:
    """How far each corner's region reaches along each edge.

    Returns the new vertices; then for each triangle and each of its six directed edges, the vertex that is reached
    (the corner itself where no border crosses) and the region just past it.
    """
    edges = _edges(corners)
    directed = np.stack([edges, edges[..., ::-1]], axis=2).reshape(-1, 2)
    reach = directed[:, 0].copy()
    beyond = labels[reach]
    crossed = beyond != labels[directed[:, 1]]
    # Two triangles share an edge, and must share its points.
    codes, which = np.unique(directed[crossed] @ [len(grid), 1], return_inverse=True)
    starts, ends = np.divmod(codes, len(grid))
    rims, past = _search(grid[starts], grid[ends], labels[starts], labels[ends], probe)
    reach[crossed] = len(grid) + which
    beyond[crossed] = past[which]
    return rims, reach.reshape(-1, 6), beyond.reshape(-1, 6)


def _search(inside: Floats, outside: Floats, region: Integers, past: Integers, probe: Probe) -> tuple[Floats, Integers]:
    """The last point of `region` on the way from each point inside it to one outside, and the region past that."""
    shares = np.linspace(0, 1, _STEPS + 1)[:, None, None]
    each = np.arange(len(inside))
    for _ in range(_ROUNDS):
        points = inside + shares * (outside - inside)
        points[1:-1, :, 2:], between = probe(points[1:-1, :, 0], points[1:-1, :, 1])
        regions = np.vstack([region, between, past])
        first_outside = (regions != region).argmax(axis=0)
        inside = points[first_outside - 1, each]
        outside = points[first_outside, each]
        past = regions[first_outside, each]
    return inside, past
