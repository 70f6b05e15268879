import numpy as np
import pandas as pd
import pytest

from marketdata.reading import ReadOptions, read_prices
from solver.errors import InputError
from tests.marketdata.reading.files import local_times


def test_a_series_keeps_its_times_zone_and_every_digit():
    times = local_times("2024-10-26", 2, "Europe/Paris")
    prices = pd.Series(np.random.default_rng(0).normal(50, 30, len(times)), times, name="Spot (EUR/MWh)")
    prices.iloc[:2] = 1.234, np.nan
    series = read_prices(prices)
    assert series.prices.to_dict() == prices.dropna().to_dict()
    assert (series.timezone, series.unit, series.dropped) == ("Europe/Paris", "EUR/MWh", {"no price": 1})


@pytest.mark.parametrize(
    "days",
    [
        pd.date_range("2024-01-01", periods=3),
        pd.date_range("2024-01-01", periods=3, tz="Asia/Tokyo"),
        pd.period_range("2024-01-01", periods=3, freq="D"),
        pd.date_range("2024-01-01", periods=3).date,
    ],
)
def test_a_series_of_days(days):
    summary = read_prices(pd.Series([3, 4, 5], days), options=ReadOptions(unit="USD/MMBtu")).summary()
    assert (summary["first"], summary["mean"], summary["unit"]) == ("2024-01-01", 4, "USD/MMBtu")


def test_a_series_without_times_is_refused():
    with pytest.raises(InputError, match="DatetimeIndex"):
        read_prices(pd.Series([3.0, 4.0]))


@pytest.mark.parametrize("source", [None, [3.0, 4.0], pd.DataFrame({"Price": [3.0]})])
def test_what_is_neither_a_file_nor_a_series_is_refused(source):
    with pytest.raises(InputError, match="one pandas Series"):
        read_prices(source)
