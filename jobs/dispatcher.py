"""The one process that starts, pauses and stops jobs for every web worker.

It has a single thread, so forking is safe, and keeps nothing that matters: pages repeat their requests until they
have an answer, so a new dispatcher picks up where a dead one stopped. It ends when its lifeline closes: a pipe
whose other end is held by the process that started it.
"""

import gc
import json
import os
import selectors
import signal
import socket
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from jobs import kinds
from jobs.cache import ResultCache
from jobs.config import Config
from jobs.job import Message, over_time_limit
from jobs.process import JobProcess, close_all_but
from jobs.scheduler import Scheduler

_TICK_SECONDS = 0.05
_TIDY_SECONDS = 60
# A connection for each of the web workers' threads.
_BACKLOG = 512


@dataclass
class _Caller:
    """A web worker that waits for news of a subscriber's jobs."""

    connection: socket.socket
    subscriber: str
    sequence: int
    deadline: float


class Dispatcher:
    def __init__(self, config: Config, listener: socket.socket, lifeline: int) -> None:
        self.config = config
        self.scheduler = Scheduler(config.max_jobs)
        self.path = Path(listener.getsockname())
        self.processes: dict[str, JobProcess] = {}
        self.callers: list[_Caller] = []
        self.selector = selectors.DefaultSelector()
        self.selector.register(listener, selectors.EVENT_READ, partial(self._accept, listener))
        self.selector.register(lifeline, selectors.EVENT_READ, sys.exit)

    def serve(self) -> None:
        tidied = 0.0
        try:
            # Without its socket file nobody can reach it, and a web worker will start another.
            while self.path.exists():
                for key, _ in self.selector.select(_TICK_SECONDS if self.scheduler.subscribers else _TIDY_SECONDS):
                    key.data()
                now = time.monotonic()
                self._follow_scheduler(now)
                self.callers = [caller for caller in self.callers if not self._answer(caller, now)]
                if now - tidied > _TIDY_SECONDS:
                    ResultCache(self.config).tidy()
                    tidied = now
        finally:
            for process in self.processes.values():
                process.terminate()

    def _accept(self, listener: socket.socket) -> None:
        connection = listener.accept()[0]
        self._listen(connection, partial(self._request, connection), connection.close)

    def _listen(self, channel: socket.socket, on_line: Callable[[Any], None], on_end: Callable[[], None]) -> None:
        unread = bytearray()

        def read() -> None:
            received = b""
            with suppress(OSError):
                received = channel.recv(1 << 20)
            if not received:
                self.selector.unregister(channel)
                on_end()
            unread.extend(received)
            while b"\n" in received and (end := unread.find(b"\n")) >= 0:
                on_line(json.loads(unread[:end]))
                del unread[: end + 1]

        self.selector.register(channel, selectors.EVENT_READ, read)

    def _request(self, connection: socket.socket, request: dict[str, Any]) -> None:
        now = time.monotonic()
        subscriber, sequence = request["subscriber"], request["sequence"]
        self.scheduler.subscribe(subscriber, sequence, request["jobs"], now)
        deadline = now + request["wait"] * self.scheduler.patience(subscriber)
        self.callers.append(_Caller(connection, subscriber, sequence, deadline))

    def _answer(self, caller: _Caller, now: float) -> bool:
        if now < caller.deadline and not self.scheduler.has_news(caller.subscriber, caller.sequence):
            return False
        with suppress(OSError):
            report = self.scheduler.report(caller.subscriber, caller.sequence, now)
            caller.connection.sendall(json.dumps(report).encode() + b"\n")
        return True

    def _follow_scheduler(self, now: float) -> None:
        """Makes the processes match the scheduler."""
        limit = self.config.job_seconds
        for key in self.processes.keys() & self.scheduler.jobs.keys():
            if self.scheduler.jobs[key].seconds(now) > limit:
                self.scheduler.end(key, over_time_limit(limit))
        self.scheduler.schedule(now)
        for key, process in list(self.processes.items()):
            job = self.scheduler.jobs.get(key)
            if job is None or job.state == "queued":
                self.processes.pop(key).terminate()
            else:
                process.set_paused(job.state == "paused")
        for key, job in list(self.scheduler.jobs.items()):
            if job.state == "running" and key not in self.processes:
                self._start(key, job.message)
        if self.scheduler.is_crowded():
            for process in self.processes.values():
                process.give_way()

    def _start(self, key: str, message: Message) -> None:
        try:
            process = self.processes[key] = JobProcess(message, self.config)
        except OSError as error:
            self.scheduler.end(key, f"The server could not start a job: {error.strerror}.")
            return
        self._listen(process.channel, partial(self._hear, key, process), partial(self._bury, key, process))

    def _hear(self, key: str, process: JobProcess, news: dict[str, Any]) -> None:
        if self.processes.get(key) is not process or key not in self.scheduler.jobs:
            return
        if "progress" in news:
            self.scheduler.jobs[key].progress = news["progress"]
        else:
            del self.processes[key]
            self.scheduler.end(key, news["failure"])

    def _bury(self, key: str, process: JobProcess) -> None:
        process.channel.close()
        os.waitpid(process.pid, 0)
        if self.processes.get(key) is process:
            del self.processes[key]
            if key in self.scheduler.jobs:
                self.scheduler.died(key, time.monotonic())


def fork(config: Config) -> None:
    """Starts a dispatcher as a copy of this process, which must have one thread. It shares the loaded kernels."""
    lifeline, _held_until_exit = os.pipe()
    if os.fork():
        os.close(lifeline)
        return
    try:
        os.setpgid(0, 0)
        close_all_but(lifeline)
        _run(config, config.socket_path(), lifeline)
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(0)


def _run(config: Config, path: Path, lifeline: int) -> None:
    """Does nothing if another dispatcher has the socket."""
    with suppress(Timeout), FileLock(f"{path}.lock", timeout=0), socket.socket(socket.AF_UNIX) as listener:
        kinds.warm_up()
        if config.broker_url:
            from jobs.remote import relay

            relay.warm_up(config.broker_url)
        # Only now: numba can swallow an exit that is raised while it compiles.
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: sys.exit())
        # The collector would otherwise touch, and so copy, every page in each forked job.
        gc.freeze()
        path.unlink(missing_ok=True)
        listener.bind(str(path))
        listener.listen(_BACKLOG)
        try:
            Dispatcher(config, listener, lifeline).serve()
        finally:
            path.unlink(missing_ok=True)


if __name__ == "__main__":
    _run(Config.from_environment(), Path(sys.argv[1]), sys.stdin.fileno())
