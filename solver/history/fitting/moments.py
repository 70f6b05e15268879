"""What the fit tries to match: mostly what options on the spark spread paid, by the hour and in blocks.

Strikes are quantiles of the window's own spreads, and fees are multiples of its own prices. So the same settings
suit every market, currency and carbon price.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats
from solver.history.fitting.observed import Observed
from solver.history.fitting.options import Options

# Strikes, as the share of the window's hours that are in the money.
_CALL_SHARES = np.array([0.9, 0.7, 0.55, 0.4, 0.25, 0.12, 0.05, 0.015, 0.005])
_PUT_SHARES = np.array([0.4, 0.1])


class _Book(NamedTuple):
    """Which options are written on a price, and their weights beside 1 for all its calls together."""

    # MMBtu/MWh, for each call. Puts take the first.
    heat_rates: tuple[float, ...]
    # For a start, in hours at the median power price.
    fees: tuple[float, ...]
    # A call's weight is its share to this power, because a far strike rests on few hours.
    tail_power: float
    put_weight: float
    size_weight: float
    # Amounts under this share of the price's mean deviation count for little, and 0 has a logarithm.
    negligible: float


_POWER = _Book(
    # A merit order: the plants that run most are combined cycles, and those that run least are peakers.
    heat_rates=(7, 7, 7, 7, 8, 9, 10, 10, 10),
    fees=(0, 0.7, 2),
    tail_power=0.35,
    # A plant is not paid for these two, but they tell noise from spikes.
    put_weight=0.07,
    size_weight=0.07,
    negligible=0.002,
)
# Cheap gas pays a plant as dear power does, and the far tail of gas pays it nothing.
_GAS = _Book(
    heat_rates=(0,) * len(_CALL_SHARES), fees=(0,), tail_power=0.25, put_weight=0.7, size_weight=0.4, negligible=0.1
)


class _Terms(NamedTuple):
    sign: float
    heat_rate: float
    strike: float
    fee: float
    weight: float


class Moments:
    """The options, then for each regime the typical size of a step and of a deviation."""

    def __init__(self, observed: Observed, model_gas: Floats, paths: int) -> None:
        """`model_gas` is the gas price in each known hour, for a simulation of so many `paths`."""
        known = observed.known
        own = observed.own[known]
        week_hours = observed.week_hours[known]
        regimes = observed.regimes[known]
        # The model's own part does not depend on gas, so each path meets that gas at other hours.
        turns = np.linspace(0, len(known), paths, endpoint=False).astype(int)
        self._gas = np.array([np.roll(model_gas, turn) for turn in turns], "f4")
        self._means = observed.shape.means[regimes, week_hours].astype("f4")
        self._risk = observed.shape.risk[week_hours].astype("f4")
        self._step_starts = np.searchsorted(known, observed.steps.start)
        self._step_ends = np.searchsorted(known, observed.steps.end)
        self._over_steps = _averaging(regimes[self._step_ends])
        self._over_hours = _averaging(regimes)

        book = _GAS if observed.pass_through is None else _POWER
        *terms, weights = np.array(list(_option_terms(observed, book))).T
        self._options = Options(*terms)
        self._weights = np.append(weights, np.full(2 * observed.regime_count, book.size_weight))
        self._negligible = book.negligible * np.abs(own - np.median(own)).mean()
        self._real = self._measured(own[None], observed.gas[known][None])[0]

    def of(self, paths: Floats) -> Floats:
        """[path, moment], for the price's own part as [path, known hour]."""
        return self._measured(paths, self._gas)

    def _measured(self, paths: Floats, gas: Floats) -> Floats:
        deviations = (paths - self._means) / self._risk
        steps = deviations.take(self._step_ends, axis=1) - deviations.take(self._step_starts, axis=1)
        sizes = _typical(steps, self._over_steps), _typical(deviations, self._over_hours)
        return np.hstack([self._options.payoffs(paths, gas), *sizes])

    def misfit(self, moments: Floats) -> Floats:
        """log(simulated / real), weighted: so each moment counts by its own size."""
        return self._weights * np.log((moments + self._negligible) / (self._real + self._negligible))


def _option_terms(observed: Observed, book: _Book) -> Iterator[_Terms]:
    """Written on the price's own part, for which a heat rate k becomes k − h."""
    own = observed.own[observed.known]
    gas = observed.gas[observed.known]
    pass_through = observed.pass_through or 0.0
    median_price = np.median(np.abs(own + pass_through * gas))
    heat_rates = np.subtract(book.heat_rates, pass_through)
    weights = _CALL_SHARES**book.tail_power
    weights /= np.linalg.norm(weights) * np.sqrt(len(book.fees))
    for share, heat_rate, weight in zip(_CALL_SHARES, heat_rates, weights, strict=True):
        strike = np.quantile(own - heat_rate * gas, 1 - share)
        yield from (_Terms(1, heat_rate, strike, fee * median_price, weight) for fee in book.fees)
    for strike in np.quantile(own - heat_rates[0] * gas, _PUT_SHARES):
        yield _Terms(-1, -heat_rates[0], -strike, 0, book.put_weight / np.sqrt(len(_PUT_SHARES)))


def _averaging(regimes: np.ndarray) -> Floats:
    """The matrix that takes the mean within each regime."""
    members = np.eye(regimes.max() + 1, dtype="f4")[regimes]
    return members / members.sum(axis=0)


def _typical(values: Floats, averaging: Floats) -> Floats:
    """The squared mean of the root of their size, which a rare spike hardly moves."""
    return (np.sqrt(np.abs(values)) @ averaging) ** 2
