"""A Celery worker's side of a job.

A worker has two processes for each job that it may run, since a paused job keeps its process. A running job holds one
of the worker's slots, and a worker with none free passes a new job on.
"""

import os
import threading
import time
from contextlib import suppress
from typing import Any

from celery import shared_task, signals
from filelock import BaseFileLock, FileLock, Timeout
from redis import RedisError

from jobs import kinds
from jobs.cache import ResultCache
from jobs.codec import encode
from jobs.config import Config
from jobs.job import Job, Message, Work, describe_failure, over_time_limit
from jobs.remote import broker
from jobs.remote.ticket import OUTAGE_SECONDS, SILENCE_SECONDS, Order, Ticket
from jobs.store import Chunks
from solver.errors import InputError

PROCESSES_PER_SLOT = 2
_BEAT_SECONDS = 0.05
# After this many busy workers, sharing a processor is better than waiting.
_MOST_PASSES = 3
# A job that does not stop in this time, for lack of progress reports, is ended with its process.
_GRACE_SECONDS = 3


@signals.worker_process_init.connect
def _prepare_process(**_: Any) -> None:
    """A forked process is ready already, and a spawned one is not."""
    kinds.warm_up()


@shared_task(name=broker.TASK)
def run_job(message: Message, ticket_name: str, passes: int) -> None:
    config = Config.from_environment()
    url = str(config.broker_url)
    slot = _Slot(config)
    # If Redis goes now, the relay sends the job again.
    with suppress(*broker.OUTAGE), broker.connect(url) as redis:
        ticket = Ticket(redis, ticket_name)
        try:
            if ticket.read_order() in (None, Order.STOP):
                return
            if not slot.take() and passes < _MOST_PASSES:
                broker.send(url, message, ticket_name, passes + 1)
            elif ticket.claim():
                _Run(ticket, slot, config).complete(message)
        finally:
            slot.release()


class _Stopped(BaseException):
    """Not an `Exception`, so that no job takes it for a fault of its own."""


class _Run:
    """A thread keeps in touch with the relay, since a job may compute for long between its progress reports."""

    def __init__(self, ticket: Ticket, slot: "_Slot", config: Config) -> None:
        self.ticket = ticket
        self.slot = slot
        self.config = config
        self.share = 0.0
        self.order = Order.RUN
        self.deadline = time.monotonic() + config.job_seconds
        self.ended = threading.Event()

    def complete(self, message: Message) -> None:
        threading.Thread(target=self._keep_in_touch, daemon=True).start()
        try:
            with suppress(_Stopped):
                self._deliver(*self._outcome(message))
        finally:
            self.ended.set()

    def _outcome(self, message: Message) -> tuple[str, Chunks]:
        try:
            job = Job.from_message(message)
            return "", encode(job.key, Work(ResultCache(self.config), self._progress).result(job))
        except Exception as error:
            return describe_failure(error), []
        finally:
            self.slot.release()

    def _deliver(self, ending: str, result: Chunks) -> None:
        while self.order != Order.STOP:
            try:
                self.ticket.finish(ending, result)
            except broker.OUTAGE:
                time.sleep(_BEAT_SECONDS)
            except RedisError:
                self.ticket.finish("Redis has no room for the result. Raise its maxmemory, or ask for less work.", [])
                return
            else:
                return

    def _progress(self, share: float) -> None:
        self.share = float(share)
        if self.order == Order.PAUSE:
            self._wait_while_paused()
        if self.order == Order.STOP:
            raise _Stopped
        if time.monotonic() > self.deadline:
            raise InputError(over_time_limit(self.config.job_seconds))

    def _wait_while_paused(self) -> None:
        paused_at = time.monotonic()
        self.slot.release()
        while self.order == Order.PAUSE:
            time.sleep(_BEAT_SECONDS / 2)
        # The dispatcher has made room somewhere, so the job goes on even if that was on another worker.
        self.slot.take()
        self.deadline += time.monotonic() - paused_at

    def _keep_in_touch(self) -> None:
        # After a restart Redis has no order until the relay renews it, so a missing one is not yet a stop.
        give_up_at = time.monotonic() + OUTAGE_SECONDS + SILENCE_SECONDS
        while self.order != Order.STOP and not self.ended.is_set():
            with suppress(RedisError):
                self.ticket.report_progress(self.share)
                if order := self.ticket.read_order():
                    self.order = order
                    give_up_at = time.monotonic() + OUTAGE_SECONDS + SILENCE_SECONDS
            if time.monotonic() > give_up_at:
                self.order = Order.STOP
            self.ended.wait(_BEAT_SECONDS)
        if not self.ended.wait(_GRACE_SECONDS):
            os._exit(1)


class _Slot:
    """One of the worker's `max_jobs` places. They are file locks, so a process that dies gives its own back."""

    def __init__(self, config: Config) -> None:
        self._paths = [config.runtime_folder() / f"slot-{index}" for index in range(config.max_jobs)]
        self._held: BaseFileLock | None = None

    def take(self) -> bool:
        for path in self._paths:
            lock = FileLock(path, timeout=0)
            with suppress(Timeout):
                lock.acquire()
                self._held = lock
                return True
        return False

    def release(self) -> None:
        if self._held:
            self._held.release()
            self._held = None
