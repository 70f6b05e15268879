"""Chooses a price's dynamics so that options pay on its replicas what they paid in the window.

This is the method of simulated moments, by least squares in the logarithms of the parameters. The mean price is kept.
Standard errors come from how much the moments differ from one replica to the next.
"""

from dataclasses import astuple, dataclass

import numpy as np
from scipy.optimize import least_squares

from solver.arrays import Floats
from solver.history.fitting.moments import Moments
from solver.history.fitting.observed import Observed
from solver.history.fitting.replicas import MOST_SPIKES_AN_HOUR, Dynamics, Replicas, levels
from solver.history.fitting.window import WEEK
from solver.model.prices import fading_hours

# Per hour. Any faster would multiply the solver's steps.
_FASTEST_REVERSION = 1.2
_AT_THE_LIMIT = 0.95
# Sizes that are more uneven would stretch the solver's grid for spikes never seen.
_UNEVENNESS = (0.15, 4.0)
# The gap between two regimes' levels, over the gap between their observed means.
_CONTRAST = (0.8, 2.5)
# The weight on staying near the first guess, which settles what the options leave open.
_PULL = 0.025
# How far off the first guess may be, in logarithms.
_GUESS_ERROR = 0.3
# In logarithms: wide enough to stand clear of single precision's rounding.
_DIFFERENCE = 0.02
_TOLERANCE = 2e-3
_MOST_STEPS = 25


@dataclass(frozen=True)
class PriceFit:
    observed: Observed
    # For each regime.
    dynamics: tuple[Dynamics, ...]
    # One standard error of each parameter, if the model is true.
    errors: tuple[Dynamics, ...]
    level_errors: Floats
    # Λ of the price's own part, as [regime, hour of the week].
    levels: Floats
    # The known hours in the order that they had, with prices spread as the model spreads them.
    modelled: Floats

    def reverts_at_the_limit(self, regime: int) -> bool:
        return self.dynamics[regime].reversion > _AT_THE_LIMIT * _fastest_reversion(self.observed)

    def shows_reversion(self, regime: int) -> bool:
        clear_of_zero = self.dynamics[regime].reversion > 2 * self.errors[regime].reversion
        return self.observed.moves and clear_of_zero and not self.reverts_at_the_limit(regime)


def fit_price(observed: Observed, gas: PriceFit | None = None) -> PriceFit:
    """Power is fitted beside the fitted `gas`, so that it is the whole model that pays what the window paid."""
    if not observed.moves:
        count = observed.regime_count
        still = (Dynamics(1 / WEEK, 0.0),) * count
        return PriceFit(observed, still, still, np.zeros(count), observed.shape.means, observed.own[observed.known])
    search = _Search(observed, gas.modelled if gas else np.zeros(len(observed.known)))
    found = least_squares(
        search.misfit, np.zeros(len(search.bounds[0])), search.slopes, tuple(search.bounds),
        ftol=_TOLERANCE, xtol=_TOLERANCE, max_nfev=_MOST_STEPS,
    )  # fmt: skip
    return search.result(found.x, np.asarray(found.jac))


