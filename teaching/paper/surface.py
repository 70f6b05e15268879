"""One panel of a figure, read from a solution at hour 0, and the measures by which claims about it are judged."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solver.arrays import Floats
from solver.schemes.solution import Operation, Solution
from teaching.paper.catalogue import AXES, FIGURES, FigurePanel

# The values of `Operation.region`.
LEAST, BETWEEN, MOST = range(3)
# The axes of a surface's arrays.
ALONG_Y, ALONG_X = range(2)

# °C: where the paper's plant starts to make power.
GENERATION_TEMPERATURE = 300
# °C between the rows on which a crease is looked for: the coarsest grid that any method solves on.
CREASE_STEP = 20
_PRICE_POINTS = 101
# The middles of 10 °C cells, so that a share of the rows is a share of the area.
TEMPERATURES = np.arange(25.0, 600, 10)

# Parts of a surface, as [y, x]. Cheap power is the lowest tenth of its axis.
Part = tuple[slice, slice]
_FIRST_RUNNING = int(np.searchsorted(TEMPERATURES, GENERATION_TEMPERATURE))
_CHEAP = slice(_PRICE_POINTS // 10 + 1)
WHOLE = np.s_[:, :]
COLD = np.s_[:_FIRST_RUNNING, :]
RUNNING = np.s_[_FIRST_RUNNING:, :]
COLD_AND_CHEAP = np.s_[:_FIRST_RUNNING, _CHEAP]
RUNNING_AND_CHEAP = np.s_[_FIRST_RUNNING:, _CHEAP]


@dataclass(frozen=True)
class Surface:
    solution: Solution
    panel: FigurePanel

    def read(self, temperatures: Floats, price_points: int = _PRICE_POINTS) -> Operation:
        """As [y, x]. The rows are `temperatures` in °C or, if the panel holds the temperature, gas prices."""
        power = np.linspace(*AXES["power"], price_points)
        gas = np.linspace(*AXES["gas"], price_points)
        point: dict[str, Floats | float] = {
            "power": power,
            "gas": gas if self.panel.held == "power" else gas[:, None],
            "temperature": temperatures[:, None],
        }
        point[self.panel.held] = self.panel.position
        return self.solution.at(
            regime=self.panel.regime,
            power_price=point["power"],
            gas_price=point["gas"],
            temperature=point["temperature"],
        )

    @cached_property
    def at(self) -> Operation:
        return self.read(TEMPERATURES)

    def moved(self, position: float) -> "Surface":
        return Surface(self.solution, replace(self.panel, position=position))

    def share(self, region: int, part: Part = WHOLE) -> float:
        """The share of a part's area that lies in a fuel region."""
        return float(np.mean(self.at.region[part] == region))

    def agreement(self, other: "Surface") -> float:
        """The share of the area that both put in the same fuel region."""
        return float(np.mean(self.at.region == other.at.region))

    def correlation(self, other: "Surface") -> float:
        """Of the two values: a measure of shape, which no shift or stretch changes."""
        return float(np.corrcoef(self.at.value.ravel(), other.at.value.ravel())[0, 1])

    def swing(self, part: Part) -> float:
        """How far the value moves along the x axis, on average over the part's rows."""
        return float(np.ptp(self.at.value[part], axis=ALONG_X).mean())

    def rising(self, axis: int, part: Part = WHOLE) -> float:
        """The share of steps along an axis on which the value rises."""
        return float(np.mean(np.diff(self.at.value[part], axis=axis) > 0))

    def flatness(self, axis: int | None = None) -> float:
        """1 if the fuel rate stays put along an axis (or both), and 0 if it crosses all that it is allowed."""
        allowed = np.max(self.at.most_burn - self.at.least_burn)
        return float(1 - np.max(np.ptp(self.at.burn, axis=axis)) / allowed)

    def slope_changes(self) -> dict[int, float]:
        """By temperature, how much the value's slope changes there on average, in money per °C."""
        coldest, hottest = AXES["temperature"]
        temperatures = np.arange(coldest, hottest + 1, CREASE_STEP, dtype=float)
        second_differences = np.diff(self.read(temperatures).value, 2, axis=ALONG_Y)
        changes = np.abs(second_differences).mean(axis=ALONG_X) / CREASE_STEP
        return {int(where): float(change) for where, change in zip(temperatures[1:-1], changes, strict=True)}


# From a figure's number to its panels. A claim may compare two figures.
Figures = Callable[[int], list[Surface]]


def figures_from(solved: Callable[[str], Solution]) -> Figures:
    """The paper's figures by one method. `solved` gives that method's solution of a preset, from its name."""

    def surfaces(number: int) -> list[Surface]:
        figure = FIGURES[number]
        solution = solved(figure.preset)
        return [Surface(solution, panel) for panel in figure.panels]

    return surfaces
