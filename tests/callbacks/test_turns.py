from concurrent.futures import ThreadPoolExecutor

import pytest

from callbacks.turns import Turns
from tests.server import wait_for

# So long that no turn runs out, and that the order cannot depend on when a thread starts.
HOUR = 3600


def test_the_turn_goes_to_the_request_that_is_due_first():
    turns, served = Turns(turn_seconds=HOUR), []

    def request(name, patience):
        with turns.take(patience):
            served.append(name)

    with ThreadPoolExecutor(4) as pool, turns.take(0):
        for number, arrival in enumerate([("repeat", 2 * HOUR), ("slice", 0), ("edit", HOUR), ("later slice", 0)], 1):
            pool.submit(request, *arrival)
            wait_for(lambda number=number: turns.waiting == number, "the request to queue")
        assert served == []
    assert served == ["slice", "later slice", "edit", "repeat"]


def test_a_slow_request_does_not_hold_up_the_next():
    turns = Turns()

    def request():
        with turns.take(0):
            return "served"

    with ThreadPoolExecutor(1) as pool, turns.take(0):
        assert pool.submit(request).result(timeout=60) == "served"


def test_a_request_that_fails_gives_up_its_turn():
    turns = Turns(turn_seconds=HOUR)
    with pytest.raises(ZeroDivisionError), turns.take(0):
        raise ZeroDivisionError
    with turns.take(0):
        assert turns.waiting == 0
