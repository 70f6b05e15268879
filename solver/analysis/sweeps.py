"""The pieces of a sweep: which values to try, one resolution for them all, and the value at one point."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import astuple, dataclass
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from solver.analysis.forward import edited
from solver.arrays import Floats
from solver.errors import InputError
from solver.model.calendar import HOURS_PER_WEEK
from solver.model.catalogue import Entry, catalogue
from solver.model.scenario import Scenario
from solver.problems import nearest
from solver.schemes.fast.resolution import LEVELS, Resolution, adapted
from solver.schemes.fast.scheme import solve_fast
from solver.schemes.settings import Accuracy, Progress, Settings, silent
from solver.schemes.solution import Solution

MAX_POINTS = 101
# Ends that are closer than this share of their size count as equal.
_NARROWEST = 1e-9
# Finds a limit to seven digits of the range.
_HALVINGS = 24

# New values by dotted path.
Changes = dict[str, float]


@dataclass(frozen=True)
class Point:
    """A scenario's value after some changes, or why it has none. With neither, it is not known yet."""

    changes: Changes
    value: float | None = None
    refusal: str = ""


@dataclass(frozen=True)
class Axis:
    """A parameter, and the values that a sweep gives it."""

    entry: Entry
    values: list[float]

    @property
    def holds_present(self) -> bool:
        return self.values[0] <= self.entry.value <= self.values[-1]


def sweep(scenario: Scenario, values: Mapping[str, ArrayLike], accuracy: Accuracy = "standard") -> Floats:
    """The value at every combination of some parameters' values. A scenario stays on its forward curve.

    Args:
        scenario: What is held.
        values: The values to try, by dotted path, such as `{"plant.ramp_limit": [10, 20]}`.
        accuracy: All points share one grid, fine enough for the hardest of them at this level.

    Returns:
        Values in the scenario's currency, with an axis for each path.
    """
    axes = {find_entry(scenario, path).path: np.ravel(given).tolist() for path, given in values.items()}
    if not axes or not all(axes.values()):
        raise InputError('A sweep needs values for a parameter, such as {"plant.ramp_limit": [10, 20]}.')
    changes = [dict(zip(axes, point, strict=True)) for point in product(*axes.values())]
    return np.reshape(values_after(scenario, changes, accuracy), [len(axis) for axis in axes.values()])


def values_after(scenario: Scenario, changes: Iterable[Changes], accuracy: Accuracy) -> list[float]:
    """Every point is validated before the first is solved."""
    points = [edited(scenario, one) for one in changes]
    resolution = held_resolution(points, accuracy)
    return [value_at(point, resolution) for point in points]


def sweep_values(
    scenario: Scenario, path: str, count: int = 11, low: float | None = None, high: float | None = None
) -> list[float]:
    """Values for the parameter at a dotted path, in order, and spaced by ratios if its slider is.

    An end left out is the slider's, moved out to take in the present value and in to keep the scenario valid.
    With both ends given the values do not depend on the scenario, and its other parameters may forbid some.
    """
    entry = find_entry(scenario, path)
    if not isinstance(count, int) or not 2 <= count <= MAX_POINTS:
        raise InputError(f"A sweep takes from 2 to {MAX_POINTS} points, not {count}.")
    usual = usual_range(scenario, entry)
    low = usual[0] if low is None else low
    high = usual[1] if high is None else high
    lowest, highest = entry.parameter.limits
    if not (lowest <= low <= highest and lowest <= high <= highest):
        raise InputError(f"The sweep of {entry.full_label} must stay from {lowest:g} to {highest:g}.")
    if entry.parameter.whole:
        low = round(low)
        high = round(high)
    if high - low <= _NARROWEST * max(abs(low), abs(high), _NARROWEST):
        raise InputError(f"The sweep of {entry.full_label} must end above its start, {low:g}, not at {high:g}.")

    values = (np.geomspace if by_ratios(entry, low) else np.linspace)(low, high, count)
    # Two digits finer than the gap to the last point: a point that is loaded should read well in its box.
    decimals = [0 if entry.parameter.whole else 2 - math.ceil(math.log10(gap)) for gap in np.diff(values)]
    inner = list(map(round, values[1:-1].tolist(), decimals))
    axis = scenario.plant.state_axis
    if path == f"start.{axis.key}" and axis.whole:
        # A unit is on or off, so no status is 0.
        inner = list(map(axis.nearest, inner))
    # Adding 0 turns −0 into 0.
    return sorted(value + 0 for value in {low, high, *inner})


def usual_range(scenario: Scenario, entry: Entry) -> tuple[float, float]:
    first, last = entry.parameter.slider
    scenario = abridged(scenario)
    return (
        furthest_valid(scenario, entry, min(first, entry.value)),
        furthest_valid(scenario, entry, max(last, entry.value)),
    )


def by_ratios(entry: Entry, low: float) -> bool:
    return entry.parameter.logarithmic and low > _NARROWEST**2


def find_entry(scenario: Scenario, path: str) -> Entry:
    entries = catalogue(scenario)
    if path not in entries:
        raise InputError(f"{path[:60]} is not a number of this scenario: {nearest(path, entries)}.")
    return entries[path]


def furthest_valid(scenario: Scenario, entry: Entry, wanted: float) -> float:
    """`wanted`, or else the last value on the way there that the other parameters allow."""
    if _is_valid(scenario, entry.path, wanted):
        return wanted
    good = entry.value
    for _ in range(_HALVINGS):
        middle = round((good + wanted) / 2) if entry.parameter.whole else (good + wanted) / 2
        if _is_valid(scenario, entry.path, middle):
            good = middle
        else:
            wanted = middle
    # A round number reads better than the limit's last digits.
    rounded = (float(f"{value:.4g}") for value in (good, good + 1e-3 * (entry.value - good)))
    return next((value for value in rounded if _is_valid(scenario, entry.path, value)), good)


def _is_valid(scenario: Scenario, path: str, value: float) -> bool:
    try:
        scenario.replace({path: value})
    except InputError:
        return False
    return True


def abridged(scenario: Scenario) -> Scenario:
    """With a week of each profile and no quotes: as good for checking an edit, and far quicker than a year's."""
    changes: dict[str, object] = {"forward_curve": None, "risk_profile": scenario.risk_profile[:HOURS_PER_WEEK]}
    for index, regime in enumerate(scenario.regimes):
        changes[f"regimes.{index}.power.profile"] = regime.power.profile[:HOURS_PER_WEEK]
        changes[f"regimes.{index}.gas.profile"] = regime.gas.profile[:HOURS_PER_WEEK]
    return scenario.replace(changes)


def held_resolution(scenarios: Iterable[Scenario], accuracy: Accuracy = "standard") -> Resolution:
    """One resolution that is fine enough for every point, so that no change of grid shows in a curve."""
    level = LEVELS[Settings.from_dict({"accuracy": accuracy}).accuracy]
    return finest(adapted(level, one) for one in scenarios)


def finest(resolutions: Iterable[Resolution]) -> Resolution:
    return Resolution(*map(max, zip(*map(astuple, set(resolutions)), strict=True)))


def value_at(scenario: Scenario, resolution: Resolution, progress: Progress = silent) -> float:
    """The value at the start state, by the fast scheme."""
    with suppress(FloatingPointError), np.errstate(over="raise", invalid="raise"):
        value = Solution(scenario, Settings(), solve_fast(scenario, resolution, progress), 0.0).value
        if np.isfinite(value):
            return value
    raise InputError("This point's numbers are too far apart to solve. Narrow the sweep.")
