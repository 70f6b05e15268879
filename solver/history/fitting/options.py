"""What options on a spread paid, with every price known.

An option pays s(t) = a × price − k × gas − K in each hour that it is exercised. With no fee it pays max(s, 0) every
hour. With a fee C for each start, it is exercised in the blocks of hours that pay best, as a plant would be. If d
is how much more has been earned by being on than by being off, both follow from

    d ← max(d, −C) + s(t);    the holder banks max(d, 0), and d ← min(d, 0)
"""

from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats
from solver.compiled import kernel

# The kernel's vectorised loop takes so many options at once, and is far slower on any that are left over.
_LANES = 32


@dataclass(frozen=True)
class Options:
    """One entry an option."""

    # a: 1 for a call and −1 for a put.
    signs: Floats
    # k, in MMBtu/MWh, with the same sign.
    heat_rates: Floats
    strikes: Floats
    fees: Floats

    def payoffs(self, prices: Floats, gas: Floats) -> Floats:
        """The mean paid an hour, as [path, option], on prices given as [path, hour]."""
        count = len(self.fees)
        terms = np.zeros((4, count + -count % _LANES), "f4")
        terms[:, :count] = self.signs, self.heat_rates, self.strikes, self.fees
        totals = _exercise(np.ascontiguousarray(prices, "f4"), np.ascontiguousarray(gas, "f4"), terms)
        return totals[:, :count] / prices.shape[1]


@kernel
def _exercise(prices: Floats, gas: Floats, terms: Floats) -> Floats:
    """The options are innermost, so that the loop vectorises."""
    signs = terms[0]
    heat_rates = terms[1]
    strikes = terms[2]
    fees = terms[3]
    zero = np.float32(0)
    totals = np.zeros((len(prices), len(fees)))
    for path in range(len(prices)):
        lead = -fees
        banked = np.zeros(len(fees), np.float32)
        for hour in range(prices.shape[1]):
            price = prices[path, hour]
            fuel = gas[path, hour]
            for i in range(len(fees)):
                ahead = max(lead[i], -fees[i]) + signs[i] * price - heat_rates[i] * fuel - strikes[i]
                banked[i] += max(ahead, zero)
                lead[i] = min(ahead, zero)
        totals[path] = banked
    return totals
