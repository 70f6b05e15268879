"""Times the simulation beside a plain loop, and measures what its control variates gain.

Run it from the project's root: python -m benchmarks.simulation [speed] [variance]
"""

import sys
import time
import timeit
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.measure import machine, print_table
from solver import Scenario, Solution, simulate, solve
from solver.analysis.paths import draw_paths
from solver.analysis.simulation import usual_paths

SHORT_PRESETS = ("paper-two-regimes", "spiky-market", "ercot-2022", "great-britain-2018")
SEEDS = 20


def seconds(work: Callable[[], object], repeats: int = 2) -> float:
    """The least processor time of a few runs."""
    return min(timeit.repeat(work, timer=time.process_time, repeat=repeats, number=1))


def peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def plain_loop(solution: Solution, count: int) -> None:
    """Only a boiler's quarter-hourly decisions, vectorised over paths: no cash, bounds or reactions to spikes."""
    scenario = solution.scenario
    axis = scenario.plant.state_axis
    paths = draw_paths(scenario, range(count), 0, 4)
    temperatures = np.full(count, scenario.state)
    for step in range(4 * scenario.horizon):
        for regime in range(len(scenario.regimes)):
            here = paths.regimes[:, step // 4] == regime
            if here.any():
                power, gas = paths.step_means[:, here, step]
                temperatures[here] += solution.at(
                    regime=regime, power_price=power, gas_price=gas, temperature=temperatures[here], hour=step / 4
                ).heating / 4  # fmt: skip
        temperatures = temperatures.clip(axis.low, axis.high)


def speed() -> None:
    rows = []
    for name in (*SHORT_PRESETS, "forward-year"):
        solution = solve(Scenario.load(name))
        scenario = solution.scenario
        paths = usual_paths(scenario)
        run = partial(simulate, solution, paths)
        plain = "–" if scenario.plant.hourly else f"{seconds(partial(plain_loop, solution, paths), 1):.1f} s"
        size = (scenario.plant.kind, f"{scenario.horizon:,}", f"{paths:,}")
        rows.append((name, *size, f"{seconds(run):.2f} s", plain, f"{peak_megabytes(run):.0f} MB"))
    print_table(("preset", "plant", "hours", "paths", "time", "plain loop", "peak memory"), rows)


def variance() -> None:
    """The scatter of the estimates from seed to seed shows whether their stated standard error is honest."""
    rows = []
    for name in SHORT_PRESETS:
        solution = solve(Scenario.load(name))
        runs = [simulate(solution, seed=seed) for seed in range(SEEDS)]
        plain, stated, means = np.transpose([(run.plain.stderr, run.policy.stderr, run.policy.mean) for run in runs])
        amounts = (plain.mean(), stated.mean(), means.std(ddof=1), means.mean() - solution.value)
        cuts = plain / stated
        rows.append((
            name,
            *(f"{amount / solution.value:.2%}" for amount in amounts),
            f"{np.median(cuts):.1f} ({cuts.min():.1f})",
            f"{sum(run.agrees for run in runs)} of {SEEDS}",
        ))  # fmt: skip
    print_table(("preset", "plain error", "with controls", "scatter", "mean gap", "cut (least)", "passes"), rows)


def main() -> None:
    parts = {"speed": speed, "variance": variance}
    if not parts.keys() >= set(sys.argv[1:]):
        sys.exit(__doc__)
    print(machine(), end="\n\n")
    for name in sys.argv[1:] or parts:
        parts[name]()


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
