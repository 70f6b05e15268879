"""How power and gas move together, measured over the steps of the one that is observed less often.

correlation of shocks = ρ F(αe + αg) / √(F(2αe) F(2αg)),    F(a) = ∫ exp(−a t) dt over a step Δ
chance of no spike in either = exp(−(x + y − C(x, y)) Δ),    for spike rates x, y and Lévy copula C
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.stats import hypergeom, spearmanr

from solver.arrays import Floats
from solver.history.fitting.price import LEAST_SPIKES, PriceFit
from solver.model.copulas import Clayton
from solver.model.prices import fading_hours

_LEAST_PAIRS = 20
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


def fit_correlation(power: PriceFit, gas: PriceFit) -> Correlation:
    fast, slow = sorted((power, gas), key=lambda fit: fit.steps.usual)
    steps, rates = slow.steps, (fast.reversion.rate, slow.reversion.rate)
    deviations = fast.steps.prices - fast.reversion.means[steps.week_hours]
    shocks = deviations[steps.end] - np.exp(-rates[0] * steps.hours) * deviations[steps.start]
    # Rank correlation shrugs off the small spikes that remain.
    sizes = _largest_spikes(fast, slow, 0)
    quiet = _in_regime(fast, slow) & (slow.rises < 0.5) & (sizes <= _threshold(sizes, 0.5))
    pairs = shocks[quiet], slow.reversion.shocks[quiet]
    if quiet.sum() < _LEAST_PAIRS or not all(np.ptp(side) > 0 for side in pairs):
        return Correlation(0.0, 1.0, int(quiet.sum()))
    own = np.sqrt(fading_hours(2 * rates[0], steps.usual) * fading_hours(2 * rates[1], steps.usual))
    seen = fading_hours(sum(rates), steps.usual) / own
    measured = 2 * np.sin(np.pi / 6 * spearmanr(*pairs).statistic)
    error = (1 - min(measured**2, 0.99)) / np.sqrt(quiet.sum() - 3) / seen
    return Correlation(float(np.clip(measured / seen, -0.99, 0.99)), float(error), int(quiet.sum()))


def fit_joint_spikes(power: PriceFit, gas: PriceFit) -> JointSpikes:
    if not (power.spikes.rate and gas.spikes.rate):
        return JointSpikes()
    fast, slow = sorted((power, gas), key=lambda fit: fit.steps.usual)
    # A daily price may show the spike of the day before or that of its own day.
    lags = sorted({0, slow.steps.usual - 1})
    tries = [_joint_spikes(fast, slow, lag, _SIGNIFICANCE / len(lags)) for lag in lags]
    return max(tries, key=lambda joint: (joint.theta is not None, joint.together - joint.by_chance))


def _joint_spikes(fast: PriceFit, slow: PriceFit, lag: int, significance: float) -> JointSpikes:
    used = _in_regime(fast, slow)
    if used.sum() < _LEAST_PAIRS:
        return JointSpikes()
    sizes = _largest_spikes(fast, slow, lag)[used]
    first, second = sizes > _threshold(sizes, _MOST_SPIKY_SHARE), slow.rises[used] > 0.5
    count, together = len(sizes), int((first & second).sum())
    by_chance = float(first.sum() * second.mean())
    luck = hypergeom.sf(together - 1, count, first.sum(), second.sum())
    if together < LEAST_SPIKES or luck > significance:
        return JointSpikes(together, by_chance)
    # Clayton's copula is homogeneous, so rates per step serve as well as rates per hour.
    x, y, either = (-np.log1p(-spiked.sum() / (count + 1)) for spiked in (first, second, first | second))
    common, doubt = x + y - either, np.sqrt(together * (1 - together / (first | second).sum()) + 1) / count
    low, theta, high = (_theta(x, y, common + step * doubt) for step in (-1, 0, 1))
    return JointSpikes(together, by_chance, theta, (high - low) / 2)


def _theta(x: float, y: float, common: float) -> float:
    def rate(theta: float) -> float:
        return float(Clayton(theta=theta).joint_rate(x, y))

    target = np.clip(common, rate(_THETAS[0]), rate(_THETAS[1]))
    return float(brentq(lambda theta: rate(theta) - target, *_THETAS))


def _in_regime(fast: PriceFit, slow: PriceFit) -> np.ndarray:
    if not len(fast.steps):
        return np.zeros(len(slow.steps), bool)
    return np.interp(slow.steps.end, fast.steps.end, fast.weights) * slow.weights > 0.5


def _largest_spikes(fast: PriceFit, slow: PriceFit, lag: int) -> Floats:
    """The fast price's largest spike in each step of the slow one, or 0."""
    spiked = fast.rises > 0.5
    rows, largest = fast.steps.end[spiked] - lag, np.zeros(len(slow.steps) + 1)
    step = np.searchsorted(slow.steps.end, rows)
    inside = rows > np.append(slow.steps.start, np.inf)[step]
    np.maximum.at(largest, step[inside], fast.reversion.shocks[spiked][inside])
    return largest[:-1]


def _threshold(sizes: Floats, share: float) -> float:
    return float(np.quantile(sizes, 1 - share)) if len(sizes) else 0.0
