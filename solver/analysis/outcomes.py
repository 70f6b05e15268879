"""What a simulation finds. Money is discounted to hour 0; physical amounts are not."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from solver.analysis.fans import Fan
from solver.arrays import Floats, Integers

# What the check of the value allows for the solver's grid and the policy's finite steps.
CHECK_SHARE = 0.003
# A gap that rounds to no money at all is none, or an idle plant would fail with 0 against 0.
_ROUNDING = 0.5


@dataclass(frozen=True)
class Estimate:
    mean: float
    stderr: float

    @classmethod
    def of(cls, sample: Floats) -> Self:
        return cls(float(sample.mean()), float(sample.std(ddof=1) / math.sqrt(len(sample))))


@dataclass(frozen=True)
class Risk:
    p5: float
    p50: float
    p95: float
    # The mean cash of the worst 5% of paths.
    expected_shortfall: float
    loss_chance: float

    @classmethod
    def of(cls, cash: Floats) -> Self:
        p5, p50, p95 = np.quantile(cash, [0.05, 0.5, 0.95]).tolist()
        worst = np.sort(cash)[: math.ceil(len(cash) / 20)]
        return cls(p5, p50, p95, float(worst.mean()), float((cash < 0).mean()))


@dataclass(frozen=True)
class Volume:
    """Expected MWh made or MMBtu burnt. Days are counted from hour 0, and the last may be short."""

    hourly: Floats
    daily: Floats
    daily_stderr: Floats
    total: float
    total_stderr: float


@dataclass(frozen=True)
class Fans:
    """Prices, temperature and cash so far are at each whole hour; fuel and output are each hour's mean."""

    power: Fan
    gas: Fan
    fuel: Fan
    temperature: Fan
    output: Fan
    cash: Fan


@dataclass(frozen=True)
class Samples:
    """The first few paths whole, as [path, hour], timed as in `Fans`."""

    power: Floats
    gas: Floats
    fuel: Floats
    temperature: Floats
    output: Floats
    cash: Floats
    regimes: Integers


@dataclass(frozen=True)
class Simulation:
    paths: int
    seed: int
    steps_per_hour: int
    # The solver's value, and the best plan on expected prices.
    value: float
    intrinsic: float
    policy: Estimate
    foresight: Estimate
    # The policy's cash on each path.
    cash: Floats
    risk: Risk
    generation: Volume
    fuel: Volume
    # Expected over the horizon. Emissions are in tonnes.
    emissions: float
    running_hours: float
    starts: float
    capacity_factor: float
    fans: Fans
    samples: Samples

    @property
    def extrinsic(self) -> float:
        return self.value - self.intrinsic

    @property
    def tolerance(self) -> float:
        """How far the policy's mean cash may lie from the value: three standard errors plus 0.3%."""
        return max(3 * self.policy.stderr + CHECK_SHARE * abs(self.value), _ROUNDING)

    @property
    def agrees(self) -> bool:
        return abs(self.policy.mean - self.value) <= self.tolerance

    def summary(self) -> dict[str, float]:
        return {
            "value": self.value,
            "intrinsic": self.intrinsic,
            "policy_value": self.policy.mean,
            "policy_stderr": self.policy.stderr,
            "perfect_foresight": self.foresight.mean,
            "perfect_foresight_stderr": self.foresight.stderr,
        }
