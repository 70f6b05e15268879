import pytest

from solver.errors import InputError
from tests.marketdata.reading.files import local_times, question, read, table


def hourly(name, values):
    times = local_times("2024-01-15", 30, "UTC")
    return table(f"Time,{name}", (f"{time},{value}" for time, value in zip(times, values, strict=False)))


@pytest.mark.parametrize("header", ["a,b", "Day-ahead,Intraday", "Cleared per hour,Price"])
@pytest.mark.parametrize("order", [list, sorted])
def test_volumes_are_not_taken_for_a_spreadsheet_s_dates(header, order):
    volumes = order(30000 + n * 7919 % 40000 for n in range(24))
    with pytest.raises(InputError, match="No dates"):
        read(table(header, (f"{volume},78509" for volume in volumes)))


def test_serial_days_under_any_name_are_still_dates():
    assert read(table("a,b", (f"{45306 + day},5" for day in (0, 1, 2, 3, 4, 7)))).summary()["last"] == "2024-01-22"


def test_a_year_far_ahead_is_questioned():
    content = "Date,Price\n2099-01-15,5\n2099-01-16,6\n"
    asked = question(content)
    assert "2099" in str(asked)
    assert read(content, **{asked.option: asked.choices[0]}).prices.tolist() == [5, 6]


@pytest.mark.parametrize(
    ("name", "values"), [("Total", [78509] * 3), ("Price (EUR/MWh)", [78509] * 3), ("Nr", range(7, 40))]
)
def test_what_is_no_price_is_questioned_until_it_is_pointed_at(name, values):
    asked = question(hourly(name, values))
    assert (asked.option, asked.choices) == ("price_column", (name,))
    assert read(hourly(name, values), price_column=name).prices.tolist() == list(values)


@pytest.mark.parametrize(("unit", "price"), [("USD/MWh", 9000), ("HUF/MWh", 78509)])
def test_high_prices_that_markets_have_had_pass(unit, price):
    assert read(hourly(unit, [price] * 3)).prices.tolist() == [price] * 3


def test_a_price_that_stands_still_is_pointed_out():
    notes = read(hourly("Price", [40.5] * 24 + [50.5] * 240)).notes
    assert "The price does not change for 10 days from 2024-01-16." in notes
