"""Measures of a panel's surface, and the one tolerance by which every claim is judged."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from layouts.paper.catalogue import AXES, FIGURES, Cut
from layouts.wording import whole
from solver.arrays import Floats
from solver.schemes.slices import FREE, Plane
from solver.schemes.solution import Operation, Solution

TOLERANCE = 0.05
RULE = (
    f"One tolerance judges every claim: “everywhere” means on {1 - TOLERANCE:.0%} of the area or more, “no effect” "
    f"and “the same” mean within {TOLERANCE:.0%}, and like shapes correlate at {1 - TOLERANCE} or more."
)

LEAST, BETWEEN, MOST = range(3)
# Parts of a panel, as [y, x]. Rows of temperature are the middles of 10 °C cells, so that shares are of area.
Part = tuple[slice, slice]
_POINTS = 101
_TEMPERATURES = np.arange(25.0, 600, 10)
_FIRST_RUNNING = int(np.searchsorted(_TEMPERATURES, 300))
ALL, COLD, RUNNING = np.s_[:, :], np.s_[:_FIRST_RUNNING, :], np.s_[_FIRST_RUNNING:, :]
# A low power price is one in the lowest tenth of the axis.
COLD_AND_CHEAP, RUNNING_AND_CHEAP = np.s_[:_FIRST_RUNNING, :11], np.s_[_FIRST_RUNNING:, :11]
# The coarsest grid that any method solves on.
BEND_STEP = 20


@dataclass(frozen=True)
class Verdict:
    claim: str
    # None for a claim that no solution can test.
    holds: bool | None
    numbers: str


@dataclass(frozen=True)
class Reading:
    """A panel's slice of a solution at hour 0."""

    solution: Solution
    cut: Cut

    @cached_property
    def plane(self) -> Plane:
        x, y = (np.linspace(*AXES[variable], _POINTS) for variable in FREE[self.cut.held])
        return Plane(self.cut.held, self.cut.position, x, y if self.cut.held == "temperature" else _TEMPERATURES)

    @cached_property
    def at(self) -> Operation:
        return self.plane.read(self.solution, self.cut.regime)

    def moved(self, position: float) -> "Reading":
        return Reading(self.solution, replace(self.cut, position=position))

    def share(self, region: int, part: Part = ALL) -> float:
        return float(np.mean(self.at.region[part] == region))

    def agreement(self, other: "Reading") -> float:
        """The share of the area that both put in the same fuel region."""
        return float(np.mean(self.at.region == other.at.region))

    def likeness(self, other: "Reading") -> float:
        """The correlation of two value surfaces, which no shift or stretch changes."""
        return float(np.corrcoef(self.at.value.ravel(), other.at.value.ravel())[0, 1])

    def swing(self, part: Part) -> float:
        """How far the value moves along the x axis, on average over the part's rows."""
        return float(np.ptp(self.at.value[part], axis=1).mean())

    def rising(self, axis: int, part: Part = ALL) -> float:
        """The share of steps along an axis on which the value rises."""
        return float(np.mean(np.diff(self.at.value[part], axis=axis) > 0))

    def is_flat(self, axis: int | None = None) -> bool:
        """Whether the fuel rate stays put, against the range that it is allowed."""
        allowed = np.max(self.at.most_burn - self.at.least_burn)
        return bool(np.max(np.ptp(self.at.burn, axis=axis)) <= TOLERANCE * allowed)

    def bends(self) -> dict[int, float]:
        """By temperature, how much the value's slope in temperature changes there, on average."""
        temperatures: Floats = np.arange(20.0, 601, BEND_STEP)
        value = replace(self.plane, y=temperatures).read(self.solution, self.cut.regime).value
        changes = np.abs(np.diff(value, 2, axis=0)).mean(axis=1) / BEND_STEP
        return {int(where): float(change) for where, change in zip(temperatures[1:-1], changes, strict=True)}


@dataclass(frozen=True)
class Evidence:
    """Reads any figure's panels, since some claims compare two figures."""

    # From a preset's name to its solution by the method on show.
    solved: Callable[[str], Solution]

    def __call__(self, number: int) -> list[Reading]:
        figure = FIGURES[number]
        solution = self.solved(figure.preset)
        return [Reading(solution, cut) for cut in figure.cuts]


def everywhere(share: float) -> bool:
    return share >= 1 - TOLERANCE


def falling(numbers: Iterable[float]) -> bool:
    return all(first > second for first, second in pairwise(numbers))


def listed(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def shares(*parts: float) -> str:
    return listed(f"{part:.1%}".replace(".0%", "%") for part in parts)


def wholes(*numbers: float) -> str:
    return listed(map(whole, numbers))
