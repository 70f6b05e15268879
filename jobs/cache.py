"""Results on disk, shared by web workers, jobs, restarts and the command line."""

import logging
import sqlite3
from contextlib import suppress

import diskcache

from jobs.codec import Damaged, Result, decode
from jobs.config import Config
from jobs.store import Chunks, DiskStore
from solver.errors import InputError

OVERFLOW_BYTES = 2_000_000_000
OVERFLOW_SECONDS = 600
# A page may show this many results at once, and they must not push each other out.
_SHOWN_AT_ONCE = 3
_FAULTS = (OSError, sqlite3.Error, diskcache.Timeout)
_log = logging.getLogger("stoker")


class CacheUnwritable(InputError):
    pass


class ResultCache:
    """Jobs hand results to pages through here, so it must take them even when its folder cannot.

    What does not fit, or finds the folder full or read-only, overflows for a few minutes into the temporary folder.
    """

    def __init__(self, config: Config) -> None:
        self.folder = config.cache_folder
        self.main = DiskStore(config.cache_folder / "results", config.cache_bytes)
        self.overflow = DiskStore(config.runtime_folder() / "overflow", OVERFLOW_BYTES)

    def get(self, key: str, kind: type[Result]) -> Result | None:
        """None if it is missing or damaged."""
        for store in (self.main, self.overflow):
            with suppress(Damaged, *_FAULTS):
                if (content := store.get(key)) is not None:
                    return decode(key, content, kind)
        return None

    def put(self, key: str, chunks: Chunks, lifetime: float | None = None) -> None:
        """Keeps an encoded result for `lifetime` seconds, or until its room is needed."""
        if _SHOWN_AT_ONCE * sum(map(len, chunks)) <= self.main.limit:
            try:
                self.main.put(key, chunks, lifetime)
            except _FAULTS as fault:
                _log.warning("The cache folder %s cannot be written (%s).", self.folder, fault)
            else:
                return
        try:
            self.overflow.put(key, chunks, lifetime or OVERFLOW_SECONDS)
        except _FAULTS as fault:
            raise CacheUnwritable(
                "The result could not be saved: both the cache folder and the temporary folder are full or "
                "read-only. Free some disk space, or set STOKER_CACHE_DIR."
            ) from fault

    def tidy(self) -> None:
        """Deletes what has outlived its lifetime or its writer, and leaves nothing open that a fork would share."""
        for store in (self.main, self.overflow):
            with suppress(*_FAULTS):
                store.tidy()
            store.close()
