"""`stoker serve`."""

import argparse
import errno
import os
import signal
import socket
import sys
from typing import Any

from gunicorn.app.base import BaseApplication

from commands.start_up import announce_compiling, check_broker
from jobs import kinds
from jobs.client import Jobs
from jobs.config import Config
from solver.errors import InputError

WORKERS = 2
# A request that waits for a job holds a thread, and a classroom has several such requests a head.
THREADS = 64


def run(options: argparse.Namespace) -> None:
    config = Config.from_environment()
    if config.broker_url:
        check_broker(config.broker_url)
    listener = _listen(options.host, options.port)
    port, master = listener.getsockname()[1], os.getpid()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    jobs = Jobs(config)
    try:
        if announce_compiling():
            kinds.warm_up()
        jobs.start()
        from app import server

        kinds.warm_up()
        jobs.wait_until_ready()
        host = f"[{options.host}]" if ":" in options.host else options.host
        address = f"http://{host}:{port}{os.environ.get('DASH_URL_BASE_PATHNAME', '/')}"
        _Gunicorn(server, listener.detach(), f"Stoker is ready at {address}").run()
    finally:
        # Workers are forked from inside `run`, and leave through here too.
        if os.getpid() == master:
            jobs.stop()


def _listen(host: str, port: int) -> socket.socket:
    """Takes the port first, so that a taken one is reported before a minute of compiling."""
    if not 0 <= port <= 65535:
        raise InputError(f"--port must be from 0 to 65535, not {port}.")
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(f"Port {port} is taken. Stop what is using it, or choose another with --port.") from None
        raise InputError(f"Cannot listen on {host}, port {port}: {error}. Check --host and --port.") from None


class _Gunicorn(BaseApplication):
    def __init__(self, server: Any, descriptor: int, greeting: str) -> None:
        self.server = server
        self.options = {
            "bind": f"fd://{descriptor}",
            "workers": WORKERS,
            "threads": THREADS,
            "worker_class": "gthread",
            "preload_app": True,
            "graceful_timeout": 2,
            "loglevel": "warning",
            "control_socket_disable": True,
            # Ctrl-C need not wait for requests: the page repeats any that it loses.
            "worker_int": lambda _: os._exit(0),
            "when_ready": lambda _: print(greeting, flush=True),
        }
        super().__init__()

    def load_config(self) -> None:
        for key, value in self.options.items():
            if key in self.cfg.settings:
                self.cfg.set(key, value)

    def load(self) -> Any:
        return self.server
