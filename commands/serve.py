"""`stoker serve`."""

import argparse
import errno
import os
import signal
import socket
import sys

from callbacks import hosts
from commands.start_up import announce_compiling, hang_up_handler, read_config
from jobs import kinds
from jobs.client import Jobs
from solver.compiled import before_compiling
from solver.errors import InputError

# Each thread holds a few, for its connections and the cache. The usual limit is 1,024, and on macOS 256.
_OPEN_FILES = 8192


def run(options: argparse.Namespace) -> None:
    jobs = Jobs(read_config())
    listener = _listen(options.host, options.port)
    host = f"[{options.host}]" if ":" in options.host else options.host
    os.environ[hosts.SETTING] = f"{os.environ.get(hosts.SETTING, '')} {host}"
    _allow_open_files()
    master = os.getpid()
    on_hang_up = hang_up_handler()
    signal.signal(signal.SIGHUP, on_hang_up)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    try:
        jobs.start()
        from app import server
        from commands.web_server import WebServer

        _load_kernels(jobs)
        jobs.wait_until_ready()
        address = f"http://{host}:{listener.getsockname()[1]}{os.environ.get('DASH_URL_BASE_PATHNAME', '/')}"
        WebServer(server, listener, f"Stoker is ready at {address}", on_hang_up).run()
    finally:
        # Workers are forked from inside `run`, and leave through here too.
        if os.getpid() == master:
            jobs.stop()


def _allow_open_files() -> None:
    import resource

    allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _OPEN_FILES if most == resource.RLIM_INFINITY else min(_OPEN_FILES, most)
    if 0 <= allowed < wanted:
        resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, most))


def _load_kernels(jobs: Jobs) -> None:
    def compile_here() -> None:
        announce_compiling()
        # The dispatcher would compile them all a second time. It is started again when it is next asked for.
        jobs.stop()

    with before_compiling(compile_here):
        kinds.warm_up()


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
