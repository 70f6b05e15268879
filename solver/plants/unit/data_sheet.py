"""A unit's numbers, as its data sheet gives them.

Fuel is linear in output between least and full load, so one of the two is always best while it runs.
"""

from itertools import pairwise
from typing import Annotated, Any, Literal, NamedTuple, Self, TypeGuard

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BeforeValidator, Field, model_validator

from solver.arrays import Floats
from solver.parameter import MAX_HOURS, Parameter, Section, as_whole, declare
from solver.plants.plant import CARBON_PRICE, EMISSION_FACTOR, GAS_EMISSION_FACTOR, VARIABLE_COST, Plant
from solver.problems import Conflict

MAX_STARTS = 3
# Each hour that a unit counts is one more state to solve for.
_LONGEST_COUNT = 336
_HEAT_RATE_LIMITS = (0.1, 1e5)
# Left out, the size and heat rate are those of the paper's boiler.
_MAX_OUTPUT = 400.0
_LEAST_LOAD_SHARE = 0.375
_HEAT_RATE = 7.54
_START_NAMES = {1: ("Start",), 2: ("Hot start", "Cold start"), 3: ("Hot start", "Warm start", "Cold start")}

START_STATUS = Parameter(
    "Hours on (+) or off (−)", "", "hours", (-1e6, 1e6), (-48, 24),
    "How long the unit has been running, or with a minus sign how long it has been off.", whole=True,
)  # fmt: skip

_Hour = Annotated[int, Field(ge=-100 * MAX_HOURS, le=100 * MAX_HOURS, strict=True), BeforeValidator(as_whole)]


class Load(NamedTuple):
    """An hour of running: MWh, MMBtu, and the cash after the running cost."""

    output: Floats
    fuel: Floats
    cash: Floats


class Start(Section):
    after: int = declare(0, Parameter(
        "Applies after", "", "hours off", (0, _LONGEST_COUNT), (0, 72),
        "This kind of start is needed once the unit has been off for so long.", whole=True,
    ))  # fmt: skip
    cost: float = declare(0.0, Parameter(
        "Start cost", "", "{currency}", (0, 1e10), (0, 4000),
        "Wear and labour, paid when the start is ordered.", scales_with="power",
    ))  # fmt: skip
    fuel: float = declare(0.0, Parameter(
        "Start fuel", "", "MMBtu", (0, 1e7), (0, 6000),
        "Gas that makes no power, bought with its carbon when the start is ordered.",
    ))  # fmt: skip
    hours: int = declare(0, Parameter(
        "Lead time", "", "hours", (0, 72), (0, 12), "Whole hours from the order to the first power.", whole=True,
    ))  # fmt: skip


