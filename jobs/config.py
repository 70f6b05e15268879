"""Settings from the environment."""

import os
import re
import stat
import tempfile
from dataclasses import dataclass
from pathlib import Path

from jobs.versions import jobs_version
from solver.compiled import fingerprint
from solver.errors import InputError
from solver.kernel_cache import user_cache_folder

_UNITS = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9, "t": 10**12, "ki": 2**10, "mi": 2**20, "gi": 2**30}
# In bytes, on macOS. Linux allows four more.
_LONGEST_SOCKET_PATH = 103
# Each job holds a solution in memory, so a large machine does not get one for every core.
_MOST_DEFAULT_JOBS = 8


@dataclass(frozen=True)
class Config:
    """The `STOKER_` variables, which docs/serving.md describes."""

    cache_folder: Path
    cache_bytes: int
    max_jobs: int
    job_seconds: int
    broker_url: str | None

    @classmethod
    def from_environment(cls) -> "Config":
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        broker_url = os.environ.get("STOKER_BROKER_URL") or None
        if broker_url and not broker_url.startswith(("redis://", "rediss://")):
            raise InputError("STOKER_BROKER_URL must be a Redis address, such as redis://127.0.0.1:6379/0.")
        return cls(
            cache_folder=Path(os.environ.get("STOKER_CACHE_DIR") or user_cache_folder()).expanduser().absolute(),
            cache_bytes=_size(os.environ.get("STOKER_CACHE_SIZE") or "3GB"),
            max_jobs=_count("STOKER_MAX_JOBS", min(cores or 1, _MOST_DEFAULT_JOBS)),
            job_seconds=_count("STOKER_JOB_SECONDS", 300),
            broker_url=broker_url,
        )

    def runtime_folder(self) -> Path:
        """A private temporary folder that goes with the cache folder, and works when that does not."""
        folder = _private_folder(tempfile.gettempdir()) / fingerprint([bytes(self.cache_folder)])
        folder.mkdir(mode=0o700, exist_ok=True)
        return folder

    def socket_path(self) -> Path:
        """Where the dispatcher listens. Servers share one if their settings and version are the same."""
        name = fingerprint([f"{self} {tempfile.gettempdir()} {jobs_version()}".encode()])
        path = self.runtime_folder() / name
        return path if len(bytes(path)) <= _LONGEST_SOCKET_PATH else _private_folder("/tmp") / name


def _private_folder(parent: str) -> Path:
    if not hasattr(os, "getuid"):
        # On Windows each user has a temporary folder of their own.
        folder = Path(parent, "stoker")
        folder.mkdir(exist_ok=True)
        return folder
    folder = Path(parent, f"stoker-{os.getuid()}")
    folder.mkdir(mode=0o700, exist_ok=True)
    status = folder.lstat()
    if not stat.S_ISDIR(status.st_mode) or status.st_uid != os.getuid() or status.st_mode & 0o077:
        raise InputError(f"{folder} is not a folder private to this user: remove it, or set TMPDIR.")
    return folder


def _size(text: str) -> int:
    match = re.fullmatch(r"(\d+(?:\.\d+)?(?:e\d\d?)?) *([kmg]i?|t)?b?", text.strip().lower())
    if not match:
        raise InputError(f"STOKER_CACHE_SIZE must be a size such as 500MB or 2GB, not {text!r}.")
    return int(float(match[1]) * _UNITS[match[2] or ""])


def _count(name: str, default: int) -> int:
    text = os.environ.get(name, "").strip() or str(default)
    if not re.fullmatch(r"[1-9]\d{0,5}", text):
        raise InputError(f"{name} must be a whole number of 1 or more, not {text!r}.")
    return int(text)
