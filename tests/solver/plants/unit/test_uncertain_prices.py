"""A unit under random prices, against closed forms and orderings that must hold."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import norm

from benchmarks.random_scenarios import random_scenario
from solver import Scenario, solve
from tests.solver.analysis.scenarios import COMBINED_CYCLE, LINK, SPIKY

CONSTRAINED = SPIKY.replace({"plant": COMBINED_CYCLE, "start.status": -3})


def hourly_spread_options(scenario):
    """Bachelier's formula for each hour's spark spread, which is normal when there are no spikes."""
    unit = scenario.plant
    regime = scenario.regimes[0]
    power, gas = regime.power, regime.gas
    hours = np.arange(1, scenario.horizon)
    risk = np.resize(scenario.risk_profile, scenario.horizon)
    gas_now = scenario.start.gas_price - gas.seasonal(0)
    power_now = (scenario.start.power_price - power.seasonal(0) - scenario.pass_through * gas_now) / risk[0]
    exposure = scenario.pass_through - unit.heat_rate

    def covariance(a, b):
        speed = a.reversion + b.reversion
        return a.volatility * b.volatility * -np.expm1(-speed * hours) / speed

    mean = power.seasonal(hours) - unit.heat_rate * gas.seasonal(hours)
    mean += risk[1:] * power_now * np.exp(-power.reversion * hours) + exposure * gas_now * np.exp(
        -gas.reversion * hours
    )
    variance = risk[1:] ** 2 * covariance(power, power) + exposure**2 * covariance(gas, gas)
    spread = np.sqrt(variance + 2 * regime.correlation * risk[1:] * exposure * covariance(power, gas))
    options = mean * norm.cdf(mean / spread) + spread * norm.pdf(mean / spread)
    now = max(scenario.start.power_price - unit.heat_rate * scenario.start.gas_price, 0)
    return unit.max_output * (now + options @ np.exp(-scenario.hourly_rate * hours))


@pytest.mark.parametrize(
    ("accuracy", "tolerance"), [("standard", 3e-3), pytest.param("fine", 1e-3, marks=pytest.mark.slow)]
)
@pytest.mark.parametrize("link", [{}, LINK | {"pass_through": 5}], ids=["apart", "linked"])
@pytest.mark.parametrize(("power_noise", "gas_noise", "correlation"), [(4, 0.1, 0.5), (3, 0.2, -0.6), (0.5, 0.4, 0)])
def test_a_free_unit_is_a_strip_of_spread_options(accuracy, tolerance, link, power_noise, gas_noise, correlation):
    regime = {
        "correlation": correlation,
        "power": {"volatility": power_noise, "jump_rate": 0, "level": 22, "amplitude": 8},
        "gas": {"volatility": gas_noise, "jump_rate": 0, "level": 3, "reversion": 0.05},
    }
    free = {"horizon": 48, "interest_rate": 5, "plant": {"kind": "unit"}, "regimes": [regime]}
    scenario = Scenario.from_dict(free | link)
    assert solve(scenario, accuracy).value == pytest.approx(hourly_spread_options(scenario), rel=tolerance)


@settings(max_examples=25)
@given(
    st.sampled_from(["min_up", "min_down", "starts.0.hours", "starts.1.hours", "starts.1.cost", "running_cost"]),
    st.integers(2, 5),
)
def test_a_tighter_constraint_never_adds_value(key, factor):
    path = f"plant.{key}"
    states = {"power_price": np.array([[0], [27], [80]]), "status": np.array([-9, -3, 1, 5])}
    loose = solve(CONSTRAINED, "draft").at(**states).value
    tight = solve(CONSTRAINED.replace({path: factor * CONSTRAINED.get(path)}), "draft").at(**states).value
    # Splines and the kink correction are not monotone, so the order holds to the grid's accuracy.
    assert (tight <= loose + 5e-4 * loose.max()).all()
    assert tight.sum() < loose.sum()


@pytest.mark.parametrize("seed", [1, 3, 5])
def test_each_relaxation_is_worth_at_least_the_next(seed):
    scenario = random_scenario(seed).replace({"horizon": 36, "start.status": -400})
    values = [solve(scenario.with_plant(plant)).value for plant in scenario.plant.relaxations().values()]
    assert all(later <= earlier + 1e-3 * values[0] for earlier, later in pairwise(values))
    assert values[-1] < values[0]


def test_a_start_cost_opens_a_gap_between_the_start_and_stop_prices():
    def gap(cost):
        scenario = SPIKY.replace({"plant": {"kind": "unit", "starts": [{"cost": cost}]}})
        prices = np.linspace(0, 80, 801)
        off, on = solve(scenario).at(power_price=prices, status=np.array([[-1], [1]])).output > 0
        return prices[off.argmax()] - prices[on.argmax()]

    assert gap(0) == 0
    assert 1 < gap(2000) < gap(10_000)
