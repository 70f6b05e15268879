"""Drafts: rough results for a slider that is still moving.

A draft is stale in a fraction of a second, so it is solved in the web worker that was asked, and never stored. That
also spares it a fork, the queue and Redis. Two limits keep drags from starving everyone else: a draft's work is
capped, and drafts together get at most half of a web worker's time.

The full solve with which a drag ends is tried here too, and counts towards that half: a forked job takes twice as long.
"""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache

from jobs.cache import ResultCache
from jobs.job import Work
from jobs.kinds import solving
from solver.schemes.settings import Settings

# Of processor time, so that a busy machine does not make a scenario seem slow. More could not give 5 frames a second.
DRAFT_SECONDS = 0.2
# After this long a frame is not worth drawing: the slider has moved on.
WAIT_SECONDS = 0.4

# `stoker serve` has loaded them already, but a plain `gunicorn app:server` has not.
_load_kernels = cache(solving.warm_up)


class DraftBusy(Exception):
    """Other drags have the server's share for drafts. Drop this frame, and try the next."""


class DraftTooSlow(Exception):
    """The scenario is too much work to follow a drag, and should wait for the release."""


def _is_too_slow_to_follow(seconds: float, share_done: float) -> bool:
    return seconds > DRAFT_SECONDS


def _is_better_forked(seconds: float, share_done: float) -> bool:
    """A job would begin again, so a solve that is over its time goes on if, at its pace so far, it is near its end."""
    return seconds > DRAFT_SECONDS and seconds * (1 - share_done) > DRAFT_SECONDS * share_done


class Drafts:
    """One web worker's drafts, which take turns in the order that they were asked for."""

    def __init__(self, results: ResultCache) -> None:
        self._results = results
        self._queue: deque[object] = deque()
        self._changed = threading.Condition()
        self._rested_at = 0.0
        self._finishing = threading.Lock()

    @contextmanager
    def turn(self) -> Iterator[Work]:
        """Waits for a turn, and gives the `Work` that runs jobs in it. Draw the frame in the turn too."""
        with self._first_in_queue(), self._metered(_is_too_slow_to_follow, keeps_results=False) as work:
            yield work

    def finish(self, job: solving.SolveJob) -> None:
        """Solves and stores the scenario on which a drag ended, if that is quick. If not, it is left to the dispatcher.

        It waits for no draft and no rest, and the drafts that follow rest for it.
        """
        is_overworked = self._rested_at - time.monotonic() > DRAFT_SECONDS
        # Other settings may take long to set up, before the first chance to give up.
        if job.settings != Settings() or is_overworked or not self._finishing.acquire(blocking=False):
            return
        try:
            with suppress(DraftTooSlow), self._metered(_is_better_forked, keeps_results=True) as work:
                work.result(job)
        finally:
            self._finishing.release()

    @contextmanager
    def _metered(self, gives_up: Callable[[float, float], bool], keeps_results: bool) -> Iterator[Work]:
        _load_kernels()
        started = time.monotonic()
        used_before = time.thread_time()

        def check_time(share_done: float) -> None:
            if gives_up(time.thread_time() - used_before, share_done):
                raise DraftTooSlow

        try:
            yield Work(self._results, check_time, keeps_results)
        finally:
            # A rest as long as the work. Work stretches on a busy machine, so drags then yield all the more.
            with self._changed:
                self._rested_at = max(self._rested_at, started) + 2 * (time.monotonic() - started)

    @contextmanager
    def _first_in_queue(self) -> Iterator[None]:
        ticket = object()
        deadline = time.monotonic() + WAIT_SECONDS
        try:
            with self._changed:
                self._queue.append(ticket)
                is_first = self._changed.wait_for(lambda: self._queue[0] is ticket, WAIT_SECONDS)
            time.sleep(max(min(self._rested_at, deadline) - time.monotonic(), 0))
            if not is_first or self._rested_at > deadline:
                raise DraftBusy
            yield
        finally:
            with self._changed:
                self._queue.remove(ticket)
                self._changed.notify_all()
