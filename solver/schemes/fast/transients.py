"""Corrections for a price that is far from its mean and reverts within a step or two.

Under continuous control, cash is sampled once a step, so the sum over a fading deviation d exp(−αt) misses its integral
d / α by a known factor. Scaling d by that factor makes a plant that always runs exact, and changes nothing else at
second order.
"""

import math

from solver.arrays import Floats
from solver.model.prices import Price

# Past this the deviation is gone within the step, and a larger factor would only magnify rounding.
_LARGEST_HALF_DECAY = 1.5


def as_read(price: Price, deviations: Floats, step_hours: float) -> Floats:
    """For a deviation that is first sampled half a step later, as from a state that is read: the midpoint rule."""
    half = _half_decay(price, step_hours)
    return _scaled(price, deviations, math.sinh(half) / half)


def entered_at_a_sample(old: Price, new: Price, deviations: Floats, gap: Floats, step_hours: float) -> Floats:
    """For a switch that falls on a sample: the trapezoidal rule."""
    left = _scaled(old, deviations, 1 / _trapezoid_factor(old, step_hours))
    return _scaled(new, left + gap, _trapezoid_factor(new, step_hours))


def entered_within_a_step(old: Price, new: Price, deviations: Floats, gap: Floats, step_hours: float) -> Floats:
    """For a switch that is made at the start of a step, and on average comes at its middle.

    The new regime begins from the deviation that will have the right mean at that middle.
    """
    at_middle = _scaled(old, deviations, math.exp(-_half_decay(old, step_hours))) + gap
    return _scaled(new, at_middle, math.exp(_half_decay(new, step_hours)))


def _trapezoid_factor(price: Price, step_hours: float) -> float:
    half = _half_decay(price, step_hours)
    return math.tanh(half) / half


def _scaled(price: Price, deviations: Floats, factor: float) -> Floats:
    """Scales deviations about their long-run mean."""
    mean = price.jump_drift / _reversion(price)
    return deviations + (factor - 1) * (deviations - mean)


def _half_decay(price: Price, step_hours: float) -> float:
    return min(_reversion(price) * step_hours / 2, _LARGEST_HALF_DECAY)


def _reversion(price: Price) -> float:
    """A trace of reversion makes none at all an ordinary case."""
    return max(price.reversion, 1e-6)
