import numpy as np
import pytest

from solver import simulate, solve
from solver.analysis.control_variates import Estimate
from solver.analysis.expected import expected_spot_prices
from tests.solver.analysis.scenarios import PAPER, UNIT, VARIED, simulated

# Far in the money and free to start, so it makes 100 MW in every hour.
BASE_LOAD = PAPER.replace({"plant": {"kind": "unit", "max_output": 100, "heat_rate": 7, "variable_cost": -500}})


def dated(scenario, time, horizon):
    return scenario.replace({"start.time": time, "timezone": "Europe/Berlin", "horizon": horizon})


@pytest.mark.parametrize("name", VARIED)
def test_the_periods_add_up_to_the_headline(name):
    found = simulated(name)
    for figure in ("value", "intrinsic", "extrinsic", "running_hours", "starts"):
        assert sum(getattr(row, figure) for row in found.periods) == pytest.approx(getattr(found, figure), abs=1e-6)
    assert sum(row.generation for row in found.periods) == pytest.approx(found.generation.total)
    assert sum(row.gas.volume for row in found.periods) == pytest.approx(found.fuel.total)


@pytest.mark.parametrize("name", ["spiky", "linked", "unit", "costs and interest"])
def test_the_hedge_keeps_the_mean_and_narrows_the_spread(name):
    found = simulated(name)
    gain = Estimate.of(found.hedged_cash - found.cash)
    assert abs(gain.mean) < 3.5 * gain.stderr
    assert found.hedged_risk.deviation < 0.8 * found.risk.deviation


def test_a_base_load_plant_is_worth_its_forward_margin_and_is_hedged_perfectly():
    """Friday to Monday, over the night when the clocks go forward."""
    scenario = dated(BASE_LOAD, "2027-03-26T00:00", 95).replace({"start.status": 1, "interest_rate": 20})
    found = simulate(solve(scenario), 200)
    power, gas = (prices[:-1] for prices in expected_spot_prices(scenario))
    cash = 100 * (power + 500 - 7 * gas) * np.exp(-20 / 8760 * np.arange(95))
    assert [(row.period.hours, row.peak.hours) for row in found.periods] == [(24, 12), (24, 0), (23, 0), (24, 12)]
    for row in found.periods:
        hours = slice(row.period.first, row.period.end)
        assert (row.value, row.intrinsic) == pytest.approx((cash[hours].sum(),) * 2, rel=1e-4)
        assert row.value_per_kw_year == pytest.approx(cash[hours].mean() * 8760 / 100_000, rel=1e-4)
        assert row.captured_price == pytest.approx(power[hours].mean(), rel=0.01)
        assert (row.off_peak.rate, row.gas.rate, row.carbon) == pytest.approx((100, 700, 37.1 * row.period.hours))
    assert found.periods[-1].peak.price == pytest.approx(power[79:91].mean())
    assert (found.periods[1].peak.price, found.periods[1].peak.rate) == (None, 0)
    assert found.hedged_cash == pytest.approx(cash.sum(), rel=1e-6)


def test_a_period_in_maintenance_is_worth_nothing():
    row = simulate(solve(UNIT.replace({"plant.maintenance": [[24, 48]]}), "draft"), 200).periods[1]
    assert (row.value, row.intrinsic, row.generation, row.captured_price) == (0, 0, 0, None)


@pytest.mark.slow
def test_a_leap_year_goes_by_month():
    found = simulate(solve(dated(BASE_LOAD, "2028-01-01T00:00", 8784), "draft"), 50)
    assert [row.period.label for row in found.periods[::11]] == ["Jan 2028", "Dec 2028"]
    assert [found.periods[month].running_hours for month in (1, 2, 9)] == pytest.approx([696, 743, 745])
    assert found.agrees
