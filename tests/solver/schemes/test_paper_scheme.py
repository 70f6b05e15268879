import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from solver import InputError, Scenario, solve
from solver.model.jump_table import jump_table
from solver.plants.boiler import muscl
from solver.schemes.paper import kernels
from solver.schemes.paper.grid import PaperGrid
from solver.schemes.paper.operators import one_price_matrix
from solver.schemes.paper.scheme import PriceTerms

SINGLE = Scenario.load("paper-single-regime")


def moved(profile, courant):
    """With no output and no fuel to choose, so that every node moves by `courant` cells."""
    values = profile.reshape(1, 1, -1)
    zeros = np.zeros(values.size, "f4")
    free = np.zeros(1, "f4")
    tables = muscl.Tables(
        zeros, zeros, zeros, zeros, zeros + np.float32(courant), np.float32(1), np.float32(0), free, free
    )
    stepped = values.copy()
    muscl.add_terms(tables, values, stepped)
    return stepped.ravel()


@given(arrays("f4", 30, elements=st.floats(-8, 8, width=32)), st.floats(-1, 1))
def test_the_limited_step_does_not_increase_total_variation(profile, courant):
    values = np.pad(profile, 3, mode="edge")
    assert np.abs(np.diff(moved(values, courant))).sum() <= np.abs(np.diff(values)).sum() + 1e-4


@pytest.mark.parametrize("courant", [-0.4, 0.4])
def test_the_limited_step_moves_a_parabola_the_right_way_exactly(courant):
    cells = np.arange(20, dtype="f4")
    assert moved(cells**2, courant)[3:-3] == pytest.approx((cells[3:-3] + courant) ** 2, rel=1e-5)


def price_terms(regime):
    power, gas = np.linspace(0, 15, 101), np.linspace(0, 15, 121)
    return power, gas, PriceTerms(regime, PaperGrid(power, gas, np.zeros(1), 1), as_printed=False)


@pytest.mark.parametrize("copula", [{}, {"family": "clayton", "theta": 4}, {"family": "comonotone"}])
def test_the_joint_term_agrees_with_the_jump_table_on_a_smooth_function(copula):
    regime = SINGLE.replace({"regimes.0.copula": copula}).regimes[0]
    power, gas, terms = price_terms(regime)

    def smooth(x, y):
        return np.exp(-0.4 * x - 0.3 * y) * 100

    values = smooth(power[:, None, None], gas[:, None]).astype("f4")
    got = np.zeros_like(values)
    kernels.add_joint_jumps(values, got, terms.joint, np.zeros((101, 122, 1), "f4"))
    table, x, y = jump_table(regime), power[5], gas[5]
    up, along = table.power_sizes[:, None], table.gas_sizes
    mixed = smooth(x + up, y + along) - smooth(x + up, y) - smooth(x, y + along) + smooth(x, y)
    assert got[5, 5, 0] == pytest.approx((table.rates * mixed).sum(), rel=0.01)


@pytest.mark.parametrize("correlation", [-0.6, 0.6])
def test_the_cross_stencil_is_exact_for_a_product(correlation):
    regime = SINGLE.replace({"regimes.0.correlation": correlation}).regimes[0]
    power, gas, terms = price_terms(regime)
    values = (power[:, None, None] * gas[:, None]).astype("f4")
    got = np.zeros_like(values)
    kernels.add_cross_diffusion(values, got, terms.cross_weight)
    assert got[1:-1, 1:-1] == pytest.approx(correlation * 0.11 * 0.09, rel=3e-3)


def test_spikes_lift_a_linear_value_by_their_mean_unless_the_term_is_as_printed():
    price, nodes = SINGLE.regimes[0].power, np.linspace(0, 150, 16)
    assert one_price_matrix(price, nodes, as_printed=False) @ nodes == pytest.approx(0.1 * 0.6)
    # As printed the integral is λ, which the −λ in the drift then cancels.
    assert (one_price_matrix(price, nodes, as_printed=True) @ nodes)[1:-1] == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("changes", "cells", "reason"),
    [
        ({}, (600, 400, 1160), "MB, over the limit"),
        ({"horizon": 20, "regimes.0.gas.volatility": 30}, (20, 900, 30), "over the work limit"),
        ({"plant.response_rate": 1e3, "plant.ramp_limit": 1e6}, None, "over the work limit"),
        ({"plant.start_cost": 1}, None, "cannot represent a start cost"),
        ({"regimes.0.gas.profile": [1, 2]}, None, "cannot represent an hourly profile"),
        ({"plant": {"kind": "unit"}}, None, "cannot value a unit"),
        ({"pass_through": 7}, None, "Set pass_through to 0"),
        ({"risk_profile": [1, 2]}, None, "Remove risk_profile"),
    ],
)
def test_it_refuses_what_it_cannot_do(changes, cells, reason):
    with pytest.raises(InputError, match=reason):
        solve(SINGLE.replace(changes), method="paper", cells=cells)


@pytest.mark.parametrize(
    "changes",
    [
        {"regimes.0.power.volatility": 25, "regimes.0.correlation": -1, "regimes.0.gas.volatility": 2},
        {"regimes.0.power.reversion": 3, "regimes.0.power.level": -20},
        {"regimes.0.power.jump_rate": 2, "regimes.0.power.jump_size.mean": 20, "regimes.0.gas.jump_rate": 2},
        {"plant.ramp_limit": 300, "plant.response_rate": 2},
        {"regimes.0.switch_rates.1": 30, "regimes.1.switch_rates.0": 30},
    ],
)
def test_its_own_time_step_is_stable(changes):
    scenario = Scenario.load("paper-two-regimes").replace({"horizon": 48} | changes)
    assert solve(scenario, "draft", "paper").value == pytest.approx(solve(scenario).value, rel=0.25, abs=40_000)
