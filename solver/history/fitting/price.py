"""Fits one price in one regime, keeping the mean and the variance of what was observed.

With F(a) = ∫ exp(−a t) dt over a step, spikes add λ E[z] F(α) to a shock's mean and λ E[z²] F(2α) to its
variance. Noise makes up the rest of the variance, σ² F(2α), and the level is the mean price less λ E[z] / α.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from solver.arrays import Floats
from solver.history.fitting.reversion import Reversion, fit_reversion
from solver.history.fitting.shocks import Mixture, fit_mixture
from solver.history.fitting.steps import Steps
from solver.history.fitting.window import WEEK
from solver.model.jumps import Normal
from solver.model.prices import fading_hours

LEAST_STEPS = 5
LEAST_SPIKES = 5


@dataclass(frozen=True)
class Spikes:
    rate: float = 0.0
    mean: float = 0.0
    # The standard deviation of a size, over its mean.
    unevenness: float = 1.0

    def law(self) -> dict[str, Any]:
        """The simplest law with these two moments."""
        if self.unevenness < 0.5:
            # Truncation at 0 raises the mean a little.
            mean = self.mean / Normal(mean=1, std=self.unevenness).moments()[0]
            return {"law": "normal", "mean": mean, "std": mean * self.unevenness}
        if abs(self.unevenness - 1) < 0.1:
            return {"law": "exponential", "mean": self.mean}
        return {"law": "inverse_gaussian", "mean": self.mean, "shape": self.mean / self.unevenness**2}


@dataclass(frozen=True)
class PriceFit:
    steps: Steps
    weights: Floats
    reversion: Reversion
    volatility: float
    spikes: Spikes
    # None if the price changed too seldom to be fitted, and is held constant.
    mixture: Mixture | None
    # For each step: the chance that it holds a spike, and that it holds a sudden fall.
    rises: Floats
    falls: Floats

    @property
    def lift(self) -> float:
        """What spikes add to the long-run mean."""
        return self.spikes.rate * self.spikes.mean / self.reversion.rate

    @property
    def level(self) -> float:
        return float(self.reversion.means.mean()) - self.lift

    def dynamics(self) -> dict[str, Any]:
        """A scenario's keys for how the price strays from its seasonal level."""
        keys = {"reversion": self.reversion.rate, "volatility": self.volatility, "jump_rate": self.spikes.rate}
        # Without spikes their size is idle, but a slider may wake it, so it takes the price's scale.
        idle = {"law": "exponential", "mean": abs(self.level) / 10 + 1e-3}
        return keys | {"jump_size": self.spikes.law() if self.spikes.rate else idle}

    def count(self, chances: np.ndarray) -> int:
        """The steps in which something is more likely than not."""
        return round(float(self.weights @ (chances > 0.5)))

    def log_densities(self) -> Floats:
        shocks = self.reversion.shocks
        return self.mixture.log_density(shocks) if self.mixture else np.zeros(len(shocks))


def fit_price(steps: Steps, weights: Floats | None = None, in_regime: bool = False) -> PriceFit:
    weights = np.ones(len(steps)) if weights is None else weights
    nothing = np.zeros(len(steps))
    if len(steps) < LEAST_STEPS:
        flat = Reversion(np.full(WEEK, np.nanmean(steps.prices)), 1 / WEEK, 1 / WEEK, False, nothing, nothing)
        return PriceFit(steps, weights, flat, 0.0, Spikes(), None, nothing, nothing)
    reversion = fit_reversion(steps, weights, in_regime)
    shocks, fading = reversion.shocks, fading_hours(2 * reversion.rate, steps.usual)
    variance = float(np.cov(shocks, aweights=weights, ddof=0))
    least_noise = 1e-3 * np.sqrt(variance) + 1e-6 * np.nanmax(np.abs(steps.prices))
    mixture = fit_mixture(shocks, weights, least_noise)
    _, rises, falls = mixture.chances(shocks)
    spikes = Spikes()
    if weights @ (rises > 0.5) >= LEAST_SPIKES and _beats_noise(mixture, shocks, weights, variance):
        spikes = _spikes(steps, weights, reversion, mixture, variance)
    from_spikes = spikes.rate * spikes.mean**2 * (1 + spikes.unevenness**2)
    volatility = np.sqrt(max(variance / fading - from_spikes, min(variance, mixture.noise**2) / fading))
    return PriceFit(steps, weights, reversion, float(volatility), spikes, mixture, rises, falls)


def _beats_noise(mixture: Mixture, shocks: Floats, weights: Floats, variance: float) -> bool:
    """By the Bayesian information criterion, for the mixture's four further parameters."""
    count = weights.sum()
    gain = weights @ mixture.log_density(shocks) + count / 2 * np.log(2 * np.pi * np.e * variance)
    return bool(gain > 2 * np.log(count))


def _spikes(steps: Steps, weights: Floats, reversion: Reversion, mixture: Mixture, variance: float) -> Spikes:
    _, rises, falls = mixture.chances(reversion.shocks)
    shares, sizes = weights / weights.sum(), reversion.shocks - mixture.centre
    # A fall from above the mean is a spike that ends abruptly. It undoes part of what the rises add to the
    # mean, and adds to their variance: so there are fewer spikes than rises, and they are more uneven.
    spiky = rises + falls * (reversion.deviations > 0)
    gross, net = shares @ (rises * sizes), shares @ (spiky * sizes)
    second = min(shares @ (spiky * (sizes**2 - mixture.noise**2)) - net**2, variance - mixture.noise**2)
    if min(gross, net, second) <= 0:
        return Spikes()
    rate = -np.log1p(-(shares @ rises) * min(net / gross, 1)) / (shares @ steps.hours)
    mean = net / (rate * fading_hours(reversion.rate, steps.usual))
    square = second / (rate * fading_hours(2 * reversion.rate, steps.usual))
    # Rises so frequent that they need a level below any price seen are noise with a long tail.
    lowest = np.nanmin(steps.prices) - np.nanstd(steps.prices) / 5
    if reversion.means.mean() - rate * mean / reversion.rate < lowest:
        return Spikes()
    return Spikes(float(rate), float(mean), float(np.sqrt(max(square / mean**2 - 1, 0.01))))
