"""The fitted scenario, how far a fit says to trust it, and what it does with awkward windows."""

import json
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import InputError, Scenario, solve
from solver.history.backtest import backtest
from solver.history.fitting import calibrate, judge
from solver.history.fitting.comparison import HEAT_RATES, LEFT_OUT
from solver.history.market import in_currency
from solver.model.calendar import Calendar
from solver.model.catalogue import catalogue
from solver.model.scenario import NO_CARBON_PRICE
from solver.plants.forward import KnownPrices
from tests.solver.history.simulated import UNIT, draw_prices, history_of, market, regime, simulate

slow = pytest.mark.slow
OWNER = Scenario().replace({"plant.start_cost": 900, "start.temperature": 100, "horizon": 48})


def said(notes, words):
    return any(words in note for note in notes)


@pytest.fixture(scope="module")
def history():
    return simulate(market(pass_through=7), 120)


@pytest.fixture(scope="module")
def shares():
    return []


@pytest.fixture(scope="module")
def fit(history, shares):
    return calibrate(history, OWNER, "2023-01-10", "2023-04-09", progress=shares.append)


def test_the_scenario_starts_at_the_last_hour_with_the_owners_plant(history, fit, shares):
    scenario = fit.scenario
    last = history.prices.loc["2023-04-09 23:00"]
    assert (scenario.start.power_price, scenario.start.gas_price) == pytest.approx(tuple(last))
    assert (scenario.plant, scenario.state, scenario.horizon) == (OWNER.plant, 100, 48)
    assert (scenario.currency, scenario.start.time, scenario.timezone) == ("EUR", "2023-04-09T23:00", "UTC")
    assert shares == sorted(shares)
    assert shares[-1] == 1
    summary = json.loads(json.dumps(fit.summary(), allow_nan=False))
    assert (summary["regimes"], summary["hours"]) == (1, 90 * 24)


def test_option_values_are_the_real_windows_and_the_model_meets_them(history, fit):
    power, gas = history.prices.loc["2023-01-10":"2023-04-09"].to_numpy().T
    real = np.maximum(power - HEAT_RATES[:, None] * gas, 0).mean(axis=1)
    comparison = fit.window.comparison
    assert comparison.real.option_values == pytest.approx(real, rel=1e-4)
    assert comparison.simulated.option_values == pytest.approx(real, rel=0.12)
    low, high = comparison.option_range
    assert (low < real).all()
    assert (real < high).all()


@pytest.mark.parametrize("owner", [OWNER, UNIT])
def test_the_plant_earns_on_fitted_paths_what_it_earned_on_the_real_prices(history, fit, owner):
    judged = judge(fit.window, in_currency(owner, "EUR", None))
    days = [(earned.first_day, earned.last_day) for earned in judged.checks.values()]
    assert days == [("2023-01-10", "2023-04-09"), ("2023-03-11", "2023-04-09")]
    for earned in judged.checks.values():
        power, gas = history.prices.loc[earned.first_day : earned.last_day].to_numpy().T
        assert earned.real == pytest.approx(
            owner.plant.best_plan(owner.state, KnownPrices(power, gas)).value, rel=0.005
        )
        assert earned.low < earned.fitted < earned.high
        assert said(judged.scenario.notes, f"{earned.ratio:.2f} times")
    assert judged.in_sample.ratio == pytest.approx(1, abs=0.05)


def test_the_out_of_sample_fit_never_sees_the_rest_and_its_miss_is_reported(history, fit):
    power, gas = history.prices.to_numpy(copy=True).T
    power[68 * 24 :] *= 2
    dearer = calibrate(history_of(power, gas), OWNER, "2023-01-10", "2023-04-09")
    assert dearer.window.earlier_market == fit.window.earlier_market
    assert dearer.out_of_sample.fitted == fit.out_of_sample.fitted
    assert dearer.out_of_sample.ratio < 0.5
    assert said(dearer.scenario.notes, f"{dearer.out_of_sample.ratio:.2f} times")
    assert said(dearer.scenario.notes, "in the last two weeks")


def test_caveats_and_the_carbon_warning_are_in_the_saved_scenario(fit):
    saved = Scenario.from_json(fit.scenario.to_json())
    assert said(saved.notes, "Out of sample")
    assert said(saved.notes, "given in USD, and are taken as EUR")
    assert NO_CARBON_PRICE in saved.warnings.values()
    with_carbon = judge(fit.window, in_currency(Scenario(), "EUR", 70))
    assert (with_carbon.scenario.plant.carbon_price, with_carbon.scenario.warnings) == (70, {})
    assert not said(with_carbon.notes, "unconverted")
    assert with_carbon.in_sample.real < 0.7 * fit.in_sample.real


