import pytest

from marketdata.reading import COMMON_UNITS
from marketdata.reading.units import parse_unit
from solver.errors import InputError
from tests.marketdata.reading.files import read, table


def under(header, cells="1"):
    return table(f"Date;{header}", [f"2024-01-15;{cells}", f"2024-01-16;{cells}"])


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Price [€/MWh]", "EUR/MWh"),
        ("Price (EUR/MWhe)", "EUR/MWh"),
        ("price_usd_per_mmbtu", "USD/MMBtu"),
        ("price_eur_mwh", "EUR/MWh"),
        ("PriceEurPerMWh", "EUR/MWh"),
        ("Spot Dollars per Million Btu", "USD/MMBtu"),
        ("Price (A$/GJ)", "AUD/GJ"),
        ("Price C$/GJ", "CAD/GJ"),
        ("Canadian dollars per gigajoule", "CAD/GJ"),
        ("NBP p/th", "p/therm"),
        ("NBP GBp/therm", "p/therm"),
        ("NBP GBP/therm", "GBP/therm"),
        ("SAP, pence per kWh", "p/kWh"),
        ("Preis in ct/kWh", "EUR cent/kWh"),
        ("Precio c€/kWh", "EUR cent/kWh"),
        ("Price (US cents per kWh)", "USD cent/kWh"),
        ("Price ($/Dth)", "USD/MMBtu"),
        ("Pris (øre/kWh)", None),
        ("Price ($/Mcf)", None),
        ("SpotPriceEUR", None),
    ],
)
def test_a_unit_in_the_header(header, unit):
    assert read(under(header)).unit == unit


@pytest.mark.parametrize(
    ("header", "cells", "unit"),
    [
        ("Value;Unit", "1;p/kWh", "p/kWh"),
        ("Price;Currency;Unit", "1;PLN;MWh", "PLN/MWh"),
        ("Price", "1 €/MWh", "EUR/MWh"),
        ("Price per MWh", "£1", "GBP/MWh"),
        ("Price ($/MWh);Currency", "1;AUD", "AUD/MWh"),
        ("Price (p);Unit", "1;therm", None),
    ],
)
def test_a_unit_in_the_cells(header, cells, unit):
    assert read(under(header, cells)).unit == unit


def test_a_title_does_not_speak_for_a_column_in_another_currency():
    content = "Prices in EUR/MWh\n" + under("SpotPriceDKK;SpotPriceEUR", "7;1")
    assert read(content, series="EUR").unit == "EUR/MWh"
    assert read(content, series="DKK").unit is None


def test_the_user_s_unit_wins_and_the_difference_is_noted():
    series = read(under("Price ($/MWh)"), unit="cad/mwh")
    assert series.unit == "CAD/MWh"
    assert any("USD/MWh" in note for note in series.notes)


@pytest.mark.parametrize("unit", [*COMMON_UNITS, "NOK cent/kWh", "ISK/MWh"])
def test_a_unit_reads_back_as_itself(unit):
    assert str(parse_unit(unit)) == unit


@pytest.mark.parametrize("unit", ["EUR", "MWh", "USD/barrel"])
def test_what_is_no_unit_is_refused(unit):
    with pytest.raises(InputError, match="not a price unit"):
        read(under("Price"), unit=unit)
