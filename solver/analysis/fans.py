"""Quantiles by hour over any number of paths, in memory that does not grow with their number."""

import math
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats

# What is kept of the paths: at most so many values for each hour, and so many in all.
_MOST_RANKS = 2000
_MOST_VALUES = 1_500_000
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
    """Exact while all values can be kept. Past that each batch is sorted, and evenly spaced ranks stand for it."""

    def __init__(self, paths: int) -> None:
        self._paths = paths
        self._kept: list[Floats] = []
        self._sum: Floats | float = 0.0

    def add(self, batch: Floats) -> None:
        """`batch` is [hour, path]."""
        self._sum = self._sum + batch.sum(axis=1, dtype=float)
        stride = math.ceil(self._paths / min(_MOST_RANKS, _MOST_VALUES // len(batch)))
        kept = np.array(batch, "f4", order="C")
        if stride > 1:
            # The first rank kept moves from batch to batch, so that none is favoured.
            first = int((0.5 + _GOLDEN * len(self._kept)) % 1 * stride)
            kept.sort()
            kept = kept[:, first::stride].copy()
        self._kept.append(kept)

    def fan(self) -> Fan:
        # A full sort is quicker than the selection in `np.quantile`.
        kept = np.sort(np.concatenate(self._kept, axis=1))
        ranks = np.array([0.05, 0.25, 0.5, 0.75, 0.95]) * (kept.shape[1] - 1)
        below = kept[:, np.floor(ranks).astype(int)]
        above = kept[:, np.ceil(ranks).astype(int)]
        return Fan(np.asarray(self._sum) / self._paths, *(below + ranks % 1 * (above - below)).T.copy())


def fan_of(values: Floats) -> Fan:
    """`values` is [path, hour]."""
    builder = FanBuilder(len(values))
    builder.add(values.T)
    return builder.fan()
