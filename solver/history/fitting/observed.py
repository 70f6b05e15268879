"""One price as it was observed: its shape, the shocks about that shape, and which of those are sharp rises."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.stats import median_abs_deviation, norm, poisson

from solver.arrays import Floats, Integers
from solver.history.fitting.shape import Shape, fit_shape
from solver.history.fitting.steps import LEAST_STEPS, Steps, observe
from solver.history.fitting.window import week_hours

# In standard deviations of the everyday noise.
_SHARP = 4.0
# The noise is itself measured, so it gives more sharp rises by chance than a known one would.
_CHANCE_OF_SHARP = norm.sf(_SHARP - 0.5)
_SIGNIFICANCE = 0.01
# A single rise of this many standard deviations is no chance either.
_UNMISTAKABLE = 8.0
# The share of deviations at each end that is pulled in before reversion is measured.
_PULLED_IN = 0.005
# A price moves if it strays from its shape by more than this share of its size.
_LEAST_MOVE = 1e-6


@dataclass(frozen=True)
class Observed:
    """Hourly arrays cover the whole window, and prices are NaN in hours that are left out."""

    # The price's own part: Se − h Sg for power, and Sg for gas.
    own: Floats
    gas: Floats
    # h, or None if the price is gas.
    pass_through: float | None
    week_hours: Integers
    regimes: Integers
    steps: Steps

    @classmethod
    def power(cls, prices: pd.DataFrame, pass_through: float) -> Self:
        """As one regime."""
        power, gas = (prices[name].to_numpy(float) for name in ("power", "gas"))
        own = power - pass_through * gas
        return cls(own, gas, pass_through, week_hours(prices), np.zeros(len(own), int), observe(power))

    @classmethod
    def fuel(cls, prices: pd.DataFrame) -> Self:
        gas = prices["gas"].to_numpy(float)
        return cls(gas, gas, None, week_hours(prices), np.zeros(len(gas), int), observe(gas))

    @cached_property
    def shape(self) -> Shape:
        if not self.steps.hourly:
            return Shape.flat(self.own, self.regimes)
        return fit_shape(self.own, self.week_hours, self.regimes, risk_by_hour=self.pass_through is not None)

    @property
    def regime_count(self) -> int:
        return len(self.shape.means)

    @cached_property
    def known(self) -> Integers:
        """The rows that have a price."""
        return np.flatnonzero(np.isfinite(self.own))

    @cached_property
    def deviations(self) -> Floats:
        return self.shape.deviations(self.own, self.week_hours, self.regimes)

    @cached_property
    def moves(self) -> bool:
        """Whether there is anything to fit besides the shape."""
        strays = np.nanstd(self.deviations) > _LEAST_MOVE * np.nanmax(np.abs(self.own))
        return bool(strays and all(steps.sum() >= LEAST_STEPS for steps in self.steps_in))

    @cached_property
    def steps_in(self) -> list[NDArray[np.bool_]]:
        """For each regime, which steps end in it."""
        return [self.regimes[self.steps.end] == index for index in range(self.regime_count)]

    @cached_property
    def reversions(self) -> Floats:
        """α in each regime, as everyday steps show it."""
        return np.array([self._reversion(steps) for steps in self.steps_in])

    def _reversion(self, steps: NDArray[np.bool_]) -> float:
        """A rough one, which no single hour can decide, tells which steps are everyday ones."""
        tamed = np.clip(self.deviations, *np.nanquantile(self.deviations, [_PULLED_IN, 1 - _PULLED_IN]))
        rough = self.steps.reversion(tamed - np.nanmean(tamed), steps.astype(float))
        shocks = self.steps.shocks(self.deviations, rough)
        sizes = np.abs(shocks - np.median(shocks[steps]))
        everyday = steps & (sizes <= _SHARP * median_abs_deviation(shocks[steps], scale="normal"))
        return self.steps.reversion(
            self.deviations - self.deviations[self.steps.start[everyday]].mean(), 1.0 * everyday
        )

    @cached_property
    def shocks(self) -> Floats:
        """For each step, measured from its regime's median shock."""
        shocks = np.zeros(len(self.steps))
        for steps, reversion in zip(self.steps_in, self.reversions, strict=True):
            in_regime = self.steps.shocks(self.deviations, reversion)[steps]
            shocks[steps] = in_regime - np.median(in_regime)
        return shocks

    @cached_property
    def noises(self) -> Floats:
        """The standard deviation of an everyday shock in each regime. Spikes hardly move it."""
        least = 1e-3 * self.shocks.std()
        return np.array([max(median_abs_deviation(self.shocks[s], scale="normal"), least) for s in self.steps_in])

    @cached_property
    def scores(self) -> Floats:
        """Each shock in standard deviations of the noise."""
        return self.shocks / self.noises[self.regimes[self.steps.end]]

    @property
    def rises(self) -> NDArray[np.bool_]:
        return self.scores > _SHARP

    @property
    def falls(self) -> NDArray[np.bool_]:
        return self.scores < -_SHARP

    def has_spikes(self, regime: int) -> bool:
        """Whether noise alone would not have risen so often, or so far."""
        steps = self.steps_in[regime]
        luck = poisson.sf(self.rises[steps].sum() - 1, _CHANCE_OF_SHARP * steps.sum())
        return bool(luck < _SIGNIFICANCE or self.scores[steps].max() > _UNMISTAKABLE)
