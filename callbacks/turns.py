"""Requests in one web worker take turns at the processor.

Python would run them all at once by switching between threads, so that a new slice waited as long as the crowd of
repeated questions around it. Here the turn goes to the request that is due first.
"""

import heapq
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

# For how many seconds a request lets later ones go first. One that has waited for a job will not notice a little more.
NEW_QUESTION = 0.0
EDIT = 0.3
AFTER_WAITING = 1.0
# A picture takes less, even on a busy machine. A report goes on beside the turns that follow.
TURN_SECONDS = 0.15


@dataclass(order=True)
class _Ticket:
    due: float
    called: threading.Event = field(default_factory=threading.Event, compare=False)


class Turns:
    def __init__(self, turn_seconds: float = TURN_SECONDS) -> None:
        self._turn_seconds = turn_seconds
        self._lock = threading.Lock()
        self._queue: list[_Ticket] = []
        self._holder: _Ticket | None = None
        self._turn_ends = 0.0

    @property
    def waiting(self) -> int:
        return len(self._queue)

    @contextmanager
    def take(self, patience: float) -> Iterator[None]:
        ticket = _Ticket(time.monotonic() + patience)
        with self._lock:
            heapq.heappush(self._queue, ticket)
        self._call_next()
        while not ticket.called.wait(self._turn_seconds):
            self._call_next()
        try:
            yield
        finally:
            self._call_next(finished=ticket)

    def _call_next(self, finished: _Ticket | None = None) -> None:
        """Passes the turn on, if nobody holds it, or its holder has finished or run out of time."""
        with self._lock:
            now = time.monotonic()
            if self._holder is None or self._holder is finished or now > self._turn_ends:
                self._holder = heapq.heappop(self._queue) if self._queue else None
                self._turn_ends = now + self._turn_seconds
                if self._holder:
                    self._holder.called.set()
