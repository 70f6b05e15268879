"""Where compiled kernels are kept: a folder for each version of each module, named by a hash of its source.

numba's own choice of folder misses edits to other files, outlives an uninstall and fails in a read-only install. It
also trusts whatever it finds there, and will not read a folder that it cannot write.
"""

import atexit
import os
import pickle
import re
import shutil
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

# Several versions of every module, for checkouts that share the folder. Each is under a megabyte.
MOST_VERSIONS = 100
_VERSION = re.compile(r"[0-9a-f]{16}")


def user_cache_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path("~/.cache").expanduser()) / "stoker"


@cache
def version_folder(version: str) -> Path | None:
    """A writable folder with whatever is soundly compiled of this version, or None if nothing can be written."""
    try:
        kept = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_folder() / "kernels") / version
    except RuntimeError:
        # This user has no home folder.
        return None
    with suppress(OSError):
        return _prepare(kept)
    with suppress(OSError):
        return _writable_copy(kept)
    return None


def _prepare(folder: Path) -> Path:
    is_new = not folder.exists()
    folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    folder.mkdir(exist_ok=True)
    with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
        probe.write(b"writable")
    # Its time now says when it was last used.
    folder.touch()
    for path in folder.glob("*.nb[ic]"):
        if not _is_whole(path):
            path.unlink(missing_ok=True)
    if is_new:
        _drop_least_used(folder.parent)
    return folder


def _writable_copy(folder: Path) -> Path:
    copy = _temporary_folder() / folder.name
    copy.mkdir()
    for path in folder.glob("*.nb[ic]"):
        with suppress(OSError):
            shutil.copyfile(path, copy / path.name)
    return _prepare(copy)


@cache
def _temporary_folder() -> Path:
    folder = Path(tempfile.mkdtemp(prefix="stoker-kernels-"))
    owner = os.getpid()

    @atexit.register
    def remove() -> None:
        # A forked child inherits this, and must not delete its parent's folder.
        if os.getpid() == owner:
            shutil.rmtree(folder, ignore_errors=True)

    return folder


def _is_whole(path: Path) -> bool:
    """numba's files are pickles. A power cut leaves them empty, short or full of zeros, which shows at their ends."""
    with suppress(OSError):
        content = path.read_bytes()
        return content.startswith(pickle.PROTO) and content.endswith(pickle.STOP)
    return False


def _drop_least_used(root: Path) -> None:
    # Another process may be doing the same.
    with suppress(OSError):
        versions = [path for path in root.iterdir() if _VERSION.fullmatch(path.name)]
        versions.sort(key=lambda path: path.stat().st_mtime, reverse=True)
        for path in versions[MOST_VERSIONS:]:
            shutil.rmtree(path)
