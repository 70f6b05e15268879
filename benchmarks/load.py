"""A class against `stoker serve` on loopback: 100 users ask for 5,000 scenarios, and move the slice after each.

    python -m benchmarks.load              # about five minutes
    python -m benchmarks.load --celery     # 20 users and 300 requests through two workers, in about two

A third of the scenarios are for a unit, and one in twenty is reached by a drag. Meanwhile one user solves a year and
another sweeps. Through Celery another cancels slow solves, a worker is killed and replaced, and Redis restarts. The
baseline is one user alone. It stops by itself, and fails if an answer is lost or wrong or a limit is passed.
"""

import argparse
import json
import os
import signal
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path

import numpy as np
import psutil
from threadpoolctl import threadpool_limits

from benchmarks.classroom import Classroom
from benchmarks.measure import machine, print_table
from solver import Scenario, solve
from solver.schemes.settings import Accuracy
from tests.server import Command, Server
from tests.service.cluster import Cluster

SLICE_SECONDS = 0.3
# Under half of what the class's solutions take, so that it has to evict.
CACHE_MB = 1000
# Two jobs run and two are paused: a year's solve may take 500 MB, and the rest is for small jobs and the server.
MEMORY_MB = 1500
MOST_SECONDS = 900
REDIS_AWAY_SECONDS = 1.5
_SETTINGS = {"STOKER_CACHE_SIZE": f"{CACHE_MB}MB", "STOKER_MAX_JOBS": "2"}
_SOLUTION_BYTES = 1_000_000
# The page shows five figures.
_ROUNDING = 1e-4


class Monitor:
    """Watches the web server's memory and cache folder."""

    def __init__(self, server: Server) -> None:
        self.server = server
        self.memory_mb = 0.0
        self.cache_mb = 0.0
        # A solution's first line has the time that it took, and so tells one solve of it from another.
        self.solves: dict[str, set[bytes]] = defaultdict(set)
        self._stored: set[str] = set()

    def watch(self, classroom: Classroom) -> None:
        while not classroom.over.wait(1):
            processes = [psutil.Process(self.server.process.pid), *self.server.descendants()]
            self.memory_mb = max(self.memory_mb, sum(map(_memory, processes)) / 1e6)
            files = list((self.server.folder / "cache").rglob("*"))
            self._stored.clear()
            self.cache_mb = max(self.cache_mb, sum(map(self._look_at, files)) / 1e6)
            # What was evicted may rightly be solved again.
            for key in self.solves.keys() - self._stored:
                if len(self.solves[key]) == 1:
                    del self.solves[key]

    def _look_at(self, path: Path) -> int:
        """Returns the bytes that it takes."""
        with suppress(OSError, ValueError):
            size = path.stat().st_size
            if size > _SOLUTION_BYTES and path.suffix == ".val":
                with path.open("rb") as file:
                    head = file.readline()
                key = json.loads(head)["key"]
                self.solves[key].add(head)
                self._stored.add(key)
            return size
        return 0


def _memory(process: psutil.Process) -> int:
    with suppress(psutil.Error):
        return process.memory_full_info().pss
    return 0


def disrupt(cluster: Cluster, worker: Command, classroom: Classroom) -> None:
    def reach(share: float) -> None:
        while classroom.answered < share * classroom.requests and not classroom.over.wait(0.1):
            pass

    reach(0.25)
    os.killpg(worker.process.pid, signal.SIGKILL)
    classroom.events["worker was killed and replaced"] += 1
    cluster.add_worker("replacement")
    reach(0.6)
    cluster.redis.stop()
    time.sleep(REDIS_AWAY_SECONDS)
    cluster.redis.start()
    classroom.events["restart of Redis"] += 1


def hold_class(classroom: Classroom, users: int, background: list[Callable[[Classroom], None]]) -> None:
    with ThreadPoolExecutor(users + len(background) + 1) as pool:
        others = [pool.submit(activity, classroom) for activity in background]
        main_users = [pool.submit(classroom.edit_and_slice, user) for user in range(users)]
        main_users.append(pool.submit(classroom.solve_a_year))
        try:
            wait(main_users, MOST_SECONDS)
        finally:
            classroom.over.set()
        for user in main_users + others:
            user.result()


def count_wrong(shown: dict[str, set[float]], accuracy: Accuracy) -> int:
    with threadpool_limits(1):
        right = {text: solve(Scenario.from_json(text), accuracy).value for text in shown}
    return sum(abs(value - right[text]) > _ROUNDING * abs(right[text]) + 1 for text in shown for value in shown[text])


def report(alone: Classroom, crowd: Classroom, monitor: Monitor, seconds: float) -> bool:
    """True if every check holds."""
    print(machine(), end="\n\n")
    rows = []
    for kind, times in sorted(crowd.seconds.items()):
        baseline = f"{np.median(alone.seconds[kind]):.3f}" if kind in alone.seconds else ""
        rows.append([kind, str(len(times)), baseline, *(f"{one:.3f}" for one in np.quantile(times, [0.5, 0.95]))])
    print_table(["seconds", "requests", "alone: median", "in the class: median", "95th percentile"], rows)
    print(f"{crowd.answered} requests for {len(crowd.values)} scenarios in {seconds:.0f} s")
    print(*(f"{number} {event}" for event, number in crowd.events.items()), *set(crowd.faults), "", sep="\n")
    # The end of a drag is solved at once, even if another user's job for it is under way.
    solved_twice = {key for key, solves in monitor.solves.items() if len(solves) > 1} - crowd.ends_of_drags
    checks = {
        "requests lost or failed": (len(crowd.faults) + crowd.requests - crowd.answered, 0),
        "wrong values": (count_wrong(crowd.values, "standard") + count_wrong(crowd.drafts, "draft"), 0),
        "jobs run twice": (len(solved_twice), 0),
        "slices, 95th percentile (s)": (round(np.quantile(crowd.seconds["New slice"], 0.95), 3), SLICE_SECONDS),
        "peak memory of the server (MB)": (round(monitor.memory_mb), MEMORY_MB),
        "peak size of the cache (MB)": (round(monitor.cache_mb, 1), CACHE_MB),
    }
    verdicts = [[name, str(got), str(most), "MISSED" * bool(got > most)] for name, (got, most) in checks.items()]
    print_table(["check", "found", "limit", ""], verdicts)
    return all(got <= most for got, most in checks.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--celery", action="store_true")
    parser.add_argument("--users", type=int)
    parser.add_argument("--requests", type=int)
    options = parser.parse_args()
    users, requests = (20, 300) if options.celery else (100, 5000)

    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        background: list[Callable[[Classroom], None]] = [Classroom.sweep]
        if options.celery:
            cluster = stack.enter_context(Cluster(folder))
            workers = [cluster.add_worker(name) for name in ("first", "second")]
            server = cluster.add_server(**_SETTINGS)
            background += [Classroom.cancel_slow_solves, partial(disrupt, cluster, workers[0])]
        else:
            server = stack.enter_context(Server(folder, **_SETTINGS))
        alone = Classroom(server.url, requests=30, pause_seconds=0, lowest_level=40)
        alone.edit_and_slice(0)
        crowd = Classroom(server.url, options.requests or requests)
        monitor = Monitor(server)
        started = time.perf_counter()
        hold_class(crowd, options.users or users, [*background, monitor.watch])
        seconds = time.perf_counter() - started
    sys.exit(0 if report(alone, crowd, monitor, seconds) else 1)


if __name__ == "__main__":
    main()
