"""The web host's side of a job that a Celery worker runs."""

import time
from contextlib import suppress

from redis import RedisError

from jobs.job import JobLost, Message
from jobs.link import DispatcherLink
from jobs.remote import broker
from jobs.remote.ticket import OUTAGE_SECONDS, News, Order, Ticket
from jobs.store import Chunks
from solver.errors import InputError

_POLL_SECONDS = 0.01
# A free worker takes a job in far less.
_CROWDED_SECONDS = 1
_PICK_UP_SECONDS = 60


def warm_up(url: str) -> None:
    """Loads what Celery puts off until it first sends, which each forked relay would otherwise load again."""
    app = broker.celery_app(url)
    app.amqp.router.route({}, broker.TASK)
    app.backend.as_uri()
    app.connection_for_write().get_transport_cls()


def run_remotely(message: Message, link: DispatcherLink, url: str) -> Chunks:
    """The job's encoded result. Raises `JobLost` if its worker dies."""
    while True:
        relay = _Relay(message, link, url)
        try:
            if result := relay.follow():
                return result
        finally:
            # However this ends, the worker is free at once.
            with suppress(RedisError):
                relay.ticket.give_order(Order.STOP)
        link.wait_while_paused()


class _Relay:
    def __init__(self, message: Message, link: DispatcherLink, url: str) -> None:
        self.message = message
        self.link = link
        self.url = url
        self.ticket = Ticket(broker.connect(url))
        # None while the job is yet to be sent, or may have been lost.
        self.sent_at: float | None = None
        self.has_started = False

    def follow(self) -> Chunks | None:
        """None if the job, being paused, should give up its process to another and start again later."""
        heard_at = time.monotonic()
        while True:
            is_paused = self.link.is_paused()
            try:
                news = self.ticket.give_order(Order.PAUSE if is_paused else Order.RUN)
                if result := self._act_on(news):
                    return result
                if is_paused and news.crowded:
                    return None
                heard_at = time.monotonic()
            except broker.OUTAGE:
                self.sent_at = None
                if time.monotonic() - heard_at > OUTAGE_SECONDS:
                    raise InputError(broker.UNREACHABLE) from None
            time.sleep(_POLL_SECONDS)

    def _act_on(self, news: News) -> Chunks | None:
        if news.ending:
            raise InputError(news.ending)
        if news.ending is not None:
            self.sent_at = None
            return self.ticket.take_result()
        if news.forgotten or self.sent_at is None:
            broker.send(self.url, self.message, self.ticket.name)
            self.sent_at = time.monotonic()
            self.has_started = False
        elif news.progress is not None:
            self.has_started = True
            self.link.report(news.progress)
        elif self.has_started:
            raise JobLost
        else:
            self._complain(waited=time.monotonic() - self.sent_at)
        return None

    def _complain(self, waited: float) -> None:
        if waited > _PICK_UP_SECONDS:
            raise InputError(f"No worker took the job in {_PICK_UP_SECONDS} s. Start one with `stoker worker`.")
        if waited > _CROWDED_SECONDS:
            self.ticket.report_crowding()
