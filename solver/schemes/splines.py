"""Natural cubic splines, linear beyond their ends, as matrices that act on the values at the nodes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats
from solver.compiled import kernel


@dataclass(frozen=True, eq=False)
class Spline:
    nodes: Floats

    def __hash__(self) -> int:
        return hash(self.nodes.tobytes())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Spline) and np.array_equal(self.nodes, other.nodes)

    @cached_property
    def curvature(self) -> Floats:
        """Maps the values at the nodes to the second derivative there, which is 0 at both ends."""
        widths = np.diff(self.nodes)
        inner = widths[1:-1]
        system = np.diag(2 * (widths[:-1] + widths[1:])) + np.diag(inner, 1) + np.diag(inner, -1)
        matrix = np.zeros((len(self.nodes),) * 2)
        matrix[1:-1] = np.linalg.solve(system, 6 * np.diff(self._cell_slopes, axis=0))
        return matrix

    @cached_property
    def slope(self) -> Floats:
        """Maps the values at the nodes to the first derivative there."""
        widths = np.diff(self.nodes)[:, None]
        bend = self.curvature
        starts = self._cell_slopes - widths * (2 * bend[:-1] + bend[1:]) / 6
        return np.vstack([starts, self._cell_slopes[-1] + widths[-1] * bend[-2] / 6])

    @cached_property
    def _cell_slopes(self) -> Floats:
        return np.diff(np.eye(len(self.nodes)), axis=0) / np.diff(self.nodes)[:, None]

    def weights(self, points: ArrayLike) -> Floats:
        """The weight of each node, along a new last axis, in the value at each point."""
        points = np.asarray(points, float)
        flat = _weights(self.nodes, self.curvature, np.array(points).ravel())
        return flat.reshape(*points.shape, len(self.nodes))


@kernel
def _weights(nodes: Floats, curvature: Floats, points: Floats) -> Floats:
    count = len(nodes)
    out = np.empty((len(points), count))
    cell = 0
    for row, point in enumerate(points):
        # Neighbouring points are usually in neighbouring cells, so walk from the last one.
        while cell > 0 and point < nodes[cell]:
            cell -= 1
        while cell < count - 2 and point > nodes[cell + 1]:
            cell += 1
        width = nodes[cell + 1] - nodes[cell]
        upper_share = (point - nodes[cell]) / width
        lower_share = 1 - upper_share
        lower_bend = _bend(lower_share, width)
        upper_bend = _bend(upper_share, width)
        for node in range(count):
            out[row, node] = lower_bend * curvature[cell, node] + upper_bend * curvature[cell + 1, node]
        out[row, cell] += lower_share
        out[row, cell + 1] += upper_share
    return out


@kernel
def _bend(share: float, width: float) -> float:
    """What a unit of curvature at one end of a cell adds to its chord. Beyond the other end it is the tangent."""
    return (share**3 - share if share >= 0 else -share) * width * width / 6
