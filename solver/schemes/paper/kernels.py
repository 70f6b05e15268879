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


@kernel
def add_temperature_terms(
    v: Floats, out: Floats, margins: Floats, costs: Floats, plant: Floats, bend: np.float32, b2: np.float32
) -> None:
    """Cash and a V_L at the best fuel rate, with the minmod limiter.

    The rows of `plant` are output, least, holding and most fuel, and ζ at c = b2. The step moves
    ζ = a Δτ / ΔL = peak − bend (c − b2)² cells.
    """
    n = v.shape[2]
    zero, half, one = np.float32(0), np.float32(0.5), np.float32(1)
    output, least, hold, most, peak = plant[0], plant[1], plant[2], plant[3], plant[4]
    # rises[u] is V[u] − V[u − 1], continued past both ends; slopes[u + 1] is the limited slope at u.
    rises, slopes = np.empty(n + 1, np.float32), np.zeros(n + 2, np.float32)
    rise_above, slope_here, slope_above = rises[1:], slopes[1:], slopes[2:]
    for i in range(v.shape[0]):
        for j in range(v.shape[1]):
            column, upper, target, margin, cost = v[i, j], v[i, j, 1:], out[i, j], margins[i], costs[j]
            for u in range(n - 1):
                rise_above[u] = upper[u] - column[u]
            rises[0], rises[n] = rises[1], rises[n - 1]
            for u in range(n):
                slope_here[u] = max(min(rises[u], rise_above[u]), min(max(rises[u], rise_above[u]), zero))
            slopes[0], slopes[n + 1] = slopes[1], slopes[n]
            for u in range(n):
                up = _best_fuel(hold[u], most[u], bend * rise_above[u], cost, b2)
                down = _best_fuel(least[u], hold[u], bend * rises[u], cost, b2)
                zeta_up, zeta_down = peak[u] - bend * (up - b2) ** 2, peak[u] - bend * (down - b2) ** 2
                heats = zeta_up * rise_above[u] - cost * up > zeta_down * rises[u] - cost * down
                fuel, zeta = (up, zeta_up) if heats else (down, zeta_down)
                rise = rise_above[u] if zeta > zero else rises[u]
                change = slope_above[u] - slope_here[u] if zeta > zero else slope_here[u] - slopes[u]
                moved = zeta * rise - half * abs(zeta) * (one - abs(zeta)) * change
                target[u] += output[u] * margin - cost * fuel + moved


@kernel
def _best_fuel(least: np.float32, most: np.float32, worth: np.float32, cost: np.float32, b2: np.float32) -> np.float32:
    """Maximises −worth (c − b2)² − cost × c."""
    inner = min(max(b2 - cost / (worth + worth), least), most)
    return inner if worth > 0 else (most if worth * (b2 + b2 - least - most) > cost else least)
