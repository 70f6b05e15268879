"""Laws for the size z > 0 of a price spike.

A new law is one subclass of `JumpLaw` in this file. Files, the sidebar, both schemes and simulation all take it from
there.
"""

from abc import abstractmethod
from functools import lru_cache
from typing import TYPE_CHECKING, Annotated, Literal, Union

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field
from scipy.special import erfcx, ndtr, ndtri

from solver.arrays import Floats
from solver.parameter import Parameter, Section, declare

_SIZE_LIMITS = (1e-6, 1e7)
_MEAN = Parameter(
    "Mean spike size", "", "{price}", _SIZE_LIMITS, (0.01, 40),
    "How far the price jumps in a typical spike.", logarithmic=True, scales_with="own",
)  # fmt: skip

# The largest share below 1, where a normal score would be infinite.
_ALMOST_ALL = 1 - 1e-16


class JumpLaw(Section):
    if TYPE_CHECKING:
        # Each law declares its name in files first, and then its parameters, of which `mean` is one.
        law: str
        mean: float

    @abstractmethod
    def survival(self, size: ArrayLike) -> Floats:
        """P(z > size)."""

    @abstractmethod
    def tail_mean(self, size: ArrayLike) -> Floats:
        """E[z; z > size]."""

    @abstractmethod
    def moments(self) -> tuple[float, float]:
        """E[z] and E[z²]."""

    @classmethod
    @abstractmethod
    def spread_for(cls, mean: float, variance: float) -> dict[str, float]:
        """Its parameters other than `mean`, for sizes with about this mean and variance."""

    @classmethod
    def defaults(cls, commodity: str, mean: float, variance: float) -> dict[str, float]:
        """What a file may leave out, given the mean and variance of the paper's spikes in that price."""
        return {"mean": mean} | {key: round(value, 2) for key, value in cls.spread_for(mean, variance).items()}

    def exceeded_by(self, share: Floats) -> Floats:
        """The size that this share of spikes exceeds: the inverse of `survival`, here from a table."""
        return np.exp(np.interp(-ndtri(share), *_quantile_table(self)))

    def _log_reach(self) -> float:
        """How far sizes reach to either side of the mean, as a logarithm: 7 standard deviations' worth."""
        mean, square = self.moments()
        return 7 * np.sqrt(np.log1p(square / mean**2))


@lru_cache(maxsize=16)
def _quantile_table(law: JumpLaw) -> tuple[Floats, Floats]:
    """Normal scores against log sizes, which is nearly a straight line."""
    logs = np.log(law.moments()[0]) + np.linspace(-law._log_reach(), law._log_reach(), 2001)
    scores = -ndtri(np.clip(law.survival(np.exp(logs)), 1e-300, _ALMOST_ALL))
    return np.maximum.accumulate(scores), logs


class InverseGaussian(JumpLaw):
    law: Literal["inverse_gaussian"] = "inverse_gaussian"
    mean: float = declare(0.6, _MEAN)
    shape: float = declare(0.56, Parameter(
        "Spike shape", "", "{price}", (1e-6, 1e12), (0.004, 100),
        "The smaller it is beside the mean, the more uneven the spikes: variance is mean³ / shape.",
        logarithmic=True, scales_with="own",
    ))  # fmt: skip

    def _terms(self, size: ArrayLike) -> tuple[Floats, Floats]:
        size = np.maximum(np.asarray(size, float), 1e-100)
        root = np.sqrt(self.shape / size)
        below = root * (size / self.mean - 1)
        above = root * (size / self.mean + 1)
        # The second term is exp(2 shape / mean) Φ(−above), written so that it cannot overflow.
        return ndtr(-below), 0.5 * np.exp(-0.5 * below**2) * erfcx(above / np.sqrt(2))

    def survival(self, size: ArrayLike) -> Floats:
        direct, reflected = self._terms(size)
        return np.maximum(direct - reflected, 0)

    def tail_mean(self, size: ArrayLike) -> Floats:
        direct, reflected = self._terms(size)
        return self.mean * (direct + reflected)

    def moments(self) -> tuple[float, float]:
        return self.mean, self.mean**2 + self.mean**3 / self.shape

    @classmethod
    def spread_for(cls, mean: float, variance: float) -> dict[str, float]:
        return {"shape": mean**3 / variance}

    def _log_reach(self) -> float:
        # Where the normal score `below` is ±7.
        return 2 * np.arcsinh(3.5 * np.sqrt(self.mean / self.shape))


class Normal(JumpLaw):
    """A normal law truncated at 0. `mean` and `std` are those before truncation."""

    law: Literal["normal"] = "normal"
    mean: float = declare(700.0, _MEAN)
    std: float = declare(100.0, Parameter(
        "Spike size spread", "", "{price}", (0, 1e7), (0.004, 20),
        "The standard deviation of a spike's size. Sizes below 0 are left out.",
        logarithmic=True, scales_with="own",
    ))  # fmt: skip

    @property
    def _spread(self) -> float:
        # A trace of spread makes spikes of one fixed size an ordinary case.
        return max(self.std, 1e-7 * self.mean)

    def survival(self, size: ArrayLike) -> Floats:
        return ndtr((self.mean - np.asarray(size, float)) / self._spread) / ndtr(self.mean / self._spread)

    def tail_mean(self, size: ArrayLike) -> Floats:
        score = (self.mean - np.asarray(size, float)) / self._spread
        density = np.exp(-0.5 * score**2) / np.sqrt(2 * np.pi)
        return (self.mean * ndtr(score) + self._spread * density) / ndtr(self.mean / self._spread)

    def moments(self) -> tuple[float, float]:
        first = float(self.tail_mean(0))
        return first, self.mean * first + self._spread**2

    @classmethod
    def spread_for(cls, mean: float, variance: float) -> dict[str, float]:
        return {"std": variance**0.5}

    @classmethod
    def defaults(cls, commodity: str, mean: float, variance: float) -> dict[str, float]:
        # The paper has a normal law of its own for power.
        return {} if commodity == "power" else super().defaults(commodity, mean, variance)

    def exceeded_by(self, share: Floats) -> Floats:
        above_zero = ndtr(self.mean / self._spread)
        return np.maximum(self.mean - self.std * ndtri(np.minimum(share * above_zero, _ALMOST_ALL)), 0)


class Exponential(JumpLaw):
    law: Literal["exponential"] = "exponential"
    mean: float = declare(0.6, _MEAN)

    def survival(self, size: ArrayLike) -> Floats:
        return np.exp(-np.asarray(size, float) / self.mean)

    def tail_mean(self, size: ArrayLike) -> Floats:
        return (np.asarray(size, float) + self.mean) * self.survival(size)

    def moments(self) -> tuple[float, float]:
        return self.mean, 2 * self.mean**2

    @classmethod
    def spread_for(cls, mean: float, variance: float) -> dict[str, float]:
        return {}

    def exceeded_by(self, share: Floats) -> Floats:
        return -self.mean * np.log(share)


DEFAULT_LAW = "inverse_gaussian"
LAWS: dict[str, type[JumpLaw]] = {law.model_fields["law"].default: law for law in JumpLaw.__subclasses__()}

if TYPE_CHECKING:
    AnyLaw = JumpLaw
else:
    AnyLaw = Annotated[Union[*LAWS.values()], Field(discriminator="law")]
