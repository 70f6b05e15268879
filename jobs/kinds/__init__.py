"""The kinds of job. Each module has a `warm_up` that runs its kernels once, on something tiny."""

import importlib
import pkgutil
from functools import cache


@cache
def warm_up() -> None:
    """Registers every kind and loads its kernels, compiling them if need be, so that forked jobs start at once."""
    for module in pkgutil.iter_modules(__path__, f"{__name__}."):
        importlib.import_module(module.name).warm_up()
