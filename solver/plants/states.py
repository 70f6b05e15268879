"""How a plant's own state is named, drawn and checked: a boiler's temperature, or a unit's hours on or off."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from numpy.typing import ArrayLike

from solver.arrays import Floats


@dataclass(frozen=True)
class StateAxis(ABC):
    # Its key in a scenario's `start`, and in `Solution.at`.
    key: ClassVar[str]
    label: ClassVar[str]
    symbol: ClassVar[str]
    unit: ClassVar[str]
    # It takes whole numbers only.
    whole: ClassVar[bool]

    # The range worth showing.
    low: float
    high: float
    # Where a plant starts if its scenario does not say.
    default: float

    @abstractmethod
    def points(self, count: int) -> Floats:
        """About `count` states across the range, in order, with a close pair wherever output jumps."""

    def landmarks(self, count: int) -> Floats:
        """As `points`, for a table: the state at which output jumps is there itself."""
        return self.points(count)

    @abstractmethod
    def nearest(self, state: float) -> float:
        """The valid state nearest to any number."""

    @abstractmethod
    def describe(self, state: float) -> str:
        """Such as "420 °C" or "off for 6 hours"."""

    @abstractmethod
    def problem(self, states: ArrayLike) -> str:
        """What is wrong with these states, as the end of a sentence; empty if they are all valid."""
