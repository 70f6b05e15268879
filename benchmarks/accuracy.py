"""The true error of `standard` beside its own estimate.

    python -m benchmarks.accuracy [random] [hard] [away]

Times are processor times, each with its matrix exponentials.
"""

import sys
import time
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.measure import converged, print_table
from benchmarks.random_scenarios import random_scenario
from jobs.kinds.solving import warm_up
from solver import Scenario, Solution, estimate_error, solve
from solver.arrays import Floats

# The estimate's constants were chosen on seeds from 1,000.
SEEDS = range(100)
TWO_REGIMES = Scenario.load("paper-two-regimes")
SPIKY = Scenario.load("spiky-market")
_PRICES = [f"regimes.{regime}.{commodity}" for regime in (0, 1) for commodity in ("power", "gas")]
_VERY_QUICK = {"plant.ramp_limit": 1000, "plant.response_rate": 10}


def _switching(rate: float) -> dict[str, Any]:
    return {"regimes.0.switch_rates.1": rate, "regimes.1.switch_rates.0": rate}


HARD: dict[str, dict[str, Any]] = {
    "As it is": {},
    "No spikes or volatility": {f"{price}.{key}": 0 for price in _PRICES for key in ("jump_rate", "volatility")},
    "Two switches an hour": _switching(2),
    "A very slow boiler": {"plant.response_rate": 0.01},
    "A very quick boiler": _VERY_QUICK,
    "A cold plant with a start cost": {"plant.start_cost": 20_000, "start.temperature": 250},
    "Large spikes, θ = 50": {"regimes.0.power.jump_size.mean": 100, "regimes.0.copula.theta": 50},
    "Power at −10, very volatile": {"regimes.0.power.level": -10, "regimes.0.power.volatility": 25},
    "Power at −80 now": {"start.power_price": -80},
    "Power and gas both negative": {"regimes.0.power.level": -4, "regimes.0.gas.level": -1, "start.gas_price": -1},
}
STRAINS: dict[str, dict[str, Any]] = {
    "Comonotone spikes": {f"regimes.{regime}.copula": {"family": "comonotone"} for regime in (0, 1)},
    **{f"A switch in {hours} hours": _switching(1 / hours) for hours in (40, 20, 10, 5, 2)},
    "A quick boiler": {"plant.ramp_limit": 100, "plant.response_rate": 1},
    "A very quick boiler": _VERY_QUICK,
}
# Power, gas and temperature: the start, and then cold, at the threshold, in a spike, and far out of the money.
AWAY = np.transpose([(27, 3.5, 420), (27, 3.5, 20), (27, 3.5, 300), (150, 3.5, 300), (60, 10, 600), (0, 10, 420)])


class Trial(NamedTuple):
    truth: float
    error: float
    estimate: float
    # The estimate's time over the solve's.
    cost: float


def trial(scenario: Scenario) -> Trial:
    started = time.process_time()
    solution = solve(scenario)
    solved = time.process_time()
    estimate = estimate_error(solution)
    cost = (time.process_time() - solved) / (solved - started)
    truth = float(converged(scenario))
    return Trial(truth, solution.value - truth, estimate, cost)


def random() -> None:
    by_plant: dict[str, list[Trial]] = {}
    for scenario in map(random_scenario, SEEDS):
        by_plant.setdefault(scenario.plant.kind, []).append(trial(scenario))
    rows = []
    for kind, trials in by_plant.items():
        truths, errors, estimates, costs = np.abs(trials).T
        covered = f"{np.count_nonzero(errors <= estimates)} of {len(trials)}"
        shares = [f"{np.median(part / truths):.3%}" for part in (errors, estimates)]
        rows.append([kind, covered, *shares, f"{np.median(costs):.1f}", f"{costs.max():.1f}"])
    print_table(["plant", "covered", "median error", "median estimate", "median cost in solves", "greatest"], rows)


def hard() -> None:
    rows = []
    for name, changes in HARD.items():
        truth, error, estimate, _ = trial(TWO_REGIMES.replace({"horizon": 48} | changes))
        rows.append([name, f"{truth:,.0f}", f"{error / abs(truth):+.2%}", f"{estimate / abs(truth):.2%}"])
    print_table(["scenario", "value (USD)", "error", "own estimate"], rows)


def away() -> None:
    """The worst error over `AWAY` in both regimes, as a share of the value there or at the start if that is more."""

    def read(solution: Solution) -> Floats:
        power, gas, temperature = AWAY
        by_regime = [solution.at(regime=one, power_price=power, gas_price=gas, state=temperature) for one in (0, 1)]
        return np.concatenate([operation.value for operation in by_regime])

    def worst(scenario: Scenario) -> str:
        truth = converged(scenario, read)
        return f"{np.max(np.abs(read(solve(scenario)) - truth) / np.maximum(np.abs(truth), truth[0])):.2%}"

    bases = (TWO_REGIMES, SPIKY)
    rows = [
        [name, *(worst(base.replace({"horizon": 96} | changes)) for base in bases)] for name, changes in STRAINS.items()
    ]
    print_table(["worst error away from the start", *(base.name for base in bases)], rows)


def main() -> None:
    parts = {part.__name__: part for part in (random, hard, away)}
    warm_up(("fast",))
    with threadpool_limits(1):
        for name in sys.argv[1:] or parts:
            parts[name]()


if __name__ == "__main__":
    main()
