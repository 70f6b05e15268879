"""Each fault is injected into a real server, which must end with the right value or a clear message."""

import resource
import shutil
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

from solver import Scenario, solve
from tests.client import Tab, shown_value
from tests.server import Server, wait_for

# About a second of work: long enough to be caught in the middle.
SLOW = {"accuracy": "fine"}
_levels = count(30)


def new_scenario(horizon=200):
    return Scenario.from_dict({"horizon": horizon, "regimes": [{"power": {"level": next(_levels)}}]})


def right_value(scenario):
    return pytest.approx(solve(scenario).value, rel=2e-3)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("faults"), STOKER_MAX_JOBS="1") as running:
        yield running


@pytest.fixture
def pool():
    with ThreadPoolExecutor(4) as threads:
        yield threads


def kill_next_job(server, killed):
    job = wait_for(lambda: next((job for job in server.jobs() if job not in killed), None), "a job")
    job.kill()
    return [*killed, job]


def test_a_job_killed_mid_solve_runs_again(server, pool):
    scenario = new_scenario()
    answer = pool.submit(Tab(server.url).ask, "surfaces", scenario, settings=SLOW)
    kill_next_job(server, [])
    assert shown_value(answer.result()) == right_value(scenario)


def test_a_job_killed_twice_is_reported_and_can_be_retried(server, pool):
    scenario, tab = new_scenario(), Tab(server.url)
    wait_for(lambda: not server.jobs(), "the last job to go")
    answer = pool.submit(tab.ask, "surfaces", scenario, settings=SLOW)
    kill_next_job(server, kill_next_job(server, []))
    assert "stopped before it finished" in answer.result()["message"]
    assert shown_value(tab.ask("surfaces", scenario, settings=SLOW)) == right_value(scenario)


def test_killed_web_workers_lose_nothing(server, pool):
    scenario = new_scenario()
    answer = pool.submit(Tab(server.url).ask, "surfaces", scenario, settings=SLOW)
    wait_for(server.jobs, "a job")
    for worker in server.web_workers():
        worker.kill()
    assert shown_value(answer.result()) == right_value(scenario)


def test_a_killed_dispatcher_is_replaced_and_its_job_ends(server, pool):
    scenario = new_scenario()
    answer = pool.submit(Tab(server.url).ask, "surfaces", scenario, settings=SLOW)
    orphan = wait_for(server.jobs, "a job")[0]
    server.dispatcher().kill()
    assert shown_value(answer.result()) == right_value(scenario)
    assert not orphan.is_running() or orphan.status() == "zombie"


def test_equal_requests_share_one_job_and_the_others_see_that_they_wait(server, pool):
    shared, other, seen = new_scenario(), new_scenario(), set()
    wait_for(lambda: not server.jobs(), "the last job to go")
    answers = [pool.submit(Tab(server.url).ask, "surfaces", shared, settings=SLOW) for _ in range(3)]
    seen.update(wait_for(server.jobs, "a job"))
    waiting = next(Tab(server.url).answers("error", other, settings=SLOW))
    assert waiting["message"] in ("Waiting for 1 other job…", "Solving…")
    wait_for(lambda: seen.update(server.jobs()) or all(answer.done() for answer in answers), "the answers")
    assert len({shown_value(answer.result()) for answer in answers}) == 1
    # One for the three equal requests, and at most one for the other.
    assert len(seen) <= 2


@pytest.mark.parametrize("fault", ["evicted", "truncated"])
def test_a_result_lost_while_on_screen_is_solved_again(server, fault):
    scenario, tab = new_scenario(24), Tab(server.url)
    tab.ask("surfaces", scenario)
    if fault == "evicted":
        shutil.rmtree(server.folder / "cache")
    for path in (server.folder / "cache").rglob("*.val"):
        with path.open("r+b") as file:
            file.truncate(path.stat().st_size // 2)
    expected = solve(scenario).at(hour=5).value
    assert shown_value(tab.ask("surfaces", scenario, {"hour": 5})) == pytest.approx(expected, abs=5)


def test_it_survives_an_unwritable_cache_folder_a_full_disk_and_the_time_limit(tmp_path):
    def small_files_only():
        resource.setrlimit(resource.RLIMIT_FSIZE, (3_000_000, 3_000_000))

    (tmp_path / "file").write_text("no folder can be made under a file, even by root")
    settings = {"STOKER_CACHE_DIR": str(tmp_path / "file" / "cache"), "STOKER_JOB_SECONDS": "2"}
    with Server(tmp_path, before=small_files_only, **settings) as server:
        tab, small = Tab(server.url), new_scenario(24)
        assert "full or read-only" in tab.ask("surfaces", new_scenario(200))["message"]
        endless = tab.ask("surfaces", new_scenario(400), settings={"method": "paper", "accuracy": "fine"})
        assert "time limit of 2 s" in endless["message"]
        assert shown_value(tab.ask("surfaces", small)) == right_value(small)
        assert "cannot be written" in server.log.read_text()
