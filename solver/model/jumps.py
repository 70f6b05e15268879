"""Laws for the size z > 0 of a price spike.

Each gives `survival`, P(z > size), and `tail_mean`, E[z; z > size], in closed form, and its `moments`.
"""

from typing import Annotated, Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field
from scipy.special import erfcx, ndtr

from solver.arrays import Floats
from solver.parameter import Parameter, Section, declare

_SIZE_LIMITS = (1e-6, 1e7)
_MEAN = Parameter(
    "Mean spike size", "", "{price}", _SIZE_LIMITS, (0.01, 40),
    "How far the price jumps in a typical spike.", logarithmic=True, scales_with="own",
)  # fmt: skip


class InverseGaussian(Section):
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
        below, above = root * (size / self.mean - 1), root * (size / self.mean + 1)
        # The second term is exp(2 shape / mean) Φ(−above), written so that it cannot overflow.
        return ndtr(-below), 0.5 * np.exp(-0.5 * below**2) * erfcx(above / np.sqrt(2))

    def survival(self, size: ArrayLike) -> Floats:
        direct, reflected = self._terms(size)
        return np.maximum(direct - reflected, 0)

    def tail_mean(self, size: ArrayLike) -> Floats:
        direct, reflected = self._terms(size)
        return self.mean * (direct + reflected)

    def moments(self) -> tuple[float, float]:
        """E[z] and E[z²]."""
        return self.mean, self.mean**2 + self.mean**3 / self.shape


class Normal(Section):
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


class Exponential(Section):
    law: Literal["exponential"] = "exponential"
    mean: float = declare(0.6, _MEAN)

    def survival(self, size: ArrayLike) -> Floats:
        return np.exp(-np.asarray(size, float) / self.mean)

    def tail_mean(self, size: ArrayLike) -> Floats:
        return (np.asarray(size, float) + self.mean) * self.survival(size)

    def moments(self) -> tuple[float, float]:
        return self.mean, 2 * self.mean**2


JumpLaw = Annotated[InverseGaussian | Normal | Exponential, Field(discriminator="law")]
LAWS: dict[str, type[Section]] = {"inverse_gaussian": InverseGaussian, "normal": Normal, "exponential": Exponential}
