"""A job: a request for a result, named by a key that holds everything the result depends on."""

import hashlib
import json
import logging
from abc import abstractmethod
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Any, ClassVar, Generic

from jobs.cache import ResultCache
from jobs.codec import Result, encode
from jobs.config import solver_version
from solver.errors import InputError
from solver.parameter import Section
from solver.schemes.settings import Progress, silent


class Priority(IntEnum):
    """For how many seconds a job lets more urgent ones go first."""

    INTERACTIVE = 0
    FOLLOW_UP = 3
    BATCH = 6


class Job(Section, Generic[Result]):
    """Subclass it in `kinds/`: the fields are the request, and `run` makes the result."""

    kinds: ClassVar[dict[str, type["Job[Any]"]]] = {}
    result_type: ClassVar[type]
    # What the page says while it runs.
    activity: ClassVar[str] = "Solving"
    priority: ClassVar[Priority] = Priority.FOLLOW_UP
    # Seconds that the result is kept, if it comes from a user's own data.
    lifetime: ClassVar[float | None] = None
    # It reads this machine's cache, and so cannot go to another.
    local: ClassVar[bool] = False

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        Job.kinds[cls.__name__] = cls

    @abstractmethod
    def run(self, work: "Work") -> Result: ...

    def identity(self) -> Any:
        """What the result depends on."""
        return self.model_dump(mode="json")

    @cached_property
    def key(self) -> str:
        request = [solver_version(), type(self).__name__, self.identity()]
        return hashlib.sha256(json.dumps(request).encode()).hexdigest()

    def cached(self, cache: ResultCache) -> Result | None:
        return cache.get(self.key, self.result_type)

    def keep(self, result: Result, cache: ResultCache) -> None:
        cache.put(self.key, encode(self.key, result), self.lifetime)

    def to_message(self) -> dict[str, Any]:
        kind = type(self).__name__
        return {"key": self.key, "kind": kind, "priority": self.priority, "fields": self.model_dump_json()}

    @staticmethod
    def from_message(message: dict[str, Any]) -> "Job[Any]":
        job = Job.kinds[message["kind"]].model_validate(json.loads(message["fields"]))
        if job.key != message["key"]:
            raise InputError("The web server and its solver are different versions of Stoker. Restart them both.")
        return job


class JobLost(Exception):
    """The worker that had the job has died."""


@dataclass(frozen=True)
class Work:
    """What a running job may use."""

    cache: ResultCache
    # Call it often: this is also where a job is paused or stopped.
    progress: Progress = silent

    def result(self, job: Job[Result]) -> Result:
        """The job's result from the cache, or else worked out here and cached."""
        result = job.cached(self.cache)
        if result is None:
            result = job.run(self)
            job.keep(result, self.cache)
        return result


def describe_failure(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "The server ran out of memory. Choose a lower accuracy or a shorter horizon."
    logging.getLogger("stoker").error("A job failed.", exc_info=error)
    return "Something went wrong in the solver. The server's log has the details."
