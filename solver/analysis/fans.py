"""Quantiles by hour over any number of paths, in memory that does not grow with their number."""

import math
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats

_KEPT = 2000
_GOLDEN = (math.sqrt(5) - 1) / 2


@dataclass(frozen=True)
class Fan:
    """Each field has one entry an hour."""

    mean: Floats
    p5: Floats
    p25: Floats
    p50: Floats
    p75: Floats
    p95: Floats


class FanBuilder:
    """Exact up to 2,000 paths. Past that each batch is sorted, and evenly spaced ranks stand for the rest."""

    def __init__(self, paths: int) -> None:
        self._paths, self._stride = paths, math.ceil(paths / _KEPT)
        self._kept: list[Floats] = []
        self._sum: Floats | float = 0.0

    def add(self, batch: Floats) -> None:
        """`batch` is [hour, path]."""
        self._sum = self._sum + batch.sum(axis=1, dtype=float)
        if self._stride > 1:
            # The first rank kept moves from batch to batch, so that none is favoured.
            first = int((0.5 + _GOLDEN * len(self._kept)) % 1 * self._stride)
            batch = np.sort(batch)[:, first :: self._stride]
        self._kept.append(batch.astype("f4"))

    def fan(self) -> Fan:
        # A full sort is quicker than the selection in `np.quantile`.
        kept = np.sort(np.concatenate(self._kept, axis=1))
        ranks = np.array([0.05, 0.25, 0.5, 0.75, 0.95]) * (kept.shape[1] - 1)
        below, above = kept[:, np.floor(ranks).astype(int)], kept[:, np.ceil(ranks).astype(int)]
        return Fan(np.asarray(self._sum) / self._paths, *(below + ranks % 1 * (above - below)).T.copy())


def fan_of(values: Floats) -> Fan:
    """`values` is [path, hour]."""
    builder = FanBuilder(len(values))
    builder.add(values.T)
    return builder.fan()
