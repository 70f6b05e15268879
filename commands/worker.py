"""`stoker worker`."""

import argparse
import os

from commands.start_up import announce_compiling, check_broker
from jobs import kinds
from jobs.config import Config
from solver.errors import InputError


def run(options: argparse.Namespace) -> None:
    config = Config.from_environment()
    if not config.broker_url:
        raise InputError("A worker takes its jobs from Redis: set STOKER_BROKER_URL, as for the server.")
    check_broker(config.broker_url)
    from jobs.remote import celery_app

    announce_compiling()
    kinds.warm_up()
    flags = [f"--concurrency={config.max_jobs}", f"--time-limit={config.job_seconds}", f"--hostname={os.getpid()}@%h"]
    quiet = ["--loglevel=INFO", "--without-gossip", "--without-mingle", "--without-heartbeat"]
    celery_app(config.broker_url).worker_main(["--quiet", "worker", *flags, *quiet])
