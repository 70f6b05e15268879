"""What a back-test leaves behind."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from solver.arrays import Floats, Integers


@dataclass(frozen=True)
class Run:
    """One way of running the plant. Hourly arrays have an entry for each hour of `Backtest.times`."""

    name: str
    # At the end of the hour.
    temperature: Floats
    # MMBtu and MWh.
    fuel: Floats
    output: Floats
    cash: Floats
    # For each of `Backtest.months`. A running hour is one in which any power is made.
    monthly_cash: Floats
    monthly_starts: Integers
    monthly_running_hours: Integers

    @property
    def cumulative_cash(self) -> Floats:
        return np.cumsum(self.cash)

    @property
    def total(self) -> float:
        return float(self.cash.sum())

    @property
    def starts(self) -> int:
        return int(self.monthly_starts.sum())

    @property
    def running_hours(self) -> int:
        return int(self.monthly_running_hours.sum())


@dataclass(frozen=True)
class Backtest:
    currency: str
    # The start of each hour that has prices, on the market's clock, as datetime64.
    times: np.ndarray
    power: Floats
    gas: Floats
    # Such as "2022-01".
    months: tuple[str, ...]
    policy: Run
    perfect_foresight: Run
    simple_rule: Run
    fits: int
    notes: tuple[str, ...]

    @property
    def runs(self) -> tuple[Run, Run, Run]:
        return self.policy, self.perfect_foresight, self.simple_rule

    def share(self, run: Run) -> float | None:
        """Of perfect foresight's cash, if that is positive."""
        ceiling = self.perfect_foresight.total
        return run.total / ceiling if ceiling > 0 else None

    def summary(self) -> dict[str, Any]:
        return {
            "cash": self.policy.total,
            "perfect_foresight": self.perfect_foresight.total,
            "hours": len(self.times),
            "share": self.share(self.policy),
            "simple_rule": self.simple_rule.total,
            "starts": self.policy.starts,
            "running_hours": self.policy.running_hours,
            "currency": self.currency,
            "notes": list(self.notes),
        }