class _Search:
    """A point in the search is the logarithm of each free parameter over its first guess.

    With two regimes, its last coordinate is the logarithm of their contrast.
    """

    def __init__(self, observed: Observed, model_gas: Floats) -> None:
        self.observed = observed
        self.replicas = Replicas(observed)
        self.moments = Moments(observed, model_gas, len(self.replicas))
        self.mean = np.float32(np.nanmean(observed.own))
        guesses = [_first_guess(observed, regime) for regime in range(observed.regime_count)]
        # Both are [regime, parameter]. Without spikes, only reversion and volatility are free.
        self.table = np.array([astuple(guess) for guess in guesses])
        self.free = np.array([[True, True, *[guess.jump_rate > 0] * 3] for guess in guesses])
        low, high = (np.log(np.broadcast_to(astuple(end), self.free.shape)[self.free]) for end in _limits(observed))
        self.guess = np.clip(np.log(self.table[self.free]), low + _DIFFERENCE, high - _DIFFERENCE)
        self.bounds = np.array([low, high]) - self.guess
        if observed.regime_count > 1:
            self.bounds = np.column_stack([self.bounds, np.log(_CONTRAST)])

    def dynamics(self, point: Floats) -> tuple[Dynamics, ...]:
        table = self.table.copy()
        table[self.free] = np.exp(self.guess + point[: len(self.guess)])
        return tuple(Dynamics(*row) for row in table.tolist())

    def contrast(self, point: Floats) -> float:
        return float(np.exp(point[len(self.guess) :].sum()))

    def misfit(self, point: Floats) -> Floats:
        paths = self.replicas.paths(self.dynamics(point), self.contrast(point))
        paths += self.mean - paths.mean()
        return np.append(self.moments.misfit(self.moments.of(paths).mean(axis=0)), _PULL * point)

    def slopes(self, point: Floats) -> Floats:
        """By steps downwards, which stay within the spikes that the replicas hold."""
        here = self.misfit(point)
        return (
            np.column_stack([here - self.misfit(point - _DIFFERENCE * unit) for unit in np.eye(len(point))])
            / _DIFFERENCE
        )

    def result(self, point: Floats, slopes: Floats) -> PriceFit:
        dynamics = self.dynamics(point)
        paths = self.replicas.paths(dynamics, self.contrast(point))
        means = paths.mean(axis=1, keepdims=True)
        # Real regimes begin with a leap and the model's with a drift, so the levels move to keep the mean.
        shift = float(self.mean - means.mean()) if len(dynamics) > 1 else 0.0

        # Each source of error as a row: how far it would have moved the logarithm of each parameter.
        misfits = self.moments.misfit(self.moments.of(paths + (self.mean - means)))
        response = np.linalg.pinv(slopes).T
        from_luck = (misfits - misfits.mean(axis=0)) @ response[: -len(point)] / np.sqrt(len(paths) - 1)
        from_guess = _PULL * _GUESS_ERROR * response[-len(point) :]
        moves = np.zeros((len(paths) + len(point), *self.free.shape))
        moves[:, self.free] = np.vstack([from_luck, from_guess])[:, : len(self.guess)]

        errors = np.linalg.norm(moves, axis=0) * [astuple(one) for one in dynamics]
        reversion, _, jump_rate, jump_mean, _ = moves.T
        lift_errors = np.linalg.norm(jump_rate + jump_mean - reversion, axis=1) * [one.lift for one in dynamics]
        hours = np.bincount(self.observed.regimes[self.observed.known])
        mean_errors = [one.error_of_mean(count) for one, count in zip(dynamics, hours, strict=True)]
        return PriceFit(
            observed=self.observed,
            dynamics=dynamics,
            errors=tuple(Dynamics(*row) for row in errors.tolist()),
            level_errors=np.hypot(lift_errors, mean_errors),
            levels=levels(self.observed, dynamics, self.contrast(point)) + shift,
            modelled=_quantile_mapped(self.observed.own[self.observed.known], paths),
        )


def _quantile_mapped(real: Floats, paths: Floats) -> Floats:
    """Each real price gives way to the mean of the paths' prices of the same rank."""
    mapped = np.empty(len(real))
    mapped[np.argsort(real, kind="stable")] = np.sort(paths, axis=None).reshape(len(real), -1).mean(axis=1)
    return mapped


def _first_guess(observed: Observed, regime: int) -> Dynamics:
    """From one step to the next: sharp rises are spikes, and the rest is noise."""
    usual = observed.steps.usual
    reversion = observed.reversions[regime]
    volatility = observed.noises[regime] / np.sqrt(fading_hours(2 * reversion, usual))
    if not observed.has_spikes(regime):
        return Dynamics(reversion, volatility)
    steps = observed.steps_in[regime]
    # A spike has partly faded by the end of its step.
    sizes = observed.shocks[steps & observed.rises] * usual / fading_hours(reversion, usual)
    jump_rate = len(sizes) / observed.steps.hours[steps].sum()
    return Dynamics(reversion, volatility, jump_rate, sizes.mean(), max(sizes.std() / sizes.mean(), _UNEVENNESS[0]))


def _limits(observed: Observed) -> tuple[Dynamics, Dynamics]:
    """Those on sizes only keep the search finite. What is much slower or rarer than the window cannot show in it."""
    hours = len(observed.known)
    scale = float(np.nanstd(observed.deviations))
    most_spikes = MOST_SPIKES_AN_HOUR / observed.steps.usual
    lowest = Dynamics(0.5 / hours, 1e-5 * scale, 0.1 / hours, 1e-3 * scale, _UNEVENNESS[0])
    return lowest, Dynamics(_fastest_reversion(observed), 10 * scale, most_spikes, 1e3 * scale, _UNEVENNESS[1])


def _fastest_reversion(observed: Observed) -> float:
    return min(_FASTEST_REVERSION, observed.steps.fastest_reversion)
