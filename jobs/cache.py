"""Results on disk, shared by web workers, jobs, restarts and the command line."""

import io
import logging
import mmap
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import diskcache
from diskcache.core import MODE_BINARY

from jobs.codec import Damaged, Result, decode
from jobs.config import Config
from solver.errors import InputError

Chunks = list[bytes | memoryview]

SPARE_BYTES = 2_000_000_000
SPARE_SECONDS = 600
_FAULTS = (OSError, sqlite3.Error, diskcache.Timeout)
_log = logging.getLogger("stoker")


class CacheUnwritable(InputError):
    pass


class ResultCache:
    """Jobs hand results to pages through here, so it must take them even when its folder cannot.

    What does not fit, or finds the folder full or read-only, goes for a few minutes to a spare shelf in the
    temporary folder.
    """

    def __init__(self, config: Config) -> None:
        self.folder = config.cache_folder
        self.main = Shelf(config.cache_folder / "results", config.cache_bytes)
        self.spare = Shelf(config.runtime_folder() / "spare", SPARE_BYTES)

    def get(self, key: str, kind: type[Result]) -> Result | None:
        for shelf in (self.main, self.spare):
            with suppress(*_FAULTS):
                if (result := shelf.get(key, kind)) is not None:
                    return result
        return None

    def put(self, key: str, chunks: Chunks, lifetime: float | None = None) -> None:
        # A page may show three results at once, and they must not push each other out.
        if 3 * sum(map(len, chunks)) <= self.main.limit:
            try:
                self.main.put(key, chunks, lifetime)
            except _FAULTS as fault:
                _log.warning("The cache folder %s cannot be written (%s).", self.folder, fault)
            else:
                return
        try:
            self.spare.put(key, chunks, lifetime or SPARE_SECONDS)
        except _FAULTS as fault:
            raise CacheUnwritable(
                "The result could not be saved: both the cache folder and the temporary folder are full or "
                "read-only. Free some disk space, or set STOKER_CACHE_DIR."
            ) from fault

    def expire(self) -> None:
        """Deletes what has outlived its lifetime."""
        for shelf in (self.main, self.spare):
            with suppress(*_FAULTS):
                shelf.expire()


class Shelf:
    """One diskcache folder, kept under its limit by dropping the oldest entries."""

    def __init__(self, folder: Path, limit: int) -> None:
        self.folder, self.limit = folder, limit
        self._cache: diskcache.Cache | None = None
        self._opened_id: int | None = None

    def get(self, key: str, kind: type[Result]) -> Result | None:
        if not self.folder.exists():
            return None
        with self._opened() as cache:
            try:
                content = cache.get(key)
                return None if content is None else decode(key, content, kind)
            except Damaged:
                cache.delete(key)
                return None

    def put(self, key: str, chunks: Chunks, lifetime: float | None) -> None:
        with self._opened() as cache:
            cache.expire()
            cache.delete(key)
            cache.set(key, chunks, expire=lifetime)
            # diskcache's own culling takes entries ten at a time, which can empty a cache of large ones.
            for oldest in cache:
                if cache.volume() <= self.limit or oldest == key:
                    break
                cache.delete(oldest)

    def expire(self) -> None:
        if self.folder.exists():
            with self._opened() as cache:
                cache.expire()
                cache.close()

    @contextmanager
    def _opened(self) -> Iterator[diskcache.Cache]:
        try:
            # Someone may empty the folder while the server runs, and every process must then follow.
            if self._cache is None or self._index_id() != self._opened_id:
                self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                self._cache = diskcache.Cache(str(self.folder), timeout=10, disk=_MappedFiles, eviction_policy="none")
                self._opened_id = self._index_id()
            yield self._cache
        except sqlite3.DatabaseError as fault:
            self._cache = None
            if fault.sqlite_errorcode in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
                shutil.rmtree(self.folder, ignore_errors=True)
            raise

    def _index_id(self) -> int | None:
        index = self.folder / diskcache.core.DBNAME
        return index.stat().st_ino if index.exists() else None


class _MappedFiles(diskcache.Disk):
    """Writes each value as a file and maps it back. diskcache would otherwise unpickle whatever it finds."""

    def get(self, key: Any, raw: bool) -> Any:
        return key

    def store(self, value: Chunks, read: bool, key: Any = None) -> tuple[int, int, str, None]:
        name, path = self.filename()
        try:
            size = self._write(path, value, "xb")
        except OSError:
            self.remove(name)
            raise
        return size, MODE_BINARY, name, None

    def fetch(self, mode: int, filename: str | None, value: Any, read: bool) -> mmap.mmap:
        if mode != MODE_BINARY or filename is None:
            raise Damaged("not a plain file")
        with Path(self._directory, filename).open("rb") as file:
            if not file.seek(0, io.SEEK_END):
                raise Damaged("empty")
            return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
