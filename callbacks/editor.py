"""The editor's route: its state and some actions in; the new state, its link and the sidebar's controls out."""

from typing import Annotated, Any

from pydantic import Field

from callbacks.editing import Action, act, opened, problems
from callbacks.link import read_link, study_fragment
from layouts.sidebar.values import sidebar_controls, sidebar_updates
from layouts.state import EditorState
from solver.errors import InputError
from solver.parameter import Section

# Keys of the view that suit one scenario, and not the next market or plant.
_SCENARIO_VIEW = ["power_max", "gas_max", "power", "gas", "temperature", "status", "lock"]


class EditRequest(Section):
    sequence: int = 0
    repeat: int = 0
    editor: EditorState | None = None
    # The name of `editor` in earlier releases. A request that does not use the new name is answered in the old too.
    desk: EditorState | None = None
    actions: Annotated[list[Action], Field(max_length=200)]


def answer_edit(payload: dict[str, Any]) -> dict[str, Any]:
    answer: dict[str, Any] = {"state": "done", "stale_view": []}
    try:
        request = EditRequest.from_dict(payload)
    except InputError as error:
        return {"state": "failed", "message": str(error)}
    state = request.editor or request.desk or opened(read_link("")[0])
    state = state.model_copy(update={"editing": min(state.editing, len(state.study.scenario.regimes) - 1)})
    for action in request.actions:
        try:
            if action.do == "open":
                study, answer["view"] = read_link(str(action.value))
                state = opened(study, request.editor)
            else:
                state = act(state, action)
        except InputError as error:
            answer["notice"] = f"This link could not be opened. {error}" if action.do == "open" else str(error)
        else:
            if action.do == "load" or action.name in ("preset", "plant"):
                answer["stale_view"] = _SCENARIO_VIEW
    names = ["editor"] if "editor" in request.model_fields_set else ["editor", "desk"]
    return answer | {
        **dict.fromkeys(names, state.model_dump(mode="json")),
        "fragment": study_fragment(state.study),
        "sidebar": sidebar_controls(state, problems(state)),
        "updates": sidebar_updates(state),
    }
