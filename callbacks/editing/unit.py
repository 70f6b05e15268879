"""The edits that only a unit has: efficiencies, kinds of start and spells of maintenance."""

import math
import re
from typing import Any

from layouts.sidebar.unit_form import EFFICIENCIES
from layouts.state import EditorState
from layouts.units import efficiency_or_heat_rate
from solver.errors import InputError
from solver.model.calendar import Calendar, parse_day
from solver.model.scenario import Scenario
from solver.plants.plant import Plant
from solver.plants.unit import Unit

_HEAT_RATE = re.compile(r"(plant\.heat_rate(?:_at_min)?)(\.efficiency)?")
_MAINTENANCE = re.compile(r"plant\.maintenance\.(\d{1,2})\.([01])")
# The hours off from which a new warm start applies, and then a cold one: Kumar et al.'s, for a combined cycle.
_COLDER_AFTER = (5, 40)
_NEW_SPELL_HOURS = 24


def takes(path: str) -> bool:
    return bool(_HEAT_RATE.fullmatch(path) or _MAINTENANCE.fullmatch(path))


def implied_edits(state: EditorState, path: str, value: Any) -> dict[str, Any]:
    """The scenario's values, by path, that an entry stands for."""
    if spell := _MAINTENANCE.fullmatch(path):
        return _maintenance_edits(state.study.scenario, int(spell[1]), int(spell[2]), value)
    heat_rate = path.removesuffix(".efficiency")
    if heat_rate != path:
        if not (isinstance(value, int | float) and 1 < value <= 100):
            return {path: value}
        value = float(f"{efficiency_or_heat_rate(value):.5g}")
    if not (isinstance(value, int | float) and 0 < value < math.inf):
        return {path: value}
    # Until it is set itself, the heat rate at least load keeps its ratio. Otherwise it could fall under full load's.
    ratio = _least_load_ratio(state.origin.plant)
    if heat_rate == "plant.heat_rate" and math.isclose(
        ratio, _least_load_ratio(state.study.scenario.plant), rel_tol=1e-3
    ):
        return {heat_rate: value, "plant.heat_rate_at_min": float(f"{value * ratio:.5g}")}
    return {heat_rate: value}


def efficiency_refusal(value: Any) -> InputError:
    """An efficiency that can be one has become a heat rate by now."""
    if isinstance(value, int | float) and 0.01 < value <= 1:
        return InputError(f"This is in per cent: did you mean {100 * value:g}?")
    return InputError("This must be a number of per cent, above 1 and at most 100. A combined cycle has 50 to 64.")


def extra_paths(scenario: Scenario) -> list[str]:
    """The controls that are none of the scenario's own numbers."""
    if not isinstance(scenario.plant, Unit):
        return []
    spells = [f"plant.maintenance.{index}.{end}" for index in range(len(scenario.plant.maintenance)) for end in (0, 1)]
    return [*spells, *EFFICIENCIES]


def resized(scenario: Scenario, do: str, name: str) -> Scenario:
    """With one more or one fewer "start" or "maintenance". A spell is removed by its path."""
    unit = scenario.plant
    if not isinstance(unit, Unit):
        raise InputError("Only a unit has kinds of start and maintenance. Choose one as the plant.")
    starts = [start.model_dump() for start in unit.starts]
    spells = list(unit.maintenance)
    match do, name:
        case "add", "start":
            usual = _COLDER_AFTER[min(len(starts), len(_COLDER_AFTER)) - 1]
            starts.append(starts[-1] | {"after": max(usual, starts[-1]["after"] + 1)})
        case "remove", "start":
            starts.pop()
        case "add", "maintenance":
            # In the middle of the period, or a day after the last spell.
            first = spells[-1][1] + _NEW_SPELL_HOURS if spells else scenario.horizon // 2
            calendar = Calendar.of(scenario)
            day = calendar.time_at(first).date()
            spells.append(calendar.hours_of(day, day))
        case _:
            spells = [spell for index, spell in enumerate(spells) if name != f"plant.maintenance.{index}"]
    return scenario.replace({"plant.starts": starts, "plant.maintenance": spells})


def _least_load_ratio(plant: Plant) -> float:
    return plant.heat_rate_at_min / plant.heat_rate if isinstance(plant, Unit) else math.nan


def _maintenance_edits(scenario: Scenario, index: int, end: int, value: Any) -> dict[str, Any]:
    """`end` is 0 for a spell's beginning and 1 for its end. A beginning that passes the end takes it along."""
    path = f"plant.maintenance.{index}"
    first, after_last = scenario.get(path)
    calendar = Calendar.of(scenario)
    if calendar.dated:
        day = parse_day(value)
        value = calendar.hours_of(day, day)[end]
    if end == 0 and isinstance(value, int | float) and after_last <= value < math.inf:
        return {f"{path}.0": value, f"{path}.1": value + after_last - first}
    return {f"{path}.{end}": value}
