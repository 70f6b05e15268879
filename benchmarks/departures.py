"""The size of each place where Stoker departs from the paper, for `docs/paper.md`.

    python -m benchmarks.departures

Each row values the paper's scenario as Stoker does, and again with one thing as the paper has it or leaves it open.
"""

from collections.abc import Iterator
from typing import Any
from unittest.mock import patch

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.measure import print_table
from solver import Scenario, solve
from solver.analysis.paths import draw_paths
from solver.arrays import Floats
from solver.model.prices import Price
from solver.model.scenario import HOURS_PER_YEAR
from solver.schemes.paper import operators
from solver.schemes.paper.grid import LEVELS

FIXED, SINGLE, TWO = map(Scenario.load, ("paper-fixed-gas", "paper-single-regime", "paper-two-regimes"))


def _row(name: str, ours: float, theirs: float) -> list[str]:
    return [name, f"{ours:,.0f}", f"{theirs:,.0f}", f"{theirs / ours - 1:+.3%}"]


def _nearest_node_jumps(price: Price, count: int, width: float) -> Floats:
    """The right integrand with the paper's weights. Beyond the last node V is a straight line."""
    rates = -np.diff(price.tail_rate(width * (np.arange(1, count + 1) - 0.5)), append=0)
    line = np.eye(2 * count, count)
    line[count:] = line[count - 1] + np.outer(np.arange(1, count + 1), line[count - 1] - line[count - 2])
    return np.array([rates @ (line[node + 1 : node + count + 1] - line[node]) for node in range(count)])


def scheme_rows() -> Iterator[list[str]]:
    fast = solve(SINGLE, "fine").value
    for level, cells in LEVELS.items():
        corrected, grid = solve(SINGLE, level, "paper").value, " × ".join(map(str, cells))
        yield _row(f"upwind scheme, {grid}", fast, corrected)
        yield _row("  jump term as printed", corrected, solve(SINGLE, level, "paper-as-printed").value)
        with patch.object(operators, "_jumps", _nearest_node_jumps):
            yield _row("  jumps to the nearest node", corrected, solve(SINGLE, level, "paper").value)
    printed = solve(FIXED, method="paper-as-printed").value
    yield _row("fixed gas, jump term as printed", solve(FIXED, method="paper").value, printed)


def assumption_rows() -> Iterator[list[str]]:
    def rates(factor: float) -> dict[str, Any]:
        return {f"regimes.{old}.switch_rates.{1 - old}": factor * TWO.switching[old, 1 - old] for old in (0, 1)}

    cases: list[tuple[str, Scenario, dict[str, Any]]] = [
        # Dividing the stencil by 4 and not 2 is the same as halving the correlation.
        ("cross stencil over 4", SINGLE, {"regimes.0.correlation": SINGLE.regimes[0].correlation / 2}),
        ("interest per hour", SINGLE, {"interest_rate": SINGLE.interest_rate * HOURS_PER_YEAR}),
        ("independent spikes", SINGLE, {"regimes.0.copula": {"family": "independent"}}),
        ("comonotone spikes", SINGLE, {"regimes.0.copula": {"family": "comonotone"}}),
        ("switch rates halved", TWO, rates(0.5)),
        ("switch rates doubled", TWO, rates(2)),
        ("gas phase (2πt − 18π) / 24", SINGLE, {"regimes.0.gas.peak_hour": 9}),
    ]
    for name, scenario, changes in cases:
        yield _row(name, solve(scenario, "fine").value, solve(scenario.replace(changes), "fine").value)


def main() -> None:
    with threadpool_limits(1):
        print_table(["", "Stoker", "otherwise", "change"], [*scheme_rows(), *assumption_rows()])
    below = np.mean(draw_paths(TWO, range(2000), seed=0, steps_per_hour=1).power < 0)
    print(f"Power is negative in {below:.3%} of the simulated hours of {TWO.name}.")


if __name__ == "__main__":
    main()
