"""Each part of the fast scheme against a plain twin."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from scipy.linalg import expm

from benchmarks.plain import solve_plainly
from solver import InputError, Scenario, solve
from solver.schemes.control import best_fuel
from solver.schemes.fast.exponential import exp_minus_identity
from solver.schemes.fast.price_grid import price_splines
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
    powers, gases = price_splines(SPIKY, 12, 9)
    matrix = generator(SPIKY.regimes[1], powers[1], gases[1])
    assert exp_minus_identity(matrix) + np.eye(108) == pytest.approx(expm(matrix), abs=1e-5)


@pytest.mark.parametrize("changes", [{}, {"plant.start_cost": 4000, "plant.ramp_limit": 40, "start.gas_price": -3}])
def test_the_kernels_match_plain_float64_numpy(changes):
    scenario = SPIKY.replace(changes)
    tuned, plain = (one(scenario, LEVELS["draft"]).layer(0, 1) for one in (solve_fast, solve_plainly))
    assert np.abs(tuned - plain).max() < 2e-5 * np.abs(plain).max()


def test_the_best_fuel_rate_beats_every_other():
    generator, rates = np.random.default_rng(2), np.linspace(500, 2800, 2301)
    for worth, cost in generator.normal(0, [30, 5], (200, 2)):
        gains = -worth * 3.571e-5 * (rates - 4200) ** 2 - cost * rates
        assert best_fuel(500.0, 2800.0, worth, cost, 3.571e-5, 4200.0) == pytest.approx(rates[gains.argmax()], abs=1)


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
    slow = SPIKY.replace({"horizon": 744, "plant.ramp_limit": 1})
    with pytest.raises(InputError, match="over the limit of 800 MB"):
        solve(slow, "fine")
