import json

import numpy as np
import pytest

from solver import InputError, Scenario
from solver.history.backtest import backtest, walk
from tests.solver.history.simulated import draw_prices, history_of, market, regime

FIRST, LAST, BEFORE = "2023-01-26", "2023-02-04", 24 * 24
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


@pytest.mark.parametrize("hour", [96, 97, 109])
@pytest.mark.parametrize("factors", [(4, 1), (1, 4)])
def test_later_prices_leave_earlier_decisions_alone(prices, result, hour, factors):
    later = np.arange(len(prices[0])) >= BEFORE + hour
    changed = [np.where(later, factor * price, price) for factor, price in zip(factors, prices, strict=True)]
    other = backtest(history_of(*changed), Scenario(), FIRST, "2023-01-31")
    for name in ("policy", "simple_rule"):
        first, second = getattr(result, name).fuel[:144], getattr(other, name).fuel
        assert np.array_equal(first[:hour], second[:hour])
        assert not np.array_equal(first[hour:], second[hour:])


@pytest.mark.parametrize("scenario", [COSTLY, QUICK])
def test_every_run_keeps_to_the_plant_and_pays_its_costs(prices, scenario):
    found, plant = backtest(history_of(*prices), scenario, FIRST, LAST), scenario.plant
    for run in found.runs:
        heat = np.append(20, run.temperature)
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
    monkeypatch.setattr(walk, "hours_ahead", lambda plant: 400)
    further = backtest(history_of(*prices), Scenario(), FIRST, LAST)
    assert further.policy.total == pytest.approx(result.policy.total, rel=0.003)


def test_hours_left_out_are_skipped_and_reported(prices):
    power, shares = prices[0].copy(), []
    power[BEFORE + 30 : BEFORE + 40] = np.nan
    found = backtest(history_of(power, prices[1]), Scenario(), FIRST, "2023-03-01", shares.append)
    assert len(found.times) == len(found.policy.cash) == 230
    assert np.isfinite(found.policy.total)
    assert "only 2023-01-26 to 2023-02-04" in found.notes[0]
    assert "skips 10 hours" in found.notes[1]
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_a_market_that_never_pays_has_no_share():
    found = backtest(history_of(np.full(48, -5.0), 3), Scenario())
    assert found.summary()["share"] is None
    assert found.policy.temperature[-1] < 300


def test_days_without_prices_are_refused(prices):
    with pytest.raises(InputError, match="Choose days from 2023-01-02"):
        backtest(history_of(*prices), Scenario(), "2022-01-01", "2022-12-31")
