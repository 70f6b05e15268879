"""One diskcache folder, which stays under its limit wherever a writer is killed."""

import hashlib
import io
import mmap
import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import diskcache
from diskcache.core import DBNAME, MODE_BINARY, MODE_RAW
from filelock import FileLock

Chunks = list[bytes | memoryview]

# Smaller values are kept in the index, since a file takes a whole block of the disk however short it is.
_SMALLEST_FILE = 4096
# diskcache does not count SQLite's log, which would grow to 4 MB. It is kept short, and room is set aside for it.
_LOG_PAGES = 32
_LOG_BYTES = 250_000
# Once the index takes this share of the limit, entries go in the order that they came, small ones too.
_INDEX_SHARE = 0.25
_LOCK_SECONDS = 60
_SUFFIX = ".val"


class DiskStore:
    """Bytes by key. The least recently used entries are dropped to make room for a new one.

    diskcache writes a value's file and then its row, so a writer that is killed in between leaves a file that is never
    counted. Here writers take turns, and each leaves a mark when it has finished. One that finds no mark first
    deletes every file that has no row.
    """

    def __init__(self, folder: Path, limit: int) -> None:
        self.folder = folder
        self.limit = limit - _LOG_BYTES
        self._cache: diskcache.Cache | None = None
        self._opened_id: int | None = None

    def get(self, key: str) -> bytes | mmap.mmap | None:
        """A large value is mapped, not read."""
        if not self.folder.exists():
            return None
        with self._opened() as cache:
            content: bytes | mmap.mmap | None = cache.get(_name(key))
            return content

    def put(self, key: str, chunks: Chunks, lifetime: float | None) -> None:
        name = _name(key)
        size = sum(map(len, chunks))
        with self._writing(_LOCK_SECONDS) as cache:
            cache.delete(name)
            # diskcache's own culling comes after the write, and takes entries ten at a time.
            victims = self._eviction_order(cache)
            while cache.volume() + size > self.limit and (victim := next(victims, None)):
                cache.delete(victim)
            if size < _SMALLEST_FILE:
                cache.set(name, b"".join(chunks), expire=lifetime)
            else:
                cache.set(name, _ChunkReader(chunks), expire=lifetime, read=True)

    def tidy(self) -> None:
        """Deletes what has expired or has no row, unless a writer is at work and so has just done that."""
        if self.folder.exists():
            with self._writing(0):
                pass

    def close(self) -> None:
        if self._cache is not None:
            self._cache.close()

    @contextmanager
    def _writing(self, wait: float) -> Iterator[diskcache.Cache]:
        finished = self.folder / "finished"
        with self._opened() as cache, FileLock(self.folder / "lock", timeout=wait, poll_interval=0.005):
            try:
                finished.unlink()
            except FileNotFoundError:
                self._delete_strays(cache)
            cache.expire()
            try:
                yield cache
            except OSError:
                # A full disk, which the half-written file should not keep full.
                self._delete_strays(cache)
                raise
            finished.touch()

    def _eviction_order(self, cache: diskcache.Cache) -> Iterator[str]:
        """Files, the least recently read first. Small values, such as a sweep's points, free little and go last."""
        if (self.folder / DBNAME).stat().st_size < _INDEX_SHARE * self.limit:
            files = [entry for entry in os.scandir(self.folder) if entry.name.endswith(_SUFFIX)]
            files.sort(key=lambda entry: entry.stat().st_mtime_ns)
            yield from (entry.name.removesuffix(_SUFFIX) for entry in files)
        yield from cache

    def _delete_strays(self, cache: diskcache.Cache) -> None:
        for path in self.folder.rglob(f"*{_SUFFIX}"):
            if path.stem not in cache:
                path.unlink(missing_ok=True)

    @contextmanager
    def _opened(self) -> Iterator[diskcache.Cache]:
        try:
            # Someone may empty the folder while the server runs, and every process must then follow.
            if self._cache is None or self._index_id() != self._opened_id:
                self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                self._cache = diskcache.Cache(
                    str(self.folder),
                    timeout=10,
                    disk=_MappedFiles,
                    eviction_policy="none",
                    sqlite_wal_autocheckpoint=_LOG_PAGES,
                    # An index that a power cut ruins is started afresh, so nobody need wait for the disk.
                    sqlite_synchronous=0,
                )
                self._opened_id = self._index_id()
            yield self._cache
        except sqlite3.DatabaseError as fault:
            self._cache = None
            if fault.sqlite_errorcode in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
                shutil.rmtree(self.folder, ignore_errors=True)
            raise

    def _index_id(self) -> int | None:
        index = self.folder / DBNAME
        return index.stat().st_ino if index.exists() else None


def _name(key: str) -> str:
    """Safe as a file's name, whatever the key."""
    return hashlib.sha256(key.encode()).hexdigest()


class _ChunkReader:
    """Hands diskcache the chunks one by one, to spare a copy of them all."""

    def __init__(self, chunks: Chunks) -> None:
        self._chunks = filter(len, chunks)

    def read(self, _size: int) -> bytes | memoryview:
        return next(self._chunks, b"")


class _MappedFiles(diskcache.Disk):
    """Names each file after its key, and maps it back. diskcache would otherwise unpickle whatever it finds."""

    def __init__(self, directory: str, **settings: Any) -> None:
        super().__init__(directory, **settings)
        self.folder = Path(directory)

    def get(self, key: Any, raw: bool) -> Any:
        return key

    def filename(self, key: str, value: Any) -> tuple[str, str]:
        return key + _SUFFIX, str(self.folder / (key + _SUFFIX))

    def fetch(self, mode: int, filename: str | None, value: Any, read: bool) -> bytes | mmap.mmap | None:
        if mode == MODE_RAW and isinstance(value, bytes):
            return value
        if mode != MODE_BINARY or filename is None:
            return None
        # The file's time says when it was last read. diskcache would keep that in the index, at a write for each read.
        with suppress(OSError):
            os.utime(self.folder / filename)
        with (self.folder / filename).open("rb") as file:
            is_empty = not file.seek(0, io.SEEK_END)
            return None if is_empty else mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
