import pytest
from hypothesis import given
from hypothesis import strategies as st

from jobs.job import Priority
from jobs.scheduler import CROWD, LEASE_SECONDS, MAX_QUEUE, Scheduler


def jobs(*keys, priority=Priority.INTERACTIVE):
    return [{"key": key, "priority": priority} for key in keys]


def states(scheduler, now):
    scheduler.schedule(now)
    return {key: entry.state for key, entry in scheduler.jobs.items()}


def test_equal_requests_share_a_job_that_lives_while_anyone_wants_it():
    scheduler = Scheduler(max_jobs=2)
    scheduler.subscribe("ann", 1, jobs("a"), 0)
    scheduler.subscribe("bo", 1, jobs("a"), 0)
    scheduler.subscribe("ann", 2, [], 0)
    assert states(scheduler, 0) == {"a": "running"}
    assert states(scheduler, LEASE_SECONDS + 1) == {}


def test_the_newest_change_wins_even_if_an_older_request_arrives_late():
    scheduler = Scheduler(max_jobs=2)
    for sequence, key in ((1, "old"), (2, "new"), (1, "old")):
        scheduler.subscribe("ann", sequence, jobs(key), 0)
    assert states(scheduler, 0) == {"new": "running"}
    assert scheduler.report("ann", 1, 0) == {"state": "superseded"}


def test_a_waiting_user_is_told_how_many_are_ahead():
    scheduler = Scheduler(max_jobs=1)
    for time, name in enumerate("abc"):
        scheduler.subscribe(name, 1, jobs(name), time / 10)
    scheduler.schedule(0.3)
    assert scheduler.report("c", 1, 0.3) == {"state": "waiting", "progress": 0, "ahead": 2}


def test_only_those_who_know_that_they_are_far_back_hear_less_often():
    scheduler = Scheduler(max_jobs=2)
    names = [f"user {number}" for number in range(30)]
    for number, name in enumerate(names):
        scheduler.subscribe(name, 1, jobs(name), number / 100)
    scheduler.schedule(0.3)
    assert set(map(scheduler.patience, names)) == {1}
    for name in names:
        scheduler.report(name, 1, 0.3)
    assert [scheduler.patience(names[number]) for number in (0, 2, 6, 29)] == [1, 1, 3, 5]
    scheduler.subscribe(names[29], 2, jobs("another"), 0.4)
    assert scheduler.patience(names[29]) == 1


def test_a_sweep_is_paused_for_a_slider_and_then_resumes():
    scheduler = Scheduler(max_jobs=1)
    scheduler.subscribe("sweeper", 1, jobs("p1", "p2", priority=Priority.BATCH), 0)
    scheduler.schedule(0)
    scheduler.subscribe("slider", 1, jobs("solve"), 9)
    assert states(scheduler, 9) == {"p1": "paused", "p2": "queued", "solve": "running"}
    scheduler.end("solve")
    assert states(scheduler, 9.1)["p1"] == "running"


def test_a_long_solve_gives_way_to_a_quick_one():
    scheduler = Scheduler(max_jobs=1)
    scheduler.subscribe("ann", 1, jobs("long"), 0)
    scheduler.schedule(0)
    scheduler.subscribe("bo", 1, jobs("quick"), 0.1)
    assert states(scheduler, 0.5)["quick"] == "queued"
    assert states(scheduler, 1.5) == {"long": "paused", "quick": "running"}


def test_sweeps_take_turns():
    scheduler, order = Scheduler(max_jobs=1), []
    for name in "ab":
        scheduler.subscribe(name, 1, jobs(*(f"{name}{point}" for point in range(3)), priority=Priority.BATCH), 0)
    for now in range(1, 7):
        order += [key for key, state in states(scheduler, now).items() if state == "running"]
        scheduler.end(order[-1])
    assert "".join(key[0] for key in order) == "ababab"


@pytest.mark.parametrize("priority", list(Priority))
def test_a_stream_of_quick_jobs_cannot_starve_a_long_one(priority):
    scheduler = Scheduler(max_jobs=1)
    for tick in range(600):
        now = tick / 10
        scheduler.subscribe("year", 1, jobs("long", priority=priority), now)
        for name in "abc":
            scheduler.subscribe(name, tick, jobs(f"quick {name}"), now)
        for key, state in states(scheduler, now).items():
            if state == "running" and key.startswith("quick"):
                scheduler.end(key)
    assert 1 < scheduler.jobs["long"].seconds(60) < 10


def test_a_job_that_dies_twice_is_reported_and_a_new_request_tries_again():
    scheduler = Scheduler(max_jobs=1)
    scheduler.subscribe("ann", 1, jobs("a"), 0)
    scheduler.died("a", 0)
    assert states(scheduler, 0) == {"a": "running"}
    scheduler.died("a", 0)
    assert "stopped before it finished" in scheduler.report("ann", 1, 0)["message"]
    scheduler.subscribe("ann", 2, jobs("a"), 0)
    assert states(scheduler, 0) == {"a": "running"}


def test_a_result_that_never_stays_in_the_cache_ends_in_a_message():
    scheduler = Scheduler(max_jobs=1)
    for _ in range(4):
        scheduler.subscribe("ann", 1, jobs("a"), 0)
        scheduler.end("a")
    scheduler.subscribe("ann", 1, jobs("a"), 0)
    assert "STOKER_CACHE_SIZE" in scheduler.report("ann", 1, 0)["message"]


def test_a_full_queue_refuses_by_name():
    scheduler = Scheduler(max_jobs=1)
    scheduler.subscribe("ann", 1, jobs(*map(str, range(MAX_QUEUE))), 0)
    scheduler.subscribe("bo", 1, jobs("one more"), 0)
    assert f"limit of {MAX_QUEUE} jobs" in scheduler.report("bo", 1, 0)["message"]
    assert len(scheduler.jobs) == MAX_QUEUE


@given(st.lists(st.tuples(st.sampled_from("uvwx"), st.sets(st.integers(0, 8), max_size=3), st.booleans()), max_size=30))
def test_the_cap_holds_and_no_slot_is_idle(events):
    scheduler = Scheduler(max_jobs=2)
    for sequence, (name, wanted, ends) in enumerate(events):
        now = 0.4 * sequence
        scheduler.subscribe(name, sequence, [{"key": str(n), "priority": 3 * (n % 3)} for n in wanted], now)
        found = states(scheduler, now)
        running = [key for key, state in found.items() if state == "running"]
        assert len(running) == min(2, len(found))
        assert list(found.values()).count("paused") <= 2
        assert set(found) == set().union(*(subscriber.wanted for subscriber in scheduler.subscribers.values()))
        if ends and running:
            scheduler.end(running[0])


def test_a_crowd_is_many_subscribers_who_wait_and_not_one_with_many_jobs():
    scheduler = Scheduler(max_jobs=2)
    scheduler.subscribe("sweep", 1, jobs(*map(str, range(100))), 0)
    for number in range(CROWD):
        scheduler.subscribe(f"user {number}", 1, [], 0)
    assert not scheduler.is_crowded()
    for number in range(CROWD):
        scheduler.subscribe(f"user {number}", 2, jobs("shared"), 0)
    assert scheduler.is_crowded()
