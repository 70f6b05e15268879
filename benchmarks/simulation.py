"""Times the simulation, beside a plain loop that asks the solution for each decision.

Run it from the project's root: python -m benchmarks.simulation
"""

import time
import timeit
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from solver import Scenario, Solution, solve
from solver.analysis.bounds import best_plan
from solver.analysis.market import market_paths
from solver.analysis.paths import draw_paths
from solver.analysis.simulation import simulate

PRESETS = ("paper-two-regimes", "paper-single-regime", "spiky-market")


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The least processor time of a few runs."""
    return min(timeit.repeat(work, timer=time.process_time, repeat=repeats, number=1))


def peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def plain_loop(solution: Solution, count: int) -> None:
    """Only the quarter-hourly decisions, vectorised over paths: no cash, bounds or reactions to spikes."""
    scenario, plant = solution.scenario, solution.scenario.plant
    paths, temperatures = draw_paths(scenario, range(count), 0, 4), np.full(count, scenario.start.temperature)
    for step in range(4 * scenario.horizon):
        for regime in range(len(scenario.regimes)):
            here = paths.regimes[:, step // 4] == regime
            if here.any():
                power, gas = paths.step_means[:, here, step]
                temperatures[here] += solution.at(
                    regime=regime, power_price=power, gas_price=gas, temperature=temperatures[here], hour=step / 4
                ).heating / 4  # fmt: skip
        temperatures = temperatures.clip(plant.min_temperature, plant.max_temperature)


def main() -> None:
    print("| scenario | 2,000 paths | plain loop | 20,000 paths | peak memory of each | 300 market paths |")
    print("|---|---|---|---|---|---|")
    for name in PRESETS:
        solution = solve(Scenario.load(name))
        few, many = (partial(simulate, solution, paths) for paths in (2000, 20_000))
        print(
            f"| `{name}` | {seconds(few):.2f} s | {seconds(partial(plain_loop, solution, 2000), 1):.1f} s "
            f"| {seconds(many, 1):.1f} s | {peak_megabytes(few):.0f} and {peak_megabytes(many):.0f} MB "
            f"| {1000 * seconds(partial(market_paths, solution.scenario)):.0f} ms |",
            flush=True,
        )
    year = 25 + 12 * np.cos(np.arange(8760) * np.pi / 12) + np.random.default_rng(0).normal(0, 10, 8760)
    print(f"\nThe best plan for 8,760 hours: {seconds(partial(best_plan, Scenario().plant, 420, year, 3.5)):.2f} s")


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
