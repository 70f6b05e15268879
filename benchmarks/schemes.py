"""Time, peak memory and error of both schemes, on one core.

    python -m benchmarks.schemes [grids] [numpy] [horizons] [unit] [years] [profile]

Each row runs in a process of its own. Its memory is that process's peak, libraries included. The error is at the start
state, against `converged`. Every timed solve makes its own matrix exponentials, unless its row says otherwise.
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
from itertools import product
from typing import TypeVar

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.measure import converged, machine, print_table
from benchmarks.plain import solve_plainly
from jobs.codec import decode, encode
from jobs.kinds.solving import warm_up
from solver import Scenario, Solution, solve
from solver.parameter import MAX_HOURS
from solver.plants.library import PLANTS
from solver.schemes.fast.price_step import exponentials
from solver.schemes.fast.resolution import LEVELS, adapted
from solver.schemes.paper.grid import LEVELS as PAPER_LEVELS
from solver.schemes.settings import Accuracy, Method, Settings
from solver.schemes.slices import plane, shown_ranges

SINGLE, TWO, SPIKY = map(Scenario.load, ("paper-single-regime", "paper-two-regimes", "spiky-market"))
TEXAS = Scenario.load("ercot-2022")
# Both markets have two regimes. In Texas power follows gas, so gas needs fewer nodes.
UNITS = {
    "f-class, ercot-2022": TEXAS.with_plant(PLANTS["f-class"].plant),
    "f-class, spiky-market": SPIKY.with_plant(PLANTS["f-class"].plant),
}
HEADER = ["seconds", "peak MB", "error"]
Result = TypeVar("Result")


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    value: float

    def cells(self, scenario: Scenario | None = None) -> list[str]:
        error = f"{self.value / _truth(scenario) - 1:+.3%}" if scenario else ""
        return [f"{self.seconds:.3f}", f"{self.megabytes:.0f}", error]


def _apart(work: Callable[[], Result]) -> Result:
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply(work)


def _seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def _timed(work: Callable[[], Solution], keep_exponentials: bool) -> Run:
    times: list[float] = []
    while len(times) < 7 and sum(times) < 2:
        if not keep_exponentials:
            exponentials.cache_clear()
        started = time.perf_counter()
        value = work().value
        times.append(time.perf_counter() - started)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Run(statistics.median(times), peak / 1e6, value)


@cache
def _solve_run(scenario: Scenario, accuracy: Accuracy, method: Method = "fast") -> Run:
    return _apart(partial(_timed, partial(solve, scenario, accuracy, method), keep_exponentials=False))


@cache
def _truth(scenario: Scenario) -> float:
    return float(_apart(partial(converged, scenario)))


def _times_faster_than_the_paper(run: Run) -> str:
    return f"{_solve_run(SINGLE, 'fine', 'paper').seconds / run.seconds:.1f}"


def _plain(scenario: Scenario) -> Solution:
    return Solution(scenario, Settings(), solve_plainly(scenario, adapted(LEVELS["standard"], scenario)), 0)


def grids() -> None:
    rows = [
        [f"paper, {' × '.join(map(str, cells))}", *_solve_run(SINGLE, level, "paper").cells(SINGLE), ""]
        for level, cells in PAPER_LEVELS.items()
    ]
    for scenario, level in [*((SINGLE, level) for level in LEVELS), (TWO, "standard"), (SPIKY, "standard")]:
        run = _solve_run(scenario, level)
        name = f"fast, {level}" + ("" if scenario is SINGLE else f" ({scenario.name})")
        rows.append([name, *run.cells(scenario), _times_faster_than_the_paper(run)])
    print_table([SINGLE.name, *HEADER, "times faster than the finest paper grid"], rows)


def numpy() -> None:
    plain = _apart(partial(_timed, partial(_plain, TWO), keep_exponentials=False))
    runs = {
        "plain float64 NumPy": plain,
        "tuned": _solve_run(TWO, "standard"),
        "tuned, after a plant's slider": _apart(partial(_timed, partial(solve, TWO), keep_exponentials=True)),
    }
    rows = [[name, *run.cells(TWO), f"{plain.seconds / run.seconds:.1f}"] for name, run in runs.items()]
    print_table([f"{TWO.name}, standard", *HEADER, "times faster"], rows)


def horizons() -> None:
    rows = []
    for hours in (93, 186, 372, 744):
        scenario = TWO.replace({"horizon": hours})
        fast, paper = _solve_run(scenario, "standard"), _solve_run(scenario, "draft", "paper")
        rows.append([str(hours), *fast.cells()[:2], *paper.cells()[:2]])
    print_table(["hours, two regimes", "fast, standard: seconds", "peak MB", "paper, draft: seconds", "peak MB"], rows)


def unit() -> None:
    rows = []
    for (name, case), (hours, target) in product(UNITS.items(), ((168, "60"), (8760, "4"))):
        scenario = case.replace({"horizon": hours})
        run = _solve_run(scenario, "standard")
        # A converged year is beyond the limit on a solve's work.
        cells = run.cells(scenario if hours == 168 else None)
        rows.append([f"{name}, {hours} hours", *cells, _times_faster_than_the_paper(run), target])
    print_table(["standard", *HEADER, "times faster than the finest paper grid", "target"], rows)


def _entry_and_slice(scenario: Scenario) -> tuple[float, float]:
    """The MB of the cache entry, and the seconds of the slowest of some slices, each from a newly opened entry."""
    entry = b"".join(encode("key", solve(scenario)))
    where = plane(scenario, "gas", scenario.start.gas_price, shown_ranges(scenario))

    def show(hour: int) -> None:
        where.read(decode("key", entry, Solution), 0, hour, where.x, where.y[:, None])

    return len(entry) / 1e6, max(_seconds(partial(show, hour)) for hour in range(1, scenario.horizon, 1000))


def years() -> None:
    cases = {
        "boiler, paper-two-regimes": TWO,
        "boiler, ercot-2022": TEXAS,
        **UNITS,
        "forward-year": Scenario.load("forward-year"),
    }
    rows = [["target", "", "500", "60", "0.4"]]
    for name, case in cases.items():
        scenario = case if case.forward_curve else case.replace({"horizon": MAX_HOURS})
        megabytes, seconds = _apart(partial(_entry_and_slice, scenario))
        rows.append([name, *_solve_run(scenario, "standard").cells()[:2], f"{megabytes:.0f}", f"{seconds:.3f}"])
    print_table(["a year, standard", "seconds", "peak MB", "cache entry MB", "slowest slice, seconds"], rows)


def profile() -> None:
    side, runs = 1500, 20
    square = np.ones((side, side), "f4")
    peak = 2 * side**3 / min(_seconds(partial(np.matmul, square, square)) for _ in range(5))
    layers, *shape = solve(TWO).table.values.shape
    work = 2 * (layers - 1) * np.prod(shape) * shape[-1] * shape[-2]

    def solve_afresh() -> None:
        exponentials.cache_clear()
        solve(TWO)

    profiler = cProfile.Profile()
    total = sum(_seconds(partial(profiler.runcall, solve_afresh)) for _ in range(runs))
    spent = {entry.code.co_qualname: entry for entry in profiler.getstats() if not isinstance(entry.code, str)}
    parts = {
        # NumPy's product is not a Python call, so it counts as the stepping loop's own time.
        "price steps": spent["StrangSplitting.fill"].inlinetime,
        "regime steps": spent["RegimeStep.__call__"].totaltime,
        "temperature steps": spent["SemiLagrangianStep.__call__"].totaltime,
        "generator and its exponential": spent["price_matrices"].totaltime,
    }
    parts["grids and other set-up"] = total - sum(parts.values())
    shares = [[name, f"{part / total:.0%}"] for name, part in parts.items()]
    print_table([f"{TWO.name}, standard", "share of time"], shares)

    seconds = {
        "the price steps alone": parts["price steps"] / runs,
        "a whole solve": statistics.median(_seconds(solve_afresh) for _ in range(runs)),
        "a solve after a plant's slider": statistics.median(_seconds(partial(solve, TWO)) for _ in range(runs)),
    }
    rows = [[name, f"{time:.4f}", f"{work / time / peak:.0%}"] for name, time in seconds.items()]
    print_table(["the price steps' operations over", "seconds", f"share of {peak / 1e9:.0f} GFLOP/s"], rows)


def main() -> None:
    parts = {part.__name__: part for part in (grids, numpy, horizons, unit, years, profile)}
    warm_up()
    with threadpool_limits(1):
        print(machine(), end="\n\n")
        for name in sys.argv[1:] or parts:
            parts[name]()


if __name__ == "__main__":
    main()
