"""The market: in each regime, power and gas revert to a seasonal level, diffuse and spike.

    Λ(t) = level + amplitude × cos(2π (t − peak_hour) / 24) + profile(t)
    dX = −α X dt + σ dB + dJ

Each deviation X is an Ornstein–Uhlenbeck process with compound Poisson jumps, and its law does not depend on time.
In the paper's model S = Λ(t) + X. `Scenario.prices` has the general map.
"""

from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from solver.arrays import Floats
from solver.model.copulas import Copula
from solver.model.jumps import AnyLaw
from solver.parameter import MAX_HOURS, Parameter, Section, declare

MAX_HORIZON = MAX_HOURS
# One more than the horizon, so that a profile can also give the price at its end.
MAX_PROFILE = MAX_HORIZON + 1
PRICE_LIMITS = (-1e7, 1e7)
SWITCH_RATE = Parameter(
    "Switch rate", "q", "per hour", (0, 100), (0.001, 2),
    "How often this regime gives way to the other: 0.01 is once in 100 hours.",
    logarithmic=True, assumed=True,
)  # fmt: skip

_Offset = Annotated[float, Field(ge=PRICE_LIMITS[0], le=PRICE_LIMITS[1], strict=True)]
_Rate = Annotated[float, Field(ge=SWITCH_RATE.limits[0], le=SWITCH_RATE.limits[1], strict=True)]


class Price(Section):
    level: float = declare(..., Parameter(
        "Level", "", "{price}", PRICE_LIMITS, (-1, 6),
        "The daily average that the price reverts to, before spikes.", scales_with="own",
    ))  # fmt: skip
    amplitude: float = declare(..., Parameter(
        "Daily swing", "", "{price}", (0, 1e7), (0, 2),
        "How far the price rises above its level at the daily peak.", scales_with="own",
    ))  # fmt: skip
    peak_hour: float = declare(..., Parameter(
        "Peak hour", "", "hour", (-24, 48), (0, 24), "When the daily swing peaks, counted from hour 0.",
    ))  # fmt: skip
    reversion: float = declare(..., Parameter(
        "Mean reversion", "α{e}", "per hour", (0, 100), (0.005, 3),
        "How quickly a shock fades: half of it is gone in 0.69 / α hours.", logarithmic=True,
    ))  # fmt: skip
    volatility: float = declare(..., Parameter(
        "Volatility", "σ{e}", "{price} per √hour", (0, 1e6), (0.002, 1),
        "The size of the price's everyday noise.", logarithmic=True, scales_with="own",
    ))  # fmt: skip
    jump_rate: float = declare(..., Parameter(
        "Spike rate", "λ{e}", "per hour", (0, 100), (0.001, 2),
        "How often the price spikes: 0.1 is once in ten hours.", logarithmic=True,
    ))  # fmt: skip
    jump_size: AnyLaw
    profile: Annotated[tuple[_Offset, ...], Field(max_length=MAX_PROFILE)] = ()

    def seasonal(self, time: ArrayLike) -> Floats:
        """Λ(t). The profile's k-th offset holds from hour k until hour k + 1."""
        time = np.asarray(time, float)
        level = self.level + self.amplitude * np.cos(2 * np.pi * (time - self.peak_hour) / 24)
        if not self.profile:
            return level
        return level + repeated(self.profile, time)

    def tail_rate(self, size: ArrayLike) -> Floats:
        """U(size): spikes an hour that are larger than `size`."""
        return self.jump_rate * self.jump_size.survival(size)

    @property
    def jump_drift(self) -> float:
        """What spikes add to the price each hour, on average."""
        return self.jump_rate * self.jump_size.moments()[0]

    def noise(self, hours: float) -> float:
        """The standard deviation that diffusion alone gives X after `hours`."""
        return self.volatility * fading_hours(2 * self.reversion, hours) ** 0.5

    def deviation_moments(self, hours: float) -> tuple[float, float]:
        """The mean and standard deviation of X, `hours` after it was 0."""
        variance_rate = self.volatility**2 + self.jump_rate * self.jump_size.moments()[1]
        mean = self.jump_drift * fading_hours(self.reversion, hours)
        return mean, float(np.sqrt(variance_rate * fading_hours(2 * self.reversion, hours)))


class Regime(Section):
    name: Annotated[str, Field(max_length=60)]
    switch_rates: tuple[_Rate, ...]
    correlation: float = declare(..., Parameter(
        "Correlation", "ρ", "", (-1, 1), (-1, 1), "How the everyday noise of power and gas moves together.",
    ))  # fmt: skip
    power: Price
    gas: Price
    copula: Copula

    @property
    def common_jump_rate(self) -> float:
        """Spikes an hour that strike both prices at once."""
        return float(self.copula.joint_rate(self.power.jump_rate, self.gas.jump_rate))


def fading_hours(rate: float, hours: float) -> float:
    """∫ exp(−rate t) dt over `hours`."""
    return float(-np.expm1(-rate * hours) / rate) if rate * hours > 1e-12 else hours


def repeated(profile: tuple[float, ...], time: ArrayLike) -> Floats:
    """A profile's entry at each time: the k-th holds from hour k until hour k + 1, and the whole repeats."""
    hours = np.floor(time).astype(int) % len(profile)
    if hours.size < len(profile) // 8:
        # Making an array of a year's profile would take far longer than these few reads.
        return np.reshape([profile[hour] for hour in hours.ravel().tolist()], hours.shape)
    return np.array(profile)[hours]
