"""The fitted scenario's start, and what a fit does with awkward windows."""

import json
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import InputError, Scenario, solve
from solver.history.fitting import calibrate
from tests.solver.history.simulated import draw_prices, history_of, market, regime, simulate


def said(fit, words):
    return any(words in note for note in fit.notes)


@pytest.fixture(scope="module")
def history():
    return simulate(market(), 120)


def test_the_scenario_starts_at_the_last_hour_with_the_base_plant(history):
    base = Scenario().replace({"plant.start_cost": 900, "start.temperature": 100, "horizon": 48})
    shares = []
    fit = calibrate(history, "2023-01-10", "2023-03-15", base=base, progress=shares.append)
    last = history.prices.loc["2023-03-15 23:00"]
    assert (fit.scenario.start.power_price, fit.scenario.start.gas_price) == pytest.approx(tuple(last))
    assert (fit.scenario.plant, fit.scenario.start.temperature, fit.scenario.horizon) == (base.plant, 100, 48)
    assert (fit.scenario.currency, fit.hours, fit.start_time) == ("EUR", 65 * 24, "2023-03-15T23:00:00+00:00")
    assert shares[-1] == 1
    assert json.loads(json.dumps(fit.summary()))["regimes"] == 1


def test_the_profile_follows_the_local_clock_across_its_change():
    empty = history_of(np.zeros(24 * 120 + 5), 5, "Europe/Berlin").prices.index

    def shape(times):
        return 40 + 25 * (times.hour == 18) - 10 * (times.day_of_week >= 5)

    noise = np.random.default_rng(0).normal(0, 0.5, len(empty))
    fit = calibrate(history_of(shape(empty) + noise, 5, "Europe/Berlin"))
    ahead = empty[-168:].shift(167)
    assert fit.scenario.regimes[0].power.seasonal(np.arange(168)) == pytest.approx(shape(ahead), abs=0.5)
    assert fit.comparison.simulated.daily_shape == pytest.approx(fit.comparison.real.daily_shape, abs=0.2)


def test_an_extreme_episode_is_named_and_leaves_the_fit_alone(history):
    power, gas = (history.prices[name].to_numpy(copy=True) for name in ("power", "gas"))
    power[24 * 40 : 24 * 45], gas[24 * 41 : 24 * 44] = 9000, 24
    fit, calm = calibrate(history_of(power, gas)), calibrate(history)
    assert [(e.first_day, e.last_day, e.peak_power) for e in fit.episodes] == [("2023-02-11", "2023-02-15", 9000)]
    assert said(fit, "2023-02-11 to 2023-02-15")
    assert said(fit, f"averaged {power.mean():.0f} with")
    assert (fit.comparison.regimes == -1).sum() == 120
    assert fit.comparison.power.max() == 9000
    assert fit.comparison.simulated.power_mean == pytest.approx(calm.comparison.simulated.power_mean, rel=0.03)


def test_an_episode_that_hardly_moves_the_mean_is_named_and_kept():
    power, gas, _ = draw_prices(market(), 365)
    power[2400:2424] = 900
    fit = calibrate(history_of(power, gas), regimes=1)
    assert [episode.left_out for episode in fit.episodes] == [False]
    assert said(fit, "kept in the fit")
    assert fit.comparison.simulated.power_mean == pytest.approx(power.mean(), rel=0.02)


def test_a_window_that_ends_in_an_extreme_starts_from_its_price(history):
    power = history.prices["power"].to_numpy(copy=True)
    power[-48:] = 9000
    fit = calibrate(history_of(power, history.prices["gas"].to_numpy()))
    assert fit.scenario.start.power_price == 9000
    assert fit.scenario.regimes[0].power.level < 60


def test_noise_alone_gets_no_spikes_copula_or_second_regime():
    fit = calibrate(simulate(market(regime({"jump_rate": 0})), 120))
    (fitted,) = fit.scenario.regimes
    assert (fitted.power.jump_rate, fitted.gas.jump_rate, fitted.correlation) == (0, 0, 0)
    unidentified = {e.path.removeprefix("regimes.0.") for e in fit.estimates if not e.identified}
    assert unidentified == {"power.jump_rate", "gas.jump_rate", "correlation", "copula"}
    for words in ("One regime is fitted", "Power shows", "Gas shows", "cannot be told from 0", "No copula"):
        assert said(fit, words)


def test_two_regimes_fall_back_to_one_in_a_short_window(history):
    fit = calibrate(history, "2023-02-01", "2023-02-08", regimes=2)
    assert len(fit.scenario.regimes) == 1
    assert said(fit, "three weeks")


def test_a_random_walk_is_called_one():
    walk = np.repeat(8 + np.random.default_rng(1).normal(0, 0.1, 60).cumsum(), 24)
    assert said(calibrate(history_of(draw_prices(market(), 60)[0], walk), regimes=1), "random walk")


def test_constant_prices_give_a_constant_market():
    fit = calibrate(history_of(np.full(24 * 30, 45.0), 4))
    power, gas = fit.scenario.regimes[0].power, fit.scenario.regimes[0].gas
    assert (power.level, power.volatility, gas.level, gas.volatility) == (45, 0, 4, 0)
    assert said(fit, "hardly moves")


def test_gaps_and_negative_prices():
    power, gas, _ = draw_prices(market(regime({"level": -5})), 200)
    power[500:900] = np.nan
    fit = calibrate(history_of(power, gas), regimes=1)
    assert fit.scenario.regimes[0].power.level == pytest.approx(-5, abs=3)
    assert fit.hours == 4400
    assert said(fit, "400 hours without prices")


def test_a_change_of_level_is_pointed_out(history):
    power = history.prices["power"].to_numpy() + 80 * (np.arange(2880) > 2500)
    assert said(calibrate(history_of(power, 5), regimes=1), "in the last two weeks")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"first_day": "2023-03-01", "last_day": "2023-03-03"}, "needs a week"),
        ({"first_day": "2023-03-01", "last_day": "2023-02-01"}, "Swap them"),
        ({"first_day": "2024-03-01"}, "from 2023-01-02 to 2023-05-01"),
        ({"last_day": "03/01/2023"}, "year-month-day"),
        ({"regimes": 3}, "1 or 2 regimes"),
    ],
)
def test_bad_requests(history, keys, message):
    with pytest.raises(InputError, match=message):
        calibrate(history, **keys)


@settings(max_examples=20, derandomize=True, deadline=None, database=None)
@given(
    days=st.integers(7, 40),
    scale=st.sampled_from([0, 1e-3, 1, 100]),
    kind=st.sampled_from(["noise", "wild", "repeating", "daily", "mostly zero", "trend"]),
    missing=st.sampled_from([0, 0.02, 0.4]),
    regimes=st.sampled_from([None, 2]),
)
def test_any_prices_give_a_scenario_that_solves_or_a_clear_refusal(days, scale, kind, missing, regimes):
    random, hours = np.random.default_rng(days), 24 * days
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
    assert all(np.isfinite(estimate.error) for estimate in fit.estimates)
    assert not re.search(r"\b(nan|inf)\b", " ".join(fit.notes))
