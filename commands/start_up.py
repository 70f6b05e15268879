"""What the server and a worker both do before they start."""

import sys

from solver.compiled import kernels_are_cached
from solver.errors import InputError


def announce_compiling() -> bool:
    """Says so if the kernels have yet to be compiled."""
    if needed := not kernels_are_cached():
        print("Compiling the solver and simulation kernels. This is done once, in under a minute.", file=sys.stderr)
    return needed


def check_broker(url: str) -> None:
    try:
        from jobs import remote
    except ImportError:
        raise InputError('STOKER_BROKER_URL needs the celery extra: pip install ".[celery]".') from None
    remote.check_broker(url)
