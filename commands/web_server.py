"""gunicorn, set up for `stoker serve`."""

import ctypes
import gc
import os
import platform
import signal
import socket
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication

from commands.start_up import hang_up_handler

WORKERS = 2
# A request that waits for a job holds a thread, and a hundred users have two or three such requests each. Threads are
# started only as they are needed.
THREADS = 256
# From glibc's malloc.h.
_M_ARENA_MAX = -8


class WebServer(BaseApplication):
    def __init__(self, server: Flask, listener: socket.socket, greeting: str) -> None:
        on_hang_up = hang_up_handler()

        def handle_hang_up(*_: Any) -> None:
            signal.signal(signal.SIGHUP, on_hang_up)

        def when_ready(_: Any) -> None:
            handle_hang_up()
            # The collector would otherwise touch, and so copy, every page in each worker.
            gc.freeze()
            print(greeting, flush=True)

        self.server = server
        self.options = {
            "bind": f"fd://{listener.detach()}",
            "workers": WORKERS,
            "threads": THREADS,
            "worker_class": "gthread",
            "preload_app": True,
            "graceful_timeout": 2,
            "loglevel": "warning",
            "control_socket_disable": True,
            # Ctrl-C need not wait for requests: the page repeats any that it loses.
            "worker_int": lambda _: os._exit(0),
            "post_worker_init": lambda _: handle_hang_up(),
            "when_ready": when_ready,
        }
        _share_one_heap()
        super().__init__()

    def load_config(self) -> None:
        for key, value in self.options.items():
            if key in self.cfg.settings:
                self.cfg.set(key, value)

    def load(self) -> Flask:
        return self.server


def _share_one_heap() -> None:
    """glibc spreads threads over many heaps, and each keeps what its last draft freed: 350 MB a worker in a class."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
