"""The server's limits and guards, whatever a browser sends, with its memory and processor time capped."""

import resource
import signal
import subprocess

import psutil
import pytest

from callbacks.guards import MAX_REQUEST_BYTES
from tests.client import Tab, get, post, shown_value
from tests.server import STOKER, Server, wait_for


def capped():
    # Each process that overran these would be killed, and its request lost.
    resource.setrlimit(resource.RLIMIT_CPU, (90, 90))
    resource.setrlimit(resource.RLIMIT_DATA, (1_500_000_000, 1_500_000_000))


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("limits"), before=capped, DASH_URL_BASE_PATHNAME="/tools/stoker/") as running:
        yield running


@pytest.mark.parametrize(
    ("panel", "scenario", "options", "message"),
    [
        ("surfaces", {"horizon": 10**6}, {}, "horizon must be at most 744"),
        ("surfaces", {"regimes": [{}] * 500}, {}, "1 to 3 regimes"),
        ("surfaces", {"regimes": [{"gas": {"profile": [0] * 9000}}]}, {}, "profile is too long"),
        ("surfaces", {}, {"settings": {"method": "paper", "cells": [999, 999, 999]}}, "over the limit of 800 MB"),
        (
            "surfaces",
            {"horizon": 744, "plant": {"ramp_limit": 0.5}, "regimes": [{}, {}, {}]},
            {"settings": {"accuracy": "fine"}},
            "over the limit of 800 MB",
        ),
        (
            "surfaces",
            {"plant": {"ramp_limit": 1e7, "response_rate": 1e3}},
            {"settings": {"method": "paper"}},
            "work limit",
        ),
    ],
)
def test_too_much_work_is_refused_by_name(server, panel, scenario, options, message):
    answers = list(Tab(server.url).answers(panel, scenario, **options))
    assert message in answers[-1]["message"]
    assert not any("lost" in answer for answer in answers)


@pytest.mark.parametrize(
    ("panel", "view", "message"),
    [
        ("dispatch-simulation", {"dispatch_paths": 10**9}, "dispatch_paths must be at most 20000"),
        ("sweep", {"sweep_points": 10**9}, "from 2 to 101 points"),
        ("sweep", {"sweep": "map", "sweep_side": 22}, "from 2 to 21 points a side"),
    ],
)
def test_too_many_paths_or_points_are_refused_by_name(server, panel, view, message):
    assert message in str(Tab(server.url).ask(panel, {"horizon": 4}, view))


@pytest.mark.parametrize(
    ("route", "body", "status", "message"),
    [
        ("ask/surfaces", b"[" * 100_000, 400, "deeper than the limit of 20"),
        ("ask/surfaces", b"\xff\x00{", 400, "not valid JSON"),
        ("ask/surfaces", b"[]", 400, "must be a JSON object"),
        ("ask/surfaces", b'{"tab": "../../x"}', 200, "tab is not valid"),
        ("ask/editor", b'{"actions": [{"do": "fly"}]}', 200, "actions.0.do must be"),
        ("ask/nothing", b"{}", 404, "Reload"),
        ("_dash-update-component", b"{}", 404, "not a request"),
    ],
    ids=range(7),
)
def test_a_malformed_request_is_refused_without_a_server_error(server, route, body, status, message):
    got, _, answer = post(server.url + route, body)
    assert got == status
    assert message in answer["message"]


def test_a_large_request_is_refused_by_name():
    from app import server as flask

    response = flask.test_client().post("/ask/surfaces", json={"padding": " " * MAX_REQUEST_BYTES})
    assert (response.status_code, response.json["message"]) == (413, "The request is over the limit of 6 MB.")


def test_another_sites_form_cannot_ask(server):
    assert post(server.url + "ask/editor", b'{"actions": []}', "text/plain")[0] == 400


def test_it_is_safe_by_default_and_works_under_a_prefix(server):
    assert server.url == f"http://127.0.0.1:{server.port}/tools/stoker/"
    assert [one.laddr.ip for one in psutil.Process(server.process.pid).net_connections("inet")] == ["127.0.0.1"]
    assert get(server.url + "healthz")[0] == 200
    _, headers, page = get(server.url)
    assert "default-src 'self'" in headers["Content-Security-Policy"]
    assert "unsafe-eval" not in headers["Content-Security-Policy"]
    assert (headers["X-Content-Type-Options"], headers["X-Frame-Options"]) == ("nosniff", "DENY")
    assert b'"ui":false' in page
    assert shown_value(Tab(server.url).ask("surfaces", {"horizon": 24})) > 0


def test_a_taken_port_gets_a_clear_message(server):
    second = subprocess.run([STOKER, "serve", "--port", str(server.port)], capture_output=True, text=True, check=False)
    assert (second.returncode, second.stdout) == (2, "")
    assert f"Port {server.port} is taken" in second.stderr


def test_ctrl_c_leaves_no_process_behind(tmp_path):
    server = Server(tmp_path)
    next(Tab(server.url).answers("surfaces", {}, settings={"method": "paper", "accuracy": "fine"}))
    wait_for(server.jobs, "a job")
    processes = server.descendants()
    server.stop(signal.SIGINT)
    assert len(processes) == 4
    assert [one for one in psutil.wait_procs(processes, timeout=5)[1] if one.status() != "zombie"] == []
    assert "Traceback" not in server.log.read_text()
