"""One job in a process of its own, forked from the dispatcher with the kernels already loaded."""

import json
import os
import select
import signal
import socket
import time
from contextlib import suppress
from typing import Any

from jobs.cache import ResultCache
from jobs.config import Config
from jobs.job import Job, JobLost, Work, describe_failure

_PAUSE, _RESUME = b"p", b"r"
_PROGRESS_SECONDS = 0.01


class JobProcess:
    """The dispatcher's handle on a job. The job writes lines of JSON to `channel`: its progress, then its end."""

    def __init__(self, message: dict[str, Any], config: Config) -> None:
        self.channel, theirs = socket.socketpair()
        self.paused = False
        self.pid = os.fork()
        if self.pid == 0:
            try:
                _leave_dispatcher(theirs)
                _run(message, config, _Reporter(theirs))
            finally:
                os._exit(0)
        theirs.close()

    def set_paused(self, paused: bool) -> None:
        # By message and not by SIGSTOP, which could catch it holding the cache's lock.
        if paused != self.paused:
            self.paused = paused
            with suppress(OSError):
                self.channel.send(_PAUSE if paused else _RESUME)

    def terminate(self) -> None:
        os.kill(self.pid, signal.SIGKILL)


def _leave_dispatcher(channel: socket.socket) -> None:
    os.closerange(3, channel.fileno())
    os.closerange(channel.fileno() + 1, min(os.sysconf("SC_OPEN_MAX"), 65536))
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
    # Pages stay quick while every core is solving.
    os.nice(10)


def _run(message: dict[str, Any], config: Config, reporter: "_Reporter") -> None:
    try:
        job, work = Job.from_message(message), Work(ResultCache(config), reporter)
        if config.broker_url and not job.local:
            from jobs.remote import fetch_remotely

            fetch_remotely(job, work, config.broker_url)
        else:
            work.result(job)
    except JobLost:
        # Ending without a word counts as a death, and the dispatcher runs the job again.
        return
    except Exception as error:
        reporter.send(failure=describe_failure(error))
    else:
        reporter.send(failure=None)


class _Reporter:
    def __init__(self, channel: socket.socket) -> None:
        self.channel, self.last = channel, time.monotonic()

    def send(self, **news: Any) -> None:
        self.channel.sendall(json.dumps(news).encode() + b"\n")

    def __call__(self, share: float) -> None:
        if time.monotonic() - self.last < _PROGRESS_SECONDS:
            return
        paused = False
        while paused or select.select([self.channel], [], [], 0)[0]:
            order = self.channel.recv(1)
            if not order:
                os._exit(0)
            paused = order == _PAUSE
        self.send(progress=share)
        self.last = time.monotonic()