def test_the_profile_and_the_risk_follow_the_local_clock_across_its_changes():
    hours = history_of(np.zeros(24 * 120 + 5), 5, "Europe/Berlin").prices.index

    def shape(week_hours):
        return 40 + 25 * (week_hours % 24 == 18) - 10 * (week_hours >= 120)

    def risk(week_hours):
        return np.where((week_hours % 24 >= 8) & (week_hours % 24 < 20), 1.5, 0.5)

    past = np.array(24 * hours.day_of_week + hours.hour)
    power = shape(past) + risk(past) * np.random.default_rng(0).normal(0, 0.5, len(past))
    fit = calibrate(history_of(power, 5, "Europe/Berlin"), Scenario(horizon=6000))
    ahead = Calendar.of(fit.scenario).hour_of_week
    assert fit.scenario.regimes[0].power.seasonal(np.arange(6000)) == pytest.approx(shape(ahead), abs=0.5)
    assert fit.scenario.risk(np.arange(6000)) == pytest.approx(risk(ahead), abs=0.3)
    comparison = fit.window.comparison
    assert comparison.simulated.daily_shape == pytest.approx(comparison.real.daily_shape, abs=0.2)


def test_one_hour_at_3000_is_a_named_spike_and_not_noise():
    power, gas, _ = draw_prices(market(regime({"jump_rate": 0})), 21)
    power[210] = 3000
    scenario = calibrate(history_of(power, gas)).scenario
    fitted = scenario.regimes[0].power
    assert fitted.volatility < 2 * 3
    assert fitted.jump_rate < 0.01
    assert max(scenario.risk_profile) < 1.5
    assert np.ptp(fitted.seasonal(range(24))) < 2 * 24
    assert said(scenario.notes, "reached 3,000 at 2023-01-10 18:00")


@slow
def test_the_same_prices_give_the_same_scenario(history, fit):
    assert calibrate(history, OWNER, "2023-01-10", "2023-04-09").scenario.to_json() == fit.scenario.to_json()


@slow
def test_an_extreme_episode_is_named_and_leaves_the_fit_alone(history):
    power, gas = history.prices.to_numpy(copy=True).T
    power[24 * 40 : 24 * 45] = 9000
    gas[24 * 41 : 24 * 44] = 24
    fit = calibrate(history_of(power, gas))
    assert said(fit.scenario.notes, "2023-02-11 to 2023-02-15, is left out")
    assert said(fit.scenario.notes, f"averaged {power.mean():.0f} with")
    comparison = fit.window.comparison
    assert (comparison.regimes == LEFT_OUT).sum() == 120
    assert comparison.power.max() == 9000
    assert comparison.simulated.power_mean == pytest.approx(history.prices["power"].mean(), rel=0.03)


@slow
def test_an_episode_that_hardly_moves_the_mean_is_named_and_kept():
    power, gas, _ = draw_prices(market(), 365)
    power[2400:2424] = 900
    fit = calibrate(history_of(power, gas), regimes=1)
    assert said(fit.scenario.notes, "kept in the fit")
    assert fit.window.comparison.simulated.power_mean == pytest.approx(power.mean(), rel=0.02)


@slow
def test_a_window_that_ends_in_an_extreme_starts_from_its_price_and_is_judged_on_it(history):
    power, gas = history.prices.to_numpy(copy=True).T
    power[-48:] = 9000
    fit = calibrate(history_of(power, gas))
    assert fit.scenario.start.power_price == 9000
    assert fit.scenario.regimes[0].power.level < 60
    assert fit.out_of_sample.ratio < 0.2


def test_noise_alone_gets_no_spikes_copula_or_second_regime():
    fit = calibrate(simulate(market(regime({"jump_rate": 0}), pass_through=7), 60))
    (fitted,) = fit.scenario.regimes
    assert (fitted.power.jump_rate, fitted.gas.jump_rate, fitted.correlation) == (0, 0, 0)
    unidentified = {one.path.removeprefix("regimes.0.") for one in fit.window.estimates if not one.identified}
    assert unidentified >= {"power.jump_rate", "gas.jump_rate", "correlation", "copula"}
    for words in ("One regime is fitted", "Power shows", "Gas shows", "cannot be told from 0", "No copula"):
        assert said(fit.notes, words)


def test_a_short_window_has_one_regime_and_no_check_out_of_sample(history):
    fit = calibrate(history, None, "2023-02-01", "2023-02-08", regimes=2)
    assert (len(fit.scenario.regimes), fit.out_of_sample) == (1, None)
    assert said(fit.notes, "three weeks")
    assert said(fit.scenario.notes, "too short to check")


