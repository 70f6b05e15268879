"""The back-test knows only the past, keeps to the plant, and follows gas."""

import json
from itertools import groupby

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import InputError, Scenario
from solver.history.backtest import backtest
from solver.history.backtest.forecasts import MEMORY_HOURS, Forecaster
from solver.model.scenario import NO_CARBON_PRICE
from solver.plants.forward import KnownPrices
from tests.solver.history.simulated import UNIT, draw_prices, history_of, market, regime

FIRST = "2023-01-26"
LAST = "2023-02-04"
HOURS_BEFORE = 24 * 24
COSTLY = Scenario().replace(
    {"plant.start_cost": 3000, "plant.variable_cost": 2, "plant.carbon_price": 20, "start.temperature": 20}
)
QUICK = COSTLY.replace({"plant.response_rate": 2, "plant.ramp_limit": 300})


@pytest.fixture(scope="module")
def prices():
    return draw_prices(market(regime({"level": 36, "amplitude": 25})), 34)[:2]


@pytest.fixture(scope="module")
def result(prices):
    return backtest(history_of(*prices), Scenario(), FIRST, LAST)


def test_the_policy_lies_between_the_simple_rule_and_perfect_foresight(result):
    assert 0 < result.simple_rule.total < result.policy.total < result.perfect_foresight.total
    assert result.share(result.policy) > 0.8


def test_months_and_summary_add_up(result):
    summary = json.loads(json.dumps(result.summary()))
    assert (summary["hours"], result.months, result.fits, result.notes) == (240, ("2023-01", "2023-02"), 10, ())
    assert (summary["cash"], summary["perfect_foresight"]) == (result.policy.total, result.perfect_foresight.total)
    for run in result.runs:
        assert run.monthly_cash == pytest.approx([run.cash[:144].sum(), run.cash[144:].sum()])
    assert result.simple_rule.monthly_running_hours.tolist() == [144, 96]


@pytest.mark.parametrize("owner", [Scenario(), UNIT], ids=["boiler", "unit"])
@pytest.mark.parametrize("hour", [48, 49, 61])
def test_later_prices_leave_earlier_decisions_alone(prices, owner, hour):
    later = np.arange(len(prices[0])) >= HOURS_BEFORE + hour
    dear_power = history_of(prices[0] + 300 * later, prices[1])
    dear_gas = history_of(prices[0], prices[1] + 50 * later)
    one, other = (backtest(history, owner, FIRST, "2023-01-29") for history in (dear_power, dear_gas))
    for name in ("policy", "simple_rule"):
        first, second = (getattr(found, name).fuel for found in (one, other))
        assert first[:hour].any()
        assert np.array_equal(first[:hour], second[:hour])
        assert not np.array_equal(first[hour:], second[hour:])


@settings(max_examples=20)
@given(row=st.integers(0, 24 * 30), seed=st.integers(0, 100))
def test_a_forecast_is_the_same_whatever_comes_after_it(prices, row, seed):
    whole = history_of(*prices).prices
    changed = whole.copy()
    changed.iloc[row + 1 :] *= np.random.default_rng(seed).lognormal(0, 2, (len(whole) - row - 1, 2))
    forecasts = [Forecaster(table).forecast(row, UNIT, 48) for table in (whole, changed, whole.iloc[: row + 1])]
    assert forecasts[0] == forecasts[1] == forecasts[2]


def test_a_forecast_reads_no_further_back_than_a_job_carries():
    whole = history_of(*draw_prices(market(pass_through=7), 420)[:2]).prices
    carried = whole.iloc[-MEMORY_HOURS - 1 :]
    first, second = (Forecaster(table).forecast(len(table) - 1, UNIT, 48) for table in (whole, carried))
    assert first == second


def test_a_plant_stays_cold_while_power_falls_with_gas_and_no_hour_pays():
    gas = np.repeat(np.linspace(30, 5, 34), 24)
    power = 6 * gas + 4 * np.cos(2 * np.pi * np.arange(len(gas)) / 24)
    found = backtest(history_of(power, gas), Scenario().replace({"start.temperature": 20}), FIRST, LAST)
    assert found.perfect_foresight.total == pytest.approx(0, abs=1)
    assert found.policy.total == pytest.approx(0, abs=1)


