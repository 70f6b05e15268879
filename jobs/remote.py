"""Runs jobs on Celery workers. The web host and the workers share only Redis.

The dispatcher still merges, orders and caps the jobs. Its job process sends one on, relays the progress, and copies
the result into the local cache. Each side renews a short-lived key, so each soon notices if the other is gone.
"""

import secrets
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, cast

from celery import Celery
from redis import Redis, RedisError

from jobs.cache import ResultCache
from jobs.codec import encode
from jobs.config import Config
from jobs.job import Job, JobLost, Work, describe_failure
from solver.errors import InputError

TASK = "stoker.run"
_BEAT_SECONDS = 0.2
_SILENCE_SECONDS = 3
# A paused job process is silent, so a worker allows it longer.
_WANTED_SECONDS = 15
_PICK_UP_SECONDS = 60
_RESULT_SECONDS = 60
_PIECE_BYTES = 8_000_000
_UNREACHABLE = "Redis does not answer at STOKER_BROKER_URL. Start it, or unset that to run jobs on this machine."


class _Unwanted(Exception):
    pass


def _connect(url: str) -> Redis:
    return Redis.from_url(url, socket_connect_timeout=3, socket_timeout=10)


def check_broker(url: str) -> None:
    try:
        _connect(url).ping()
    except (RedisError, ValueError):
        raise InputError(_UNREACHABLE) from None


def celery_app(url: str) -> Celery:
    app = Celery("stoker", broker=url, set_as_current=False)
    app.conf.update(
        accept_content=["json"],
        task_default_queue="stoker",
        task_ignore_result=True,
        # A worker takes a job only when it is free for it.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        broker_connection_retry_on_startup=True,
    )
    app.task(name=TASK)(_work)
    return app


def fetch_remotely(job: Job[Any], work: Work, url: str) -> None:
    if job.cached(work.cache) is not None:
        return
    ticket, redis = f"stoker:{secrets.token_hex(16)}", _connect(url)
    try:
        redis.set(f"{ticket}:wanted", 1, ex=_WANTED_SECONDS)
        celery_app(url).send_task(TASK, [job.to_message(), ticket])
        _await_end(redis, ticket, work)
        pieces = cast(list[bytes | memoryview], redis.lrange(f"{ticket}:result", 0, -1))
        redis.delete(f"{ticket}:result", f"{ticket}:wanted")
    except RedisError:
        raise InputError(_UNREACHABLE) from None
    if not pieces:
        raise JobLost
    work.cache.put(job.key, pieces, job.lifetime)


def _await_end(redis: Redis, ticket: str, work: Work) -> None:
    sent, started = time.monotonic(), False
    while True:
        redis.set(f"{ticket}:wanted", 1, ex=_WANTED_SECONDS)
        end, progress = cast(list[bytes | None], redis.mget(f"{ticket}:end", f"{ticket}:progress"))
        if end:
            raise InputError(end.decode())
        if end is not None:
            return
        if started and progress is None:
            raise JobLost
        started = progress is not None
        if not started and time.monotonic() - sent > _PICK_UP_SECONDS:
            raise InputError(f"No worker took the job in {_PICK_UP_SECONDS} s. Start one with `stoker worker`.")
        work.progress(float(progress or 0))
        time.sleep(0.02)


def _work(message: dict[str, Any], ticket: str) -> None:
    """Runs on a worker. The end is empty for a success, and otherwise the message for the user."""
    config = Config.from_environment()
    redis, end = _connect(str(config.broker_url)), ""
    if not redis.exists(f"{ticket}:wanted"):
        return
    with _heartbeat(redis, ticket) as progress:
        try:
            job = Job.from_message(message)
            content = b"".join(encode(job.key, Work(ResultCache(config), progress).result(job)))
            with redis.pipeline() as batch:
                for start in range(0, len(content), _PIECE_BYTES):
                    batch.rpush(f"{ticket}:result", content[start : start + _PIECE_BYTES])
                batch.expire(f"{ticket}:result", _RESULT_SECONDS)
                batch.execute()
        except _Unwanted:
            return
        except Exception as error:
            end = describe_failure(error)
        redis.set(f"{ticket}:end", end, ex=_RESULT_SECONDS)


@contextmanager
def _heartbeat(redis: Redis, ticket: str) -> Iterator[Any]:
    """Gives the job its `Progress`. A thread reports it, since a job may compute for long between calls."""
    done, unwanted, share = threading.Event(), threading.Event(), 0.0

    def beat() -> None:
        while not done.is_set():
            redis.set(f"{ticket}:progress", share, ex=_SILENCE_SECONDS)
            if not redis.exists(f"{ticket}:wanted"):
                unwanted.set()
            done.wait(_BEAT_SECONDS)

    def progress(now: float) -> None:
        nonlocal share
        share = float(now)
        if unwanted.is_set():
            raise _Unwanted

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield progress
    finally:
        done.set()
