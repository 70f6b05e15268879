from dataclasses import replace

import numpy as np
import pytest

from solver import InputError, simulate, solve
from solver.analysis.hedges import check_hedge, check_volumes, sensitivities
from solver.analysis.triggers import trigger_prices
from solver.model.prices import fading_hours
from tests.solver.analysis.scenarios import PAPER, VARIED, simulated, solved


def test_a_plant_at_full_burn_is_exposed_for_as_long_as_a_shock_lasts():
    rich = {"regimes.0.power.level": 500, "start.power_price": 500, "start.temperature": 600}
    found, regime = sensitivities(solve(PAPER.replace(rich))), PAPER.regimes[0]
    assert found.power == pytest.approx(400 * fading_hours(regime.power.reversion, 36), rel=5e-3)
    assert found.gas == pytest.approx(-3017 * fading_hours(regime.gas.reversion, 36), rel=5e-3)


@pytest.mark.parametrize(
    ("name", "day"),
    [pytest.param("three regimes", None, marks=pytest.mark.slow), ("profile", 0), ("costs and interest", 1)],
)
def test_volumes_match_a_bump_of_the_profile(name, day):
    found = check_volumes(solved(name), simulated(name), day)
    for check in (found.generation, found.fuel):
        assert check.agrees
        assert not replace(check, simulated=1.5 * check.simulated).agrees


@pytest.mark.parametrize(("name", "period"), [("linked", 0), ("unit", None), ("unit", 1)])
def test_each_leg_of_the_ticket_matches_a_bump_of_its_curve(name, period):
    result = simulated(name)
    found = check_hedge(solved(name), result, period)
    ticket = result.total if period is None else result.periods[period]
    for leg in ("peak", "off_peak", "gas"):
        check = getattr(found, leg)
        assert check.agrees
        assert not replace(check, simulated=1.2 * check.simulated).agrees
        assert check.simulated == pytest.approx(getattr(ticket, leg).volume, rel=1e-3)


def test_the_tickets_carbon_matches_a_bump_of_the_carbon_price():
    scenario = VARIED["costs and interest"].replace({"interest_rate": 0})
    cheaper, dearer = (solve(scenario.replace({"plant.carbon_price": price})).value for price in (4.8, 5.2))
    assert simulate(solve(scenario), 1000).total.carbon == pytest.approx((cheaper - dearer) / 0.4, rel=0.03)


def test_a_day_or_period_past_the_horizon_is_refused():
    with pytest.raises(InputError, match="period must be from 0 to 1"):
        check_hedge(solved("spiky"), simulated("spiky"), 2)
    with pytest.raises(InputError, match="from 0 to 1"):
        check_volumes(solved("spiky"), simulated("spiky"), 2)


@pytest.mark.parametrize("name", ["spiky", "start cost at the threshold"])
def test_the_policy_heats_above_its_trigger_and_cools_below(name):
    solution, temperatures = solved(name), np.array([300, 350, 450, 550])
    found = trigger_prices(solution, temperatures, gas_price=4)

    def heating(prices):
        return solution.at(power_price=prices, gas_price=4, temperature=temperatures).heating

    assert np.all(heating(found.heat_above + 0.1) > 0)
    assert np.all(heating(found.heat_above - 0.1) < 1e-3)
    assert np.all(heating(found.cool_below - 0.1) < 0)
    assert np.all(found.cool_below <= found.heat_above)
    assert np.all(found.heat_above <= found.full_heat_above)


def test_a_units_load_trigger_is_its_marginal_cost_however_many_states_are_asked_for():
    marginal_heat_rate = (450 * 6.7 - 200 * 7.6) / 250
    for states in ([5], np.arange(4, 150)):
        found = trigger_prices(solved("unit"), states, gas_price=4)
        assert found.full_load_above[0] == pytest.approx(4 * marginal_heat_rate, abs=1e-3)


def test_a_missing_trigger_is_infinite():
    found = trigger_prices(solved("spiky"))
    assert (found.heat_above[-1], found.cool_below[0]) == (np.inf, -np.inf)
    # With an hour left, a cold boiler can never reach the generation temperature.
    last = trigger_prices(solved("spiky"), [100], hour=35)
    assert (last.heat_above[0], last.cool_below[0]) == (np.inf, np.inf)
