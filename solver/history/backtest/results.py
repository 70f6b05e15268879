"""What a back-test leaves behind."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from solver.arrays import Floats, Integers
from solver.plants.forward import Plan


@dataclass(frozen=True)
class Run:
    """One way of running the plant. Hourly arrays have an entry for each hour of `Backtest.times`."""

    name: str
    # The plant's own, at the end of the hour.
    state: Floats
    # MMBtu and MWh.
    fuel: Floats
    output: Floats
    cash: Floats
    # For each of `Backtest.months`. A running hour is one in which any power is made.
    monthly_cash: Floats
    monthly_starts: Integers
    monthly_running_hours: Integers

    @classmethod
    def of(cls, name: str, plan: Plan, month_of_hour: Integers) -> Self:
        return cls(
            name=name,
            state=plan.state[1:],
            fuel=plan.fuel,
            output=plan.output,
            cash=plan.cash,
            monthly_cash=np.bincount(month_of_hour, plan.cash).astype(float),
            monthly_starts=np.bincount(month_of_hour, plan.starts).astype(int),
            monthly_running_hours=np.bincount(month_of_hour, plan.output > 0).astype(int),
        )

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
    """Three runs through the same hours. Cash is in `currency`, and is not discounted."""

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
    simple_rule_summary: str
    fits: int
    # About the plant, such as a carbon price of 0 in Europe.
    warnings: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def runs(self) -> tuple[Run, Run, Run]:
        return self.policy, self.perfect_foresight, self.simple_rule

    def share(self, run: Run) -> float | None:
        """Of perfect foresight's cash, if that is positive."""
        ceiling = self.perfect_foresight.total
        return run.total / ceiling if ceiling > 0 else None

    def summary(self) -> dict[str, Any]:
        """The totals and notes, ready for JSON."""
        return {
            "cash": self.policy.total,
            "perfect_foresight": self.perfect_foresight.total,
            "hours": len(self.times),
            "share": self.share(self.policy),
            "simple_rule": self.simple_rule.total,
            "starts": self.policy.starts,
            "running_hours": self.policy.running_hours,
            "currency": self.currency,
            "warnings": list(self.warnings),
            "notes": list(self.notes),
        }
