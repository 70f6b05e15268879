"""Lévy copulas: how the spikes of power and gas come together.

If power spikes above some size at rate x, and gas above some size at rate y, both do at once at rate F(x, y):

    skewed Clayton   F = ((α y^−β + 1) x^−θ + y^−θ)^(−1/θ)
    Clayton          the same with α = 0
    independent      F = 0
    comonotone       F = min(x, y)
"""

from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from solver.arrays import Floats
from solver.parameter import Parameter, Section, declare
from solver.problems import Conflict

_THETA = Parameter(
    "Dependence", "θ", "", (1e-4, 1e4), (0.05, 50),
    "Near 0 the two prices spike apart; the larger it is, the more they spike together.",
    logarithmic=True, assumed=True,
)  # fmt: skip
# A rate that has a logarithm, and stands for 0.
_ALMOST_NEVER = 1e-300


def _skewed_clayton(power_rate: ArrayLike, gas_rate: ArrayLike, theta: float, alpha: float, beta: float) -> Floats:
    x = np.asarray(power_rate, float)
    y = np.asarray(gas_rate, float)
    # In logarithms, because x^−θ overflows for rare spikes or a large θ.
    log_x = np.log(np.maximum(x, _ALMOST_NEVER))
    log_y = np.log(np.maximum(y, _ALMOST_NEVER))
    log_skew = np.logaddexp(np.log(alpha) - beta * log_y, 0) if alpha else 0.0
    rate = np.exp(-np.logaddexp(log_skew - theta * log_x, -theta * log_y) / theta)
    return np.where((x > 0) & (y > 0), rate, 0.0)


class SkewedClayton(Section):
    family: Literal["skewed_clayton"] = "skewed_clayton"
    theta: float = declare(1.0, _THETA)
    alpha: float = declare(0.5, Parameter(
        "Skew", "α", "", (0, 1e6), (0.001, 10),
        "The larger it is, the more often a big gas spike comes without a big power spike.",
        logarithmic=True, assumed=True,
    ))  # fmt: skip
    beta: float = declare(1.0, Parameter(
        "Skew power", "β", "", (1e-4, 1e4 + 1), (0.05, 2),
        "How fast the skew grows as gas spikes get rarer. At most θ + 1.", assumed=True,
    ))  # fmt: skip

    @model_validator(mode="after")
    def _check_beta(self) -> Self:
        if self.beta > self.theta + 1:
            raise Conflict("beta", f"must be at most θ + 1 = {self.theta + 1:g}: lower it, or raise θ")
        return self

    def joint_rate(self, power_rate: ArrayLike, gas_rate: ArrayLike) -> Floats:
        return _skewed_clayton(power_rate, gas_rate, self.theta, self.alpha, self.beta)


class Clayton(Section):
    family: Literal["clayton"] = "clayton"
    theta: float = declare(1.0, _THETA)

    def joint_rate(self, power_rate: ArrayLike, gas_rate: ArrayLike) -> Floats:
        return _skewed_clayton(power_rate, gas_rate, self.theta, 0.0, 1.0)


class Independent(Section):
    family: Literal["independent"] = "independent"

    def joint_rate(self, power_rate: ArrayLike, gas_rate: ArrayLike) -> Floats:
        return np.zeros(np.broadcast(power_rate, gas_rate).shape)


class Comonotone(Section):
    family: Literal["comonotone"] = "comonotone"

    def joint_rate(self, power_rate: ArrayLike, gas_rate: ArrayLike) -> Floats:
        return np.minimum(np.asarray(power_rate, float), np.asarray(gas_rate, float))


Copula = Annotated[SkewedClayton | Clayton | Independent | Comonotone, Field(discriminator="family")]
FAMILIES: dict[str, type[Section]] = {
    "skewed_clayton": SkewedClayton,
    "clayton": Clayton,
    "independent": Independent,
    "comonotone": Comonotone,
}
