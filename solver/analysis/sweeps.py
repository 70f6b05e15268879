"""The pieces of a sweep: which values to try, one resolution for them all, and the value at one point."""

from collections.abc import Iterable
from dataclasses import astuple

import numpy as np

from solver.errors import InputError
from solver.model.catalogue import Entry, catalogue
from solver.model.problems import nearest
from solver.model.scenario import Scenario
from solver.schemes.fast.resolution import LEVELS, Resolution, suited
from solver.schemes.fast.scheme import solve_fast
from solver.schemes.settings import Accuracy, Progress, Settings, silent
from solver.schemes.solution import Solution

MAX_POINTS = 101


def sweep_values(
    scenario: Scenario, path: str, count: int = 11, low: float | None = None, high: float | None = None
) -> list[float]:
    """Valid values for the parameter at a dotted path, in order.

    An end left out is the slider's, moved out to take in the present value and in to keep the scenario valid.
    """
    entry = find_entry(scenario, path)
    if not isinstance(count, int) or not 2 <= count <= MAX_POINTS:
        raise InputError(f"A sweep takes from 2 to {MAX_POINTS} points, not {count}.")
    first, last = entry.parameter.slider
    low = furthest_valid(scenario, path, min(first, entry.value)) if low is None else low
    high = furthest_valid(scenario, path, max(last, entry.value)) if high is None else high
    for end in (low, high):
        scenario.replace({path: end})
    if low >= high:
        raise InputError(
            f"The sweep of {entry.full_label} must end above its start, {low:g}, not at {high:g}."
        )

    if not entry.parameter.logarithmic or high <= 0 or (low <= 0 and high <= first) or count == 2:
        values = np.linspace(low, high, count)
    elif low > 0:
        values = np.geomspace(low, high, count)
    else:
        values = np.append(low, np.geomspace(first, high, count - 1))
    if path == "horizon":
        return sorted({round(value) for value in values.tolist()})
    return sorted({low, high, *(min(max(float(f"{value:.6g}"), low), high) for value in values[1:-1])})


def find_entry(scenario: Scenario, path: str) -> Entry:
    entries = catalogue(scenario)
    if path not in entries:
        raise InputError(f"{path[:60]} is not a number of this scenario: {nearest(path, entries)}.")
    return entries[path]


def furthest_valid(scenario: Scenario, path: str, wanted: float) -> float:
    """`wanted`, or else the last value on the way there that the other parameters allow."""
    if _is_valid(scenario, path, wanted):
        return wanted
    present = good = scenario.get(path)
    for _ in range(24):
        middle = (good + wanted) / 2
        good, wanted = (middle, wanted) if _is_valid(scenario, path, middle) else (good, middle)
    # A round number reads better than the limit's last digits.
    rounded = (float(f"{value:.4g}") for value in (good, good + 1e-3 * (present - good)))
    return next((value for value in rounded if _is_valid(scenario, path, value)), good)


def _is_valid(scenario: Scenario, path: str, value: float) -> bool:
    try:
        scenario.replace({path: value})
    except InputError:
        return False
    return True


def held_resolution(scenarios: Iterable[Scenario], accuracy: Accuracy = "standard") -> Resolution:
    """One resolution that is fine enough for every point, so that no change of grid shows in a curve."""
    level = LEVELS[Settings.from_dict({"accuracy": accuracy}).accuracy]
    return Resolution(*map(max, zip(*(astuple(suited(level, one)) for one in scenarios), strict=True)))


def value_at(scenario: Scenario, resolution: Resolution, progress: Progress = silent) -> float:
    """The value at the start state, by the fast scheme."""
    value = Solution(scenario, Settings(), solve_fast(scenario, resolution, progress), 0.0).value
    if not np.isfinite(value):
        raise InputError("This point's numbers are too extreme to solve. Narrow the sweep.")
    return value
