"""Compiles numba kernels, and keeps the machine code where an upgrade or a read-only install cannot spoil it."""

import hashlib
import os
import re
import tempfile
from collections.abc import Callable, Iterable
from functools import cache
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


@cache
def _imported_sources(module: str) -> frozenset[bytes]:
    """The source of a module of the solver, and of all those that it imports."""
    path = Path(__file__).parents[1].joinpath(*module.split(".")).with_suffix(".py")
    if not path.exists():
        return frozenset()
    source = path.read_bytes()
    imported = re.findall(rb"^from (solver[\w.]+) import", source, re.MULTILINE)
    return frozenset([source]).union(*(_imported_sources(name.decode()) for name in imported))


def _version(module: str) -> str:
    """numba misses an edit to a kernel that another file calls, so a module's folder is named after them all."""
    return fingerprint(sorted(source for source in _imported_sources(module) if b"@kernel" in source))


def _kernel_folder() -> Path | None:
    try:
        folder = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_folder() / "kernels")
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
    """False until kernels are first compiled."""
    return bool(KERNEL_FOLDER and any(KERNEL_FOLDER.rglob("*.nbi")))


def kernel(function: Function) -> Function:
    """Serial on purpose: numba's thread pools do not survive a fork, and jobs are forked."""
    compiler = numba.njit(cache=KERNEL_FOLDER is not None, nogil=True, fastmath=_FAST_MATH, error_model="numpy")
    others = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(KERNEL_FOLDER / _version(function.__module__) if KERNEL_FOLDER else others)
    try:
        return cast(Function, compiler(function))
    finally:
        numba.config.CACHE_DIR = others
