"""Replays a window many times under trial dynamics, on random numbers that stay fixed.

A search needs payoffs that change smoothly with the parameters, and spikes that are not left to luck. So spikes are
ranked: of the n = λ × hours in all replicas, the i-th largest has the mean size of the law's i-th n-quantile. Each rank
has its hour for good, and ranks are spread evenly over safe and risky hours.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, Integers
from solver.compiled import kernel
from solver.history.fitting.observed import Observed
from solver.model.jumps import InverseGaussian
from solver.model.prices import fading_hours

# More would slow every simulation of the scenario, and could hardly be told from noise.
MOST_SPIKES_AN_HOUR = 0.2
_SEED = 1
# In all replicas together. Gas forgets slowly, so it takes more hours to show its spread.
_POWER_HOURS = 140_000
_GAS_HOURS = 400_000
_REPLICAS = (8, 400)
# Multiples of these, modulo 1, fill the unit square evenly: the R2 low-discrepancy sequence.
_EVEN_STEPS = (0.7548776662466927, 0.5698402909980532)
# Sizes at which a spike law is tabulated, as multiples of its mean.
_SIZES = np.geomspace(1e4, 1e-4, 400)


@dataclass(frozen=True)
class Dynamics:
    """How a price strays from its shape in one regime: dX = −α X dt + σ dB + dJ."""

    reversion: float
    volatility: float
    jump_rate: float = 0.0
    jump_mean: float = 1.0
    # The standard deviation of a spike's size, over its mean.
    unevenness: float = 1.0

    @property
    def law(self) -> InverseGaussian:
        return InverseGaussian.model_construct(mean=self.jump_mean, shape=self.jump_mean / self.unevenness**2)

    @property
    def lift(self) -> float:
        """What spikes add to the long-run mean of X."""
        return self.jump_rate * self.jump_mean / self.reversion

    @property
    def variance_rate(self) -> float:
        """What noise and spikes add to the variance of X each hour."""
        return self.volatility**2 + self.jump_rate * self.law.moments()[1]

    def error_of_mean(self, hours: float) -> float:
        """The standard deviation of X's mean over so many hours."""
        return math.sqrt(self.variance_rate / hours) * fading_hours(self.reversion, hours)


def levels(observed: Observed, dynamics: Sequence[Dynamics], contrast: float) -> Floats:
    """Λ as [regime, hour of the week]: the observed means, less what these spikes add to them.

    The gap between the regimes' means is `contrast` times the observed one. Real regimes begin with a leap and the
    model's with a drift, so its prices differ as much only if its levels differ more.
    """
    means = observed.shape.means
    gaps = means.mean(axis=1, keepdims=True)
    gaps = gaps - gaps[observed.regimes[observed.known]].mean()
    return means + (contrast - 1) * gaps - np.outer([one.lift for one in dynamics], observed.shape.risk)


class Replicas:
    """Each has the window's known hours, in the regimes that the window had."""

    def __init__(self, observed: Observed) -> None:
        known = observed.known
        random = np.random.default_rng(_SEED)
        self._observed = observed
        self._regimes = observed.regimes[known]
        self._week_hours = observed.week_hours[known]
        self._observed_at = np.searchsorted(known, observed.steps.observed_at[known])
        hours = _GAS_HOURS if observed.pass_through is None else _POWER_HOURS
        pairs = math.ceil(np.clip(hours / len(known), *_REPLICAS) / 2)
        noise = random.standard_normal((pairs, len(known)), np.float32)
        # Antithetic pairs, so that the noise adds nothing to the mean.
        self._noise = np.concatenate([noise, -noise])
        self._slots = [self._spike_slots(regime, random) for regime in range(observed.regime_count)]

    def __len__(self) -> int:
        return len(self._noise)

    def _spike_slots(self, regime: int, random: np.random.Generator) -> tuple[Integers, Floats, int]:
        """For each rank, its hour and how long before that hour it came; and the regime's hours in all."""
        hours = random.permutation(np.flatnonzero(np.tile(self._regimes == regime, len(self._noise))))
        risks = self._observed.shape.risk[self._week_hours[hours % len(self._regimes)]]
        by_risk = hours[np.argsort(risks, kind="stable")]
        places, ages = (0.5 + np.outer(_EVEN_STEPS, np.arange(math.ceil(MOST_SPIKES_AN_HOUR * len(hours)) + 1))) % 1
        return by_risk[(places * len(hours)).astype(int)], ages, len(hours)

    def paths(self, dynamics: Sequence[Dynamics], contrast: float = 1.0) -> Floats:
        """The price's own part, as [replica, known hour], held between observations as the real one was."""
        spikes = np.zeros(self._noise.size, np.float32)
        for one, (hours, ages, total_hours) in zip(dynamics, self._slots, strict=True):
            sizes = _ranked_sizes(one.law, one.jump_rate * total_hours)
            count = len(sizes)
            np.add.at(spikes, hours[:count], (sizes * np.exp(-one.reversion * ages[:count])).astype("f4"))
        moves = np.array([
            [math.exp(-one.reversion), one.volatility * math.sqrt(fading_hours(2 * one.reversion, 1)), one.lift]
            for one in dynamics
        ])  # fmt: skip
        hourly_levels = levels(self._observed, dynamics, contrast)[:, self._week_hours]
        risk = self._observed.shape.risk[self._week_hours]
        paths = _walk(self._noise, spikes.reshape(self._noise.shape), moves, self._regimes, hourly_levels, risk)
        return paths if self._observed.steps.hourly else paths.take(self._observed_at, axis=1)


def _ranked_sizes(law: InverseGaussian, count: float) -> Floats:
    """The mean of each 1 / count of the law, largest first. The last is scaled by the part of it that there is."""
    if not count:
        return np.empty(0)
    sizes = law.mean * _SIZES
    above = np.interp(np.arange(math.ceil(count) + 1) / count, law.survival(sizes), law.tail_mean(sizes))
    return count * np.diff(above)


@kernel
def _walk(noise: Floats, spikes: Floats, moves: Floats, regimes: Integers, levels: Floats, risk: Floats) -> Floats:
    """Each replica starts from the mean price."""
    paths = np.empty_like(noise)
    for replica in range(len(noise)):
        regime = regimes[0]
        deviation = moves[regime, 2]
        for hour in range(len(regimes)):
            if regimes[hour] != regime:
                # A switch leaves the price where it is.
                deviation += (levels[regime, hour] - levels[regimes[hour], hour]) / risk[hour]
                regime = regimes[hour]
            shock = moves[regime, 1] * noise[replica, hour] + spikes[replica, hour]
            deviation = moves[regime, 0] * deviation + shock
            paths[replica, hour] = levels[regime, hour] + risk[hour] * deviation
    return paths