class DataSheet(Plant):
    kind: Literal["unit"] = "unit"
    max_output: float = declare(_MAX_OUTPUT, Parameter(
        "Capacity", "", "MW", (1e-3, 1e5), (10, 1000), "Output at full load.",
    ))  # fmt: skip
    min_output: float = declare(_LEAST_LOAD_SHARE * _MAX_OUTPUT, Parameter(
        "Least load", "", "MW", (0, 1e5), (0, 500), "The lowest output at which it can run.",
    ))  # fmt: skip
    heat_rate: float = declare(_HEAT_RATE, Parameter(
        "Heat rate", "", "MMBtu/MWh", _HEAT_RATE_LIMITS, (5.5, 14),
        "Fuel for each MWh at full load, on the higher heating value. Lower is better.",
    ))  # fmt: skip
    heat_rate_at_min: float = declare(_HEAT_RATE, Parameter(
        "Heat rate at least load", "", "MMBtu/MWh", _HEAT_RATE_LIMITS, (5.5, 16),
        "Average fuel for each MWh at least load.",
    ))  # fmt: skip
    min_up: int = declare(1, Parameter(
        "Minimum run", "", "hours", (1, _LONGEST_COUNT), (1, 24), "Once started, it runs at least so long.", whole=True,
    ))  # fmt: skip
    min_down: int = declare(1, Parameter(
        "Minimum time off", "", "hours", (1, _LONGEST_COUNT), (1, 24),
        "Once stopped, it stays off at least so long.", whole=True,
    ))  # fmt: skip
    starts: tuple[Start, ...] = (Start(),)
    running_cost: float = declare(0.0, Parameter(
        "Running cost", "", "{currency}/hour", (0, 1e9), (0, 100),
        "Paid for each hour that it runs, at any load.", scales_with="power",
    ))  # fmt: skip
    variable_cost: float = declare(0.0, VARIABLE_COST)
    carbon_price: float = declare(0.0, CARBON_PRICE)
    emission_factor: float = declare(GAS_EMISSION_FACTOR, EMISSION_FACTOR)
    outage_rate: float = declare(0.0, Parameter(
        "Forced outage rate", "", "share of hours", (0, 0.9), (0, 0.25),
        "The long-run share of hours in which it is broken: 0.05 is 5%.",
    ))  # fmt: skip
    repair_hours: float = declare(24.0, Parameter(
        "Repair time", "", "hours", (1, MAX_HOURS), (1, 168), "How long a forced outage lasts, on average.",
    ))  # fmt: skip
    # Each is the first hour of a spell, and the hour after its last.
    maintenance: Annotated[tuple[tuple[_Hour, _Hour], ...], Field(max_length=100)] = ()

    @model_validator(mode="before")
    @classmethod
    def _complete_least_load(cls, given: Any) -> Any:
        """Left out, least load keeps its share of capacity and the heat rate of full load."""
        if not isinstance(given, dict):
            return given
        derived = {}
        if _is_positive(capacity := given.get("max_output")):
            derived["min_output"] = _LEAST_LOAD_SHARE * capacity
        if _is_positive(heat_rate := given.get("heat_rate")):
            derived["heat_rate_at_min"] = heat_rate
        return derived | given

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if self.min_output > self.max_output:
            raise Conflict("min_output", f"must be at most the capacity, {self.max_output:g} MW")
        if not 1 <= len(self.starts) <= MAX_STARTS:
            raise Conflict("starts", f"must hold 1 to {MAX_STARTS} kinds of start, not {len(self.starts)}")
        if self.starts[0].after:
            raise Conflict("starts.0.after", "must be 0: the first kind of start applies as soon as the unit is off")
        for index, (warmer, colder) in enumerate(pairwise(self.starts), start=1):
            if colder.after <= warmer.after:
                raise Conflict(f"starts.{index}.after", f"must be more than the warmer start's {warmer.after} hours")
        if self.break_chance > 1:
            raise Conflict("outage_rate", "would need more than one outage an hour: lower it, or raise repair_hours")
        for index, (first, end) in enumerate(self.maintenance):
            if end <= first:
                raise Conflict(f"maintenance.{index}", "must end after it begins: [first hour, hour after the last]")
        return self

    @property
    def full_load_heat_rate(self) -> float:
        return self.heat_rate

    @property
    def has_costs(self) -> bool:
        return any((self.variable_cost, self.carbon_price, self.running_cost, *(start.cost for start in self.starts)))

    @property
    def start_names(self) -> tuple[str, ...]:
        return _START_NAMES[len(self.starts)]

    @property
    def min_fuel(self) -> float:
        """MMBtu/h at least load."""
        return self.min_output * self.heat_rate_at_min

    @property
    def max_fuel(self) -> float:
        """MMBtu/h at full load."""
        return self.max_output * self.heat_rate

    @property
    def cold_hours(self) -> int:
        """The hours off after which more of them change nothing."""
        return max(self.min_down, self.starts[-1].after)

    @property
    def repair_chance(self) -> float:
        """That a broken unit works in the next hour."""
        return 1 / self.repair_hours

    @property
    def break_chance(self) -> float:
        """That a working unit is broken in the next hour. It balances repairs at `outage_rate`."""
        return self.repair_chance * self.outage_rate / (1 - self.outage_rate)

    def best_load(self, power_price: ArrayLike, gas_price: ArrayLike) -> Load:
        """The better of least and full load at these prices."""
        at_least = self.cash(self.min_output, self.min_fuel, power_price, gas_price)
        at_full = self.cash(self.max_output, self.max_fuel, power_price, gas_price)
        full = at_full >= at_least
        return Load(
            output=np.where(full, self.max_output, self.min_output),
            fuel=np.where(full, self.max_fuel, self.min_fuel),
            cash=np.maximum(at_least, at_full) - self.running_cost,
        )

    def in_maintenance(self, hour: float) -> bool:
        return any(first <= hour < end for first, end in self.maintenance)


def _is_positive(value: Any) -> TypeGuard[float]:
    return isinstance(value, int | float) and value > 0
