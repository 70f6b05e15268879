"""The paper's uniform price axes, and its jump and diffusion terms on them.

One price:   ½σ² V_SS + ∫ (V(S + z) − V(S)) ν(dz)      or, as printed, ∫ (V_S(S + z) − V_S(S)) ν(dz)
Both:        ∫∫ V_eg(Se + ze, Sg + zg) F(Ue(ze), Ug(zg)) dze dzg

At the edges V_SS = V_eg = 0, so V is a straight line beyond them.
"""

import numpy as np

from solver.arrays import Floats
from solver.model.prices import Price, Regime

# The integrals stop where this share of the spikes is left.
_TAIL = 1e-4


def one_price_matrix(price: Price, nodes: Floats, as_printed: bool) -> Floats:
    """Diffusion and jumps of one price, acting on V along its axis."""
    count = len(nodes)
    width = nodes[1] - nodes[0]
    diffusion = (np.eye(count, k=1) - 2 * np.eye(count) + np.eye(count, k=-1)) / width**2
    diffusion[[0, -1]] = 0
    jumps = _printed_jumps(price, count, width) if as_printed else _jumps(price, count, width)
    return 0.5 * price.volatility**2 * diffusion + jumps


def _jumps(price: Price, count: int, width: float) -> Floats:
    """Each spike is shared between the nodes on either side of it, which keeps its mean."""
    law = price.jump_size
    sizes = width * np.arange(count)
    # E (z − size)⁺, in cells. Its second difference is the weight of a node.
    excess = (law.tail_mean(sizes) - sizes * law.survival(sizes)) / width
    matrix = np.zeros((count, count))
    for node in range(count - 1):
        reach = min(_reach(price, width, count), count - 1 - node)
        # The share of each cell that a spike crosses. All that lies beyond continues the last cell's slope.
        crossed = -np.diff(excess[:reach], append=0)
        matrix[node, node + 1 : node + reach + 1] += crossed
        matrix[node, node : node + reach] -= crossed
    matrix[-1, -2:] = -excess[0], excess[0]
    return price.jump_rate * matrix


def _printed_jumps(price: Price, count: int, width: float) -> Floats:
    """∫ V_S(S + z) ν(dz), with each spike at its nearest node. The paper folds −λ V_S into the drift."""
    reach = _reach(price, width, count)
    rates = -np.diff(price.tail_rate(width * np.maximum(np.arange(reach + 1) - 0.5, 0)), append=0)
    slopes = np.gradient(np.eye(count), width, axis=0)
    matrix = np.zeros((count, count))
    for node in range(1, count - 1):
        matrix[node] = rates @ slopes[np.minimum(node + np.arange(reach + 1), count - 1)]
    return matrix


def drift(price: Price, nodes: Floats, time: float, as_printed: bool) -> Floats:
    """μ = Λ' + α (Λ − S) at each node."""
    seasonal_slope = -price.amplitude * np.pi / 12 * np.sin(np.pi * (time - price.peak_hour) / 12)
    rates = seasonal_slope + price.reversion * (price.seasonal(time) - nodes)
    if as_printed:
        rates[1:-1] -= price.jump_rate
    return rates


def joint_weights(regime: Regime, power: Floats, gas: Floats) -> Floats:
    """F times the weights of the 2-D trapezoidal rule, by cells jumped in power and in gas."""
    tails, weights = [], []
    for price, nodes in ((regime.power, power), (regime.gas, gas)):
        width = nodes[1] - nodes[0]
        reach = _reach(price, width, len(nodes))
        tails.append(price.tail_rate(width * np.arange(reach + 1)))
        weights.append(np.concatenate([[width / 2], np.full(reach - 1, width), [width / 2]]))
    return regime.copula.joint_rate(tails[0][:, None], tails[1]) * np.outer(*weights)


def _reach(price: Price, width: float, count: int) -> int:
    """How many cells the integrals span."""
    return int(np.count_nonzero(price.jump_size.survival(width * np.arange(count - 1)) > _TAIL))
