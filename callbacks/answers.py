"""Answers a panel's request: at once from the cache, or after a short wait for its jobs, or with their progress."""

import logging
import time
from typing import Annotated, Any

from pydantic import Field, ValidationError

from callbacks.downloads import File
from callbacks.editing import Action, act
from callbacks.guards import TOKEN_PATTERN
from callbacks.panels import NotReady, Panel, PanelContext, View
from callbacks.turns import AFTER_WAITING, NEW_QUESTION, Turns
from jobs.cache import ResultCache
from jobs.client import Jobs
from jobs.drafts import DraftBusy, Drafts, DraftTooSlow
from jobs.kinds.solving import SolveJob
from jobs.scheduler import Report
from layouts.state import EditorState, Study
from solver.errors import InputError
from solver.parameter import Section
from solver.problems import explain

# Waiting on the server, and not by polling, lets a quick job come back in the request that started it.
WAIT_SECONDS = 0.4

Answer = dict[str, Any]
_Token = Annotated[str, Field(pattern=TOKEN_PATTERN)]
_log = logging.getLogger("stoker")


class Drag(Section):
    """The edit that a held slider stands for."""

    action: Action
    # The regime whose market the sidebar shows.
    editing: Annotated[int, Field(ge=0)] = 0
    # The editor is being asked too. The full solve need not wait for its answer.
    released: bool = False


class Request(Section):
    tab: _Token
    session: _Token
    # Rises with each new question from the panel; a repeat keeps its number.
    sequence: int
    repeat: int = 0
    cancel: bool = False
    webgl: bool = True
    study: Study
    drag: Drag | None = None
    view: Annotated[dict[str, str | float | bool | None], Field(max_length=100)]

    def edited_study(self) -> Study:
        """The study as the slider has it."""
        if self.drag is None:
            return self.study
        editing = min(self.drag.editing, len(self.study.scenario.regimes) - 1)
        return act(EditorState(study=self.study, origin=self.study.scenario, editing=editing), self.drag.action).study


class Answerer:
    def __init__(self, jobs: Jobs, cache: ResultCache) -> None:
        self.jobs = jobs
        self.cache = cache
        self.drafts = Drafts(cache)
        self.turns = Turns()

    def __call__(self, panel: Panel, payload: dict[str, Any]) -> Answer:
        try:
            request = Request.from_dict(payload)
        except InputError as error:
            return {"state": "failed", "message": str(error)}
        subscriber = f"{request.tab}/{panel.name}"
        try:
            if request.cancel:
                answer: Answer = {"state": "cancelled"}
            elif request.drag and not request.drag.released:
                answer = self._follow(panel, request)
            else:
                answer = self._answer(panel, request, subscriber)
        except InputError as error:
            answer = {"state": "failed", "message": str(error)}
        except Exception:
            _log.exception("The panel %s failed.", panel.name)
            answer = {"state": "failed", "message": "Something went wrong. The server's log has the details."}
        if answer["state"] != "working":
            self.jobs.release(subscriber, request.sequence)
        return answer

    def _follow(self, panel: Panel, request: Request) -> Answer:
        """One picture of a drag. It starts no job and stores nothing."""
        view, _ = _read_view(panel.view, request.view)
        try:
            study = request.edited_study()
            with self.drafts.turn() as work:
                context = PanelContext(study, self.cache, request.session, request.webgl, drafting=work)
                return {"state": "done", "updates": panel.show(context, view), "draft": context.drafted}
        except DraftBusy:
            # The browser asks again, for wherever the slider is by then.
            return {"state": "working", "message": "Waiting for the server…"}
        except (DraftTooSlow, NotReady, InputError):
            return {"state": "deferred", "message": "This scenario is solved when you let go."}

    def _answer(self, panel: Panel, request: Request, subscriber: str) -> Answer:
        view, answer = _read_view(panel.view, request.view)
        study = request.edited_study()
        if request.drag and not request.repeat:
            self.drafts.finish(SolveJob(scenario=study.scenario, settings=study.settings))
        deadline = time.monotonic() + WAIT_SECONDS
        has_waited = request.repeat > 0
        while True:
            context = PanelContext(study, self.cache, request.session, request.webgl)
            try:
                with self.turns.take(AFTER_WAITING if has_waited else NEW_QUESTION):
                    shown = panel.show(context, view)
                answer |= {"file": shown.to_message()} if isinstance(shown, File) else {"updates": shown}
            except NotReady:
                pass
            if not context.missing:
                return answer | {"state": "done"}
            answer.pop("file", None)
            # What there is to show goes out at once; the repeat can wait.
            hurry = "updates" in answer and not request.repeat
            wait = 0 if hurry else max(deadline - time.monotonic(), 0)
            report = self.jobs.ask(subscriber, request.sequence, list(context.missing.values()), wait)
            if report["state"] == "failed":
                return answer | report
            if report["state"] != "finished" or not wait:
                return answer | _progress(context, report)
            has_waited = True


def _read_view(kind: type[View], given: dict[str, Any]) -> tuple[View, Answer]:
    """A bad key in a link gets a notice and its default, so that the rest of the link still opens."""
    try:
        return kind.model_validate(given), {}
    except ValidationError as error:
        faulty = {detail["loc"][0] for detail in error.errors()}
        view = kind.model_validate({key: value for key, value in given.items() if key not in faulty})
        return view, {"notice": f"Part of the link was ignored. {explain(error, kind)}", "ignored": sorted(faulty)}


def _progress(context: PanelContext, report: Report) -> Answer:
    activity = next(iter(context.missing.values())).activity
    done = len(context.found) if len(context.found) + len(context.missing) > 3 else 0
    share = (done + report.get("progress", 0)) / (done + len(context.missing))
    if report["state"] == "starting":
        activity = "Starting the solver"
    elif ahead := report.get("ahead"):
        activity = f"Waiting for {ahead} other job{'s' * (ahead > 1)}"
    return {"state": "working", "message": f"{activity}…", "progress": share}
