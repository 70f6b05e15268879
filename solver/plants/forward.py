"""What passes between a simulation and a plant, as the plant is run forward along price paths."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Integers
from solver.compiled import kernel

# The rows of an hour's record: the state at its end, MMBtu, MWh, cash discounted to the hour's start, hours running,
# hours broken, and MWh × power price. From STARTS on, one row counts each of the plant's kinds of start.
STATE, BURNT, MADE, CASH, RUNNING_HOURS, BROKEN_HOURS, REVENUE, STARTS = range(8)


class Decisions(NamedTuple):
    """The moments within one hour at which the plant may act, on many paths. Most fields have an entry for each."""

    # Path p has those from `first[p]` until `first[p + 1]`.
    first: Integers
    # Known when the plant acts: the prices expected while its order holds, and where to read V after it.
    expected_power: Floats
    expected_gas: Floats
    regime: Integers
    # Positions among the layers' nodes, as a cell and a share of it.
    power_cell: Integers
    power_share: Floats
    gas_cell: Integers
    gas_share: Floats
    # From 0 for the layer at the hour's start to 1 for the one at its end.
    time_share: Floats
    # Known only afterwards: how long the order held, the mean prices meanwhile, and their discount factor.
    hours: Floats
    power_price: Floats
    gas_price: Floats
    discount: Floats


class Layers(NamedTuple):
    """V at the start and the end of an hour, as [regime, power, gas, state], on price nodes close enough for lines."""

    now: Floats
    later: Floats
    states: Floats


@kernel
def bilinear(layer: Floats, cell: tuple[int, int, int], shares: tuple[float, float], node: int) -> float:
    """A layer's value at one state node. `cell` is the regime and the price cells, and `shares` lie within those."""
    # Unsigned, to spare numba's checks for negative indices.
    regime = np.uint32(cell[0])
    power = np.uint32(cell[1])
    gas = np.uint32(cell[2])
    state = np.uint32(node)
    one = np.uint32(1)
    power_share, gas_share = shares
    low = (1 - gas_share) * layer[regime, power, gas, state] + gas_share * layer[regime, power, gas + one, state]
    high = (1 - gas_share) * layer[regime, power + one, gas, state]
    high += gas_share * layer[regime, power + one, gas + one, state]
    return low + power_share * (high - low)


class Operator(ABC):
    """A plant on each of many paths. It remembers its state from one hour to the next."""

    @abstractmethod
    def run_hour(self, hour: int, decisions: Decisions, layers: Layers) -> Floats:
        """Takes the best action at each decision. Returns the hour's record, as [row, path]."""


@dataclass(frozen=True)
class Plan:
    """How a plant runs on one path of prices, with an entry for each step. With outages, each is a mean over them."""

    # One entry more than the rest: at the start of each step, and at the end.
    state: Floats
    # The step's mean rates, in MMBtu/h and MW.
    fuel: Floats
    output: Floats
    starts: Floats
    # Earned in the step, after all costs, and discounted to the first step's start.
    cash: Floats

    @classmethod
    def joined(cls, plans: Sequence["Plan"]) -> "Plan":
        """One after another."""
        states = np.concatenate([plans[0].state[:1], *(plan.state[1:] for plan in plans)])
        rows = ((plan.fuel, plan.output, plan.starts, plan.cash) for plan in plans)
        return cls(states, *map(np.concatenate, zip(*rows, strict=True)))

    @property
    def value(self) -> float:
        return float(self.cash.sum())


@dataclass(frozen=True)
class KnownPrices:
    """Prices known in advance, each held for one step: [step] for one path, and [step, path] for many."""

    power: Floats
    gas: Floats
    step_hours: float = 1.0
    # The continuous interest rate, per hour.
    hourly_rate: float = 0.0
