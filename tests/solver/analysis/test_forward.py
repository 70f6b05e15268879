from datetime import date

import numpy as np
import pandas as pd
import pytest

from solver import InputError, Scenario, solve, sweep
from solver.analysis.differences import differences
from solver.analysis.expected import expected_settlement_prices
from solver.analysis.forward import after_edit, curve_notes, edited, period_changes
from solver.analysis.paths import draw_paths
from solver.analysis.quoted import contract_means
from solver.analysis.tornado import swings
from solver.model.editing import with_regime_added, with_regime_removed
from solver.plants.library import PLANTS

BERLIN = "Europe/Berlin"
WEEK = np.arange(168)
BOILER = Scenario.load("spiky-market").replace({
    "pass_through": 7,
    "risk_profile": (1 + 0.5 * np.sin(np.arange(24))).round(2),
    "regimes.0.power.profile": (3 * np.cos(WEEK) - 6 * (WEEK >= 120)).round(2),
})  # fmt: skip
UNIT = BOILER.with_plant(PLANTS["f-class"].plant)


def dated(scenario, first, last, zone=BERLIN):
    return edited(scenario, period_changes(date.fromisoformat(first), date.fromisoformat(last), zone))


def quote(first, last, price, load="base", name=""):
    return {"first_day": first, "last_day": last, "price": price, "load": load, "name": name}


def month(number, price, load="base", months=1, year=2027):
    first = pd.Period(year=year, month=number, freq="M")
    name = f"{first.strftime('%b')}+{months}"
    return quote(first.start_time.date(), (first + months - 1).end_time.date(), price, load, name)


def on(scenario, power=(), gas=(), **more):
    return edited(scenario, {"forward_curve": {"power": {"quotes": power}, "gas": {"quotes": gas}} | more})


def local_times(scenario):
    return pd.date_range(scenario.start.time, periods=scenario.horizon, freq="h", tz=scenario.timezone)


def expected_power(scenario):
    return pd.Series(expected_settlement_prices(scenario)[0], local_times(scenario))


def peak_of(prices, first=8, end=20):
    return prices[(prices.index.day_of_week < 5) & (prices.index.hour >= first) & (prices.index.hour < end)]


SPRING = [month(3, 80), month(4, 60), month(3, 95, "peak")]
GAS = [month(3, 9, months=2)]
ON_CURVE = on(dated(UNIT, "2027-03-01", "2027-04-30"), SPRING, GAS)


@pytest.mark.parametrize(
    ("first", "last", "zone"),
    [
        ("2027-03-24", "2027-04-02", BERLIN),
        ("2027-10-30", "2027-10-31", BERLIN),
        ("2028-01-01", "2028-12-31", "America/Chicago"),
        ("2027-06-05", "2027-06-11", "Australia/Sydney"),
    ],
)
def test_shapes_keep_their_local_hours_and_weekdays_from_period_to_period(first, last, zone):
    moved = dated(dated(UNIT, "2027-02-10", "2027-11-20"), first, last, zone)
    times = local_times(moved)
    hour_of_week = 24 * times.day_of_week + times.hour
    hours = np.arange(moved.horizon)
    assert moved.risk(hours) == pytest.approx(UNIT.risk(hour_of_week))
    for now, before in zip(moved.regimes, UNIT.regimes, strict=True):
        assert now.power.seasonal(hours) == pytest.approx(before.power.seasonal(hour_of_week), abs=1e-4)
        assert now.gas.seasonal(hours) == pytest.approx(before.gas.seasonal(hour_of_week), abs=1e-4)


def test_a_start_within_the_day_keeps_the_daily_peak_at_its_local_hour():
    afternoon = edited(UNIT, {"start.time": "2027-01-06T15:00", "timezone": BERLIN})
    hours = np.arange(afternoon.horizon)
    assert afternoon.regimes[0].power.seasonal(hours) == pytest.approx(UNIT.regimes[0].power.seasonal(hours + 63))


def test_a_year_on_a_curve_and_an_edit_leave_no_trace_in_the_shapes():
    louder = {"regimes.0.power.amplitude": 20}
    year = edited(on(dated(UNIT, "2027-01-01", "2027-12-31"), [month(1, 90, months=12)]), louder)
    back = edited(year, {"forward_curve": None, "start.time": None, "horizon": 200})
    assert (back.regimes, back.risk_profile) == (UNIT.replace(louder).regimes, UNIT.risk_profile)
    assert back.notes == ()


def test_a_profile_that_does_not_repeat_stays_on_its_dates():
    january = dated(UNIT, "2027-01-04", "2027-01-31").replace({"regimes.0.gas.profile": np.arange(672.0)})
    later = dated(january, "2027-01-25", "2027-02-07").regimes[0].gas.profile
    assert later[:168] == pytest.approx(504 + WEEK)
    # Beyond its dates, each hour of the week takes its mean.
    assert later[168:336] == pytest.approx(252 + WEEK)


