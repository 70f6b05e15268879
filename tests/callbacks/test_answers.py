import base64

import pytest

from callbacks.answers import Answerer
from callbacks.downloads import File
from callbacks.panels import Panel, View
from jobs import drafts
from jobs.cache import ResultCache
from jobs.client import Jobs
from jobs.config import Config
from jobs.job import Work
from jobs.kinds.solving import SolveJob
from solver import Scenario, solve

QUESTION = {"tab": "a" * 8, "session": "a" * 8, "sequence": 1, "study": {"scenario": {}}, "view": {}}
SCENARIO = Scenario.load("paper-two-regimes").replace({"horizon": 12})


@pytest.fixture
def answerer(tmp_path, monkeypatch):
    monkeypatch.setenv("STOKER_CACHE_DIR", str(tmp_path))
    # Kernels may have to be compiled first.
    monkeypatch.setattr(drafts, "DRAFT_SECONDS", 1000)
    config = Config.from_environment()
    return Answerer(Jobs(config), ResultCache(config))


def show_value(context, view):
    return {"value": context.need(context.solve()).value}


def dragged(answerer, name, value, show=show_value):
    study = {"scenario": SCENARIO.to_dict()}
    drag = {"action": {"do": "set", "name": name, "value": value}}
    return answerer(Panel("live", "surfaces", View, show, live=True), QUESTION | {"study": study, "drag": drag})


def test_a_panel_that_crashes_gets_a_message_that_gives_nothing_away(answerer, caplog):
    def crash(context, view):
        raise KeyError("private detail")

    answer = answerer(Panel("broken", "surfaces", View, crash), QUESTION)
    assert answer == {"state": "failed", "message": "Something went wrong. The server's log has the details."}
    assert "private detail" in caplog.text


def test_a_held_slider_gets_a_draft_that_is_not_stored(answerer, tmp_path):
    expected = solve(SCENARIO.replace({"plant.ramp_limit": 20}), "draft").value
    answer = dragged(answerer, "plant.ramp_limit", 20)
    assert answer == {"state": "done", "draft": True, "updates": {"value": pytest.approx(expected)}}
    assert not list(tmp_path.rglob("*.val"))


def test_a_slider_that_needs_no_new_solve_gets_the_full_accuracy(answerer):
    Work(answerer.cache).result(SolveJob(scenario=SCENARIO))
    expected = solve(SCENARIO.replace({"start.temperature": 500})).value
    answer = dragged(answerer, "start.temperature", 500)
    assert answer == {"state": "done", "draft": False, "updates": {"value": pytest.approx(expected)}}


def test_a_draft_that_is_too_slow_waits_for_release(answerer, monkeypatch):
    monkeypatch.setattr(drafts, "DRAFT_SECONDS", 0)
    assert dragged(answerer, "plant.ramp_limit", 20)["state"] == "deferred"


def test_a_drag_starts_no_job(answerer):
    def show_another(context, view):
        return {"value": context.need(context.solve(Scenario())).value}

    assert dragged(answerer, "plant.ramp_limit", 20, show_another)["state"] == "deferred"


def test_a_binary_download_survives_json(answerer):
    content = bytes(range(256))
    answer = answerer(Panel("bytes", None, View, lambda *_: File("a.xlsx", content, "application/zip")), QUESTION)
    assert answer["file"]["binary"]
    assert base64.b64decode(answer["file"]["content"]) == content
