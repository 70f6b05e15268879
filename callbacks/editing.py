"""What each action in the sidebar does to the desk. Pure functions: the browser holds the desk between them."""

import base64
import binascii
import re
from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import Field, JsonValue

from layouts.sidebar.fields import TEXTS, path_of
from layouts.state import Desk, Study
from solver.errors import InputError
from solver.model.catalogue import catalogue
from solver.model.editing import as_family, as_law, with_regime_added, with_regime_removed
from solver.model.presets import PRESETS
from solver.model.scenario import Scenario
from solver.parameter import Section, flattened
from solver.problems import FieldErrors
from solver.schemes.settings import Settings


class Action(Section):
    do: Literal["set", "reset", "reset_all", "add_regime", "remove_regime", "pin", "unpin", "load", "open"]
    # A control's name or a dotted path; for `load`, the file's name.
    name: Annotated[str, Field(max_length=300)] = ""
    # For `load`, the file in base 64; for `open`, the link's fragment.
    value: JsonValue = None


def opened(study: Study, previous: Desk | None = None) -> Desk:
    """A desk for a study from a link. Going Back keeps what "changed" refers to, and the regime being edited."""
    if previous and (previous.study.preset, previous.study.scenario.name) == (study.preset, study.scenario.name):
        editing = min(previous.editing, len(study.scenario.regimes) - 1)
        return Desk(study=study, origin=previous.origin, editing=editing)
    return Desk(study=study, origin=Scenario.load(study.preset) if study.preset else study.scenario)


def act(desk: Desk, action: Action) -> Desk:
    scenario, path = desk.study.scenario, path_of(action.name, desk.editing)
    match action.do:
        case "set" if path == "preset" and isinstance(action.value, str) and action.value in PRESETS:
            return _fresh(desk, Scenario.load(action.value), action.value)
        case "set" if path == "editing" and action.value in [str(index) for index in range(len(scenario.regimes))]:
            return desk.model_copy(update={"editing": int(str(action.value))})
        case "set":
            typed = action.value if isinstance(action.value, str | int | float) else ""
            return _retry(desk, desk.refused | {path: typed})
        case "reset":
            return _reset(desk, path)
        case "reset_all":
            return _reshaped(desk, desk.origin, desk.editing)
        case "add_regime":
            return _reshaped(desk, with_regime_added(scenario, desk.editing), len(scenario.regimes))
        case "remove_regime":
            return _reshaped(desk, with_regime_removed(scenario, desk.editing), 0)
        case "pin" | "unpin":
            return _with(desk, baseline=scenario if action.do == "pin" else None)
    return _fresh(desk, _read_file(action.name, str(action.value)), None)


def problems(desk: Desk) -> dict[str, str]:
    """Why each refused edit is refused."""
    found = {}
    for path, value in desk.refused.items():
        try:
            _edited(desk.study, {path: value})
        except FieldErrors as error:
            blamed, message = next(iter(error.problems.items()))
            entry = catalogue(desk.study.scenario).get(blamed)
            subject = "This" if blamed.startswith(path) else entry.parameter.label if entry else blamed
            found[path] = f"{subject} {message}."
    return found


def _retry(desk: Desk, edits: dict[str, Any]) -> Desk:
    """Applies the edits together if they can be, and otherwise each one that is valid."""
    study, refused = desk.study, dict(edits)
    for batch in [edits, *({path: value} for path, value in reversed(edits.items()))]:
        try:
            study = _edited(study, batch)
        except FieldErrors:
            continue
        refused = {path: value for path, value in refused.items() if path not in batch}
        if not refused:
            break
    # An edit to a control that has gone, as after a change of law, has nowhere to show its message.
    known = flattened(study.scenario.to_dict())
    refused = {path: value for path, value in refused.items() if path in known}
    return desk.model_copy(update={"study": study, "refused": refused})


def _edited(study: Study, edits: Mapping[str, Any]) -> Study:
    scenario, settings = study.scenario, study.settings.model_dump()
    changes: dict[str, Any] = {}
    for path, value in edits.items():
        section, _, key = path.rpartition(".")
        if section == "settings":
            settings[key] = value
        elif price := re.fullmatch(r"regimes\.(\d)\.(power|gas)\.jump_size\.law", path):
            scenario.get(path)
            changes[section] = as_law(getattr(scenario.regimes[int(price[1])], price[2]).jump_size, value)
        elif path.endswith(".copula.family"):
            changes[section] = as_family(scenario.get(section), value)
        elif key == "profile" and isinstance(value, str):
            changes[path] = [_number(part) for part in re.split(r"[,;\s]+", value) if part]
        else:
            changes[path] = value if key in TEXTS else _number(value)
    return study.model_copy(update={"scenario": scenario.replace(changes), "settings": Settings.from_dict(settings)})


def _number(value: Any) -> Any:
    """A box gives text for some numbers, such as `5.`. What is no number is left for validation to name."""
    try:
        return float(value.replace("−", "-")) if isinstance(value, str) else value
    except ValueError:
        return value


def _reset(desk: Desk, path: str) -> Desk:
    originals = flattened(desk.origin.to_dict() | {"settings": Settings().model_dump()})
    others = {other: value for other, value in desk.refused.items() if other != path}
    if path.endswith((".law", ".family")) and path in originals:
        section = path.rpartition(".")[0]
        return _retry(desk, others | {section: desk.origin.get(section)})
    return _retry(desk, others | ({path: originals[path]} if path in originals else {}))


def _read_file(name: str, content: str) -> Scenario:
    try:
        return Scenario.from_json(base64.b64decode(content.encode()))
    except (InputError, binascii.Error, UnicodeError) as error:
        raise InputError(f"{name} could not be loaded. {error}") from None


def _with(desk: Desk, **changes: Any) -> Desk:
    return desk.model_copy(update={"study": desk.study.model_copy(update=changes)})


def _fresh(desk: Desk, scenario: Scenario, preset: str | None) -> Desk:
    return Desk(study=_with(desk, scenario=scenario, preset=preset).study, origin=scenario)


def _reshaped(desk: Desk, scenario: Scenario, editing: int) -> Desk:
    study = _with(desk, scenario=scenario).study
    return Desk(study=study, origin=desk.origin, editing=min(editing, len(scenario.regimes) - 1))
