"""Each part of the fast scheme against a plain twin."""

from unittest.mock import Mock

import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from scipy.linalg import expm

from benchmarks.plain import solve_plainly
from solver import InputError, Scenario, solve
from solver.schemes.fast import price_step
from solver.schemes.fast.exponential import exp_minus_identity
from solver.schemes.fast.price_grid import price_grid
from solver.schemes.fast.price_step import generator
from solver.schemes.fast.resolution import LEVELS
from solver.schemes.fast.scheme import solve_fast
from solver.schemes.splines import Spline

SPIKY = Scenario.load("spiky-market").replace({"horizon": 24})


def test_splines_match_scipy_and_go_straight_beyond_their_ends():
    nodes = np.sinh(np.linspace(-2, 3, 9))
    values, inside = np.cos(nodes), np.random.default_rng(1).uniform(nodes[0], nodes[-1], 50)
    twin, spline = CubicSpline(nodes, values, bc_type="natural"), Spline(nodes)
    assert spline.weights(inside) @ values == pytest.approx(twin(inside))
    assert spline.slope @ values == pytest.approx(twin(nodes, 1))
    beyond = values[[0, -1]] + np.array([-5, 7]) * twin(nodes[[0, -1]], 1)
    assert spline.weights(nodes[[0, -1]] + [-5, 7]) @ values == pytest.approx(beyond)


def test_the_float32_exponential_matches_scipy():
    grid = price_grid(SPIKY, LEVELS["draft"])
    matrix = generator(SPIKY.regimes[1], grid.power[1], grid.gas[1])
    assert exp_minus_identity(matrix) + np.eye(grid.columns) == pytest.approx(expm(matrix), abs=1e-5)


@pytest.mark.parametrize("changes", [{}, {"plant.start_cost": 4000, "plant.ramp_limit": 40, "start.gas_price": -3}])
def test_the_kernels_match_plain_float64_numpy(changes):
    scenario = SPIKY.replace(changes)
    tables = (one(scenario, LEVELS["draft"]) for one in (solve_fast, solve_plainly))
    tuned, plain = (table.finished(table.values[0], 1) for table in tables)
    assert np.abs(tuned - plain).max() < 2e-5 * np.abs(plain).max()


@pytest.mark.parametrize("changes", [{"plant.ramp_limit": 40}, {"plant.max_fuel": 3100}, {"plant.start_cost": 900}])
def test_a_small_move_of_a_plant_slider_keeps_the_exponential(changes, monkeypatch):
    solve(SPIKY)
    exponentiate = Mock(wraps=exp_minus_identity)
    monkeypatch.setattr(price_step, "exp_minus_identity", exponentiate)
    solve(SPIKY.replace(changes))
    assert exponentiate.call_count == 0
    solve(SPIKY.replace(changes | {"regimes.0.correlation": 0.123 + sum(changes.values()) / 1e5}))
    assert exponentiate.call_count == 1


def test_a_start_cost_makes_the_value_jump_at_the_threshold_by_at_most_that_cost():
    solution = solve(SPIKY.replace({"plant.start_cost": 5000}))
    off, running = solution.at(power_price=90, temperature=[300 - 1e-6, 300]).value
    assert running - off == pytest.approx(5000, rel=0.02)
    # With power worthless it stops; near break-even it holds on rather than pay to restart.
    assert solution.at(power_price=-60, gas_price=9, temperature=300).heating == pytest.approx(-15)
    assert solution.at(power_price=15, temperature=300).heating >= -1e-9


def test_later_hours_are_the_values_of_shorter_horizons():
    long, short = solve(SPIKY.replace({"horizon": 72})), solve(SPIKY)
    assert long.at(hour=48).value == pytest.approx(short.value, rel=2e-3)
    assert long.at(hour=72).value == 0


@pytest.mark.parametrize("state", [{"regime": 2}, {"hour": 25}, {"temperature": 601}, {"gas_price": np.nan}])
def test_a_state_outside_the_scenario_is_refused(state):
    with pytest.raises(InputError):
        solve(SPIKY, "draft").at(**state)


def test_too_large_a_grid_is_refused_by_name():
    slow = SPIKY.replace({"horizon": 8784, "plant.ramp_limit": 1})
    with pytest.raises(InputError, match="over the work limit"):
        solve(slow, "fine")
