from dataclasses import replace
from types import SimpleNamespace

import pytest

from jobs import drafts
from jobs.cache import ResultCache
from jobs.config import Config
from jobs.drafts import DraftBusy, Drafts, DraftTooSlow
from jobs.kinds.solving import SolveJob
from solver import Scenario, solve


class Clock:
    """Time that passes only when it is slept or worked."""

    def __init__(self):
        self.now = 100.0

    def pass_time(self, seconds):
        self.now += seconds


@pytest.fixture
def clock(monkeypatch):
    clock = Clock()
    fake = SimpleNamespace(monotonic=lambda: clock.now, thread_time=lambda: clock.now, sleep=clock.pass_time)
    monkeypatch.setattr(drafts, "time", fake)
    return clock


@pytest.fixture
def cache(tmp_path):
    return ResultCache(replace(Config.from_environment(), cache_folder=tmp_path / "cache"))


def test_a_draft_is_right_and_is_stored_nowhere(cache, clock):
    scenario = Scenario.from_dict({"horizon": 12})
    job = SolveJob(scenario=scenario, settings={"accuracy": "draft"})
    with Drafts(cache).turn() as work:
        assert work.result(job).value == solve(scenario, "draft").value
    assert job.cached(cache) is None
    assert not cache.folder.exists()


def test_drags_get_half_of_the_time_however_hard_they_ask(cache, clock):
    server = Drafts(cache)
    started = clock.now
    for _ in range(20):
        with server.turn():
            clock.pass_time(0.05)
    assert 20 * 0.05 / (clock.now - started) == pytest.approx(0.5, abs=0.02)


def test_too_much_work_is_stopped_and_still_paid_for(cache, clock):
    server = Drafts(cache)

    def overrun():
        with server.turn() as work:
            clock.pass_time(0.7)
            work.progress(0.1)

    with pytest.raises(DraftTooSlow):
        overrun()
    with pytest.raises(DraftBusy), server.turn():
        pass
    with server.turn() as work:
        work.progress(0.1)


def solve_job(level=30, **settings):
    return SolveJob(
        scenario=Scenario.from_dict({"horizon": 12, "regimes": [{"power": {"level": level}}]}), settings=settings
    )


def test_the_end_of_a_drag_is_solved_in_full_and_kept_even_during_a_draft(cache, clock):
    server = Drafts(cache)
    job = solve_job()
    with server.turn():
        server.finish(job)
    assert job.cached(cache).value == solve(job.scenario).value


def test_the_ends_of_drags_are_left_to_the_dispatcher_when_slow_or_too_many(cache, clock, monkeypatch):
    server = Drafts(cache)
    run = SolveJob.run

    def is_finished(job, seconds, share_done=0.1):
        def slowly(job, work):
            clock.pass_time(seconds)
            work.progress(share_done)
            return run(job, work)

        monkeypatch.setattr(SolveJob, "run", slowly)
        server.finish(job)
        return job.cached(cache) is not None

    assert not is_finished(solve_job(accuracy="fine"), 0)
    assert [is_finished(solve_job(level), 0.15) for level in (30, 31, 32)] == [True, True, False]
    clock.pass_time(1)
    assert not is_finished(solve_job(33), 0.3)
    clock.pass_time(1)
    assert is_finished(solve_job(34), 0.3, share_done=0.7)


def test_only_one_draft_runs_at_a_time(cache, clock, monkeypatch):
    monkeypatch.setattr(drafts, "WAIT_SECONDS", 0.01)
    server = Drafts(cache)
    with server.turn(), pytest.raises(DraftBusy), server.turn():
        pass
    with server.turn() as work:
        assert not work.keeps_results
