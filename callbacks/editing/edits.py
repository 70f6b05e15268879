"""Edits of single values. One that is not valid is kept, and tried again after each later edit."""

import re
from collections.abc import Mapping
from typing import Any

from callbacks.editing import unit
from layouts.sidebar.fields import TEXTS
from layouts.sidebar.form import leaves, profile_measure
from layouts.sidebar.typed import as_number, as_numbers, kept, measure_of, shown
from layouts.state import EditorState, Study
from solver.analysis.forward import edited, period_changes
from solver.errors import InputError
from solver.model.calendar import Calendar, parse_day
from solver.model.catalogue import catalogue
from solver.model.editing import as_family, as_law
from solver.model.scenario import Scenario
from solver.problems import FieldErrors
from solver.schemes.settings import Settings

_DAYS = ("period.first_day", "period.last_day")
# Far beyond every limit, and still finite in any unit.
_LARGEST_KEPT = 1e100


def entered(state: EditorState, path: str, typed: Any) -> dict[str, Any]:
    """The scenario's values, by path, for what was typed into a control."""
    value = as_number(typed)
    entry = catalogue(state.study.scenario).get(path)
    if entry and isinstance(value, int | float):
        measure = measure_of(entry.parameter.unit, state.study)
        original = leaves(state.origin, Settings()).get(path, entry.value)
        # Sliding back to the original must restore it exactly, though it is shown rounded.
        value = original if value == shown(original, measure) else kept(value / measure.factor)
    elif not (entry or unit.takes(path)):
        return {path: typed}
    return unit.implied_edits(state, path, value) if unit.takes(path) else {path: value}


def applied(state: EditorState, new: dict[str, Any]) -> EditorState:
    """Applies new and refused edits together if they can be, and otherwise each one that is valid."""
    study = state.study
    # A heat rate and its efficiency are one number, so a new entry of either replaces a refused one of the other.
    numbers = {path.removesuffix(".efficiency") for path in new}
    refused = {path: value for path, value in state.refused.items() if path.removesuffix(".efficiency") not in numbers}
    refused |= new
    for batch in [refused, new, *({path: value} for path, value in reversed(refused.items()))]:
        if not batch.keys() <= refused.keys():
            continue
        try:
            study = _edited(study, batch)
        except InputError:
            continue
        refused = {path: value for path, value in refused.items() if path not in batch}
    # An edit to a control that has gone, as after a change of law, has nowhere to show its message.
    known = {*leaves(study.scenario, study.settings), *_DAYS, *unit.extra_paths(study.scenario)}
    refused = {path: value for path, value in refused.items() if path in known and _fits_a_box(value)}
    return state.model_copy(update={"study": study, "refused": refused})


def reset(state: EditorState, path: str) -> EditorState:
    originals = leaves(state.origin, Settings())
    others = {other: value for other, value in state.refused.items() if other != path}
    state = state.model_copy(update={"refused": others})
    if path not in originals:
        return applied(state, {})
    if path.endswith((".law", ".family")):
        section = path.rpartition(".")[0]
        return applied(state, {section: state.origin.get(section)})
    original = originals[path]
    return applied(state, unit.implied_edits(state, path, original) if unit.takes(path) else {path: original})


def problems(state: EditorState) -> dict[str, str]:
    """Why each refused edit is refused."""
    found = {}
    for path, value in state.refused.items():
        try:
            _edited(state.study, {path: value})
        except FieldErrors as error:
            blamed, message = next(iter(error.problems.items()))
            entry = catalogue(state.study.scenario).get(blamed)
            is_itself = blamed.startswith(path) or path.startswith(blamed)
            subject = "This" if is_itself else entry.parameter.label if entry else blamed
            found[path] = f"{subject} {message}."
        except InputError as error:
            found[path] = str(error)
    return found


def _fits_a_box(value: Any) -> bool:
    return isinstance(value, str) or (isinstance(value, int | float) and abs(value) < _LARGEST_KEPT)


def _edited(study: Study, edits: Mapping[str, Any]) -> Study:
    scenario = study.scenario
    settings = study.settings.model_dump()
    changes: dict[str, Any] = {}
    for path, value in edits.items():
        section, _, key = path.rpartition(".")
        if section == "settings":
            settings[key] = value
        elif key == "efficiency":
            raise unit.efficiency_refusal(value)
        elif path in _DAYS:
            changes |= _days(scenario, edits)
        elif price := re.fullmatch(r"regimes\.(\d)\.(power|gas)\.jump_size\.law", path):
            scenario.get(path)
            changes[section] = as_law(getattr(scenario.regimes[int(price[1])], price[2]).jump_size, value)
        elif path.endswith(".copula.family"):
            changes[section] = as_family(scenario.get(section), value)
        elif key.endswith("profile") and isinstance(value, str):
            factor = profile_measure(path, study).factor
            changes[path] = [one if isinstance(one, str) else kept(one / factor) for one in as_numbers(value)]
        else:
            changes[path] = value if key in TEXTS else as_number(value)
    return study.model_copy(update={"scenario": edited(scenario, changes), "settings": Settings.from_dict(settings)})


def _days(scenario: Scenario, edits: Mapping[str, Any]) -> dict[str, Any]:
    """A first day that passes the last, or leaves it over a year behind, takes the last along."""
    calendar = Calendar.of(scenario)
    first, last = calendar.days_of(0, calendar.horizon)
    zone = calendar.zone or "UTC"
    new_first = parse_day(edits.get("period.first_day", first))
    try:
        return period_changes(new_first, parse_day(edits.get("period.last_day", last)), zone)
    except InputError:
        if "period.last_day" in edits:
            raise
        return period_changes(new_first, parse_day(new_first + (last - first)), zone)
