import pandas as pd
import pytest

from tests.marketdata.reading.files import question, read, table

DAY = [50.0 + hour for hour in range(24)]
SUNNY_DAY = [40, 30, 20, 10, 2, *[0] * 9, 1, -1, 10, 20, 30, 40, 50, 60, 50, 40]


def spaced(prices, step):
    times = pd.date_range("2024-01-15", periods=len(prices), freq=step)
    return table("Time,Price", (f"{time},{price}" for time, price in zip(times, prices, strict=True)))


@pytest.mark.parametrize(
    ("prices", "step"),
    [
        ([8, 8, 8, 8, 8, 0, 0] * 2, "D"),
        ([8, -1, 8, 8, 8, 0, 0] * 2, "D"),
        ([8, 9, 0, 0, 0, 0], "MS"),
        (DAY + [0] * 48, "h"),
        (DAY + [0] * 48 + DAY, "h"),
        ([0] * 5 + DAY, "h"),
        (DAY + DAY[:14] + [0] * 10, "h"),
    ],
)
def test_zeros_that_stand_for_no_price_are_dropped_and_named(prices, step):
    series = read(spaced(prices, step))
    assert series.prices.tolist() == [price for price in prices if price]
    assert series.dropped == {"a placeholder": prices.count(0)}
    assert any("exactly zero" in note for note in series.notes)
    assert read(spaced(prices, step), placeholders="keep").prices.tolist() == prices


@pytest.mark.parametrize(
    ("prices", "step"),
    [
        (SUNNY_DAY * 2 + SUNNY_DAY[:12], "h"),
        ([*DAY, 1, *[0] * 30, 2, *DAY], "h"),
        ([*DAY, 0, *DAY], "h"),
        ([2] * 30 + [-1, 0, -0.5] + [2] * 30, "D"),
    ],
)
def test_zeros_that_a_market_cleared_at_stay(prices, step):
    assert read(spaced(prices, step)).prices.tolist() == prices
    assert 0 not in read(spaced(prices, step), placeholders="drop").prices.tolist()


def test_a_sunny_market_s_unpublished_days_go_and_its_noons_stay():
    assert read(spaced(SUNNY_DAY + [0] * 24, "h")).prices.tolist() == SUNNY_DAY


def test_a_mark_for_no_value_goes_unless_the_market_reaches_it():
    for mark in (-9999, -999.9, 9999.99):
        assert read(spaced([50, mark, 60], "h")).prices.tolist() == [50, 60]
    volatile = read(spaced([300, -999, -600], "h"))
    assert volatile.prices.tolist() == [300, -999, -600]
    assert any("-999 was kept" in note for note in volatile.notes)


def test_nothing_but_zeros_is_questioned():
    assert question(spaced([0] * 5, "D")).option == "placeholders"
