"""Compiles numba kernels, and keeps the machine code where an upgrade or a read-only install cannot spoil it."""

import hashlib
import os
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def user_cache_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path("~/.cache").expanduser()) / "stoker"


def fingerprint(sources: Iterable[bytes]) -> str:
    return hashlib.sha256(b"".join(sources)).hexdigest()[:16]


def solver_sources() -> list[bytes]:
    return [path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py"))]


def _kernel_folder() -> Path | None:
    # numba misses an edit to a kernel that another file calls, so the folder is named after them all.
    version = fingerprint(source for source in solver_sources() if b"@kernel" in source)
    try:
        folder = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_folder() / "kernels") / version
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            probe.write(b"writable")
    except (OSError, RuntimeError):
        return None
    return folder


KERNEL_FOLDER = _kernel_folder()
# Infinities keep their meaning; the rest of fast-math lets loops vectorise.
_FAST_MATH = {"reassoc", "contract", "arcp", "nsz", "nnan"}


def kernels_are_cached() -> bool:
    """False until this version's kernels are first compiled."""
    return bool(KERNEL_FOLDER and any(KERNEL_FOLDER.rglob("*.nbi")))


def kernel(function: Function) -> Function:
    """Serial on purpose: numba's thread pools do not survive a fork, and jobs are forked."""
    compiler = numba.njit(cache=KERNEL_FOLDER is not None, nogil=True, fastmath=_FAST_MATH, error_model="numpy")
    others = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(KERNEL_FOLDER or others)
    try:
        return cast(Function, compiler(function))
    finally:
        numba.config.CACHE_DIR = others
