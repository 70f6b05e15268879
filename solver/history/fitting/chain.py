"""The chance of each regime in each period, given all periods: the forward-backward recursion."""

import numpy as np

from solver.arrays import Floats
from solver.compiled import kernel


@kernel
def smooth(log_densities: Floats, transition: Floats) -> tuple[Floats, Floats, float]:
    """The chances, as [period, regime] like the densities, the expected moves, and the log-likelihood."""
    periods, count = log_densities.shape
    filtered, predicted = np.empty((periods, count)), np.zeros((periods + 1, count))
    predicted[0] = 1 / count
    likelihood = 0.0
    for t in range(periods):
        top, total = log_densities[t].max(), 0.0
        for k in range(count):
            filtered[t, k] = predicted[t, k] * np.exp(log_densities[t, k] - top)
            total += filtered[t, k]
        likelihood += top + np.log(total)
        for k in range(count):
            filtered[t, k] /= total
            for j in range(count):
                predicted[t + 1, j] += filtered[t, k] * transition[k, j]
    chances, moves = np.zeros((periods, count)), np.zeros((count, count))
    for k in range(count):
        chances[-1, k] = filtered[-1, k]
    for t in range(periods - 2, -1, -1):
        for k in range(count):
            for j in range(count):
                move = filtered[t, k] * transition[k, j] * chances[t + 1, j] / predicted[t + 1, j]
                chances[t, k] += move
                moves[k, j] += move
    return chances, moves, likelihood
