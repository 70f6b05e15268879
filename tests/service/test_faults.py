"""Each fault is injected into a real server, which must end with the right value or a clear message."""

import resource
import shutil
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

from solver import solve
from tests.client import Tab, shown_value
from tests.server import Server, is_alive, wait_for
from tests.service.work import ENDLESS, SLOW, Waiting, new_scenario, right_value


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("faults"), STOKER_MAX_JOBS="1", STOKER_CACHE_SIZE="30MB") as running:
        yield running


@pytest.fixture
def idle(server):
    wait_for(lambda: not server.jobs(), "the last job to go")


def kill_next_job(server, killed):
    job = wait_for(lambda: next((job for job in server.jobs() if job not in killed), None), "a job")
    job.kill()
    return [*killed, job]


def test_a_job_killed_mid_solve_runs_again(server, idle):
    waiting = Waiting(server, new_scenario(), SLOW)
    kill_next_job(server, [])
    assert shown_value(waiting.result()) == right_value(waiting.scenario, SLOW)


def test_a_job_killed_twice_is_reported_and_can_be_retried(server, idle):
    waiting = Waiting(server, new_scenario(), SLOW)
    kill_next_job(server, kill_next_job(server, []))
    assert "stopped before it finished" in waiting.result()["message"]
    again = waiting.tab.ask("surfaces", waiting.scenario, settings=SLOW)
    assert shown_value(again) == right_value(waiting.scenario, SLOW)


def test_killed_web_workers_lose_nothing(server, idle):
    waiting = Waiting(server, new_scenario(), SLOW)
    wait_for(server.jobs, "a job")
    for worker in server.web_workers():
        worker.kill()
    assert shown_value(waiting.result()) == right_value(waiting.scenario, SLOW)


@pytest.mark.slow
def test_a_killed_dispatcher_is_replaced_and_its_job_ends(server, idle):
    waiting = Waiting(server, new_scenario(), SLOW)
    orphan = wait_for(server.jobs, "a job")[0]
    server.dispatcher().kill()
    assert shown_value(waiting.result()) == right_value(waiting.scenario, SLOW)
    wait_for(lambda: not is_alive(orphan), "the orphan to end")


def test_equal_requests_share_one_job_and_a_cancel_by_one_leaves_it_to_the_others(server, idle):
    shared = new_scenario()
    with Waiting(server, shared, ENDLESS) as first:
        with Waiting(server, shared, ENDLESS) as second:
            second.wait_for_progress()
            first.wait_for_progress()
            [job] = server.jobs()
        first.wait_for_progress()
        assert server.jobs() == [job]
    wait_for(lambda: not is_alive(job), "the job to be stopped")


def test_slow_jobs_give_way_to_a_quick_one_and_are_told_that_they_wait(server, idle):
    quick = new_scenario(24)
    with Waiting(server, new_scenario(), ENDLESS) as slow:
        slow.wait_for_progress()
        assert shown_value(Tab(server.url).ask("surfaces", quick)) == right_value(quick)
        with Waiting(server, new_scenario(), ENDLESS):
            wait_for(lambda: slow.answers[-1]["message"] == "Waiting for 1 other job…", "the message")
    assert slow.progress() == sorted(slow.progress())


def test_quick_edits_keep_the_cache_within_its_size(server, idle):
    tab = Tab(server.url)
    with ThreadPoolExecutor(2) as pool:
        for _ in range(6):
            # Each edit supersedes a job that has begun to write.
            before = server.stored_files()
            pool.submit(next, tab.answers("surfaces", new_scenario()))
            wait_for(lambda before=before: server.stored_files() - before, "a file")
    last = new_scenario()
    assert shown_value(tab.ask("surfaces", last)) == right_value(last)
    assert sum(path.stat().st_size for path in (server.folder / "cache").rglob("*")) <= 30e6


@pytest.mark.parametrize("fault", ["evicted", "truncated"])
def test_a_result_lost_while_on_screen_is_solved_again(server, fault):
    scenario = new_scenario(24)
    tab = Tab(server.url)
    tab.ask("surfaces", scenario)
    if fault == "evicted":
        shutil.rmtree(server.folder / "cache")
    for path in server.stored_files():
        with path.open("r+b") as file:
            file.truncate(path.stat().st_size // 2)
    expected = solve(scenario).at(hour=5).value
    assert shown_value(tab.ask("surfaces", scenario, {"hour": 5})) == pytest.approx(expected, rel=2e-4)


@pytest.mark.slow
def test_it_survives_an_unwritable_cache_a_full_disk_and_the_time_limit_but_not_a_closed_terminal(tmp_path):
    def small_files_only():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1_500_000, 1_500_000))

    (tmp_path / "file").write_text("no folder can be made under a file, even by root")
    settings = {"STOKER_CACHE_DIR": str(tmp_path / "file" / "cache"), "STOKER_JOB_SECONDS": "6"}
    with Server(tmp_path, before=small_files_only, **settings) as server:
        tab = Tab(server.url)
        assert "full or read-only" in tab.ask("surfaces", new_scenario(100))["message"]
        assert "time limit of 6 s" in tab.ask("surfaces", new_scenario(), settings=ENDLESS)["message"]
        small = new_scenario(12)
        assert shown_value(tab.ask("surfaces", small)) == right_value(small)
        assert "cannot be written" in server.log.read_text()

        processes = server.descendants()
        server.process.send_signal(signal.SIGHUP)
        wait_for(lambda: server.process.poll() is not None, "the server to stop")
        wait_for(lambda: not any(map(is_alive, processes)), "its processes to stop")
