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
        widths, slopes = np.diff(self.nodes), self._cell_slopes
        inner = widths[1:-1]
        system = np.diag(2 * (widths[:-1] + widths[1:])) + np.diag(inner, 1) + np.diag(inner, -1)
        matrix = np.zeros((len(self.nodes),) * 2)
        matrix[1:-1] = np.linalg.solve(system, 6 * np.diff(slopes, axis=0))
        return matrix

    @cached_property
    def slope(self) -> Floats:
        """Maps the values at the nodes to the first derivative there."""
        widths, bend = np.diff(self.nodes)[:, None], self.curvature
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
    n = len(nodes)
    out = np.empty((len(points), n))
    i = 0
    for p, x in enumerate(points):
        # Neighbouring points are usually in neighbouring cells, so walk from the last one.
        while i > 0 and x < nodes[i]:
            i -= 1
        while i < n - 2 and x > nodes[i + 1]:
            i += 1
        h = nodes[i + 1] - nodes[i]
        b = (x - nodes[i]) / h
        a = 1 - b
        # Beyond an end each cubic gives way to its tangent.
        bend_a = (a**3 - a if a >= 0 else -a) * h * h / 6
        bend_b = (b**3 - b if b >= 0 else -b) * h * h / 6
        for j in range(n):
            out[p, j] = bend_a * curvature[i, j] + bend_b * curvature[i + 1, j]
        out[p, i] += a
        out[p, i + 1] += b
    return out
