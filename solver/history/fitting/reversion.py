"""Fits a price's mean through the week and its reversion to it, by weighted least squares.

    S(t + Δ) − M(t + Δ) = exp(−α Δ) (S(t) − M(t)) + shock

M includes what spikes add on average. Shocks are scaled to a step of the usual length.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from solver.arrays import Floats
from solver.history.fitting.steps import Steps

# In usual steps: a shock that fades faster is gone before the next observation.
_FASTEST = 3.0
_RIDGE = 1e-9


@dataclass(frozen=True)
class Reversion:
    # M for each hour of the week.
    means: Floats
    rate: float
    rate_error: float
    too_fast_to_see: bool
    # For each step: S − M at its start, and its shock.
    deviations: Floats
    shocks: Floats

    @property
    def identified(self) -> bool:
        return not self.too_fast_to_see and self.rate > 2 * self.rate_error


def fit_reversion(steps: Steps, weights: Floats, in_regime: bool = False) -> Reversion:
    """A regime's prices are often on their way to its mean, so `in_regime` reads M from where they head."""
    means = _means(steps, weights, np.zeros(len(steps)))
    rate = _rate(steps, weights, means)
    for _ in range(3 * in_regime):
        means = _means(steps, weights, np.exp(-rate * steps.hours))
        rate = _rate(steps, weights, means)
    before, after = _deviations(steps, means)
    kept, scale = np.exp(-rate * steps.hours), _step_scale(steps, rate)
    shocks = (after - kept * before) / scale
    # The sandwich formula, because shocks are far from equal in size.
    slopes = steps.hours * kept * before / scale
    error = np.linalg.norm(weights * slopes * shocks) / max(weights @ slopes**2, 1e-300)
    return Reversion(means, rate, float(error), rate * steps.usual > 0.99 * _FASTEST, before, shocks)


def _means(steps: Steps, weights: Floats, kept: Floats) -> Floats:
    before, after = (steps.shapes[steps.week_hours[rows]] for rows in (steps.start, steps.end))
    terms = after - kept[:, None] * before
    targets = steps.prices[steps.end] - kept * steps.prices[steps.start]
    weighted = terms.T * weights
    normal = weighted @ terms
    # An hour that is never seen keeps the constant, which alone is not shrunk.
    ridge = _RIDGE * normal.diagonal().max() * np.diag(np.arange(len(normal)) > 0)
    return steps.shapes @ np.linalg.solve(normal + ridge, weighted @ targets)


def _rate(steps: Steps, weights: Floats, means: Floats) -> float:
    before, after = _deviations(steps, means)
    lengths, kind = np.unique(steps.hours, return_inverse=True)
    squares, products = (np.bincount(kind, weights * before * other) / lengths for other in (before, after))

    def misfit(log_rate: float) -> float:
        kept = np.exp(-np.exp(log_rate) * lengths)
        return float(kept**2 @ squares - 2 * kept @ products)

    # Reversion that is slower than the window is long leaves no trace in it.
    fastest = _FASTEST / steps.usual
    bounds = np.log([min(1 / steps.hours.sum(), fastest / 2), fastest])
    return float(np.exp(minimize_scalar(misfit, bounds=(bounds[0], bounds[1]), method="bounded").x))


def _deviations(steps: Steps, means: Floats) -> tuple[Floats, Floats]:
    deviations = steps.prices - means[steps.week_hours]
    return deviations[steps.start], deviations[steps.end]


def _step_scale(steps: Steps, rate: float) -> Floats:
    return np.sqrt(np.expm1(-2 * rate * steps.hours) / np.expm1(-2 * rate * steps.usual))
