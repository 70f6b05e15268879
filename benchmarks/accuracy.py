"""The true error of `standard` beside its own estimate, at the far ends of the sliders.

python -m benchmarks.accuracy
"""

from typing import Any

from threadpoolctl import threadpool_limits

from benchmarks.measure import finest, print_table
from solver import Scenario, estimate_error, solve

BASE = Scenario.load("paper-two-regimes").replace({"horizon": 48})
_PRICES = [f"regimes.{regime}.{commodity}" for regime in (0, 1) for commodity in ("power", "gas")]
CASES: dict[str, dict[str, Any]] = {
    "As it is": {},
    "No spikes": {f"{price}.jump_rate": 0 for price in _PRICES},
    "No volatility": {f"{price}.volatility": 0 for price in _PRICES},
    "Neither": {f"{price}.{key}": 0 for price in _PRICES for key in ("jump_rate", "volatility")},
    "Two switches an hour": {"regimes.0.switch_rates.1": 2, "regimes.1.switch_rates.0": 2},
    "A very slow boiler": {"plant.response_rate": 0.01},
    "A very quick boiler": {"plant.ramp_limit": 1000, "plant.response_rate": 10},
    "A cold plant with a start cost": {"plant.start_cost": 20_000, "start.temperature": 250},
    "Large spikes, θ = 50": {"regimes.0.power.jump_size.mean": 100, "regimes.0.copula.theta": 50},
}


def main() -> None:
    rows = []
    with threadpool_limits(1):
        for name, changes in CASES.items():
            scenario = BASE.replace(changes)
            solution, truth = solve(scenario), finest(scenario).value
            error, estimate = (solution.value - truth) / abs(truth), estimate_error(solution) / abs(truth)
            rows.append([name, f"{truth:,.0f}", f"{error:+.2%}", f"{estimate:.2%}"])
    print_table(["scenario", "value (USD)", "error", "own estimate"], rows)


if __name__ == "__main__":
    main()
