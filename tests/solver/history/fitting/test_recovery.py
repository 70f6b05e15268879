"""Known parameters come back from simulated histories."""

from dataclasses import replace

import numpy as np
import pytest

from solver import estimate_error, solve
from solver.history.fitting.estimates import list_estimates
from solver.history.fitting.market_fit import fit_market
from solver.history.fitting.observed import Observed
from solver.history.fitting.pass_through import USUAL, fit_pass_through
from solver.history.fitting.regimes import find_regimes
from solver.schemes.settings import silent
from tests.solver.history.simulated import draw_prices, history_of, market, regime, simulate

slow = pytest.mark.slow
RISK = 1 + 0.6 * np.cos(2 * np.pi * (np.arange(24) - 17) / 24)
WANDERING_GAS = {"reversion": 0.002, "volatility": 0.06}
LINKED = market(regime(gas=WANDERING_GAS), pass_through=9.5, risk_profile=RISK.tolist())
SPIKY_GAS = {"reversion": 0.05, "jump_rate": 0.02, "jump_size": {"law": "exponential", "mean": 2}}
DAILY_SPIKY_GAS = {"reversion": 0.02, "jump_rate": 0.004, "jump_size": {"law": "exponential", "mean": 4}}
TOGETHER = {"family": "clayton", "theta": 2}
TIGHT = {"level": 90, "amplitude": 25, "reversion": 0.3, "volatility": 8, "jump_rate": 0.06}
TWO_REGIMES = market(regime(switch_rates=[0, 1 / 400]), regime(TIGHT, switch_rates=[1 / 200, 0]), pass_through=7)


def fitted(history, regimes=None):
    fit = fit_market(history.prices, regimes, silent)
    return fit, fit.scenario(history.prices)


def assert_recovered(fit, scenario, truth, among):
    """Every identified estimate is near the truth by its own error, and that error is not vacuous."""
    identified = [estimate for estimate in list_estimates(fit, scenario) if estimate.identified]
    assert {estimate.path.removeprefix("regimes.0.") for estimate in identified} >= among
    for estimate in identified:
        true = truth.get(estimate.path)
        assert estimate.value == scenario.get(estimate.path)
        assert abs(estimate.value - true) <= 3.5 * estimate.error + 0.03 * true, estimate
        assert not true or estimate.error < 0.6 * true, estimate


@pytest.mark.parametrize("seed", [1, pytest.param(2, marks=slow), pytest.param(3, marks=slow)])
def test_the_link_the_risk_profile_and_the_spikes(seed):
    fit, scenario = fitted(simulate(LINKED, 730, seed, daily_gas=False))
    (found,) = scenario.regimes
    assert scenario.pass_through == pytest.approx(9.5, abs=1)
    # Hour 0 of the fit is the last hour of a day.
    assert np.abs(np.roll(scenario.risk_profile, -1) / RISK - 1).mean() < 0.1
    assert (found.power.reversion, found.power.volatility) == pytest.approx((0.15, 3), rel=0.12)
    assert (found.power.jump_rate, found.power.jump_size.mean) == pytest.approx((0.03, 60), rel=0.3)
    assert found.power.jump_drift == pytest.approx(0.03 * 60, rel=0.15)
    among = {"pass_through", "power.reversion", "power.volatility", "power.jump_rate", "power.jump_size.mean"}
    assert_recovered(fit, scenario, LINKED, among | {"gas.volatility"})


@pytest.mark.parametrize("truth", [0, 3, 11])
def test_the_pass_through_is_found_through_a_storm(truth):
    power, gas, _ = draw_prices(market(regime(gas=WANDERING_GAS), pass_through=truth), 730)
    power[1000:1400] = 5000
    found = fit_pass_through(history_of(power, gas).prices)
    assert found.identified
    assert abs(found.value - truth) < 3 * found.error
    assert found.value == pytest.approx(truth, abs=1.5)


def test_gas_that_hardly_moves_leaves_the_usual_pass_through():
    found = fit_pass_through(simulate(market(regime(gas={"volatility": 0.001})), 100).prices)
    assert not found.identified
    assert found.value == pytest.approx(USUAL, abs=0.3)


