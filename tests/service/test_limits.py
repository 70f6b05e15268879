"""The server's limits and guards, whatever a browser sends, with its memory and processor time capped.

The tests share a server, which the last one stops.
"""

import json
import os
import resource
import signal
import subprocess
import sys
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path

import psutil
import pytest

from callbacks.guards import MAX_REQUEST_BYTES
from cli import main
from tests.client import Tab, get, post, shown_value
from tests.server import Server, is_alive, wait_for
from tests.service.work import ENDLESS

ROOT = Path(__file__).parents[2]


def capped_and_under_nohup():
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    # Each process that overran these would be killed, and its request lost.
    resource.setrlimit(resource.RLIMIT_CPU, (90, 90))
    resource.setrlimit(resource.RLIMIT_DATA, (1_500_000_000, 1_500_000_000))


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    # Far longer than the path of a socket may be.
    temporary = folder / ("température " * 12)
    temporary.mkdir()
    settings = {"DASH_URL_BASE_PATHNAME": "/tools/stoker/", "TMPDIR": str(temporary)}
    with Server(folder, before=capped_and_under_nohup, **settings) as running:
        yield running


@pytest.mark.parametrize(
    ("panel", "scenario", "options", "message"),
    [
        ("surfaces", {"horizon": 10**6}, {}, "horizon must be at most 8784"),
        ("surfaces", {"regimes": [{}] * 500}, {}, "1 to 3 regimes"),
        ("surfaces", {"regimes": [{"gas": {"profile": [0] * 9000}}]}, {}, "profile is too long"),
        ("surfaces", {}, {"settings": {"method": "paper", "cells": [999, 999, 999]}}, "over the limit of 800 MB"),
        (
            "surfaces",
            {"horizon": 8784, "plant": {"ramp_limit": 0.5}, "regimes": [{}, {}, {}]},
            {"settings": {"accuracy": "fine"}},
            "work limit",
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


def test_a_large_request_is_refused_by_name_before_it_is_read(server):
    headers = {"Content-Type": "application/json", "Content-Length": str(MAX_REQUEST_BYTES + 1)}
    with closing(HTTPConnection("127.0.0.1", server.port)) as connection:
        connection.request("POST", "/tools/stoker/ask/surfaces", headers=headers)
        response = connection.getresponse()
        assert (response.status, json.load(response)["message"]) == (413, "The request is over the limit of 6 MB.")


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


def test_another_host_name_is_refused(server):
    with closing(HTTPConnection("127.0.0.1", server.port)) as connection:
        connection.request("GET", "/tools/stoker/", headers={"Host": f"other.example:{server.port}"})
        assert connection.getresponse().status == 403


def test_the_containers_health_check_follows_the_prefix(server):
    line = next(line for line in (ROOT / "Dockerfile").read_text().splitlines() if line.startswith("HEALTHCHECK"))
    _, *arguments = json.loads(line[line.index("[") :].replace("8050", str(server.port)))

    def status(**changes):
        return subprocess.run([sys.executable, *arguments], env=server.environment | changes, check=False).returncode

    assert status() == 0
    assert status(DASH_URL_BASE_PATHNAME="/elsewhere/") == 1


def test_a_taken_port_gets_a_clear_message(server, capsys):
    assert main(["serve", "--port", str(server.port)]) == 2
    printed = capsys.readouterr()
    assert printed.out == ""
    assert f"Port {server.port} is taken" in printed.err


def test_under_nohup_a_closed_terminal_changes_nothing(server):
    workers = server.web_workers()
    os.killpg(server.process.pid, signal.SIGHUP)
    assert shown_value(Tab(server.url).ask("surfaces", {"horizon": 5})) > 0
    assert server.web_workers() == workers


def test_ctrl_c_leaves_no_process_behind(server):
    wait_for(lambda: not server.jobs(), "the last job to go")
    next(Tab(server.url).answers("surfaces", {}, settings=ENDLESS))
    wait_for(server.jobs, "a job")
    processes = server.descendants()
    server.stop(signal.SIGINT)
    assert len(processes) == 4
    wait_for(lambda: not any(map(is_alive, processes)), "every process to end")
    assert "Traceback" not in server.log.read_text()
