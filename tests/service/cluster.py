"""A real Redis, workers and a web server on loopback, none of which share a cache or a temporary folder."""

import shutil
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack, suppress
from pathlib import Path

from redis import Redis, RedisError

from tests.server import STOKER, Command, Server, wait_for

# `stoker`, starting its processes as on macOS.
SPAWNING_STOKER = f"""#!{sys.executable}
import billiard
from cli import main

if __name__ == "__main__":
    billiard.set_start_method("spawn")
    main()
"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class RedisServer:
    """It saves nothing, so a restart loses every key."""

    def __init__(self, folder, *flags):
        assert shutil.which("redis-server"), "this needs redis-server on PATH"
        port = free_port()
        self.url = f"redis://127.0.0.1:{port}/0"
        self.client = Redis.from_url(self.url, retry=None)
        self.flags = ["--bind", "127.0.0.1", "--port", str(port), "--save", "", "--dir", str(folder), *flags]
        self.start()

    def start(self):
        self.process = subprocess.Popen(["redis-server", *self.flags], stdout=subprocess.DEVNULL)
        wait_for(self._answers, "Redis")

    def stop(self):
        self.process.kill()
        self.process.wait()

    def _answers(self):
        assert self.process.poll() is None, "Redis could not start"
        with suppress(RedisError):
            return self.client.ping()
        return False


class Cluster(ExitStack):
    def __init__(self, folder):
        super().__init__()
        self.folder = Path(folder)
        self.redis = RedisServer(folder)
        self.callback(self.redis.stop)

    def add_server(self, **settings):
        return self.enter_context(Server(self.folder / "web", STOKER_BROKER_URL=self.redis.url, **settings))

    def add_worker(self, name, spawning=False):
        """One that runs a job at a time."""
        stoker = STOKER
        if spawning:
            stoker = self.folder / "spawning-stoker"
            stoker.write_text(SPAWNING_STOKER)
            stoker.chmod(0o700)
        settings = {"STOKER_BROKER_URL": self.redis.url, "STOKER_MAX_JOBS": "1"}
        worker = Command(self.folder / name, "worker", ready="ready", stoker=stoker, **settings)
        self.callback(worker.stop, signal.SIGKILL)
        return worker
