"""Compiles numba kernels, and keeps their machine code for as long as nothing that went into it changes."""

import hashlib
import inspect
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Self, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.extending import is_jitted

from solver.kernel_cache import version_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# Infinities keep their meaning; the rest of fast-math lets loops vectorise.
_FAST_MATH = {"reassoc", "contract", "arcp", "nsz", "nnan"}
# Serial on purpose: numba's thread pools do not survive a fork, and jobs are forked.
_OPTIONS = {"nogil": True, "fastmath": _FAST_MATH, "error_model": "numpy"}


def kernel(function: Function) -> Function:
    """Compiles the function on its first call, unless its machine code has been kept."""
    can_keep = version_folder(_version(function.__module__)) is not None
    compiler = numba.njit(cache=can_keep, **_OPTIONS)
    # Only for the moment, since a program that imports Stoker may have kernels of its own.
    usual_locators = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.{_Locator.__name__}"
    try:
        return cast(Function, compiler(function))
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = usual_locators


@contextmanager
def before_compiling(action: Callable[[], None]) -> Iterator[None]:
    """Calls `action`, once, if a kernel that is used in the block has to be compiled."""
    with event.install_listener("numba:compile", _CompileListener(cache(action))):
        yield


def fingerprint(sources: Iterable[bytes]) -> str:
    return hashlib.sha256(b"".join(sources)).hexdigest()[:16]


@cache
def _version(module_name: str) -> str:
    """numba builds imported kernels and constants into the machine code, but does not notice when they change."""
    module = sys.modules[module_name]
    imported = [_built_in(value, module_name) for name, value in vars(module).items() if not name.startswith("__")]
    options = repr([_OPTIONS | {"fastmath": sorted(_FAST_MATH)}, module_name]).encode()
    return fingerprint([Path(inspect.getfile(module)).read_bytes(), options, *imported])


def _built_in(value: Any, user: str) -> bytes:
    """What a kernel in the module `user` would take from one of its globals."""
    if is_jitted(value):
        return b"" if value.__module__ == user else _version(value.__module__).encode()
    if inspect.ismodule(value) and value.__name__.startswith("solver.") and not hasattr(value, "__path__"):
        return _version(value.__name__).encode()
    if isinstance(value, tuple):
        return b",".join(_built_in(item, user) for item in value)
    if isinstance(value, int | float | np.number):
        return repr(value).encode()
    if isinstance(value, np.ndarray) and value.dtype != object:
        return value.tobytes()
    # A named tuple's class.
    return repr(value._fields).encode() if isinstance(value, type) and hasattr(value, "_fields") else b""


@dataclass
class _Locator:
    """Tells numba where a kernel is kept. See NUMBA_CACHE_LOCATOR_CLASSES in its manual."""

    version: str
    line: int
    # numba names this in a warning, if the kernel cannot be kept.
    _py_file: str

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> Self:
        return cls(_version(function.__module__), function.__code__.co_firstlineno, file)

    def get_cache_path(self) -> str:
        return str(version_folder(self.version))

    def ensure_cache_path(self) -> None:
        # Someone may have emptied the cache since the kernel was imported.
        Path(self.get_cache_path()).mkdir(mode=0o700, parents=True, exist_ok=True)

    def get_source_stamp(self) -> str:
        return self.version

    def get_disambiguator(self) -> str:
        return str(self.line)


class _CompileListener(event.Listener):
    def __init__(self, action: Callable[[], None]) -> None:
        self.action = action

    def on_start(self, _: event.Event) -> None:
        self.action()

    def on_end(self, _: event.Event) -> None:
        pass
