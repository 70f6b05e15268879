"""An action, and the function that it leads to."""

import base64
import binascii
from typing import Annotated, Any, Literal

from pydantic import Field, JsonValue, model_validator

from callbacks.editing import choices, edits, unit
from layouts.sidebar.fields import path_of
from layouts.state import EditorState
from solver.analysis.forward import after_edit
from solver.errors import InputError
from solver.model.editing import with_regime_added, with_regime_removed
from solver.model.scenario import Scenario
from solver.parameter import Section


class Action(Section):
    # `set` takes a value as a scenario holds it, and `enter` as it was typed, in the units on show.
    do: Literal["set", "enter", "reset", "reset_all", "add", "remove", "pin", "unpin", "load", "open"]
    # A control's name or a dotted path; for `load`, the file's name.
    name: Annotated[str, Field(max_length=300)] = ""
    # For `load`, the file in base 64; for `open`, the link's fragment.
    value: JsonValue = None

    @model_validator(mode="before")
    @classmethod
    def _accept_earlier_names(cls, given: Any) -> Any:
        if isinstance(given, dict) and given.get("do") in ("add_regime", "remove_regime"):
            return given | {"do": given["do"].removesuffix("_regime"), "name": "regime"}
        return given


def act(state: EditorState, action: Action) -> EditorState:
    """The state after an action. One that cannot be done at all is an `InputError`; a bad value is only refused."""
    path = path_of(action.name, state.editing)
    value = action.value if isinstance(action.value, str | int | float) else ""
    match action.do:
        case "set" | "enter" if path in choices.CHOOSERS:
            return choices.CHOOSERS[path](state, str(value))
        case "set":
            return edits.applied(state, {path: value})
        case "enter":
            return edits.applied(state, edits.entered(state, path, value))
        case "reset":
            return edits.reset(state, path)
        case "reset_all":
            return _reshaped(state, state.origin, state.editing)
        case "add" | "remove":
            return _resized(state, action)
        case "pin" | "unpin":
            return state.with_study(baseline=state.study.scenario if action.do == "pin" else None)
    scenario = _read_file(action.name, str(action.value))
    return EditorState(study=state.with_study(scenario=scenario, preset=None).study, origin=scenario)


def _resized(state: EditorState, action: Action) -> EditorState:
    """Adds or removes a regime, a kind of start or a spell of maintenance."""
    scenario = state.study.scenario
    editing = state.editing
    match action.do, action.name:
        case "add", "regime":
            resized = with_regime_added(scenario, editing)
            editing = len(scenario.regimes)
        case "remove", "regime":
            resized = with_regime_removed(scenario, editing)
            editing = 0
        case _:
            resized = unit.resized(scenario, action.do, action.name)
    return _reshaped(state, after_edit(scenario, resized), editing)


def _reshaped(state: EditorState, scenario: Scenario, editing: int) -> EditorState:
    study = state.with_study(scenario=scenario).study
    return EditorState(study=study, origin=state.origin, editing=min(editing, len(scenario.regimes) - 1))


def _read_file(name: str, content: str) -> Scenario:
    try:
        return Scenario.from_json(base64.b64decode(content.encode()))
    except (InputError, binascii.Error, UnicodeError) as error:
        raise InputError(f"{name} could not be loaded. {error}") from None
