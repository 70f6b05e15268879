"""A real Redis, two real workers and a web server, none of which share a cache or temporary folder."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from redis import Redis, RedisError

from solver import Scenario, solve
from tests.client import Tab, shown_value
from tests.server import Command, Server, wait_for

pytestmark = pytest.mark.redis


def answers(url):
    try:
        return Redis.from_url(url).ping()
    except RedisError:
        return False


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    assert shutil.which("redis-server"), "this test needs redis-server on PATH"
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    url, folder = f"redis://127.0.0.1:{port}/0", tmp_path_factory.mktemp("cluster")
    with ExitStack() as stack:
        flags = ["--bind", "127.0.0.1", "--port", str(port), "--save", "", "--dir", str(folder)]
        redis = subprocess.Popen(["redis-server", *flags], stdout=subprocess.DEVNULL)
        stack.callback(redis.wait)
        stack.callback(redis.kill)
        wait_for(lambda: answers(url), "Redis")

        def machine():
            return {"STOKER_BROKER_URL": url, "TMPDIR": stack.enter_context(tempfile.TemporaryDirectory())}

        workers = [Command(folder / name, "worker", ready="ready", STOKER_MAX_JOBS="1", **machine()) for name in "ab"]
        for worker in workers:
            stack.callback(worker.stop, signal.SIGKILL)
        yield stack.enter_context(Server(folder / "web", **machine())), workers, redis


def received(worker):
    return worker.log.read_text().count("received")


def test_jobs_run_on_the_workers_and_survive_one_being_killed(cluster):
    server, workers, redis = cluster
    tab, scenario = Tab(server.url), Scenario.load("spiky-market")
    assert shown_value(tab.ask("surfaces", scenario)) == pytest.approx(solve(scenario).value, abs=5)
    assert sum(len(list(worker.folder.rglob("*.val"))) for worker in workers) == 1
    refused = tab.ask("surfaces", scenario.replace({"plant.start_cost": 1}), settings={"method": "paper"})
    assert "cannot represent a start cost" in refused["message"]

    before, slow = [received(worker) for worker in workers], Scenario.load("paper-two-regimes")
    with ThreadPoolExecutor(1) as pool:
        progress = []
        asking = pool.submit(
            lambda: [progress.append(one) for one in tab.answers("surfaces", slow, settings={"accuracy": "fine"})]
        )
        wait_for(lambda: any(one.get("progress") for one in progress), "the job to be under way")
        victim, survivor = workers if received(workers[0]) > before[0] else workers[::-1]
        taken = received(survivor)
        os.killpg(victim.process.pid, signal.SIGKILL)
        asking.result()
    assert shown_value(progress[-1]) == pytest.approx(solve(slow).value, rel=1e-3)
    assert received(survivor) == taken + 1

    redis.kill()
    assert "Redis does not answer" in tab.ask("surfaces", {"horizon": 5})["message"]
