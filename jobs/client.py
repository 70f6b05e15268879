"""A web worker's line to the dispatcher, which it starts if there is none."""

import json
import os
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from filelock import FileLock, Timeout

from jobs.config import Config
from jobs.job import Job
from jobs.scheduler import Report
from jobs.versions import ROOT

_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1")
_REPLY_SECONDS = 5


class Jobs:
    """The dispatcher's client. Threads may share one."""

    def __init__(self, config: Config) -> None:
        self._config = config
        self.socket_path = config.socket_path()
        self._dispatcher: subprocess.Popen[bytes] | None = None
        self._starting = threading.Lock()

    def ask(self, subscriber: str, sequence: int, jobs: Sequence[Job[Any]], wait: float) -> Report:
        """Makes `jobs` all that the subscriber wants, and waits for one of them to end.

        That is for up to `wait` seconds, or a few times as long if they are far back in the queue.
        """
        try:
            with self._send(subscriber, sequence, jobs, wait) as connection, connection.makefile() as reply:
                report: Report = json.loads(reply.readline())
                return report
        except (OSError, ValueError):
            if self._dispatcher and (self._dispatcher.poll() or 0) > 0:
                self._dispatcher = None
                return {"state": "failed", "message": "The solver could not start. The server's log says why."}
            self._start()
            time.sleep(wait / 2)
            return {"state": "starting"}

    def release(self, subscriber: str, sequence: int) -> None:
        """Says that the subscriber wants nothing, without waiting for a reply."""
        with suppress(OSError):
            self._send(subscriber, sequence, [], 0).close()

    def _start(self) -> None:
        """Starts a dispatcher, unless one is running or starting."""
        with self._starting, suppress(Timeout):
            if self._dispatcher and self._dispatcher.poll() is None:
                return
            # The system may have swept its temporary folder since the server started.
            self._config.socket_path()
            with FileLock(f"{self.socket_path}.lock", timeout=0):
                pass
            # -P keeps a folder that the user happens to be in from shadowing Stoker's packages.
            search = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
            self._dispatcher = subprocess.Popen(
                [sys.executable, "-P", "-m", "jobs.dispatcher", self.socket_path],
                stdin=subprocess.PIPE,
                env=os.environ | _ONE_THREAD | {"PYTHONPATH": search},
                process_group=0,
            )

    def _send(self, subscriber: str, sequence: int, jobs: Sequence[Job[Any]], wait: float) -> socket.socket:
        request = {
            "subscriber": subscriber,
            "sequence": sequence,
            "jobs": [job.to_message() for job in jobs],
            "wait": wait,
        }
        connection = socket.socket(socket.AF_UNIX)
        try:
            connection.settimeout(wait + _REPLY_SECONDS)
            connection.connect(str(self.socket_path))
            connection.sendall(json.dumps(request).encode() + b"\n")
        except OSError:
            connection.close()
            raise
        return connection
