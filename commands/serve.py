"""`stoker serve`."""

import argparse
import errno
import os
import signal
import socket

from callbacks import hosts
from commands.health_check import path_prefix
from commands.start_up import announce_compiling, read_config
from jobs import dispatcher, kinds
from solver.compiled import before_compiling
from solver.errors import InputError

# Each thread holds a few, for its connections and the cache. The usual limit is 1,024, and on macOS 256.
_OPEN_FILES = 8192


def run(options: argparse.Namespace) -> None:
    config = read_config()
    listener = _listen(options.host, options.port)
    host = f"[{options.host}]" if ":" in options.host else options.host
    os.environ[hosts.SETTING] = f"{os.environ.get(hosts.SETTING, '')} {host}"
    _allow_open_files()
    # A container's first process ignores a signal that it has no handler for.
    signal.signal(signal.SIGTERM, lambda number, _: os._exit(128 + number))
    with before_compiling(announce_compiling):
        kinds.warm_up()
    # Before Dash is loaded, so that jobs do not carry it.
    dispatcher.fork(config)
    from app import server
    from commands.web_server import WebServer

    address = f"http://{host}:{listener.getsockname()[1]}{path_prefix()}"
    WebServer(server, listener, f"Stoker is ready at {address}").run()


def _allow_open_files() -> None:
    import resource

    allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _OPEN_FILES if most == resource.RLIM_INFINITY else min(_OPEN_FILES, most)
    if 0 <= allowed < wanted:
        resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, most))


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
