"""One explicit step of the paper's scheme, on values laid out as [power, gas, temperature] in float32.

Each kernel adds its terms, already multiplied by Δτ, to `out`. The innermost loops are contiguous and vectorise.
"""

import numpy as np

from solver.arrays import Floats
from solver.compiled import kernel

# So many gas jumps share one pass over V.
JUMPS_PER_PASS = 4


@kernel
def add_one_price_terms(values: Floats, out: Floats, power: Floats, gas: Floats) -> None:
    """Applies a matrix along each price axis, one power node at a time so that its values stay in cache."""
    by_power = values.reshape(len(values), -1)
    along_power = np.empty(values[0].size, np.float32)
    along_gas = np.empty(values.shape[1:], np.float32)
    flat_along_gas = along_gas.ravel()
    for node in range(len(values)):
        band = np.flatnonzero(power[node])
        first, last = (band[0], band[-1] + 1) if len(band) else (node, node + 1)
        np.dot(power[node, first:last], by_power[first:last], along_power)
        np.dot(gas, values[node], along_gas)
        target = out[node].ravel()
        for point in range(len(target)):
            target[point] += along_power[point] + flat_along_gas[point]


@kernel
def add_cross_diffusion(values: Floats, out: Floats, weight: np.float32) -> None:
    """ρ σe σg V_eg on seven points, mirrored for ρ < 0. `weight` is ρ σe σg Δτ / (2 ΔSe ΔSg)."""
    power_nodes, gas_nodes, gas_stride = values.shape
    by_power = values.reshape(power_nodes, -1)
    lean = gas_stride if weight > 0 else -gas_stride
    size = abs(weight)
    for node in range(1, power_nodes - 1):
        # Each of these begins at the first inner gas node, or at its neighbour in the stencil.
        target = out[node].ravel()[gas_stride:]
        here = by_power[node, gas_stride:]
        less_gas = by_power[node]
        more_gas = by_power[node, 2 * gas_stride :]
        less_power = by_power[node - 1, gas_stride:]
        more_power = by_power[node + 1, gas_stride:]
        lower_corner = by_power[node - 1, gas_stride - lean :]
        upper_corner = by_power[node + 1, gas_stride + lean :]
        for point in range((gas_nodes - 2) * gas_stride):
            corners = (upper_corner[point] - more_power[point]) + (lower_corner[point] - less_power[point])
            target[point] += size * (corners - (less_gas[point] - here[point]) - (more_gas[point] - here[point]))


@kernel
def add_joint_jumps(values: Floats, out: Floats, weights: Floats, work: Floats) -> None:
    """Σ weights[a, b] × V_eg[i + a, j + b], where the weights hold 1 / (4 ΔSe ΔSg).

    The weights' rows and `work` are padded with zeros in gas, to fill the last pass.
    """
    power_nodes, gas_nodes, gas_stride = values.shape
    inner = (gas_nodes - 2) * gas_stride
    cross = work.reshape(power_nodes, -1)
    _cross_differences(values.reshape(power_nodes, -1), cross, gas_stride, inner)
    for node in range(1, power_nodes - 1):
        target = out[node].ravel()[gas_stride:]
        for power_jump in range(min(len(weights), power_nodes - 1 - node)):
            for gas_jump in range(0, min(weights.shape[1], gas_nodes - 2), JUMPS_PER_PASS):
                w0, w1, w2, w3 = weights[power_jump, gas_jump : gas_jump + JUMPS_PER_PASS]
                at0 = cross[node + power_jump, gas_jump * gas_stride :]
                at1 = at0[gas_stride:]
                at2 = at1[gas_stride:]
                at3 = at2[gas_stride:]
                for point in range(inner - gas_jump * gas_stride):
                    target[point] += w0 * at0[point] + w1 * at1[point] + w2 * at2[point] + w3 * at3[point]


@kernel
def _cross_differences(by_power: Floats, out: Floats, gas_stride: int, inner: int) -> None:
    """4 ΔSe ΔSg V_eg at the inner nodes, by central differences."""
    for node in range(1, len(by_power) - 1):
        target = out[node]
        above = by_power[node + 1]
        below = by_power[node - 1]
        above_more_gas = above[2 * gas_stride :]
        below_more_gas = below[2 * gas_stride :]
        for point in range(inner):
            target[point] = (above_more_gas[point] - above[point]) - (below_more_gas[point] - below[point])
