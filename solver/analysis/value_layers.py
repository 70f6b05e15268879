"""V at whole hours on price grids so fine that straight lines between nodes will do for a policy."""

import math

import numpy as np

from solver.arrays import Floats
from solver.schemes.solution import Solution

_POWER_CELLS, _GAS_CELLS = 50, 25


class ValueLayers:
    """The nodes are deviations from the seasonal level, as [regime, node], for every method."""

    def __init__(self, solution: Solution) -> None:
        self.solution, table = solution, solution.table
        hours, regimes = np.arange(solution.scenario.horizon + 1), solution.scenario.regimes
        levels = np.array([[r.power.seasonal(hours), r.gas.seasonal(hours)] for r in regimes])
        # What turns a deviation into the table's own coordinate, as [regime, power or gas, hour].
        self._shifts = np.zeros_like(levels) if table.deviations else levels
        self.power_nodes = refined(table.power_nodes, _POWER_CELLS) - self._shifts[:, 0, :1]
        self.gas_nodes = refined(table.gas_nodes, _GAS_CELLS) - self._shifts[:, 1, :1]

    def at(self, hour: int) -> Floats:
        """V less its value at the coldest node, to spare float32: [regime, power, gas, temperature]."""
        heats = len(self.solution.table.temperatures)
        out = np.empty((*self.power_nodes.shape, self.gas_nodes.shape[1], heats), "f4")
        for regime, (power_spline, gas_spline) in enumerate(self.solution.splines):
            power_shift, gas_shift = self._shifts[regime, :, hour]
            power = _single(power_spline.weights(self.power_nodes[regime] + power_shift))
            gas = _single(gas_spline.weights(self.gas_nodes[regime] + gas_shift))
            layer = self.solution.table.layer(hour, regime)
            by_gas = gas @ np.ascontiguousarray((layer - layer[0]).T)
            np.matmul(power, by_gas.reshape(len(by_gas), -1), out=out[regime].reshape(len(power), -1))
        return out


def refined(nodes: Floats, cells: int) -> Floats:
    """Cuts each cell along the last axis into equal parts, to make at least `cells` in all."""
    parts = math.ceil(cells / (nodes.shape[-1] - 1))
    inner = nodes[..., :-1, None] + np.diff(nodes)[..., None] * np.arange(parts) / parts
    return np.concatenate([inner.reshape(*nodes.shape[:-1], -1), nodes[..., -1:]], axis=-1)


def _single(weights: Floats) -> Floats:
    """In float32, without the vanishing weights that would be slow subnormal numbers there."""
    return (weights * (np.abs(weights) > 1e-12)).astype("f4")
