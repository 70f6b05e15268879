"""What the server and a worker both do as they start."""

import os
import signal
import sys
from collections.abc import Callable

from jobs.config import Config
from solver.errors import InputError


def read_config() -> Config:
    """The settings, once it is known that this machine can run jobs with them."""
    if not hasattr(os, "fork"):
        raise InputError("The dashboard and its workers need Linux or macOS. On Windows, use WSL or the container.")
    config = Config.from_environment()
    if config.broker_url:
        try:
            from jobs.remote.broker import check_broker
        except ImportError:
            raise InputError('STOKER_BROKER_URL needs the celery extra: pip install ".[celery]".') from None
        check_broker(config.broker_url)
    return config


def announce_compiling() -> None:
    print("Compiling the solver and simulation kernels. This takes about a minute, once.", file=sys.stderr)


def hang_up_handler() -> signal.Handlers | Callable[..., None]:
    """What SIGHUP should do: stop, as when the terminal closes, unless the command was started under nohup.

    gunicorn and Celery would reload, and so stay running unseen. Ask before they replace the inherited handler.
    """
    if signal.getsignal(signal.SIGHUP) == signal.SIG_IGN:
        return signal.SIG_IGN
    return lambda *_: signal.raise_signal(signal.SIGTERM)
