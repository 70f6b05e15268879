"""How power and gas move together, measured over the steps of the one that is observed less often.

correlation of shocks = ρ F(αe + αg) / √(F(2αe) F(2αg)),    F(a) = ∫ exp(−a t) dt over a step Δ
chance of no spike in either = exp(−(x + y − C(x, y)) Δ),    for spike rates x, y and Lévy copula C
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.stats import hypergeom, spearmanr

from solver.arrays import Floats
from solver.history.fitting.matching import PriceFit
from solver.history.fitting.observed import Observed
from solver.model.copulas import Clayton
from solver.model.prices import fading_hours

_LEAST_PAIRS = 20
_LEAST_JOINT_SPIKES = 5
# A correlation of 1 would leave the prices no noise of their own.
_GREATEST = 0.99
_SIGNIFICANCE = 0.01
_THETAS = (0.05, 20.0)
# Power spikes on most days, so only its largest can show whether gas joins in.
_MOST_SPIKY_SHARE = 0.2


@dataclass(frozen=True)
class Correlation:
    measured: float
    error: float
    pairs: int

    @property
    def identified(self) -> bool:
        return abs(self.measured) > 2 * self.error

    @property
    def value(self) -> float:
        return self.measured if self.identified else 0.0


@dataclass(frozen=True)
class JointSpikes:
    together: int = 0
    by_chance: float = 0.0
    # Clayton's θ, or None if the spikes cannot be told from independent ones.
    theta: float | None = None
    theta_error: float = 0.0


def fit_correlation(power: PriceFit, gas: PriceFit, regime: int) -> Correlation:
    if not (power.observed.moves and gas.observed.moves):
        return Correlation(0.0, 1.0, 0)
    reversions = power.dynamics[regime].reversion, gas.dynamics[0].reversion
    fast, slow = _by_frequency(power, gas)
    steps = slow.steps
    # Rank correlation shrugs off the small spikes that remain.
    sizes = _largest_spikes(fast, slow, 0)
    quiet = (power.observed.regimes[steps.end] == regime) & ~slow.rises & (sizes <= np.median(sizes))
    shocks = [
        steps.shocks(fit.observed.deviations, rate)[quiet] for fit, rate in zip((power, gas), reversions, strict=True)
    ]
    pairs = int(quiet.sum())
    if pairs < _LEAST_PAIRS or not all(np.ptp(side) > 0 for side in shocks):
        return Correlation(0.0, 1.0, pairs)
    own = np.sqrt(np.prod([fading_hours(2 * rate, steps.usual) for rate in reversions]))
    seen = fading_hours(sum(reversions), steps.usual) / own
    # Pearson's correlation from Spearman's, for normal shocks.
    measured = 2 * np.sin(np.pi / 6 * spearmanr(*shocks).statistic)
    error = (1 - min(measured**2, _GREATEST)) / np.sqrt(pairs - 3) / seen
    return Correlation(float(np.clip(measured / seen, -_GREATEST, _GREATEST)), float(error), pairs)


def fit_joint_spikes(power: PriceFit, gas: PriceFit, regime: int) -> JointSpikes:
    if not (power.dynamics[regime].jump_rate and gas.dynamics[0].jump_rate):
        return JointSpikes()
    fast, slow = _by_frequency(power, gas)
    used = power.observed.regimes[slow.steps.end] == regime
    if used.sum() < _LEAST_PAIRS:
        return JointSpikes()
    # A daily price may show the spike of the day before or that of its own day.
    lags = sorted({0, slow.steps.usual - 1})
    tries = [
        _joint_spikes(_largest_spikes(fast, slow, lag)[used], slow.rises[used], _SIGNIFICANCE / len(lags))
        for lag in lags
    ]
    return max(tries, key=lambda joint: (joint.theta is not None, joint.together - joint.by_chance))


def _joint_spikes(sizes: Floats, second: NDArray[np.bool_], significance: float) -> JointSpikes:
    """For each step: the size of one price's largest spike, and whether the other spiked."""
    first = sizes > np.quantile(sizes, 1 - _MOST_SPIKY_SHARE)
    count = len(sizes)
    together = int((first & second).sum())
    by_chance = float(first.sum() * second.mean())
    luck = hypergeom.sf(together - 1, count, first.sum(), second.sum())
    if together < _LEAST_JOINT_SPIKES or luck > significance:
        return JointSpikes(together, by_chance)
    # Clayton's copula is homogeneous, so rates per step serve as well as rates per hour.
    x, y, either = (-np.log1p(-spiked.sum() / (count + 1)) for spiked in (first, second, first | second))
    common = x + y - either
    doubt = np.sqrt(together * (1 - together / (first | second).sum()) + 1) / count
    low, theta, high = (_theta(x, y, common + step * doubt) for step in (-1, 0, 1))
    return JointSpikes(together, by_chance, theta, (high - low) / 2)


def _theta(x: float, y: float, common: float) -> float:
    def rate(theta: float) -> float:
        return float(Clayton(theta=theta).joint_rate(x, y))

    target = np.clip(common, rate(_THETAS[0]), rate(_THETAS[1]))
    return float(brentq(lambda theta: rate(theta) - target, *_THETAS))


def _by_frequency(power: PriceFit, gas: PriceFit) -> list[Observed]:
    """The price that is observed more often, and then the other."""
    return sorted((power.observed, gas.observed), key=lambda observed: observed.steps.usual)


def _largest_spikes(fast: Observed, slow: Observed, lag: int) -> Floats:
    """The fast price's largest spike in each step of the slow one, or 0."""
    rows = fast.steps.end[fast.rises] - lag
    largest = np.zeros(len(slow.steps) + 1)
    step = np.searchsorted(slow.steps.end, rows)
    inside = rows > np.append(slow.steps.start, np.inf)[step]
    np.maximum.at(largest, step[inside], fast.shocks[fast.rises][inside])
    return largest[:-1]
