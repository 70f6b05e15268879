"""A column that splits the rows into kinds is never ignored."""

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from marketdata.reading import Question
from tests.marketdata.reading.files import question, read, stamped, table

HOURS = pd.date_range("2024-01-15", periods=12, freq="h")


def marked(header, marks):
    """The first mark's rows cost 50, and the others 900."""
    rows = [f"{time},{50 if mark == marks[0] else 900},{mark}" for time, mark in zip(HOURS, marks, strict=True)]
    return table(f"Time,Price (EUR/MWh),{header}", rows)


@pytest.mark.parametrize(
    ("header", "settled", "unsettled"),
    [
        ("Type", "ACTUAL", "FORECAST"),
        ("Status", "Final", "Provisional"),
        ("Art", "Ist", "Prognose"),
        ("Source", "TRADE", "PD"),
        ("Is forecast", "0", "1"),
        ("Is forecast", "false", "true"),
        ("Remark", "", "estimated"),
    ],
)
def test_forecasts_that_follow_actual_prices_are_asked_about(header, settled, unsettled):
    content = marked(header, [settled] * 8 + [unsettled] * 4)
    actual, forecast, both = question(content).choices
    assert read(content, series=actual).prices.tolist() == [50] * 8
    assert read(content, series=forecast).prices.tolist() == [900] * 4
    assert len(read(content, series=both).prices) == 12


def test_forecasts_for_the_same_times_are_a_series_of_their_own():
    rows = [f"{time},{kind},{price}" for time in HOURS for kind, price in (("Actual", 50), ("Forecast", 900))]
    content = table("Time,Run,Price", rows)
    assert question(content).choices == ("Actual", "Forecast")
    assert read(content, series="actual").prices.tolist() == [50] * 12


@given(st.lists(st.sampled_from(["Alpha", "Beta"]), min_size=12, max_size=12).filter(lambda marks: len(set(marks)) > 1))
def test_rows_of_two_kinds_are_never_blended_in_silence(marks):
    content = marked("Anything", marks)
    try:
        notes = read(content).notes
    except Question as asked:
        assert {"Alpha", "Beta"} <= set(asked.choices)
    else:
        assert any("“Anything” marks rows as" in note for note in notes)
    assert set(read(content, where=f"Anything={marks[0]}").prices) == {50}


def test_a_price_belongs_to_its_product_and_its_day_of_delivery():
    rows = []
    for day in range(13, 18):
        rows.append(f"2024-03-{day},WithinDay,2024-03-{day},2024-03-{day},1")
        rows.append(f"2024-03-{day},DayAhead,2024-03-{day + 1},2024-03-{day + 1},{day + 1}.5")
        rows.append(f"2024-03-{day},MonthAhead,2024-04-01,2024-04-30,3.{day}")
    content = table("Trading day,Product,First Day Delivery,Last Day Delivery,Reference Price [EUR/MWh]", rows)
    assert question(content).choices == ("WithinDay", "DayAhead", "MonthAhead")
    assert stamped(read(content, series="DayAhead")) == {f"2024-03-{day} 00:00": day + 0.5 for day in range(14, 19)}


def test_a_product_is_one_series_although_each_row_names_its_month():
    products = {"Power Base": 100, "Power Peak": 120, "Gas": 40}
    rows = [
        f"2024-03-14,{product} M{month:02}-24,2024-{month:02}-01,{level + month}"
        for product, level in products.items()
        for month in (4, 5, 6)
    ]
    content = table("Trading Date,Product Name,Delivery Start,Settlement Price", rows)
    assert question(content).choices == tuple(products)
    assert read(content, series="peak").prices.tolist() == [124, 125, 126]
