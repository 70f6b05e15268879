"""A real `stoker serve` on loopback, with a cache of its own."""

import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

STOKER = str(Path(sys.executable).with_name("stoker"))


def wait_for(condition, what, seconds=120):
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return value


class Command:
    """A long-running `stoker` command in a process group of its own."""

    def __init__(self, folder, *arguments, ready, stoker=STOKER, before=None, **environment):
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        descriptor, name = tempfile.mkstemp(".log", dir=folder)
        self.log = Path(name)
        own = {key: value for key, value in os.environ.items() if not key.startswith("STOKER_")}
        self.environment = own | {"STOKER_CACHE_DIR": str(self.folder / "cache"), "TMPDIR": str(folder)} | environment
        self.process = subprocess.Popen(
            [stoker, *arguments],
            env=self.environment,
            stdout=descriptor,
            stderr=descriptor,
            cwd=folder,
            start_new_session=True,
            preexec_fn=before,
        )
        os.close(descriptor)
        try:
            self.greeting = wait_for(lambda: self._find(ready), "the start-up message", 600)
        except BaseException:
            self.stop(signal.SIGKILL)
            raise

    def _find(self, pattern):
        assert self.process.poll() is None, self.log.read_text()
        return re.search(pattern, self.log.read_text())

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def stored_files(self):
        return set((self.folder / "cache").rglob("*.val"))

    def stop(self, number=signal.SIGTERM):
        if self.process.poll() is None:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, number)
            self.process.wait(60)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()


class Server(Command):
    def __init__(self, folder, port=0, **options):
        super().__init__(folder, "serve", "--port", str(port), ready=r"ready at (\S+:(\d+)\S*)\n", **options)
        self.url = self.greeting[1]
        self.port = int(self.greeting[2])

    def dispatcher(self):
        return wait_for(lambda: next(filter(_is_dispatcher, self.descendants()), None), "the dispatcher")

    def web_workers(self):
        return [child for child in psutil.Process(self.process.pid).children() if not _is_dispatcher(child)]

    def jobs(self):
        return self.dispatcher().children()


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def _is_dispatcher(process):
    """It alone leads a process group of its own."""
    with suppress(ProcessLookupError):
        return os.getpgid(process.pid) == process.pid and is_alive(process)
    return False
