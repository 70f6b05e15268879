"""What a simulation finds. Money is discounted to hour 0; physical amounts are not."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from solver.analysis.control_variates import Estimate
from solver.analysis.fans import Fan
from solver.analysis.periods import PeriodResult
from solver.arrays import Floats, Integers

# What the check of the value allows for the solver's grid and the policy's finite steps.
CHECK_SHARE = 0.003


@dataclass(frozen=True)
class Risk:
    """The spread of discounted cash over the paths."""

    p5: float
    p50: float
    p95: float
    # The mean cash of the worst 5% of paths.
    expected_shortfall: float
    loss_chance: float
    # The plain mean of the paths, its standard error, and their standard deviation.
    mean: float
    stderr: float
    deviation: float

    @classmethod
    def of(cls, cash: Floats) -> Self:
        p5, p50, p95 = np.quantile(cash, [0.05, 0.5, 0.95]).tolist()
        worst = np.sort(cash)[: math.ceil(len(cash) / 20)]
        plain = Estimate.of(cash)
        return cls(
            p5=p5,
            p50=p50,
            p95=p95,
            expected_shortfall=float(worst.mean()),
            loss_chance=float((cash < 0).mean()),
            mean=plain.mean,
            stderr=plain.stderr,
            deviation=float(cash.std(ddof=1)),
        )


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
    """Prices, the plant's state and cash so far are at each whole hour; fuel and output are each hour's mean."""

    power: Fan
    gas: Fan
    fuel: Fan
    state: Fan
    output: Fan
    cash: Fan

    @property
    def temperature(self) -> Fan:
        """A boiler's state."""
        return self.state


@dataclass(frozen=True)
class Samples:
    """The first few paths whole, as [path, hour], timed as in `Fans`."""

    power: Floats
    gas: Floats
    fuel: Floats
    state: Floats
    output: Floats
    cash: Floats
    regimes: Integers
    # Whether the plant is broken in each hour.
    broken: np.ndarray

    @property
    def temperature(self) -> Floats:
        """A boiler's state."""
        return self.state


@dataclass(frozen=True)
class Simulation:
    """A Monte Carlo run of the solved policy. Money is in the scenario's currency."""

    paths: int
    seed: int
    steps_per_hour: int
    # The solver's value, and the best plan on expected prices.
    value: float
    intrinsic: float
    # Money too small to matter to a plant of this size. An idle plant's value misses 0 by a little on any grid.
    negligible: float
    # The mean cash of the policy and of perfect foresight, with control variates.
    policy: Estimate
    foresight: Estimate
    # The policy's cash on each path: alone, and with every period's hedge traded at hour 0.
    cash: Floats
    hedged_cash: Floats
    # By day, week or month. Their values add up to `value`, and so does `total`'s.
    periods: tuple[PeriodResult, ...]
    total: PeriodResult
    generation: Volume
    fuel: Volume
    # Expected over the horizon. The starts are by the plant's names for them.
    starts_by_kind: dict[str, float]
    broken_hours: float
    capacity_factor: float
    fans: Fans
    samples: Samples

    @property
    def plain(self) -> Estimate:
        """The policy's mean cash on the same paths, without control variates."""
        return Estimate.of(self.cash)

    @property
    def risk(self) -> Risk:
        return Risk.of(self.cash)

    @property
    def hedged_risk(self) -> Risk:
        return Risk.of(self.hedged_cash)

    @property
    def emissions(self) -> float:
        """Expected tonnes of CO₂."""
        return self.total.carbon

    @property
    def running_hours(self) -> float:
        return self.total.running_hours

    @property
    def starts(self) -> float:
        return self.total.starts

    @property
    def extrinsic(self) -> float:
        return self.value - self.intrinsic

    @property
    def tolerance(self) -> float:
        """How far the policy's mean cash may lie from the value: three standard errors plus 0.3%, or `negligible`."""
        return max(3 * self.policy.stderr + CHECK_SHARE * abs(self.value), self.negligible)

    @property
    def agrees(self) -> bool:
        return abs(self.policy.mean - self.value) <= self.tolerance

    def summary(self) -> dict[str, float]:
        """The value between its two bounds, by the names that `stoker simulate --json` gives them."""
        return {
            "value": self.value,
            "intrinsic": self.intrinsic,
            "policy_value": self.policy.mean,
            "policy_stderr": self.policy.stderr,
            "perfect_foresight": self.foresight.mean,
            "perfect_foresight_stderr": self.foresight.stderr,
        }
