"""The editor's callback: a desk and some actions in; the new desk, its link and the sidebar's values out."""

from typing import Annotated, Any

from pydantic import Field

from callbacks.editing import Action, act, opened, problems
from callbacks.link import read_link, study_fragment
from layouts.sidebar.values import sidebar_updates
from layouts.state import Desk
from solver.errors import InputError
from solver.parameter import Section


class EditRequest(Section):
    sequence: int = 0
    repeat: int = 0
    desk: Desk | None = None
    actions: Annotated[list[Action], Field(max_length=200)]


def answer_edit(payload: dict[str, Any]) -> dict[str, Any]:
    answer: dict[str, Any] = {"state": "done"}
    try:
        request = EditRequest.from_dict(payload)
    except InputError as error:
        return answer | {"state": "failed", "message": str(error)}
    desk = request.desk or opened(read_link("")[0])
    desk = desk.model_copy(update={"editing": min(desk.editing, len(desk.study.scenario.regimes) - 1)})
    for action in request.actions:
        try:
            if action.do == "open":
                study, answer["view"] = read_link(str(action.value))
                desk = opened(study, request.desk)
            else:
                desk = act(desk, action)
        except InputError as error:
            answer["notice"] = f"This link could not be opened. {error}" if action.do == "open" else str(error)
    return answer | {
        "desk": desk.model_dump(mode="json"),
        "fragment": study_fragment(desk.study),
        "updates": sidebar_updates(desk, problems(desk)),
    }
