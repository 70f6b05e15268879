"""Corrections for a price that starts far from its mean and reverts within a step or two.

Cash is sampled once a step, so the sum over a fading deviation d exp(−αt) misses its integral d / α by a known
factor. Scaling d by that factor makes a plant that always runs exact, and changes nothing else at second order.
"""

import math

from solver.arrays import Floats
from solver.model.prices import Price

# Past this the deviation is gone within the step, and a larger factor would only magnify rounding.
_LARGEST_HALF_DECAY = 1.5


def midpoint_factor(price: Price, step_hours: float) -> float:
    """For a deviation that is first sampled half a step later, as from a state that is read."""
    half = _half_decay(price, step_hours)
    return math.sinh(half) / half


def trapezoid_factor(price: Price, step_hours: float) -> float:
    """For a deviation that begins at a sample, as after a regime switch."""
    half = _half_decay(price, step_hours)
    return math.tanh(half) / half


def scaled(price: Price, deviations: Floats, factor: float) -> Floats:
    """Scales deviations about their long-run mean."""
    mean = price.jump_drift / max(price.reversion, 1e-6)
    return deviations + (factor - 1) * (deviations - mean)


def _half_decay(price: Price, step_hours: float) -> float:
    return min(max(price.reversion * step_hours / 2, 1e-12), _LARGEST_HALF_DECAY)
