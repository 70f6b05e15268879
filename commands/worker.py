"""`stoker worker`."""

import argparse
import os
import signal

from commands.start_up import announce_compiling, hang_up_handler, read_config
from jobs import kinds
from solver.compiled import before_compiling
from solver.errors import InputError

_QUIET = ["--loglevel=INFO", "--without-gossip", "--without-mingle", "--without-heartbeat"]


def run(options: argparse.Namespace) -> None:
    config = read_config()
    if not config.broker_url:
        raise InputError("A worker takes its jobs from Redis: set STOKER_BROKER_URL, as for the server.")
    from celery.signals import worker_ready

    from jobs.remote.broker import celery_app
    from jobs.remote.task import PROCESSES_PER_SLOT

    with before_compiling(announce_compiling):
        kinds.warm_up()
    on_hang_up = hang_up_handler()
    worker_ready.connect(lambda **_: signal.signal(signal.SIGHUP, on_hang_up), weak=False)
    flags = [f"--concurrency={PROCESSES_PER_SLOT * config.max_jobs}", f"--hostname={os.getpid()}@%h"]
    celery_app(config.broker_url).worker_main(["--quiet", "worker", *flags, *_QUIET])
