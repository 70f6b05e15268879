"""A job's line to the dispatcher. It sends lines of JSON, its progress and then its end, and takes one-byte orders."""

import json
import select
import socket
import sys
import time
from typing import Any

PAUSE = b"p"
RESUME = b"r"
_PROGRESS_SECONDS = 0.01


class DispatcherLink:
    def __init__(self, channel: socket.socket) -> None:
        self._channel = channel
        self._reported_at = time.monotonic()
        self._paused = False

    def progress(self, share: float) -> None:
        """A job's `Progress`, which is where it is paused."""
        if time.monotonic() - self._reported_at > _PROGRESS_SECONDS:
            self.wait_while_paused()
            self.report(share)

    def report(self, share: float) -> None:
        self._send(progress=float(share))
        self._reported_at = time.monotonic()

    def report_end(self, failure: str | None) -> None:
        self._send(failure=failure)

    def is_paused(self) -> bool:
        """Exits if the dispatcher has dropped the job, or is gone."""
        poll = select.poll()
        poll.register(self._channel, select.POLLIN)
        while poll.poll(0):
            self._take_order()
        return self._paused

    def wait_while_paused(self) -> None:
        while self.is_paused():
            self._take_order()

    def _take_order(self) -> None:
        try:
            order = self._channel.recv(1)
        except OSError:
            sys.exit()
        if not order:
            sys.exit()
        self._paused = order == PAUSE

    def _send(self, **news: Any) -> None:
        try:
            self._channel.sendall(json.dumps(news).encode() + b"\n")
        except OSError:
            sys.exit()
