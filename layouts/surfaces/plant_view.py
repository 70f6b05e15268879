"""What a kind of plant decides about the Surfaces page."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

from dash.development.base_component import Component

from layouts.units import GasUnit
from solver.model.scenario import Scenario
from solver.schemes.slices import Ranges, shown_ranges
from solver.schemes.solution import Operation, Solution

# A field of `Operation`.
Quantity = Literal["burn", "output", "value"]


@dataclass(frozen=True)
class Layer:
    """A solution in one regime, at one hour."""

    solution: Solution
    regime: int
    hour: int = 0

    @property
    def scenario(self) -> Scenario:
        return self.solution.scenario

    def at_start(self) -> Operation:
        return self.solution.at(regime=self.regime, hour=self.hour)


@dataclass(frozen=True)
class Counterpart:
    """Another state of the plant, and one of its actions, whose border is worth seeing beside the map's own."""

    state: float
    region: int
    # Of the border, and of the state's own surface.
    label: str
    name: str


class PlantView(ABC):
    control: ClassVar[Quantity]
    control_title: ClassVar[str]
    # The state's name on an axis, and in the choice of what to slice by.
    state_title: ClassVar[str]
    state_choice: ClassVar[str]
    # Where the eye is, in degrees from the x axis, by the variable that is held. The value usually rises with power and
    # the plant's state, and falls with gas. Each slicing is seen from its low side, so that nothing hides behind it.
    azimuths: ClassVar[dict[str, float]]
    # And in degrees above the floor.
    elevation: ClassVar[float]
    # One of each for each of the plant's actions.
    actions: ClassVar[tuple[str, ...]]
    colours: ClassVar[tuple[str, ...]]
    # The actions whose regions get a line around them.
    outlined: ClassVar[tuple[int, ...]]
    # Whether the control's surface is coloured by action, because its height does not tell them apart.
    coloured_by_action: ClassVar[bool]
    # How to read the control's surface and its map; and the words for more of the control.
    surface_hint: ClassVar[str]
    map_hint: ClassVar[str]
    more: ClassVar[str]

    @abstractmethod
    def stats(self, layer: Layer, baseline: Operation | None, gas_unit: GasUnit) -> list[Component]:
        """Three headline figures that say what to do now."""

    @abstractmethod
    def greatest_control(self, scenario: Scenario) -> float:
        """The top of the control's axis."""

    def ranges(self, scenario: Scenario) -> Ranges:
        return shown_ranges(scenario)

    def state_ticks(self, low: float, high: float) -> dict[str, Any]:
        """Plotly's options for the state's axis."""
        return {}

    def counterpart(self, scenario: Scenario, state: float) -> Counterpart | None:
        return None
