"""Tells spikes from everyday noise in a price's shocks, by maximum likelihood.

    shock = centre + N(0, noise²) + (a rise, a fall or nothing)

Rises and falls are exponential. The model has no falls, but real prices do, and without a place of their own
they would pass for noise and hide the spikes.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_ndtr

from solver.arrays import Floats

_BIN_WIDTH = 0.08
_CHANCES = (np.log(1e-5), np.log(0.35))
# A rise or fall that is no larger than the noise could not be told from it.
_SIZES = (np.log(1.5), np.log(1e6))
_BOUNDS = ((-5.0, 5.0), (np.log(0.02), np.log(5.0)), _CHANCES, _SIZES, _CHANCES, _SIZES)
_GUESS = np.array([0, np.log(0.8), np.log(0.06), np.log(4), np.log(0.02), np.log(3)])


@dataclass(frozen=True)
class Mixture:
    centre: float
    noise: float
    rise_chance: float
    # Mean sizes, in multiples of the noise.
    rise_size: float
    fall_chance: float
    fall_size: float

    def log_parts(self, shocks: Floats) -> Floats:
        """The log of chance × density for noise alone, a rise and a fall, along a new first axis."""
        score = (shocks - self.centre) / self.noise
        quiet = np.log((1 - self.rise_chance - self.fall_chance) / np.sqrt(2 * np.pi)) - score**2 / 2
        rise = _blurred_exponential(score, self.rise_chance, self.rise_size)
        fall = _blurred_exponential(-score, self.fall_chance, self.fall_size)
        return np.array([quiet, rise, fall]) - np.log(self.noise)

    def log_density(self, shocks: Floats) -> Floats:
        return np.logaddexp.reduce(self.log_parts(shocks))

    def chances(self, shocks: Floats) -> Floats:
        """How likely each shock is to be noise alone, a rise and a fall."""
        parts = self.log_parts(shocks)
        return np.exp(parts - np.logaddexp.reduce(parts))


def fit_mixture(shocks: Floats, weights: Floats, least_noise: float) -> Mixture:
    low, middle, high = np.quantile(shocks, [0.16, 0.5, 0.84], weights=weights, method="inverted_cdf")
    scale = max(min(middle - low, high - middle), (high - low) / 10, least_noise)
    scores, shares = _binned((shocks - middle) / scale, weights)

    def surprise(guess: Floats) -> float:
        return -float(shares @ Mixture(guess[0], *np.exp(guess[1:])).log_density(scores))

    best = minimize(surprise, _GUESS, method="L-BFGS-B", bounds=_BOUNDS, options={"ftol": 1e-7}).x
    return Mixture(middle + scale * best[0], scale * np.exp(best[1]), *np.exp(best[2:]))


def _blurred_exponential(score: Floats, chance: float, size: float) -> Floats:
    return np.log(chance / size) + (0.5 / size - score) / size + log_ndtr(score - 1 / size)


def _binned(scores: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """About a hundred weighted points that stand for all, so that ten years are searched as fast as one."""
    bins = np.floor(np.arcsinh(scores) / _BIN_WIDTH).astype(int)
    bins -= bins.min()
    totals = np.bincount(bins, weights)
    used = totals > 1e-12 * totals.sum()
    return np.bincount(bins, weights * scores)[used] / totals[used], totals[used] / totals.sum()
