import numpy as np
import pandas as pd
import pytest

from marketdata import ReadOptions, apply_curve
from marketdata.curves.applying import covered_period
from marketdata.curves.reader import read_quotes
from solver import InputError, Scenario
from solver.analysis.expected import expected_settlement_prices
from solver.model.calendar import days_text
from solver.plants.library import library_plant

BOILER = Scenario.load("paper-two-regimes").replace({"currency": "EUR"})
UNIT = BOILER.with_plant(library_plant("f-class").plant).replace({"pass_through": 7})
POWER = b"Contract,Base (EUR/MWh),Peak (EUR/MWh)\nFeb-28,100,120\nMar-28,80,95\nQ1-28,95,115\nOct-28,70,90\n"
GAS = pd.Series({"Q1-28": 90.0, "Oct-28": 80.0}, name="p/therm")
MARCH = {"first_day": "2028-03-01", "last_day": "2028-03-31", "timezone": "Europe/Berlin"}


def expected(scenario):
    """On pandas's clock."""
    times = pd.date_range(scenario.start.time, periods=scenario.horizon, freq="h", tz=scenario.timezone)
    prices = pd.DataFrame(dict(zip(("power", "gas"), expected_settlement_prices(scenario), strict=True)), times)
    return prices.assign(peak=(times.day_of_week < 5) & (times.hour >= 8) & (times.hour < 20))


@pytest.mark.parametrize("scenario", [BOILER, UNIT], ids=["boiler", "unit"])
def test_a_file_and_a_series_are_met_through_a_leap_day_and_both_clock_changes(scenario):
    quarter = apply_curve(scenario, POWER, GAS, **MARCH | {"first_day": "2028-01-01"}, exchange_rate=1.2)
    prices = expected(quarter)
    assert len(prices) == 91 * 24 - 1
    assert prices.power.groupby(prices.index.month).mean()[[2, 3]].tolist() == pytest.approx([100, 80], abs=1e-3)
    assert (prices.power.mean(), prices.power[prices.peak].mean()) == pytest.approx((95, 115), abs=1e-3)
    # 90 pence a therm is 9 pounds an MMBtu.
    assert prices.gas.mean() == pytest.approx(9 * 1.2, abs=1e-3)

    saved = Scenario.from_json(quarter.to_json())
    prices = expected(apply_curve(saved, first_day="2028-10-01", last_day="2028-10-31"))
    assert len(prices) == 31 * 24 + 1
    assert (prices.power.mean(), prices.power[prices.peak].mean()) == pytest.approx((70, 90), abs=1e-3)


def test_with_no_curve_it_meets_the_scenarios_own_quotes_again():
    march = apply_curve(UNIT, POWER, **MARCH, carbon_price=70)
    spikier = march.replace({"regimes.0.power.jump_rate": 0.3})
    assert expected(spikier).power.mean() > 80.5
    assert expected(apply_curve(spikier)).power.mean() == pytest.approx(80, abs=1e-3)
    assert march.plant.carbon_price == 70


def test_an_hourly_curve_is_met_day_by_day():
    times = pd.date_range("2028-03-24", "2028-03-28", freq="h", tz="Europe/Berlin", inclusive="left")
    hourly = pd.Series(60 + np.arange(len(times)) % 37.0, times)
    prices = expected(apply_curve(UNIT, hourly, **MARCH | {"first_day": "2028-03-24", "last_day": "2028-03-27"}))
    assert prices.power.resample("D").mean().tolist() == pytest.approx(hourly.resample("D").mean().tolist(), abs=1e-3)


@pytest.mark.parametrize(
    ("zone", "peak_hours", "said"),
    [("Europe/Berlin", None, False), ("America/Chicago", None, True), ("America/Chicago", (6, 22), False)],
)
def test_continental_peak_hours_are_queried_elsewhere(zone, peak_hours, said):
    scenario = apply_curve(UNIT, POWER, **MARCH | {"timezone": zone}, peak_hours=peak_hours)
    assert any("08:00 to 20:00" in note for note in scenario.notes) == said


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"last_day": "2028-10-31"}, "no price for 1 Apr to 30 Sep 2028"),
        ({"timezone": None}, "needs a time zone"),
        ({"last_day": None}, "Give the period's first and last days"),
        ({"gas": GAS}, "GBP"),
        ({"power": POWER.replace(b"EUR", b"USD")}, "in USD and the scenario in EUR"),
        ({"power_options": ReadOptions(series="North")}, "No series is named"),
        ({"peak_hours": (20, 8)}, "earlier hour"),
        ({"power": {"Mar-28": 80}}, "a file's path, its content or a pandas Series"),
        ({"exchange_rate": 1.2}, "converts a gas curve"),
    ],
)
def test_what_cannot_be_done_is_explained(arguments, message):
    with pytest.raises(InputError, match=message):
        apply_curve(UNIT, **{"power": POWER} | MARCH | arguments)


@pytest.mark.parametrize(
    ("power", "gas", "period"),
    [
        ("Dec-26 Cal-27 Cal-28", "Win-26 Sum-27 Win-27", "1 Jan to 31 Dec 2027"),
        ("Jan-27 Q3-27", "Cal-27", "1 Jul to 30 Sep 2027"),
        ("Jan-27", "Feb-27", None),
    ],
)
def test_the_period_offered_is_a_whole_year_or_else_the_longest_that_both_curves_cover(power, gas, period):
    curves = [read_quotes(pd.Series(50.0, names.split()), "power").quotes for names in (power, gas)]
    days = covered_period(curves)
    assert (days and days_text(*days)) == period
