"""A figure that stands for no price is dropped and named, and a true zero is kept."""

import pandas as pd
import pytest

from tests.marketdata.reading.files import question, read, table


def series_of(prices, step="h"):
    times = pd.date_range("2024-01-15", periods=len(prices), freq=step)
    return table("Time,Price (EUR/MWh)", [f"{time},{price}" for time, price in zip(times, prices, strict=True)])


def test_gas_of_exactly_zero_at_weekends_is_no_trade():
    content = series_of([30, 31, 32, 31, 30, 0, 0] * 3, "D")
    series = read(content)
    assert series.prices.tolist() == [30, 31, 32, 31, 30] * 3
    assert series.dropped == {"a placeholder": 6}
    assert any("exactly zero" in note for note in series.notes)
    assert len(read(content, placeholders="keep").prices) == 21


@pytest.mark.parametrize(("step", "zeros"), [("D", 1), ("D", 40), ("h", 6), ("h", 48), ("15min", 96)])
def test_zeros_for_times_not_yet_published_are_dropped(step, zeros):
    published = [50 + n % 7 for n in range(48)]
    assert read(series_of(published + [0] * zeros, step)).prices.tolist() == published


def test_power_that_clears_at_zero_keeps_its_zeros():
    sunny_day = [60] * 8 + [20, 2, 0, 0, 0, 0, -1, 0, 3, 40] + [80] * 6
    content = series_of(sunny_day * 2)
    assert read(content).prices.tolist() == sunny_day * 2
    assert len(read(content, placeholders="drop").prices) == 38


def test_a_zero_that_may_be_a_price_is_kept_and_named():
    series = read(series_of([50, 52, 0, 51, 53]))
    assert len(series.prices) == 5
    assert any("exactly zero was kept" in note for note in series.notes)


def test_a_series_of_nothing_but_zeros_is_questioned():
    assert question(series_of([0] * 24)).option == "placeholders"
