"""One job in a process of its own, forked from the dispatcher with the kernels already loaded."""

import os
import signal
import socket
from contextlib import suppress

from jobs.cache import ResultCache
from jobs.config import Config
from jobs.job import Job, JobLost, Message, Work, describe_failure
from jobs.link import PAUSE, RESUME, DispatcherLink

# Pages stay quick while every core is solving.
_NICENESS = 10
_MOST_DESCRIPTORS = 65536


class JobProcess:
    """The dispatcher's handle on a job, which reports through `channel`."""

    def __init__(self, message: Message, config: Config) -> None:
        self.channel, theirs = socket.socketpair()
        self.paused = False
        self._gives_way = False
        self.is_relay = bool(config.broker_url) and not message["local"]
        self.pid = os.fork()
        if self.pid == 0:
            try:
                _leave_dispatcher(theirs)
                self._run(message, config, DispatcherLink(theirs))
            finally:
                os._exit(0)
        theirs.close()

    def set_paused(self, paused: bool) -> None:
        # By message and not by SIGSTOP, which could catch it holding the cache's lock.
        if paused != self.paused:
            self.paused = paused
            with suppress(OSError):
                self.channel.send(PAUSE if paused else RESUME)

    def give_way(self) -> None:
        """From now on, runs only on a core that nothing else wants. Linux then counts that core as free for pages.

        It cannot be undone, and other programs could starve the job, so it is kept for a crowd.
        """
        if hasattr(os, "SCHED_IDLE") and not (self.is_relay or self._gives_way):
            self._gives_way = True
            with suppress(OSError):
                os.sched_setscheduler(self.pid, os.SCHED_IDLE, os.sched_param(0))

    def terminate(self) -> None:
        with suppress(OSError):
            if self.is_relay:
                # It must live to tell its worker.
                self.channel.shutdown(socket.SHUT_WR)
            else:
                os.kill(self.pid, signal.SIGKILL)

    def _run(self, message: Message, config: Config, link: DispatcherLink) -> None:
        try:
            job = Job.from_message(message)
            cache = ResultCache(config)
            if not self.is_relay:
                os.nice(_NICENESS)
                Work(cache, link.progress).result(job)
            elif job.cached(cache) is None:
                from jobs.remote.relay import run_remotely

                cache.put(job.key, run_remotely(message, link, str(config.broker_url)), job.lifetime)
        except JobLost:
            # Ending without a word counts as a death, and the dispatcher runs the job again.
            return
        except Exception as error:
            link.report_end(describe_failure(error))
        else:
            link.report_end(None)


def close_all_but(descriptor: int) -> None:
    """In a forked process, lets go of the parent's sockets and locks. The standard streams stay."""
    os.closerange(3, descriptor)
    os.closerange(descriptor + 1, min(os.sysconf("SC_OPEN_MAX"), _MOST_DESCRIPTORS))


def _leave_dispatcher(channel: socket.socket) -> None:
    close_all_but(channel.fileno())
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