def test_maintenance_stays_on_its_dates():
    year = dated(UNIT, "2027-01-01", "2027-12-31").replace({"plant.maintenance": [[24, 48], [2159, 2495]]})
    assert dated(year, "2027-04-01", "2027-06-30").plant.maintenance == ((0, 336),)
    assert dated(year, "2026-12-31", "2027-01-31").plant.maintenance == ((48, 72), (2183, 2519))


def test_an_edit_without_dates_or_of_the_plant_alone_costs_nothing():
    for before, changes in ((UNIT, {"regimes.0.power.level": 9}), (ON_CURVE, {"plant.min_up": 9})):
        after = before.replace(changes)
        assert after_edit(before, after) is after


@pytest.mark.parametrize("scenario", [BOILER, UNIT], ids=["boiler", "unit"])
def test_simulated_prices_meet_the_quotes_over_a_clock_change(scenario):
    week = ("2027-10-25", "2027-10-31")
    met = on(dated(scenario, *week), [quote(*week, 70), quote(*week, 100, "peak")], [quote(*week, 8)])
    paths = draw_paths(met, range(3000), 1, 1)
    power, gas = (paths.power[:, :-1], paths.gas[:, :-1]) if met.plant.hourly else paths.step_means
    peak = peak_of(pd.Series(range(169), local_times(met)))
    for means, price in ((power.mean(axis=1), 70), (power[:, peak].mean(axis=1), 100), (gas.mean(axis=1), 8)):
        assert means.mean() == pytest.approx(price, abs=3.5 * float(means.std()) / len(means) ** 0.5)


def test_a_leap_year_and_three_quarters_imply_the_fourth_even_when_it_is_valued_alone():
    quotes = [month(first, price, months=3, year=2028) for first, price in ((1, 100), (4, 70), (7, 80))]
    quotes.append(month(1, 90, months=12, year=2028))
    fourth = (90 * 8784 - 100 * 2183 - 70 * 2184 - 80 * 2208) / 2209
    year = on(dated(UNIT, "2028-01-01", "2028-12-31"), quotes)
    assert expected_power(year)["2028-10":].mean() == pytest.approx(fourth, abs=1e-3)
    assert expected_power(dated(year, "2028-10-01", "2028-12-31")).mean() == pytest.approx(fourth, abs=1e-3)


def test_within_a_contract_the_curve_is_the_scenarios_own_shape_moved_up():
    own = dated(UNIT, "2027-05-01", "2027-05-31").replace({"regimes.0.switch_rates.1": 0})
    gap = expected_power(on(own, [month(5, 90)])) - expected_power(own)
    assert np.ptp(gap["2027-05-08":]) < 1e-3
    weekend = on(dated(own, "2027-05-08", "2027-05-09"), [month(5, 90)])
    # The profile takes 6 off weekends, and May 2027 has ten such days.
    assert expected_power(weekend).mean() == pytest.approx(90 - 6 + 6 * 10 / 31, abs=0.1)


def test_contracts_that_overlap_in_part_are_both_met_with_no_bump_between():
    quotes = [month(10, 200, months=6, year=2026), month(1, 200, months=12)]
    monthly = expected_power(on(dated(UNIT, "2027-01-01", "2027-12-31"), quotes)).resample("MS").mean()
    assert monthly.to_numpy() == pytest.approx(200, rel=0.01)


def test_other_peak_hours_and_off_peak_quotes_are_met():
    quotes = [month(6, 90, "peak"), month(6, 40, "off-peak")]
    prices = expected_power(on(dated(UNIT, "2027-06-01", "2027-06-30"), quotes, peak_hours=(7, 23)))
    peak = peak_of(prices, 7, 23)
    assert (peak.mean(), prices.drop(peak.index).mean()) == pytest.approx((90, 40), abs=1e-3)


def test_contradictory_quotes_are_named_and_the_shorter_win_but_rounding_is_let_pass():
    months = [month(1, 100), month(2, 90), month(3, 80)]
    quarter = dated(UNIT, "2027-01-01", "2027-03-31")
    assert curve_notes(on(quarter, [month(1, 90.01, months=3), *months], [month(1, 9, months=3)])) == []
    contradicted = on(quarter, [month(1, 95, months=3), *months], [month(1, 9, months=3)])
    (note,) = curve_notes(contradicted)
    assert "Jan+3 is 95, but Jan+1, Feb+1 and Mar+1 imply 90.005" in note
    assert expected_power(contradicted).resample("MS").mean().tolist() == pytest.approx([100, 90, 80], abs=1e-3)
    assert [one.quote.name for one in contract_means(contradicted) if one.missed] == ["Jan+3"]


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ([month(2, 70)], "quotes Feb+1 at both 60 and 70. The first is used"),
        ([quote("2027-02-01", "2027-02-27", 70)], "imply -210 for 28 Feb 2027"),
        ([quote("2027-02-06", "2027-02-07", 70, "peak", "WE")], "WE peak is left out"),
    ],
)
def test_doubtful_quotes_are_named(more, message):
    flat = UNIT.replace({"regimes.0.power.profile": []})
    assert message in " ".join(curve_notes(on(dated(flat, "2027-02-01", "2027-02-28"), [month(2, 60), *more])))


