"""V at whole hours on price grids so fine that straight lines between nodes will do for a policy."""

import math

import numpy as np

from solver.arrays import Floats
from solver.schemes.solution import Solution

_POWER_CELLS = 50
_GAS_CELLS = 25


class ValueLayers:
    """The nodes are the deviations Xe and Xg, as [regime, node], for every method."""

    def __init__(self, solution: Solution) -> None:
        self._solution = solution
        table = solution.table
        self.power_nodes = refined(table.power_nodes, _POWER_CELLS)
        self.gas_nodes = refined(table.gas_nodes, _GAS_CELLS)
        regimes = range(len(solution.scenario.regimes))
        if not table.deviations:
            for regime in regimes:
                prices = self.power_nodes[regime], self.gas_nodes[regime]
                self.power_nodes[regime], self.gas_nodes[regime] = (
                    nodes - level for nodes, level in zip(prices, self._levels(regime, 0), strict=True)
                )
        self._first_weights = [self._weights(regime, 0) for regime in regimes]

    def at(self, hour: int) -> Floats:
        """V less its value in the plant's first state, to spare float32: [regime, power, gas, state]."""
        table = self._solution.table
        out = np.empty((*self.power_nodes.shape, self.gas_nodes.shape[1], len(table.states)), "f4")
        for regime, weights in enumerate(self._first_weights):
            on_power, on_gas = weights if table.deviations else self._weights(regime, hour)
            layer = self._solution.layer(hour, regime)
            # Power first, while there are still few gas nodes: that halves the work.
            by_power = on_power @ (layer - layer[0]).T.reshape(layer.shape[-1], -1)
            np.matmul(on_gas, by_power.reshape(len(on_power), -1, len(layer)), out=out[regime])
        return out

    def _levels(self, regime: int, hour: int) -> tuple[Floats, Floats]:
        """Where X = 0 lies among the table's own nodes."""
        return self._solution.coordinates(regime, hour, *self._solution.scenario.prices(regime, hour, 0.0, 0.0))

    def _weights(self, regime: int, hour: int) -> tuple[Floats, Floats]:
        grid = self._solution.grid
        power_level, gas_level = self._levels(regime, hour)
        return (
            _single(grid.power[regime].weights(self.power_nodes[regime] + power_level)),
            _single(grid.gas[regime].weights(self.gas_nodes[regime] + gas_level)),
        )


def refined(nodes: Floats, cells: int) -> Floats:
    """Cuts each cell along the last axis into equal parts, to make at least `cells` in all."""
    parts = math.ceil(cells / (nodes.shape[-1] - 1))
    inner = nodes[..., :-1, None] + np.diff(nodes)[..., None] * np.arange(parts) / parts
    return np.concatenate([inner.reshape(*nodes.shape[:-1], -1), nodes[..., -1:]], axis=-1)


def _single(weights: Floats) -> Floats:
    """In float32, without the vanishing weights that would be slow subnormal numbers there."""
    return (weights * (np.abs(weights) > 1e-12)).astype("f4")
