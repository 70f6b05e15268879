"""One explicit step of the paper's scheme, on values laid out as [power, gas, temperature] in float32.

Each kernel adds its terms, already multiplied by Δτ, to `out`. The innermost loops are contiguous and vectorise.
"""

import numpy as np

from solver.arrays import Floats
from solver.compiled import kernel


@kernel
def add_one_price_terms(v: Floats, out: Floats, power: Floats, gas: Floats) -> None:
    """Applies a matrix along each price axis, one power node at a time so that its values stay in cache."""
    flat, along_power = v.reshape(len(v), -1), np.empty(v[0].size, np.float32)
    along_gas = np.empty(v.shape[1:], np.float32)
    for i in range(len(v)):
        band = np.flatnonzero(power[i])
        first, last = (band[0], band[-1] + 1) if len(band) else (i, i + 1)
        np.dot(power[i, first:last], flat[first:last], along_power)
        np.dot(gas, v[i], along_gas)
        target, second = out[i].ravel(), along_gas.ravel()
        for p in range(len(target)):
            target[p] += along_power[p] + second[p]


@kernel
def add_cross_diffusion(v: Floats, out: Floats, weight: np.float32) -> None:
    """ρ σe σg V_eg on seven points, mirrored for ρ < 0. `weight` is ρ σe σg Δτ / (2 ΔSe ΔSg)."""
    n_power, n_gas, n = v.shape
    flat, size = v.reshape(n_power, -1), abs(weight)
    lean, inner = (n if weight > 0 else -n), (n_gas - 2) * n
    for i in range(1, n_power - 1):
        target, below, here, above = out[i].ravel()[n:], flat[i - 1, n:], flat[i, n:], flat[i + 1, n:]
        left, right = flat[i], flat[i, 2 * n :]
        upper, lower = flat[i + 1, n + lean :], flat[i - 1, n - lean :]
        for p in range(inner):
            corners = (upper[p] - above[p]) + (lower[p] - below[p])
            target[p] += size * (corners - (left[p] - here[p]) - (right[p] - here[p]))


@kernel
def add_joint_jumps(v: Floats, out: Floats, weights: Floats, cross: Floats) -> None:
    """Σ weights[a, b] × V_eg[i + a, j + b], where the weights hold 1 / (4 ΔSe ΔSg).

    Four values of b share a pass, so the weights' rows and `cross` are padded with zeros in gas.
    """
    n_power, n_gas, n = v.shape
    flat, mixed, inner = v.reshape(n_power, -1), cross.reshape(n_power, -1), (n_gas - 2) * n
    for i in range(1, n_power - 1):
        target, a, b, c, d = mixed[i], flat[i + 1, 2 * n :], flat[i + 1], flat[i - 1, 2 * n :], flat[i - 1]
        for p in range(inner):
            target[p] = (a[p] - b[p]) - (c[p] - d[p])
    for i in range(1, n_power - 1):
        target = out[i].ravel()[n:]
        for up in range(min(len(weights), n_power - 1 - i)):
            for along in range(0, min(weights.shape[1], n_gas - 2), 4):
                w0, w1, w2, w3 = weights[up, along : along + 4]
                row = mixed[i + up, along * n :]
                a, b, c, d = row, row[n:], row[2 * n :], row[3 * n :]
                for p in range(inner - along * n):
                    target[p] += w0 * a[p] + w1 * b[p] + w2 * c[p] + w3 * d[p]
