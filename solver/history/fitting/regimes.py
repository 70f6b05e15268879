"""Finds two regimes in the power price: a hidden Markov chain, fitted by turns with each regime's prices.

The chain may first switch at any hour. Regimes that then last under a day are the times of day, which the
model's chain cannot follow, so the fit is made again with switches at midnight only.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import uniform_filter1d

from solver.arrays import Floats, Integers
from solver.history.fitting.chain import smooth
from solver.history.fitting.price import PriceFit, fit_price
from solver.history.fitting.steps import Steps
from solver.history.fitting.window import WEEK

_MOST_ROUNDS = 20
_SETTLED = 2e-3
_LEAST_HOURS = 4 * 24
_LEAST_SWITCHES = 3
_SHORTEST_STAY = 24
# A regime's reversion, mixture and switch rate, beside its seasonal terms.
_PARAMETERS = 8


@dataclass(frozen=True)
class Regimes:
    """The cheaper regime comes first."""

    powers: tuple[PriceFit, ...]
    # Out of each regime: per hour, and how many times in the window.
    switch_rates: Floats
    switches: Floats
    likelihood: float

    def chances(self, regime: int, rows: Integers) -> Floats:
        """The chance of a regime at these rows of the window."""
        fit = self.powers[regime]
        return np.interp(rows, fit.steps.end, fit.weights) if len(self.powers) > 1 else np.ones(len(rows))


def find_regimes(steps: Steps, wanted: int | None) -> tuple[Regimes, str | None]:
    """One regime or two, and why not two if that was open."""
    single = fit_price(steps)
    one = Regimes((single,), np.zeros(1), np.zeros(1), float(single.log_densities().sum()))
    if wanted == 1:
        return one, None
    if single.mixture is None or steps.usual > 1 or len(steps) < 3 * WEEK:
        return one, "two need at least three weeks of hourly power prices"
    midnights = np.flatnonzero(np.diff(steps.week_hours[steps.end] // 24, prepend=-1))
    two = _two_regimes(single, np.arange(len(steps))) or _two_regimes(single, midnights)
    if two is None:
        return one, "no second regime lasts for days"
    if wanted == 2:
        return two, None
    if two.likelihood - one.likelihood < (steps.shapes.shape[1] + _PARAMETERS) / 2 * np.log(len(steps)):
        return one, "a second does not explain enough to earn its parameters"
    if two.switches.min() < _LEAST_SWITCHES - 0.5:
        return (one, f"the market changed fewer than {_LEAST_SWITCHES} times each way, too seldom to give a rate")
    return two, None


def _two_regimes(single: PriceFit, period_starts: Integers) -> Regimes | None:
    steps = single.steps
    lengths = np.diff(period_starts, append=len(steps))
    period = lengths.mean()
    by_day = uniform_filter1d(single.reversion.deviations, 24)
    dear = np.where(by_day > np.clip(0, *np.quantile(by_day, [0.25, 0.75])), 0.999, 0.001)
    weights, leaving = np.array([1 - dear, dear]), np.full(2, period / WEEK)
    for _ in range(_MOST_ROUNDS):
        fits = [fit_price(steps, weight, in_regime=True) for weight in weights]
        densities = np.add.reduceat(np.column_stack([fit.log_densities() for fit in fits]), period_starts)
        transition = np.array([[1 - leaving[0], leaving[0]], [leaving[1], 1 - leaving[1]]])
        chances, moves, likelihood = smooth(densities, transition)
        previous, weights = weights, np.repeat(chances, lengths, axis=0).T
        if weights.sum(axis=1).min() < _LEAST_HOURS:
            return None
        switches = np.array([moves[0, 1], moves[1, 0]])
        # Half a switch is granted in advance, so that a regime never left has a rate above 0.
        leaving = (switches + 0.5) / (moves.sum(axis=1) + 1)
        if leaving.sum() > 0.9 or leaving.max() > period / _SHORTEST_STAY:
            return None
        if np.abs(weights - previous).mean() < _SETTLED:
            break
    fits = [fit_price(steps, weight, in_regime=True) for weight in weights]
    # The rates of the continuous chain that has these chances over one period.
    rates = -np.log1p(-leaving.sum()) / period * leaving / leaving.sum()
    fits = _with_mean(fits, rates, float(np.nanmean(steps.prices)))
    order = np.argsort([fit.level + fit.lift for fit in fits])
    return Regimes(tuple(fits[index] for index in order), rates[order], switches[order], likelihood)


def _with_mean(fits: list[PriceFit], rates: Floats, mean: float) -> list[PriceFit]:
    """Moves both levels alike, so that the long-run mean is the window's.

    Real regimes tend to begin with a leap, and the model's with a drift. With chances p and means M, the
    long-run m = E[S; regime] solves (α − Qᵀ) m = α M p.
    """
    reversion, means = np.array([(fit.reversion.rate, fit.level + fit.lift) for fit in fits]).T
    flow, chances = np.array([[-1, 1], [1, -1]]) * rates, rates[::-1] / rates.sum()
    shift = mean - np.linalg.solve(np.diag(reversion) - flow, reversion * means * chances).sum()
    return [replace(fit, reversion=replace(fit.reversion, means=fit.reversion.means + shift)) for fit in fits]
