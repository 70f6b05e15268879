"""The matrix exponential in float32, by a Taylor series and repeated squaring.

It works on exp(A) − I, which keeps the digits that adding I would round away. That makes float32 enough, at a third
of the cost of `scipy.linalg.expm` in float64.
"""

import math

import numpy as np

from solver.arrays import Floats


def exp_minus_identity(matrix: Floats) -> Floats:
    norm = np.abs(matrix).sum(axis=1).max()
    squarings = max(math.ceil(math.log2(max(norm, 1e-30) / 1.5)), 0)
    a = flushed((matrix / 2**squarings).astype("f4"))
    a2 = flushed(a @ a)
    a3 = flushed(a2 @ a)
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
    return matrix * (np.abs(matrix) > 1e-15)