@pytest.mark.parametrize(
    ("quotes", "message"),
    [
        ([month(1, 9), month(3, 9)], "no price for 1 to 28 Feb 2027 and 1 to 30 Apr 2027"),
        ([month(1, 9, months=3), month(4, 9, "peak")], "no base price for 1 to 30 Apr 2027"),
        ([month(1, 9, year=2030)], "no price for 1 Jan to 30 Apr 2027. Its quotes run from 1 to 31 Jan 2030"),
    ],
)
def test_a_gap_is_named(quotes, message):
    with pytest.raises(InputError, match=f"The power curve has {message}"):
        on(dated(UNIT, "2027-01-01", "2027-04-30"), quotes)


EDITS = [
    {"regimes.0.power.jump_rate": 0.4},
    {"regimes.0.power.level": 300},
    {"regimes.1.gas.level": 30},
    {"regimes.0.gas.reversion": 0, "start.gas_price": 20},
    {"regimes.0.power.amplitude": 30, "regimes.0.power.peak_hour": 3},
    {"regimes.0.switch_rates.1": 0.5, "start.regime": 1},
    {"pass_through": 0, "risk_profile": [3, 1]},
    {"timezone": "America/Chicago", "horizon": 1463},
]


@pytest.mark.parametrize("changes", EDITS)
def test_the_curve_stays_met_whatever_is_edited(changes):
    after = edited(ON_CURVE, changes)
    prices = expected_power(after)
    means = (prices["2027-03"].mean(), prices["2027-04"].mean(), peak_of(prices["2027-03"]).mean())
    assert means == pytest.approx((80, 60, 95), abs=1e-3)
    assert expected_settlement_prices(after)[1].mean() == pytest.approx(9, abs=1e-3)
    assert after.start.gas_price == changes.get("start.gas_price", after.start.gas_price)


def test_the_curve_stays_met_when_a_regime_or_the_plant_is_changed_and_an_edit_can_be_undone():
    for after in (with_regime_added(ON_CURVE, 1), with_regime_removed(ON_CURVE, 0), ON_CURVE.with_plant(BOILER.plant)):
        assert [one.remark for one in contract_means(after_edit(ON_CURVE, after))] == ["Met"] * 4
    rate = "regimes.0.power.jump_rate"
    assert edited(edited(ON_CURVE, {rate: 1}), {rate: ON_CURVE.get(rate)}) == ON_CURVE


def test_on_a_curve_spikes_add_no_value_to_a_plant_that_always_runs():
    day = ("2027-01-05", "2027-01-05")
    single = Scenario.load("paper-single-regime").replace({"start.temperature": 600, "interest_rate": 0})
    met = on(dated(single, *day), [quote(*day, 5000)], [quote(*day, 3)])
    rates = {"regimes.0.power.jump_rate": [0, 2]}
    calm, spiky = sweep(met, rates, "draft")
    assert spiky == pytest.approx(calm, rel=1e-4)
    assert calm == pytest.approx(solve(met, "draft").value, rel=1e-4)
    assert np.ptp(sweep(met.replace({"forward_curve": None}), rates, "draft")) > 10 * abs(spiky - calm)
    assert "regimes.0.power.level" not in {swing.path for swing in swings(met)}


def test_differences_name_the_edit_and_not_the_profiles_that_it_rewrote():
    after = dated(edited(ON_CURVE, {"regimes.0.power.jump_rate": 0.4}), "2027-03-01", "2027-03-31")
    assert [found.path for found in differences(ON_CURVE, after)] == ["horizon", "regimes.0.power.jump_rate"]


@pytest.mark.parametrize(
    ("first", "last", "zone", "message"),
    [
        ("2027-02-01", "2027-01-01", BERLIN, "Swap the two dates"),
        ("2027-01-01", "2028-01-02", BERLIN, "8,808 hours, and the most is 8,784"),
        ("2027-01-01", "2027-01-02", "Europe/Berlinn", "did you mean Europe/Berlin"),
    ],
)
def test_a_bad_period_is_refused(first, last, zone, message):
    with pytest.raises(InputError, match=message):
        dated(UNIT, first, last, zone)
