"""Known parameters come back from simulated histories."""

import numpy as np
import pytest

from solver import estimate_error, solve
from solver.history.fitting import calibrate
from tests.solver.history.simulated import draw_prices, history_of, market, regime, simulate

SPIKY_GAS = {"reversion": 0.05, "jump_rate": 0.02, "jump_size": {"law": "exponential", "mean": 2}}
DAILY_SPIKY_GAS = {"reversion": 0.02, "jump_rate": 0.004, "jump_size": {"law": "exponential", "mean": 4}}
TOGETHER = {"family": "clayton", "theta": 2}
TIGHT = {"level": 90, "amplitude": 25, "reversion": 0.3, "volatility": 8, "jump_rate": 0.06}
TWO_REGIMES = market(regime(switch_rates=[0, 1 / 300]), regime(TIGHT, switch_rates=[1 / 120, 0]))


def assert_recovered(fit, truth, least):
    """Every identified estimate is near the truth by its own error, and that error is not vacuous."""
    identified = [estimate for estimate in fit.estimates if estimate.identified]
    assert len(identified) >= least
    for estimate in identified:
        true = truth.get(estimate.path)
        assert estimate.value == fit.scenario.get(estimate.path)
        assert abs(estimate.value - true) <= 3.5 * estimate.error + 0.03 * true, estimate
        assert not true or estimate.error < 0.4 * true, estimate


@pytest.fixture(scope="module")
def two_regimes():
    power, gas, regimes = draw_prices(TWO_REGIMES, 730)
    return calibrate(history_of(power, gas)), regimes


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_one_regime_with_daily_gas(seed):
    truth = market(regime(correlation=0.5))
    fit = calibrate(simulate(truth, 730, seed))
    assert len(fit.scenario.regimes) == 1
    assert_recovered(fit, truth, least=10)
    assert {e.count for e in fit.estimates if e.path.endswith("gas.volatility")} == {729}


def test_two_regimes(two_regimes):
    fit, regimes = two_regimes
    assert len(fit.scenario.regimes) == 2
    assert_recovered(fit, TWO_REGIMES, least=20)
    assert np.mean(fit.comparison.regimes == regimes) > 0.97
    assert fit.scenario.start.regime == regimes[-1]


def test_the_model_reproduces_the_window(two_regimes):
    real, model = two_regimes[0].comparison.real, two_regimes[0].comparison.simulated
    for figure in ("power_mean", "power_std", "gas_mean", "gas_std", "positive_spark_spread"):
        assert getattr(model, figure) == pytest.approx(getattr(real, figure), rel=0.05)
    assert model.daily_shape == pytest.approx(real.daily_shape, rel=0.05)
    assert model.duration_curve[8:-8] == pytest.approx(real.duration_curve[8:-8], rel=0.08)


def test_the_fit_solves_well_and_values_the_plant_as_the_truth_does(two_regimes):
    fitted = two_regimes[0].scenario
    solution = solve(fitted)
    assert estimate_error(solution) < 0.005 * solution.value
    # Hour 0 of the fit is the last hour of a day.
    shifted = {f"regimes.{index}.power.peak_hour": 18 for index in (0, 1)}
    truth = TWO_REGIMES.replace(shifted | {"start": fitted.start.model_dump()})
    assert solution.value == pytest.approx(solve(truth).value, rel=0.08)


def test_common_spikes_in_hourly_gas():
    truth = market(regime(gas=SPIKY_GAS, copula=TOGETHER, correlation=0.4))
    fitted = calibrate(simulate(truth, 730, daily_gas=False), regimes=1).scenario.regimes[0]
    assert fitted.copula.theta == pytest.approx(2, rel=0.3)
    assert fitted.common_jump_rate == pytest.approx(truth.regimes[0].common_jump_rate, rel=0.2)
    assert fitted.correlation == pytest.approx(0.4, abs=0.05)


def test_common_spikes_in_daily_gas():
    truth = market(regime(gas=DAILY_SPIKY_GAS, copula=TOGETHER))
    fit = calibrate(simulate(truth, 730), regimes=1)
    assert fit.scenario.regimes[0].common_jump_rate == pytest.approx(truth.regimes[0].common_jump_rate, rel=0.3)
    assert any("a skew is not identified" in note for note in fit.notes)


@pytest.mark.parametrize(("gas", "daily"), [(SPIKY_GAS, False), (DAILY_SPIKY_GAS, True)])
def test_spikes_that_meet_by_chance_are_independent(gas, daily):
    fit = calibrate(simulate(market(regime(gas=gas)), 730, daily_gas=daily), regimes=1)
    fitted = fit.scenario.regimes[0]
    assert fitted.gas.jump_rate == pytest.approx(gas["jump_rate"], rel=0.3)
    assert fitted.copula.family == "independent"
    assert any("identifies no copula" in note for note in fit.notes)


@pytest.mark.parametrize(
    "law", [{"law": "normal", "mean": 80, "std": 15}, {"law": "inverse_gaussian", "mean": 60, "shape": 25}]
)
def test_the_law_of_spike_sizes(law):
    truth = market(regime({"jump_size": law}))
    fitted = calibrate(simulate(truth, 730), regimes=1).scenario.regimes[0].power.jump_size
    assert fitted.law == law["law"]
    assert fitted.moments() == pytest.approx(truth.regimes[0].power.jump_size.moments(), rel=0.25)


def test_gas_that_skips_weekends_keeps_its_volatility():
    power, gas, _ = draw_prices(market(), 728)
    weeks = gas.reshape(-1, 7, 24)
    weeks[:, 5:] = weeks[:, 4:5]
    fitted = calibrate(history_of(power, weeks.ravel()), regimes=1).scenario.regimes[0].gas
    assert fitted.volatility == pytest.approx(0.05, rel=0.08)
    assert fitted.reversion == pytest.approx(0.01, rel=0.3)


def test_regimes_that_begin_with_a_leap_keep_the_mean_price():
    power, gas, _ = draw_prices(market(regime({"jump_rate": 0})), 365)
    random = np.random.default_rng(1)
    dear = np.repeat(random.random(365) < 0.15, 24)
    fit = calibrate(history_of(power + dear * random.exponential(60, len(power)), gas), regimes=2)
    assert len(fit.scenario.regimes) == 2
    assert fit.comparison.simulated.power_mean == pytest.approx(fit.comparison.real.power_mean, rel=0.01)
