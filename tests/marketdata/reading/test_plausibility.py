"""A reading that is implausible as a whole is questioned, and naming the columns answers the question."""

import pandas as pd
import pytest

from solver.errors import InputError
from tests.marketdata.reading.files import question, read, table

DAYS = pd.date_range("2024-01-15", periods=24).date


@pytest.mark.parametrize("header", ["Volume,Amount", "Bought (MWh),Sold (MWh)", "A,B"])
def test_volumes_are_not_taken_for_a_spreadsheet_s_dates(header):
    rows = [f"{40_000 + n * 7919 % 30_000},{78_000 + n * 31}" for n in range(24)]
    with pytest.raises(InputError, match="No dates"):
        read(table(header, rows))


def test_a_year_far_ahead_is_questioned():
    content = table("Date,Price", [f"2099-01-{day},50" for day in (15, 16, 17)])
    assert question(content).option == "time_columns"
    assert read(content, time_columns="Date").times[0].year == 2099


@pytest.mark.parametrize("header", ["Date,North", "Date,Price (EUR/MWh)"])
def test_a_level_that_no_market_has_is_questioned(header):
    content = table(header, [f"{day},{78_509 + 13 * day.day}" for day in DAYS])
    assert question(content).option == "price_column"
    assert read(content, price_column="2").prices.min() > 78_000


def test_a_currency_of_little_worth_may_have_large_prices():
    assert read(table("Date,Price (HUF/MWh)", [f"{day},40000" for day in DAYS])).prices.mean() == 40_000


def test_a_column_that_only_counts_is_questioned():
    content = table("Date,North", [f"{day},{700 + n}" for n, day in enumerate(DAYS)])
    assert "only counts upwards" in question(content).question