def test_constant_prices_give_a_constant_market():
    fit = calibrate(history_of(np.full(24 * 14, 45.0), 4))
    (fitted,) = fit.scenario.regimes
    assert (fitted.power.level, fitted.power.volatility, fitted.gas.level, fitted.gas.volatility) == (45, 0, 4, 0)
    assert said(fit.notes, "hardly moves")


@slow
def test_gaps_and_negative_prices():
    power, gas, _ = draw_prices(market(regime({"level": -5})), 200)
    power[500:900] = np.nan
    fit = calibrate(history_of(power, gas), regimes=1)
    assert fit.scenario.regimes[0].power.level == pytest.approx(-5, abs=3)
    assert fit.window.hours == 4400
    assert said(fit.notes, "400 hours without prices")


@slow
def test_regimes_that_begin_with_a_leap_keep_the_mean_price_and_nothing_fitted_is_assumed():
    power, gas, _ = draw_prices(market(regime({"jump_rate": 0})), 364)
    random = np.random.default_rng(1)
    dear = np.repeat(random.random(182) < 0.15, 48)
    fit = calibrate(history_of(power + dear * random.exponential(60, len(power)), gas), regimes=2)
    assert len(fit.scenario.regimes) == 2
    comparison = fit.window.comparison
    assert comparison.simulated.power_mean == pytest.approx(comparison.real.power_mean, rel=0.015)
    assumed = [path for path, entry in catalogue(fit.scenario).items() if entry.parameter.assumed]
    assert [path for path in assumed if path.startswith("regimes")] == []


@slow
def test_a_market_with_windy_spells_far_below_its_usual_price_pays_a_plant_near_the_money():
    steady = regime({"level": 70, "amplitude": 8, "volatility": 2, "jump_rate": 0})
    power, gas, _ = draw_prices(market(steady), 252)
    random = np.random.default_rng(1)
    windy = np.repeat(random.random(126) < 0.25, 48)
    fit = calibrate(history_of(power - windy * random.normal(50, 10, len(power)), gas + 2), UNIT, regimes=2)
    assert fit.in_sample.ratio == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize("function", [calibrate, backtest])
def test_arguments_in_the_wrong_place_are_explained(history, function):
    with pytest.raises(InputError, match="read_history"):
        function(history.prices["power"], history.prices["gas"])
    with pytest.raises(InputError, match="comes a Scenario"):
        function(history, "2023-01-10", "2023-04-09")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"first_day": "2023-03-01", "last_day": "2023-03-03"}, "needs a week"),
        ({"first_day": "2023-03-01", "last_day": "2023-02-01"}, "Swap them"),
        ({"first_day": "2024-03-01"}, "from 2023-01-02 to 2023-05-01"),
        ({"last_day": "03/01/2023"}, "year-month-day"),
        ({"regimes": 3}, "1 or 2 regimes"),
        ({"carbon_price": -1}, "carbon_price"),
    ],
)
def test_bad_requests(history, keys, message):
    with pytest.raises(InputError, match=message):
        calibrate(history, **keys)


@slow
@settings(max_examples=12, derandomize=True, deadline=None, database=None)
@given(
    days=st.integers(7, 40),
    scale=st.sampled_from([0, 1e-3, 1, 100]),
    kind=st.sampled_from(["noise", "wild", "repeating", "daily", "mostly zero", "trend"]),
    missing=st.sampled_from([0, 0.02, 0.4]),
    regimes=st.sampled_from([None, 2]),
)
def test_any_prices_give_a_scenario_that_solves_or_a_clear_refusal(days, scale, kind, missing, regimes):
    random = np.random.default_rng(days)
    hours = 24 * days
    power = scale * {
        "noise": random.normal(0, 20, hours),
        "wild": 30 + random.standard_cauchy(hours),
        "repeating": np.resize(random.uniform(20, 60, 24), hours),
        "daily": np.repeat(random.uniform(20, 60, days), 24),
        "mostly zero": 50.0 * (random.random(hours) < 0.02),
        "trend": np.arange(hours) / 10,
    }[kind]  # fmt: skip
    power[random.random(hours) < missing] = np.nan
    history = history_of(power, np.repeat(random.uniform(3, 5, days), 24))
    if np.isfinite(power).sum() < 167:
        with pytest.raises(InputError, match="needs a week"):
            calibrate(history, regimes=regimes)
        return
    fit = calibrate(history, regimes=regimes)
    assert np.isfinite(solve(fit.scenario.replace({"horizon": 24}), "draft").value)
    assert not re.search(r"\b(nan|inf)\b", json.dumps(fit.summary(), allow_nan=False))
