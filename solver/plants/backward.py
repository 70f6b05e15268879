"""What passes between a scheme and a plant, as V is worked back in time and then read."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Integers


class PriceCells(NamedTuple):
    """How the columns of a price grid adjoin, along the price that moves the spark spread most."""

    # A cell lies between column c and column c + offset.
    offset: int
    # For the cell at each column: near 1 where prices spread evenly over it, and 0 where they do not or there is none.
    evenness: Floats


class BackwardStep(ABC):
    """The plant's part of one step of backward induction: its best action at every node, at fixed prices."""

    # The plant's state at each row of V.
    states: Floats

    @abstractmethod
    def __call__(self, after: Floats, out: Floats, margin: Floats, fuel_cost: Floats, hour: int) -> None:
        """Writes V before the step to `out`. Both are float32 [state, column], and the prices are by column."""


@dataclass(frozen=True)
class Reading:
    """Points at which to act. `state`, the prices and all but the last axis of `values` broadcast together."""

    state: Floats
    power_price: Floats
    gas_price: Floats
    hour: float
    # At these prices, for each of `nodes`: V, or for an hourly plant what each state is worth after this hour.
    values: Floats
    nodes: Floats
    step_hours: float


@dataclass(frozen=True)
class Operation:
    """The plant's value and its best operation, at one state or an array of them."""

    # In money.
    value: Floats
    # In MMBtu/h: the best fuel rate, and the range that the plant's limits allow. A unit's includes start fuel.
    burn: Floats
    least_burn: Floats
    most_burn: Floats
    # In MW.
    output: Floats
    # A boiler's °C per hour at that burn; 0 for a unit.
    heating: Floats
    # An index into the plant's `actions`.
    region: Integers


class Trigger(NamedTuple):
    """Something that the best policy does on one side of a power price."""

    label: str
    # 1 if it happens above the price, and −1 if below.
    side: int
    happens: Callable[[Operation], np.ndarray]
