"""A classroom against `stoker serve` on loopback: 30 users make 1,000 solve requests while another sweeps.

    python -m benchmarks.load

Each user moves a sidebar slider through the editor, waits for the surfaces, asks once for the error estimate, moves the
slice, and pauses for up to a second. The baseline is one such user alone. It stops by itself, and fails if an answer is
lost or wrong, or a scenario is solved twice.
"""

import random
import sys
import tempfile
import threading
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import psutil
from threadpoolctl import threadpool_limits

from benchmarks.measure import machine, print_table
from solver import Scenario, solve
from tests.client import Tab, post, shown_value
from tests.server import Server

USERS, REQUESTS = 30, 1000
# Few enough that requests repeat, and that the cache holds them all.
LEVELS = [20 + step / 10 for step in range(200)]
BASE = Scenario.load("paper-two-regimes")
_SOLUTION_BYTES = 1_000_000


@dataclass
class Record:
    seconds: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    values: list[tuple[float, float]] = field(default_factory=list)
    answers: list[dict[str, Any]] = field(default_factory=list)
    solved: set[float] = field(default_factory=set)

    def ask(self, kind: str, tab: Tab, scenario: dict[str, Any], view: dict[str, Any]) -> float:
        started, answers = time.perf_counter(), list(tab.answers("surfaces", scenario, view))
        self.seconds[kind].append(time.perf_counter() - started)
        self.answers += [{key: answer.get(key) for key in ("state", "lost", "message")} for answer in answers]
        return shown_value(answers[-1])


def use(url: str, record: Record, levels: list[float]) -> None:
    tab, chance, desk = Tab(url), random.Random(levels[0]), None
    for level in levels:
        action = {"do": "set", "name": "regime.power.level", "value": level}
        desk = post(f"{url}ask/editor", {"desk": desk, "actions": [action]})[2]["desk"]
        scenario = desk["study"]["scenario"]
        value = record.ask("cached" if level in record.solved else "solve", tab, scenario, {})
        record.solved.add(level)
        next(tab.answers("error", scenario))
        record.values += [(level, value), (level, record.ask("slice", tab, scenario, {"gas": chance.uniform(0, 20)}))]
        time.sleep(chance.random())


def sweep(url: str, over: threading.Event) -> None:
    tab, horizon = Tab(url), 200
    while not over.is_set():
        horizon -= 1
        for _ in tab.answers("sweep", BASE.replace({"horizon": horizon}), {"sweep": "map"}, seconds=600):
            if over.wait(0.15):
                return


def watch(server: Server, over: threading.Event) -> tuple[set[str], float]:
    """Every solution file that is ever written, and the peak memory of all the server's processes in MB."""
    files, peak, ticks = set(), 0.0, 0
    while not over.wait(0.25):
        with suppress(OSError, psutil.Error):
            stored = (server.folder / "cache").rglob("*.val")
            files |= {path.name for path in stored if path.name not in files and path.stat().st_size > _SOLUTION_BYTES}
            if (ticks := ticks + 1) % 8 == 0:
                processes = [psutil.Process(server.process.pid), *server.descendants()]
                peak = max(peak, sum(process.memory_full_info().pss for process in processes) / 1e6)
    return files, peak


def main() -> None:
    alone, crowd, over = Record(), Record(), threading.Event()
    levels = random.Random(1).choices(LEVELS, k=REQUESTS)
    with tempfile.TemporaryDirectory() as folder:
        with Server(f"{folder}/alone") as server:
            use(server.url, alone, LEVELS[:10] * 2)
        with Server(f"{folder}/crowd") as server, ThreadPoolExecutor(USERS + 2) as pool:
            watching, sweeping = pool.submit(watch, server, over), pool.submit(sweep, server.url, over)
            started = time.perf_counter()
            try:
                list(pool.map(lambda user: use(server.url, crowd, levels[user::USERS]), range(USERS)))
            finally:
                took = time.perf_counter() - started
                over.set()
            (files, peak), _ = watching.result(), sweeping.result()

    with threadpool_limits(1):
        right = {level: solve(BASE.replace({"regimes.0.power.level": level})).value for level in set(levels)}
    faults = {
        "requests lost or failed": sum(bool(one["lost"]) or one["state"] == "failed" for one in crowd.answers),
        "values of another scenario": sum(abs(value - right[level]) > 6 for level, value in crowd.values),
        "scenarios solved more than once": len(files) - len(right),
    }
    print(machine(), end="\n\n")
    rows = [
        [
            kind,
            str(len(times)),
            *(f"{s:.3f}" for s in (np.median(alone.seconds[kind]), *np.quantile(times, [0.5, 0.95]))),
        ]
        for kind, times in crowd.seconds.items()
    ]
    print_table(["seconds", "requests", "alone: median", "in the crowd: median", "95th percentile"], rows)
    waits = sum(str(answer["message"]).startswith("Waiting") for answer in crowd.answers)
    print(f"{REQUESTS} requests for {len(right)} scenarios in {took:.0f} s; {waits} answers told a user to wait")
    print(f"peak memory of all server processes: {peak:.0f} MB")
    print(*(f"{name}: {count}" for name, count in faults.items()), sep="\n")
    sys.exit(any(faults.values()))


if __name__ == "__main__":
    main()
