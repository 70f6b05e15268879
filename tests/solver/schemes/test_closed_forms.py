import numpy as np
import pytest

from solver import Scenario, solve
from solver.schemes.fast.resolution import LEVELS
from solver.schemes.settings import Settings
from solver.schemes.solve import solve_on
from tests.solver.truth import ALWAYS_RUNNING, STILL, always_running_value, dynamic_programme, spread_option_strip


def always_running(preset, **changes):
    plant = ALWAYS_RUNNING | {"variable_cost": 2}
    scenario = Scenario.load(preset).replace({"start.temperature": 599.0, "plant": plant, "interest_rate": 5})
    return scenario.replace({"horizon": 96} | changes)


def test_the_fixed_gas_plant_runs_flat_out():
    scenario = Scenario.load("paper-fixed-gas").replace({"start.temperature": 600})
    assert solve(scenario).value == pytest.approx(always_running_value(scenario), rel=5e-5)


@pytest.mark.parametrize(
    ("preset", "changes"),
    [
        ("paper-single-regime", {}),
        ("paper-single-regime", {"start.power_price": -40, "regimes.0.power.reversion": 3}),
        ("paper-single-regime", {"regimes.0.gas.reversion": 0, "plant.carbon_price": 30}),
        ("paper-two-regimes", {}),
        ("paper-two-regimes", {"regimes.0.switch_rates.1": 0.5, "regimes.1.switch_rates.0": 1}),
        ("spiky-market", {"start.regime": 1, "start.power_price": 150}),
    ],
)
def test_a_plant_that_always_runs_earns_the_expected_spread(preset, changes):
    scenario = always_running(preset, **changes)
    turnover = 400 * 27 * scenario.horizon
    assert solve(scenario).value == pytest.approx(always_running_value(scenario), abs=5e-4 * turnover)


def test_three_regimes_earn_the_expected_spread():
    regimes = [{"switch_rates": [0, 0.05, 0.02]}, {}, {"power": {"level": 60, "peak_hour": 3}}]
    scenario = always_running("paper-two-regimes", regimes=regimes)
    assert solve(scenario).value == pytest.approx(always_running_value(scenario), abs=5e-4 * 400 * 27 * 96)


def test_a_profile_adds_its_offsets_hour_by_hour():
    plain = always_running("paper-single-regime", interest_rate=0)
    shaped = plain.replace({"regimes.0.power.profile": [0, 10, -4, 7, 2]})
    added = 400 * np.resize([0, 10, -4, 7, 2], 96).sum()
    assert solve(shaped).value - solve(plain).value == pytest.approx(added, rel=1e-4)


@pytest.mark.parametrize(
    "plant",
    [
        {},
        {"start_cost": 3000},
        {"start_cost": 30_000, "variable_cost": 1, "carbon_price": 5},
        {"ramp_limit": 60, "response_rate": 0.3, "start_cost": 2000},
        {"ramp_limit": 3},
        {"response_rate": 0.02},
    ],
)
def test_with_no_randomness_it_matches_a_plain_dynamic_programme(plant):
    market = {"power": STILL | {"amplitude": 25, "level": 30}, "gas": STILL | {"level": 3.3}}
    scenario = Scenario.from_dict({"horizon": 48, "plant": plant, "regimes": [market]})
    values, nodes = dynamic_programme(scenario, cell=min(scenario.plant.ramp_limit / 96, 0.125))
    temperatures = np.array([150, 290, 300, 420, 590])
    got = solve(scenario, "fine").at(temperature=temperatures).value
    assert got == pytest.approx(np.interp(temperatures, nodes, values), abs=4e-3 * values.max())


@pytest.mark.parametrize("correlation", [-0.8, 0.7])
def test_a_very_quick_plant_is_a_strip_of_spread_options(correlation):
    quick = {"response_rate": 1e4, "ramp_limit": 1e8, "min_output": 400, "generation_temperature": 550}
    market = {
        "correlation": correlation,
        "power": {"volatility": 4, "jump_rate": 0, "level": 22},
        "gas": {"volatility": 0.25, "jump_rate": 0, "level": 3.5},
    }
    scenario = Scenario.from_dict({"horizon": 48, "plant": quick, "regimes": [market]})
    assert solve(scenario).value == pytest.approx(spread_option_strip(scenario), rel=4e-3)


def test_two_equal_regimes_are_one():
    one = Scenario.load("spiky-market").to_dict()["regimes"][1]
    single = Scenario.from_dict({"horizon": 72, "regimes": [one | {"switch_rates": [0]}]})
    double = single.replace({"regimes": [one | {"switch_rates": [0, 0.1]}, one | {"switch_rates": [0.03, 0]}]})
    state = {"power_price": np.array([[0], [27], [150]]), "temperature": np.array([20, 300, 600])}
    as_one, as_two = (solve_on(LEVELS["standard"], scenario, Settings()) for scenario in (single, double))
    for regime in (0, 1):
        assert as_two.at(regime=regime, **state).value == pytest.approx(as_one.at(**state).value, rel=1e-4)
