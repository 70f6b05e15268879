"""A long solve keeps checkpoints, and steps again for the hours between."""

import numpy as np
import pytest

from solver import solve
from solver.schemes.fast import scheme
from tests.solver.analysis.scenarios import LINK, SPIKY, UNIT


@pytest.mark.parametrize(
    "scenario",
    [SPIKY.replace(LINK | {"horizon": 61}), UNIT.replace({"horizon": 61, "plant.maintenance": [[20, 30]]})],
    ids=["boiler", "unit"],
)
def test_a_checkpointed_hour_equals_a_stored_one(scenario, monkeypatch):
    stored = solve(scenario, "draft")
    monkeypatch.setattr(scheme, "_WHOLE_TABLE_BYTES", 0)
    checkpointed = solve(scenario, "draft")
    assert (len(stored.table.values), len(checkpointed.table.values)) == (62, 4)
    prices = np.linspace(-10, 120, 9)
    for hour in (0, 1, 23, 23.5, 24, 25, 47, 60, 61, 2):
        expected, found = (one.at(regime=1, hour=hour, power_price=prices) for one in (stored, checkpointed))
        assert found.value == pytest.approx(expected.value, rel=1e-6)
        assert found.burn == pytest.approx(expected.burn, rel=1e-4)


def test_a_year_keeps_within_its_budget_and_reports_progress():
    shares = []
    solution = solve(SPIKY.replace({"horizon": 8784}), "draft", progress=shares.append)
    assert solution.table.values.nbytes <= scheme.CHECKPOINT_BYTES
    assert shares == sorted(shares)
    assert shares[-1] == 1
    assert np.diff(shares).max() < 0.01
    # The market repeats daily, so the last two days are a two-day problem.
    later = solve(SPIKY.replace({"horizon": 48}), "draft").at(hour=1)
    assert solution.at(hour=8784 - 47).value == pytest.approx(later.value, rel=0.02)
