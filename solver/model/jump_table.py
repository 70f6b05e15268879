"""One table for all spikes: the rate of each pair of sizes, where size 0 means that a price does not jump."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats
from solver.model.prices import Price, Regime

# Half of the cells' edges are even, over so many standard deviations each way: they resolve a narrow law.
_EVEN_REACH = 4
# The rest are geometric, for a long tail: from this share of the mean to this multiple of the size-weighted mean.
_SMALLEST_SHARE = 1 / 30
_LARGEST_MULTIPLE = 20


@dataclass(frozen=True)
class JumpTable:
    power_sizes: Floats
    gas_sizes: Floats
    # Per hour, by power size and gas size. Row 0 is gas alone and column 0 is power alone.
    rates: Floats


def jump_table(regime: Regime, cells: int = 64) -> JumpTable:
    power_tails, power_sizes = _cells(regime.power, cells)
    gas_tails, gas_sizes = _cells(regime.gas, cells)
    above = np.zeros((len(power_tails) + 1, len(gas_tails) + 1))
    above[1:, 1:] = regime.copula.joint_rate(power_tails[:, None], gas_tails)
    # A Lévy copula has uniform margins: F(x, ∞) = x and F(∞, y) = y.
    above[1:, 0] = power_tails
    above[0, 1:] = gas_tails
    rates = np.maximum(np.diff(np.diff(above, axis=0), axis=1), 0)
    rates[0, 0] = 0
    return JumpTable(power_sizes, gas_sizes, rates)


def _cells(price: Price, cells: int) -> tuple[Floats, Floats]:
    """Cuts the sizes into cells: the tail rate at each edge, and 0 followed by each cell's mean size."""
    law = price.jump_size
    mean, square = law.moments()
    spread = np.sqrt(max(square - mean**2, 1e-14 * square))
    even = np.linspace(max(mean - _EVEN_REACH * spread, 0), mean + _EVEN_REACH * spread, cells // 2)
    geometric = np.geomspace(_SMALLEST_SHARE * mean, _LARGEST_MULTIPLE * square / mean, cells // 2)
    edges = np.sort(np.concatenate([[0], even, geometric]))
    tails = np.append(law.survival(edges), 0)
    chances = -np.diff(tails)
    means = -np.diff(law.tail_mean(edges), append=0) / np.maximum(chances, 1e-300)
    # Far in the tail the quotient is only rounding.
    sizes = np.clip(means, edges, np.append(edges[1:], 2 * edges[-1]))
    return price.jump_rate * tails, np.append(0, sizes)
