"""Control variates: amounts that move with a path's cash, and whose mean is known to be 0.

    estimate = mean(cash) − β · mean(controls),    with β from least squares

None of them uses the solver's grid, so the simulated check stays independent of it. One kind is the payoff of a
hedge. The other is a martingale: each hour's surprise in the market, weighted by something known before that hour.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.linalg import expm

from solver.analysis.expected import transitions
from solver.analysis.paths import GAS_DEVIATION, POWER_DEVIATION, Paths
from solver.arrays import Floats
from solver.model.scenario import Scenario

# With fewer paths than this for each control, fitting β adds more noise than it takes away.
_PATHS_PER_CONTROL = 10
# A control whose sample mean is so many standard errors from 0 has not met its rare events, or is only rounding.
_FARTHEST_MEAN = 5
# Controls that repeat one another to within this share count as one.
_COLLINEAR = 1e-5
# A leverage nearer to 1 than this means that one path alone decides a coefficient.
_LEAST_SLACK = 1e-6
# So many path-hours at a time keep the working arrays small.
_CHUNK = 200_000


@dataclass(frozen=True)
class Estimate:
    """A Monte Carlo mean, and its standard error."""

    mean: float
    stderr: float

    @classmethod
    def of(cls, sample: Floats) -> Self:
        return cls(float(sample.mean()), float(sample.std(ddof=1) / math.sqrt(len(sample))))


def controlled_mean(sample: Floats, controls: Floats) -> Estimate:
    """The mean of `sample`, given `controls` of mean 0 as [control, path]. It is the plain mean if they do not help."""
    plain = Estimate.of(sample)
    spreads = controls.std(axis=1, dtype=float)
    usable = np.abs(controls.mean(axis=1, dtype=float)) < _FARTHEST_MEAN * spreads / math.sqrt(len(sample))
    if not usable.any() or len(sample) < _PATHS_PER_CONTROL * usable.sum():
        return plain

    design = np.vstack([np.ones(len(sample)), controls[usable] / spreads[usable, None]])
    weights = np.linalg.pinv(design @ design.T, _COLLINEAR**2, hermitian=True) @ design
    coefficients = weights @ sample
    # Spikes give a few paths great leverage. Each path's residual is therefore from a fit without it (the
    # jackknife, or HC3), which does not flatter the standard error as the usual formula would.
    leverages = np.einsum("cp,cp->p", weights, design)
    residuals = (sample - coefficients @ design) / np.maximum(1 - leverages, _LEAST_SLACK)
    controlled = Estimate(float(coefficients[0]), float(np.linalg.norm(weights[0] * residuals)))
    return controlled if controlled.stderr < plain.stderr else plain


class Martingales:
    """Sums over the hours of the surprises in Xe, Xg and the regime: as they are, and times the last hour's output.

    A surprise is what came, less its exact expectation an hour before. The second sum is the gain of a hedge that
    follows the plant: it catches that a shock matters more while the plant runs.
    """

    def __init__(self, scenario: Scenario) -> None:
        self._transitions = transitions(scenario)
        self._switch_chances = expm(scenario.switching)

    def on(self, paths: Paths, output: Floats) -> Floats:
        """Their values as [control, path]. `output` is the MWh made, as [hour, path]."""
        hours, count = output.shape
        size = max(_CHUNK // hours, 1)
        chunks = [slice(first, first + size) for first in range(0, count, size)]
        return np.hstack([self._sums(paths, chunk, output[:, chunk].T) for chunk in chunks])

    def _sums(self, paths: Paths, chunk: slice, output: Floats) -> Floats:
        before = paths.regimes[chunk, :-1].astype(int)
        hours = np.arange(before.shape[1])
        surprises = []
        for transition, column in zip(self._transitions, (POWER_DEVIATION, GAS_DEVIATION), strict=True):
            deviations = paths.stretches[paths.first_stretches[chunk], column]
            fading = transition.fading[:-1].sum(axis=0)
            drift = transition.forcing[:, :-1].sum(axis=1)
            surprises.append(deviations[:, 1:] - fading[before] * deviations[:, :-1] - drift[hours, before])
        for regime in range(1, len(self._switch_chances)):
            surprises.append((paths.regimes[chunk, 1:] == regime) - self._switch_chances[before, regime])
        followed = [np.vecdot(surprise[:, 1:], output[:, :-1]) for surprise in surprises]
        return np.array([surprise.sum(axis=1) for surprise in surprises] + followed)
