import pytest

from benchmarks.accuracy import HARD, TWO_REGIMES
from benchmarks.measure import converged
from solver import Scenario, estimate_error, solve
from solver.schemes.grid_error import error_table
from tests.solver.analysis.scenarios import UNIT
from tests.solver.truth import ALWAYS_RUNNING, always_running_value

# Each one's converged value takes longer than all the others.
_SLOW = ("Two switches an hour", "A very quick boiler", "Large spikes, θ = 50", "A unit in three regimes")
CASES = {name: TWO_REGIMES.replace({"horizon": 24} | changes) for name, changes in HARD.items()}
CASES["A unit in three regimes"] = UNIT.replace({"horizon": 24})


@pytest.mark.parametrize("name", [pytest.param(name, marks=[pytest.mark.slow] * (name in _SLOW)) for name in CASES])
def test_it_covers_the_true_error_and_is_still_small(name):
    solution = solve(CASES[name])
    estimate = estimate_error(solution)
    assert abs(solution.value - converged(CASES[name])) <= estimate
    assert estimate < 0.03 * max(abs(solution.value), 50_000)


@pytest.mark.parametrize("accuracy", ["draft", "standard", "fine"])
def test_it_covers_the_gap_to_a_closed_form_at_every_accuracy(accuracy):
    scenario = TWO_REGIMES.replace({"horizon": 24, "start.temperature": 599.0, "plant": ALWAYS_RUNNING})
    solution = solve(scenario, accuracy)
    assert abs(solution.value - always_running_value(scenario)) <= estimate_error(solution)


def test_the_papers_scheme_knows_its_own_large_error():
    scenario = Scenario.load("paper-single-regime").replace({"horizon": 24})
    solution = solve(scenario, method="paper")
    assert 0.8 < estimate_error(solution) / (solution.value - solve(scenario).value) < 3


def test_the_table_has_every_hour_and_begins_with_the_estimate():
    solution = solve(UNIT, "draft")
    table = error_table(solution)
    assert table.shape == (48, 3)
    assert table[0, 0] == pytest.approx(estimate_error(solution))
    assert table[-1].max() < table[0].min()
