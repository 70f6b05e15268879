"""Work for a server to do: scenarios that it has not seen, and a request that is kept up in the background."""

import threading
from itertools import count

import pytest

from solver import Scenario, solve
from tests.client import Tab, post
from tests.server import wait_for

# Most of a second of work: long enough to be caught in the middle.
SLOW = {"method": "paper", "cells": [24, 16, 40]}
# Minutes of work.
ENDLESS = {"method": "paper", "accuracy": "fine"}
_levels = count(30)


def new_scenario(horizon=200):
    return Scenario.from_dict({"horizon": horizon, "regimes": [{"power": {"level": next(_levels)}}]})


def right_value(scenario, settings=None):
    return pytest.approx(solve(scenario, **settings or {}).value, rel=2e-4)


class Waiting:
    """A tab that repeats its question until it has the final answer, or is cancelled on leaving the block."""

    def __init__(self, server, scenario, settings):
        self.tab = Tab(server.url)
        self.scenario = scenario
        self.answers = []
        self._cancelled = threading.Event()
        self._thread = threading.Thread(target=self._ask, args=[settings])
        self._thread.start()

    def _ask(self, settings):
        for answer in self.tab.answers("surfaces", self.scenario, settings=settings, seconds=600):
            self.answers.append(answer)
            if self._cancelled.is_set():
                return

    def progress(self):
        return [answer["progress"] for answer in self.answers if answer.get("progress")]

    def wait_for_progress(self):
        """Until the job is further on than it has been."""
        reached = max(self.progress(), default=0)
        wait_for(lambda: max(self.progress(), default=0) > reached or not self._thread.is_alive(), "progress")
        assert self.answers[-1]["state"] == "working", self.answers[-1]

    def result(self):
        self._thread.join()
        return self.answers[-1]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._cancelled.set()
        self._thread.join()
        cancel(self.tab, "surfaces")


def cancel(tab, panel):
    tab.sequence += 1
    names = {"tab": tab.token, "session": tab.token, "sequence": tab.sequence}
    answer = post(f"{tab.url}ask/{panel}", names | {"cancel": True, "study": {"scenario": {}}, "view": {}})[2]
    assert answer["state"] == "cancelled", answer