def test_a_unit_keeps_its_minimum_times_and_earns_most_of_what_could_be_earned(prices):
    unreliable = UNIT.replace({"plant.outage_rate": 0.3})
    found = backtest(history_of(*prices), unreliable, FIRST, LAST)
    assert "outages and maintenance are left out" in found.notes[0]
    assert 0.7 < found.share(found.policy) < 1
    assert 0 < found.share(found.simple_rule) < 1
    for run in found.runs:
        spells = [(running, len(list(hours))) for running, hours in groupby(run.output > 0)]
        assert len(spells) > 4
        # The test's ends cut the first spell and the last. A stop is followed by an hour's lead time.
        assert all(hours >= (4 if running else 3 + 1) for running, hours in spells[1:-1])
        assert set(run.output) <= {0, 180, 400}


def test_the_simple_rule_starts_for_a_surprise_that_one_hour_would_not_repay():
    hours = np.arange(24 * 9)
    # An hour at 110 earns 22,000, and a cold start costs 30,000.
    power = np.where((hours >= 200) & (hours < 206), 110.0, 50.0)
    unit = UNIT.replace({"plant.starts": [{"cost": 30_000}]})
    plan = unit.plant.simple_rule(unit.state, KnownPrices(power, np.full(len(hours), 5.5)))
    assert np.flatnonzero(plan.output == 400).tolist() == list(range(200, 206))


def test_a_european_market_warns_until_it_has_a_carbon_price(prices, result):
    assert result.summary()["warnings"] == [NO_CARBON_PRICE]
    with_carbon = backtest(history_of(*prices), Scenario(), FIRST, LAST, carbon_price=70)
    assert with_carbon.warnings == ()
    assert with_carbon.perfect_foresight.total < 0.7 * result.perfect_foresight.total


@pytest.mark.parametrize("scenario", [COSTLY, QUICK])
def test_every_run_keeps_to_the_plant_and_pays_its_costs(prices, scenario):
    found, plant = backtest(history_of(*prices), scenario, FIRST, LAST), scenario.plant
    for run in found.runs:
        heat = np.append(20, run.state)
        assert 20 <= heat.min() <= heat.max() <= 600
        assert np.abs(np.diff(heat)).max() <= plant.ramp_limit + 1e-6
        assert 0 <= run.fuel.min() <= run.fuel.max() <= plant.max_fuel + 1e-6
        assert run.starts >= max(np.sum((heat[:-1] < 300) & (heat[1:] > 300)), 1)
        earned = run.output @ (found.power - 2) - run.fuel @ (found.gas + 20 * 0.053) - 3000 * run.starts
        assert run.total == pytest.approx(earned)
        assert run.total <= found.perfect_foresight.total


def test_prices_that_repeat_are_as_good_as_foreseen():
    power = 45 + 30 * np.cos(2 * np.pi * np.arange(24 * 34) / 24)
    found = backtest(history_of(power, 5), Scenario(), FIRST, LAST)
    # Perfect foresight also knows when the test ends, and spends the boiler's heat before then.
    assert found.policy.cash[:192].sum() == pytest.approx(found.perfect_foresight.cash[:192].sum(), rel=0.01)


def test_a_steady_margin_earns_full_output():
    scenario = Scenario().replace({"plant.max_fuel": 3100, "start.temperature": 600})
    found = backtest(history_of(np.full(72, 100.0), 3), scenario)
    hourly = 400 * 100 - 3 * (4200 - np.sqrt(50 / 3.571e-5))
    assert found.policy.total == pytest.approx(72 * hourly, rel=1e-4)
    assert any("0 hours before the first day" in note for note in found.notes)


def test_looking_further_ahead_changes_nothing(prices, result, monkeypatch):
    monkeypatch.setattr(type(Scenario().plant), "planning_hours", 400)
    further = backtest(history_of(*prices), Scenario(), FIRST, LAST)
    assert further.policy.total == pytest.approx(result.policy.total, rel=0.003)


def test_hours_left_out_are_skipped_and_reported(prices):
    power, shares = prices[0].copy(), []
    power[HOURS_BEFORE + 30 : HOURS_BEFORE + 40] = np.nan
    found = backtest(history_of(power, prices[1]), Scenario(), FIRST, "2023-03-01", progress=shares.append)
    assert len(found.times) == len(found.policy.cash) == 230
    assert np.isfinite(found.policy.total)
    assert "only 2023-01-26 to 2023-02-04" in found.notes[0]
    assert "skips 10 hours" in found.notes[1]
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_a_market_that_never_pays_has_no_share():
    found = backtest(history_of(np.full(48, -5.0), 3), Scenario())
    assert found.summary()["share"] is None
    assert found.policy.state[-1] < 300


def test_days_without_prices_are_refused(prices):
    with pytest.raises(InputError, match="Choose days from 2023-01-02"):
        backtest(history_of(*prices), Scenario(), "2022-01-01", "2022-12-31")
