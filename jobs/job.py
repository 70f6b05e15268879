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
from jobs.versions import module_version
from solver.errors import InputError
from solver.parameter import Section
from solver.schemes.settings import Progress, silent

# A job as JSON, for another process.
Message = dict[str, Any]


class Priority(IntEnum):
    """For how many seconds a job lets more urgent ones go first."""

    INTERACTIVE = 0
    FOLLOW_UP = 3
    BATCH = 6


class Job(Section, Generic[Result]):
    """Subclass it in `kinds/`: the fields are the request, and `run` makes the result."""

    kinds: ClassVar[dict[str, type["Job[Any]"]]] = {}
    # Of the code that this kind uses, so that an edit elsewhere keeps its results.
    version: ClassVar[str]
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
        # Now, while the files are those that were loaded: they may be edited as the server runs.
        cls.version = module_version(cls.__module__)

    @abstractmethod
    def run(self, work: "Work") -> Result: ...

    def identity(self) -> Any:
        """What the result depends on."""
        return self.model_dump(mode="json")

    @cached_property
    def key(self) -> str:
        request = [self.version, type(self).__name__, self.identity()]
        return hashlib.sha256(json.dumps(request).encode()).hexdigest()

    def cached(self, cache: ResultCache) -> Result | None:
        return cache.get(self.key, self.result_type)

    def keep(self, result: Result, cache: ResultCache) -> None:
        cache.put(self.key, encode(self.key, result), self.lifetime)

    def to_message(self) -> Message:
        identity = {"key": self.key, "kind": type(self).__name__, "version": self.version}
        return identity | {"priority": self.priority, "local": self.local, "fields": self.model_dump_json()}

    @staticmethod
    def from_message(message: Message) -> "Job[Any]":
        kind = Job.kinds.get(message["kind"])
        if kind and kind.version == message["version"]:
            job = kind.model_validate(json.loads(message["fields"]))
            if job.key == message["key"]:
                return job
        raise InputError("The web server and its solver are different versions of Stoker. Restart them both.")


class JobLost(Exception):
    """The worker that had the job has died."""


@dataclass(frozen=True)
class Work:
    """What a running job may use."""

    cache: ResultCache
    # Call it often: this is also where a job is paused or stopped.
    progress: Progress = silent
    keeps_results: bool = True

    def result(self, job: Job[Result]) -> Result:
        """The job's result from the cache, or else worked out here and cached."""
        result = job.cached(self.cache)
        if result is None:
            result = job.run(self)
            if self.keeps_results:
                job.keep(result, self.cache)
        return result


def over_time_limit(seconds: int) -> str:
    return f"The job passed the time limit of {seconds} s. Ask for less work."


def describe_failure(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "The server ran out of memory. Choose a lower accuracy or a shorter horizon."
    logging.getLogger("stoker").error("A job failed.", exc_info=error)
    return "Something went wrong in the solver. The server's log has the details."
