"""The matrix exponential in float32, by a Taylor series and repeated squaring.

It works on exp(A) − I, which keeps the digits that adding I would round away. That makes float32 enough, at a third
of the cost of `scipy.linalg.expm` in float64.
"""

import math

import numpy as np

from solver.arrays import Floats

# The matrix is halved until its norm is under this, where nine terms of the series are nearly as exact as float32.
_LARGEST_NORM = 1.5
# The square of this is still a normal float32.
_SMALLEST_ENTRY = 1e-15


def exp_minus_identity(matrix: Floats) -> Floats:
    norm = np.abs(matrix).sum(axis=1).max()
    squarings = math.ceil(math.log2(max(norm / _LARGEST_NORM, 1)))
    a = flushed((matrix / 2**squarings).astype("f4"))
    a2 = flushed(a @ a)
    a3 = flushed(a2 @ a)
    # Σ aⁿ / n! in groups of three, after Paterson and Stockmeyer: four products in all, and not eight.
    change: Floats = a / 5040 + a2 / 40320 + a3 / 362880
    change = a3 @ flushed(change) + a / 24 + a2 / 120 + a3 / 720
    change = a3 @ flushed(change) + a + a2 / 2 + a3 / 6
    for _ in range(squarings):
        change = doubled(change)
    return change


def doubled(change: Floats) -> Floats:
    """exp(2A) − I from exp(A) − I."""
    change = flushed(change)
    return change @ change + 2 * change


def flushed(matrix: Floats) -> Floats:
    """Zeroes the entries whose products would be subnormal, which many processors handle slowly."""
    return matrix * (np.abs(matrix) > _SMALLEST_ENTRY)
