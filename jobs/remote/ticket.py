"""The keys in Redis through which a relay and a worker's task talk about one job. Every key expires."""

import secrets
from dataclasses import dataclass, field
from enum import StrEnum
from typing import cast

from redis import Redis

from jobs.store import Chunks

# A side that is silent for this long is gone.
SILENCE_SECONDS = 5
# How long each side waits for Redis to come back.
OUTAGE_SECONDS = 10
_RESULT_SECONDS = 60
# Redis refuses a value over 512 MB, and serves nobody else while it copies a large one.
_PIECE_BYTES = 8_000_000
_CROWDED = "stoker:crowded"


class Order(StrEnum):
    RUN = "run"
    PAUSE = "pause"
    STOP = "stop"


@dataclass(frozen=True)
class News:
    # Redis no longer had the last order, as after a restart.
    forgotten: bool
    # From 0 to 1, or None if no task has the job.
    progress: float | None
    # None until the job ends; then empty for a success, and otherwise the message for the user.
    ending: str | None
    # Some job is waiting because every process of every worker is taken.
    crowded: bool


@dataclass(frozen=True)
class Ticket:
    redis: Redis
    name: str = field(default_factory=lambda: f"stoker:{secrets.token_hex(16)}")

    def give_order(self, order: Order) -> News:
        with self.redis.pipeline() as batch:
            batch.set(self._key("order"), order.value, ex=SILENCE_SECONDS, get=True)
            batch.mget(self._key("progress"), self._key("ending"), _CROWDED)
            last_order, (progress, ending, crowded) = batch.execute()
        return News(
            forgotten=last_order is None,
            progress=None if progress is None else float(progress),
            ending=None if ending is None else ending.decode(),
            crowded=crowded is not None,
        )

    def report_crowding(self) -> None:
        self.redis.set(_CROWDED, 1, px=200)

    def take_result(self) -> Chunks:
        """Empty if Redis has lost it. The job may then be sent again."""
        with self.redis.pipeline() as batch:
            batch.lrange(self._key("result"), 0, -1)
            batch.delete(self._key("result"), self._key("ending"), self._key("progress"))
            return cast(Chunks, batch.execute()[0])

    def read_order(self) -> Order | None:
        order = cast(bytes | None, self.redis.get(self._key("order")))
        return Order(order.decode()) if order else None

    def claim(self) -> bool:
        """False if another task has the job: one is sent again whenever it might have been lost."""
        return bool(self.redis.set(self._key("progress"), 0, ex=SILENCE_SECONDS, nx=True))

    def report_progress(self, share: float) -> None:
        self.redis.set(self._key("progress"), share, ex=SILENCE_SECONDS)

    def finish(self, ending: str, result: Chunks) -> None:
        with self.redis.pipeline() as batch:
            batch.delete(self._key("result"))
            content = memoryview(b"".join(result))
            for start in range(0, len(content), _PIECE_BYTES):
                batch.rpush(self._key("result"), content[start : start + _PIECE_BYTES])
            batch.expire(self._key("result"), _RESULT_SECONDS)
            batch.set(self._key("ending"), ending, ex=_RESULT_SECONDS)
            batch.execute()

    def _key(self, part: str) -> str:
        return f"{self.name}:{part}"
