from hypothesis import given
from hypothesis import strategies as st

from jobs.board import LEASE_SECONDS, MAX_QUEUE, Board
from jobs.job import Priority


def jobs(*keys, priority=Priority.INTERACTIVE):
    return [{"key": key, "priority": priority} for key in keys]


def states(board, now):
    board.schedule(now)
    return {key: entry.state for key, entry in board.entries.items()}


def test_equal_requests_share_a_job_that_lives_while_anyone_wants_it():
    board = Board(max_jobs=2)
    board.want("ann", 1, jobs("a"), 0)
    board.want("bo", 1, jobs("a"), 0)
    board.want("ann", 2, [], 0)
    assert states(board, 0) == {"a": "running"}
    assert states(board, LEASE_SECONDS + 1) == {}


def test_the_newest_change_wins_even_if_an_older_request_arrives_late():
    board = Board(max_jobs=2)
    for sequence, key in ((1, "old"), (2, "new"), (1, "old")):
        board.want("ann", sequence, jobs(key), 0)
    assert states(board, 0) == {"new": "running"}
    assert board.report("ann", 1, 0) == {"state": "superseded"}


def test_a_waiting_user_is_told_how_many_are_ahead():
    board = Board(max_jobs=1)
    for time, name in enumerate("abc"):
        board.want(name, 1, jobs(name), time / 10)
    board.schedule(0.3)
    assert board.report("c", 1, 0.3) == {"state": "waiting", "ahead": 2}


def test_a_sweep_is_paused_for_a_slider_and_then_resumes():
    board = Board(max_jobs=1)
    board.want("sweeper", 1, jobs("p1", "p2", priority=Priority.BATCH), 0)
    board.schedule(8.9)
    board.want("slider", 1, jobs("solve"), 9)
    assert states(board, 9) == {"p1": "paused", "p2": "queued", "solve": "running"}
    board.end("solve")
    assert states(board, 9.1)["p1"] == "running"


def test_a_long_solve_gives_way_to_a_quick_one():
    board = Board(max_jobs=1)
    board.want("ann", 1, jobs("long"), 0)
    board.schedule(0)
    board.want("bo", 1, jobs("quick"), 0.1)
    assert states(board, 0.5)["quick"] == "queued"
    assert states(board, 1.5) == {"long": "paused", "quick": "running"}


def test_sweeps_take_turns():
    board, order = Board(max_jobs=1), []
    for name in "ab":
        board.want(name, 1, jobs(*(f"{name}{point}" for point in range(3)), priority=Priority.BATCH), 0)
    for now in range(1, 7):
        order += [key for key, state in states(board, now).items() if state == "running"]
        board.end(order[-1])
    assert "".join(key[0] for key in order) == "ababab"


def test_a_job_that_dies_twice_is_reported_and_a_new_request_tries_again():
    board = Board(max_jobs=1)
    board.want("ann", 1, jobs("a"), 0)
    board.died("a", 0)
    assert states(board, 0) == {"a": "running"}
    board.died("a", 0)
    assert "stopped before it finished" in board.report("ann", 1, 0)["message"]
    board.want("ann", 2, jobs("a"), 0)
    assert states(board, 0) == {"a": "running"}


def test_a_result_that_never_stays_in_the_cache_ends_in_a_message():
    board = Board(max_jobs=1)
    for _ in range(4):
        board.want("ann", 1, jobs("a"), 0)
        board.end("a")
    board.want("ann", 1, jobs("a"), 0)
    assert "STOKER_CACHE_SIZE" in board.report("ann", 1, 0)["message"]


def test_a_full_queue_refuses_by_name():
    board = Board(max_jobs=1)
    board.want("ann", 1, jobs(*map(str, range(MAX_QUEUE))), 0)
    board.want("bo", 1, jobs("one more"), 0)
    assert f"limit of {MAX_QUEUE} jobs" in board.report("bo", 1, 0)["message"]
    assert len(board.entries) == MAX_QUEUE


@given(st.lists(st.tuples(st.sampled_from("uvwx"), st.sets(st.integers(0, 8), max_size=3), st.booleans()), max_size=30))
def test_the_cap_holds_and_no_slot_is_idle(events):
    board = Board(max_jobs=2)
    for sequence, (name, wanted, ends) in enumerate(events):
        now = 0.4 * sequence
        board.want(name, sequence, [{"key": str(n), "priority": 3 * (n % 3)} for n in wanted], now)
        found = states(board, now)
        running = [key for key, state in found.items() if state == "running"]
        assert len(running) == min(2, len(found))
        assert list(found.values()).count("paused") <= 2
        assert set(found) == set().union(*(watcher.wanted for watcher in board.watchers.values()))
        if ends and running:
            board.end(running[0])