@pytest.mark.parametrize("power", [{}, {"jump_rate": 0}, {"reversion": 0.02}])
@pytest.mark.parametrize("seed", [1, 2])
def test_one_regime_is_not_taken_for_two(power, seed):
    prices = simulate(market(regime(power)), 365, seed).prices
    assert find_regimes(Observed.power(prices, 0.0), None).why_one


def test_two_regimes_give_the_plant_its_true_value():
    power, gas, regimes = draw_prices(TWO_REGIMES, 730)
    fit, scenario = fitted(history_of(power, gas))
    assert np.mean(fit.regimes.labels == regimes) > 0.93
    assert scenario.start.regime == regimes[-1]
    calm, tight = (regime.power for regime in scenario.regimes)
    assert (calm.level, tight.level, calm.volatility, tight.volatility) == pytest.approx((50, 90, 3, 8), rel=0.2)
    assert fit.switch_rates == pytest.approx([1 / 400, 1 / 200], rel=0.35)
    solution = solve(scenario)
    assert estimate_error(solution) < 0.005 * solution.value
    shifted = {f"regimes.{index}.power.peak_hour": 18 for index in (0, 1)}
    truth = TWO_REGIMES.replace(shifted | {"timezone": "UTC", "start": scenario.start.model_dump()})
    assert solution.value == pytest.approx(solve(truth).value, rel=0.1)


@slow
def test_common_spikes_in_hourly_gas():
    truth = market(regime(gas=SPIKY_GAS, copula=TOGETHER, correlation=0.4))
    (found,) = fitted(simulate(truth, 730, daily_gas=False), regimes=1)[1].regimes
    assert found.copula.theta == pytest.approx(2, rel=0.4)
    assert found.common_jump_rate == pytest.approx(truth.regimes[0].common_jump_rate, rel=0.35)


def test_common_spikes_in_daily_gas_and_correlated_noise():
    truth = market(regime(gas=DAILY_SPIKY_GAS, copula=TOGETHER, correlation=0.5), pass_through=7)
    (found,) = fitted(simulate(truth, 730), regimes=1)[1].regimes
    assert found.common_jump_rate == pytest.approx(truth.regimes[0].common_jump_rate, rel=0.4)
    assert found.correlation == pytest.approx(0.5, abs=0.2)


@slow
@pytest.mark.parametrize(("gas", "daily"), [(SPIKY_GAS, False), (DAILY_SPIKY_GAS, True)])
def test_spikes_that_meet_by_chance_are_independent(gas, daily):
    (found,) = fitted(simulate(market(regime(gas=gas), pass_through=7), 730, daily_gas=daily), regimes=1)[1].regimes
    assert found.gas.jump_drift == pytest.approx(gas["jump_rate"] * gas["jump_size"]["mean"], rel=0.3)
    assert found.copula.family == "independent"


@slow
@pytest.mark.parametrize("law", [{"law": "normal", "mean": 80, "std": 15}, {"law": "exponential", "mean": 60}])
def test_other_laws_of_spike_sizes_keep_what_they_add_to_mean_and_variance(law):
    truth = market(regime({"jump_size": law}))
    found = fitted(simulate(truth, 730), regimes=1)[1].regimes[0].power
    assert found.deviation_moments(100) == pytest.approx(truth.regimes[0].power.deviation_moments(100), rel=0.15)


@slow
def test_gas_that_skips_weekends_keeps_its_volatility():
    power, gas, _ = draw_prices(market(), 728)
    weeks = gas.reshape(-1, 7, 24)
    weeks[:, 5:] = weeks[:, 4:5]
    found = fitted(history_of(power, weeks.ravel()), regimes=1)[1].regimes[0].gas
    assert found.volatility == pytest.approx(0.05, rel=0.1)
    assert found.reversion == pytest.approx(0.01, rel=0.3)


def test_a_change_of_currency_changes_only_the_scale():
    history = simulate(LINKED, 60)
    usual = fitted(history)[1]
    in_yen = fitted(replace(history, prices=128 * history.prices))[1]
    assert in_yen.pass_through == usual.pass_through
    moments = (scenario.regimes[0].power.deviation_moments(10) for scenario in (in_yen, usual))
    assert np.divide(*moments) == pytest.approx(128, rel=0.02)
