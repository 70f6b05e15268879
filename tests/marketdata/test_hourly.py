from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from marketdata.hourly import combine
from marketdata.reading import PriceSeries, Question, read_prices
from solver.errors import InputError

ZONE = "Europe/London"


def power(prices, start="2024-01-05", minutes=60, unit="GBP/MWh", zone=ZONE):
    times = pd.date_range(start, periods=len(prices), freq=f"{minutes}min", tz=zone)
    return PriceSeries(pd.Series(prices, index=times, dtype=float).dropna(), "power", unit, minutes)


def gas(by_day=None, unit="GBP/MMBtu", minutes=1440):
    by_day = by_day or {"2024-01-05": 6}
    return PriceSeries(pd.Series(by_day.values(), pd.to_datetime(list(by_day)), float), "gas", unit, minutes)


def noted(history, text):
    return any(text in note for note in history.notes)


@pytest.mark.parametrize(
    ("price", "unit", "per_mmbtu"),
    [(20, "GBP/MWh", 5.861421), (2, "p/kWh", 5.861421), (60, "p/therm", 6), (6, "GBP/GJ", 6.330335)],
)
def test_gas_is_converted_to_mmbtu(price, unit, per_mmbtu):
    history = combine(power([50]), gas({"2024-01-05": price}, unit))
    assert history.prices["gas"].tolist() == pytest.approx([per_mmbtu])
    assert history.currency == "GBP"
    assert noted(history, unit)


def test_power_is_converted_and_averaged_to_hours():
    history = combine(power([4, 6, -1, 9, None, 7], minutes=30, unit="p/kWh"), gas())
    assert history.prices["power"].tolist() == pytest.approx([50, 40, 80])


def test_hours_follow_a_local_clock_that_is_half_an_hour_off_utc():
    history = combine(power([40, 60, 70, 90], "2024-01-05 00:30", 30, zone="UTC"), gas(), "Asia/Kolkata")
    assert {f"{time:%R}": price for time, price in history.prices["power"].items()} == {"06:00": 50, "07:00": 80}


def test_gas_carries_over_a_weekend_and_changes_at_local_midnight():
    history = combine(
        power([50] * 102, zone="UTC"), gas({"2024-01-05": 6, "2024-01-08": 7}), timezone="America/Chicago"
    )
    assert history.prices.index[0] == pd.Timestamp("2024-01-05", tz="America/Chicago")
    assert history.prices["gas"].tolist() == [6] * 72 + [7] * 24


def test_gas_is_not_carried_for_ever():
    history = combine(power([50] * 24 * 21), gas({"2024-01-05": 6, "2024-01-25": 7}))
    assert history.prices.loc["2024-01-12"].notna().all(axis=None)
    assert history.prices.loc["2024-01-13":"2024-01-24"].isna().all(axis=None)
    assert noted(history, "288 hours")


def test_a_short_gap_takes_the_last_price_and_a_long_one_is_left_out():
    history = combine(power([50, *[None] * 6, 60, *[None] * 7, 70]), gas())
    np.testing.assert_array_equal(history.prices["power"], [50] * 7 + [60] + [np.nan] * 7 + [70])
    assert history.prices["gas"].isna().tolist() == history.prices["power"].isna().tolist()
    assert noted(history, "filled with the last price: 6 hours")
    assert noted(history, "left out: 7 hours")


def test_later_prices_leave_earlier_hours_alone():
    def first_two_days(later):
        prices = power([50] * 45 + [None] * 3 + [later] * 24)
        return combine(prices, gas({"2024-01-05": 6, "2024-01-07": later / 9})).prices[:48]

    pd.testing.assert_frame_equal(first_two_days(50), first_two_days(900))


@pytest.mark.parametrize(("day", "hours"), [("2024-03-31", 23), ("2024-10-27", 25)])
def test_the_index_is_complete_through_clock_changes(day, hours):
    prices = combine(power([50] * 30, day), gas({day: 6})).prices
    assert prices.loc[day].count().tolist() == [hours, hours]


def test_a_zero_without_volume_is_a_gap():
    content = b"Time,Volume,GBP/MWh\n2024-01-05 00:00Z,9,50\n2024-01-05 01:00Z,0,0\n2024-01-05 02:00Z,9,0\n"
    series = read_prices(content, "index.csv")
    assert series.prices.tolist() == [50, 0, 0]
    assert combine(series, gas()).prices["power"].tolist() == [50, 50, 0]


def test_times_kept_as_written_take_the_given_zone():
    history = combine(power([50, 60], zone=None), gas(), "Asia/Tokyo")
    assert history.prices.index[0] == pd.Timestamp("2024-01-05", tz="Asia/Tokyo")


def test_a_missing_unit_is_asked():
    with pytest.raises(Question, match=r"hub\.csv does not state.*p/therm") as asked:
        combine(power([50]), replace(gas(unit=None), file_name="hub.csv"))
    assert asked.value.option == "unit"


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        (power([50]), gas(unit="USD/MMBtu"), "GBP and gas in USD"),
        (gas(), power([50]), "look swapped"),
        (gas(unit="GBP/MWh"), power([50]), "look swapped"),
        (power([50]), gas({"2024-01-05": 60}, "GBP/therm"), "heat rate is 0.0833"),
        (power([50]), gas({"2024-01-05": 2}, "GBP/MWh"), "heat rate is 85.3"),
        (power([50]), gas({"2024-01-06": 6}), "do not overlap"),
    ],
)
def test_files_that_do_not_belong_together(first, second, message):
    with pytest.raises(InputError, match=message):
        combine(first, second)


def test_an_unusual_heat_rate_is_pointed_out():
    assert noted(combine(power([50]), gas({"2024-01-05": 17})), "heat rate is 2.94")
    assert not noted(combine(power([50]), gas()), "heat rate")


def test_gas_in_another_currency_takes_the_exchange_rate():
    history = combine(power([50], unit="EUR/MWh"), gas({"2024-01-05": 60}, "p/therm"), exchange_rate=1.15)
    assert (history.currency, history.prices["gas"].tolist()) == ("EUR", pytest.approx([6.9]))
    assert noted(history, "1.15 EUR for one GBP")


@pytest.mark.parametrize(
    ("unit", "rate", "message"),
    [
        *(("USD/MMBtu", rate, "above 0") for rate in (0, -1, np.nan, np.inf)),
        ("GBP/MMBtu", 1.2, "both in GBP"),
        ("USD/MMBtu", 80, "the exchange rate"),
    ],
)
def test_an_exchange_rate_that_cannot_be_right(unit, rate, message):
    with pytest.raises(InputError, match=message):
        combine(power([50]), gas(unit=unit), exchange_rate=rate)


def test_a_price_counts_for_as_long_as_it_holds_where_its_repeats_are_left_out():
    quarters = pd.Series(np.random.default_rng(0).choice([40.0, 120.0], 400, p=[0.75, 0.25]))
    quarters.index = pd.date_range("2024-01-05", periods=400, freq="15min", tz=ZONE)
    changes = quarters[(quarters.diff() != 0) | (quarters.index == quarters.index[-1])].rename("GBP/MWh")
    series = read_prices(changes)
    assert combine(series, gas()).prices["power"].tolist() == pytest.approx(quarters.resample("h").mean().tolist())
    assert any("each holds until the next" in note for note in series.notes)
