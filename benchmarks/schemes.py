"""Time, peak memory and error of both schemes, on one core.

    python -m benchmarks.schemes

Each row runs in a process of its own. Its memory is that process's peak, libraries included. The error is at the start
state, against the fast scheme on a grid far finer than any accuracy level.
"""

import cProfile
import multiprocessing
import resource
import statistics
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.measure import finest, machine, print_table
from benchmarks.plain import solve_plainly
from jobs.kinds.solving import warm_up
from solver import Scenario, Solution, solve
from solver.schemes.fast.resolution import LEVELS, suited
from solver.schemes.paper.grid import LEVELS as PAPER_LEVELS
from solver.schemes.settings import Settings

SINGLE, TWO, SPIKY = map(Scenario.load, ("paper-single-regime", "paper-two-regimes", "spiky-market"))
HEADER = ["seconds", "peak MB", "error"]


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    value: float

    def cells(self, scenario: Scenario | None = None) -> list[str]:
        error = f"{self.value / converged(scenario) - 1:+.3%}" if scenario else ""
        return [f"{self.seconds:.3f}", f"{self.megabytes:.0f}", error]


def _timed(work: Callable[[], Solution]) -> Run:
    times: list[float] = []
    while len(times) < 7 and sum(times) < 2:
        started = time.perf_counter()
        value = work().value
        times.append(time.perf_counter() - started)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Run(statistics.median(times), peak / 1e6, value)


def measure(work: Callable[[], Solution]) -> Run:
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply(_timed, (work,))


def _plain(scenario: Scenario) -> Solution:
    return Solution(scenario, Settings(), solve_plainly(scenario, suited(LEVELS["standard"], scenario)), 0)


@cache
def converged(scenario: Scenario) -> float:
    return measure(partial(finest, scenario)).value


def by_grid() -> None:
    paper = {level: measure(partial(solve, SINGLE, level, "paper")) for level in PAPER_LEVELS}
    rows = [
        [f"paper, {' × '.join(map(str, PAPER_LEVELS[level]))}", *run.cells(SINGLE), ""] for level, run in paper.items()
    ]
    cases = [(SINGLE, level) for level in LEVELS] + [(TWO, "standard"), (SPIKY, "standard")]
    for scenario, level in cases:
        run = measure(partial(solve, scenario, level))
        name = f"fast, {level}" + ("" if scenario is SINGLE else f" ({scenario.name})")
        rows.append([name, *run.cells(scenario), f"{paper['fine'].seconds / run.seconds:.0f}"])
    print_table([SINGLE.name, *HEADER, "times faster than the finest paper grid"], rows)


def against_numpy() -> None:
    tuned, plain = measure(partial(solve, TWO)), measure(partial(_plain, TWO))
    rows = [
        ["tuned", *tuned.cells(TWO), f"{plain.seconds / tuned.seconds:.1f}"],
        ["plain float64 NumPy", *plain.cells(TWO), ""],
    ]
    print_table([f"{TWO.name}, standard", *HEADER, "times faster"], rows)


def by_horizon() -> None:
    rows = []
    for hours in (93, 186, 372, 744):
        scenario = TWO.replace({"horizon": hours})
        fast, paper = measure(partial(solve, scenario)), measure(partial(solve, scenario, "draft", "paper"))
        rows.append([str(hours), *fast.cells()[:2], *paper.cells()[:2]])
    print_table(["hours, two regimes", "fast, standard: seconds", "peak MB", "paper, draft: seconds", "peak MB"], rows)


def against_peak() -> None:
    square, runs = np.ones((1500, 1500), "f4"), 20
    best = min(_seconds(partial(np.matmul, square, square)) for _ in range(5))
    peak, (hours, *shape) = 2 * 1500**3 / best, solve(TWO).table.values.shape
    work = 2 * (hours - 1) * np.prod(shape) * shape[-1] * shape[-2]
    profile = cProfile.Profile()
    total = sum(_seconds(partial(profile.runcall, solve, TWO)) for _ in range(runs))
    spent = {entry.code.co_qualname: entry for entry in profile.getstats() if not isinstance(entry.code, str)}
    parts = {
        # NumPy's product is not a Python call, so it counts as the stepping loop's own time.
        "price steps (matrix products)": spent["solve_fast"].inlinetime,
        "regime steps": spent["RegimeStep.__call__"].totaltime,
        "temperature steps": spent["TemperatureStep.__call__"].totaltime,
        "generator and its exponential": spent["price_matrices"].totaltime,
    }
    parts["grids and other set-up"] = total - sum(parts.values())
    print_table(
        [f"{TWO.name}, standard", "share of time"], [[name, f"{part / total:.0%}"] for name, part in parts.items()]
    )
    within, overall = (runs * work / seconds / peak for seconds in (parts["price steps (matrix products)"], total))
    print(f"float32 peak {peak / 1e9:.0f} GFLOP/s; price steps reach {within:.0%} of it, the whole solve {overall:.0%}")


def _seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def main() -> None:
    warm_up()
    with threadpool_limits(1):
        print(machine(), end="\n\n")
        for part in (by_grid, against_numpy, by_horizon, against_peak):
            part()


if __name__ == "__main__":
    main()
