"""The files are made up, in the layouts that exchanges and brokers use."""

from contextlib import suppress
from datetime import date, datetime
from textwrap import dedent

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from marketdata.curves.reader import read_quotes
from marketdata.curves.typed import read_table, table_rows
from marketdata.reading import Question, ReadOptions
from solver import InputError
from tests.marketdata.reading.files import workbook

JANUARY = ("2027-01-01", "2027-01-31")
SECOND_QUARTER = ("2027-04-01", "2027-06-30")
BASE = {(*JANUARY, "base"): 104.25, (*SECOND_QUARTER, "base"): 71.5}
BOTH = BASE | {(*JANUARY, "peak"): 128.5, (*SECOND_QUARTER, "peak"): 62.75}
DATED = "Start,End,Price\n2027-01-01,2027-01-31,104.25\n2027-02-01,2027-02-28,{}\n2027-04-01,2027-06-30,71.5"


def read(content, commodity="power", **options):
    if isinstance(content, str):
        content = dedent(content).lstrip("\n").encode()
    return read_quotes(content, commodity, "curve.csv", ReadOptions(**options))


def prices(quotes):
    found = {(str(quote.first_day), str(quote.last_day), quote.load): quote.price for quote in quotes}
    assert len(found) == len(quotes)
    return found


LAYOUTS = {
    "a row for each product": """
        Product,Contract,Settlement (EUR/MWh)
        Base,Jan-27,104.25
        Base,Q2-27,71.5
        Peak,Jan-27,128.5
        Peak,Q2-27,62.75
    """,
    "a column for each load": """
        Forward prices in €/MWh
        Period;Baseload;Change;Peakload;Change
        Jan 27;104,25;-0,5;128,5;1,1
        Q2 2027;71,5;0,2;62,75;0
    """,
    "bids and offers under merged headings": """
        EUR/MWh,Base,,Peak,
        Contract,Bid,Offer,Bid,Offer
        Jan-27,104,104.5,128,129
        Q2-27,71,72,62.5,63
        Q3-27,70,,,
    """,
    "blocks under titles": """
        Broker's close (EUR/MWh)

        Baseload
        Contract,Bid/Offer
        Jan-27,104.00/104.50
        Q2-27,71.00/72.00

        Peak
        Contract,Bid/Offer
        Jan-27,128.00/129.00
        Q2-27,62.50/63.00
    """,
    "tables side by side": """
        Base,,,Peak,
        Contract,EUR/MWh,,Contract,EUR/MWh
        Jan-27,104.25,,Q2-27,62.75
        Q2-27,71.5,,Jan-27,128.5
    """,
    "contracts across the page": """
        EUR/MWh,Jan-27,Q2-27
        Base,104.25,71.5
        Peak,128.5,62.75
    """,
    "records of several types": """
        # Results of a made-up exchange
        # Data type(ST);Trading Date;Creation Time
        # Data type(PR);Product;Long Name;Maturity;Delivery Start;Delivery End;Last;Settlement Price;Unit;Lot Size
        # Data type(OT);Product;Long Name;Maturity;Delivery Start;Delivery End;Lot Size;Traded Lots
        # Data type(AL);Number of Lines
        ST;2026-12-18;2026-12-18T19:00:00
        PR;XXBM;Power Base Month Future;2027-01;2027-01-01;2027-01-31;104,00;104,25;EUR/MWh;744
        PR;XXBQ;Power Base Quarter Future;2027-04;2027-04-01;2027-06-30;;71,50;EUR/MWh;2184
        PR;XXPM;Power Peak Month Future;2027-01;2027-01-01;2027-01-31;;128,50;EUR/MWh;252
        PR;XXPQ;Power Peak Quarter Future;2027-04;2027-04-01;2027-06-30;62,00;62,75;EUR/MWh;780
        OT;XXBM;Power Base Month Future;2027-01;2027-01-01;2027-01-31;744;5
        AL;12
    """,
    "several trading days, gas, and a code for each row": """
        Trading Date,ISIN,Product Name,Delivery Start,Delivery End,Settlement Price,Currency
        2026-12-17,XA1,Power Base M01-27,2027-01-01,2027-01-31,99,EUR
        2026-12-18,XA1,Power Base M01-27,2027-01-01,2027-01-31,104.25,EUR
        2026-12-18,XBB2,Power Base Q2-27,2027-04-01,2027-06-30,71.5,EUR
        2026-12-18,XCC3,Power Peak M01-27,2027-01-01,2027-01-31,128.5,EUR
        2026-12-18,XDD4,Power Peak Q2-27,2027-04-01,2027-06-30,62.75,EUR
        2026-12-18,XEE5,Gas Base M01-27,2027-01-01,2027-01-31,35,EUR
    """,
    "codes, and yesterday's price beside today's": """
        Contract name,Best bid (€/MWh),Best Ask (€/MWh),Volume (MWh),D (€/MWh),D-1 (€/MWh)
        FTB M Jan-27,n.a.,n.a.,0,104.25,103
        FTB Q2-27,70,75,2184,71.5,70
        FTK M Jan-27,n.a.,n.a.,0,128.5,127
        FTK Q2-27,n.a.,n.a.,0,62.75,61
    """,
    "times in UTC, with the end left out": """
        from,to,profile,price_eur_mwh
        2026-12-31T23:00Z,2027-01-31T23:00Z,BL,104.25
        2027-03-31T22:00Z,2027-06-30T22:00Z,BL,71.5
        2026-12-31T23:00Z,2027-01-31T23:00Z,PL,128.5
        2027-03-31T22:00Z,2027-06-30T22:00Z,PL,62.75
    """,
    "a start and a length": """
        Tenor,Delivery,Base EUR/MWh,Peak EUR/MWh
        Month,01.01.2027,104.25,128.5
        Quarter,01.04.2027,71.5,62.75
    """,
    "both days in one cell": """
        Delivery period;Base (EUR/MWh);Peak (EUR/MWh)
        01.01.2027 - 01.02.2027;104,25;128,5
        01.04.2027 - 01.07.2027;71,5;62,75
    """,
    "years in a column of their own": """
        Year,Period,Base (EUR/MWh),Peak (EUR/MWh)
        2027,Jan,104.25,128.5
        2027,Q2,71.5,62.75
    """,
    "the unit over the contracts": """
        Made-up power (€/MWh),Baseload,Peak
        Jan-27,104.25,128.5
        Q2 27,71.5,62.75
    """,
    "options among the futures": """
        TRADE DATE|HUB|PRODUCT|STRIP|CONTRACT TYPE|STRIKE|SETTLEMENT PRICE|UNIT|EXPIRATION DATE
        12/18/2026|North|Base Futures|Jan27|F||104.250|EUR/MWh|12/29/2026
        12/18/2026|North|Base Futures|Jan27|C|100|7.125|EUR/MWh|12/28/2026
        12/18/2026|North|Base Futures|Q2 27|F|0.00|71.500|EUR/MWh|3/29/2027
        12/18/2026|North|Peak Futures|Jan27|F||128.500|EUR/MWh|12/29/2026
        12/18/2026|North|Peak Futures|Q2 27|F||62.750|EUR/MWh|3/29/2027
    """,
    "contracts counted from the trading day": """
        Date,Product,Price (EUR/MWh)
        2026-11-30,Base M+1,1
        2026-12-01,Base M+1,104.25
        2026-12-01,Base Q+2,71.5
        2026-12-01,Peak M+1,128.5
        2026-12-01,Peak Q+2,62.75
    """,
    "a sheet for each load, with a month that became a date": workbook({
        "Notes": [["Made up on", date(2026, 12, 18), 2]],
        "Base": [["Contract", "Close (EUR/MWh)"], [datetime(2027, 1, 1), 104.25], ["Q2-27", 71.5]],
        "Peak": [["Contract", "Close (EUR/MWh)"], [datetime(2027, 1, 1), 128.5], ["Q2-27", 62.75]],
    }),
}  # fmt: skip


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_quotes(layout):
    found = read(LAYOUTS[layout])
    assert prices(found.quotes) == BOTH
    assert str(found.unit) == "EUR/MWh"


@pytest.mark.parametrize(
    "content",
    [
        "Jan-27,104.25\nQ2-27,71.5",
        "Date,Jan-27,Q2-27\n2026-12-18,104.25,71.5\n2026-12-17,1,2",
        "Contract,2026-12-17,2026-12-18\nJan-27,1,104.25\nQ2-27,2,71.5",
        "MONTH,HIGH,LAST,CHANGE,SETTLE,PRIOR DAY OI\nJAN 27,105B,104A,+.5,104.25,9\nQ2 27,-,-,UNCH,71.5,9",
        "Data;Kontrakt;Kurs min.;DKR;Wolumen\n18-12-2026;BASE_M-01-27;100;104,25;5\n18-12-2026;BASE_Q-2-27;0;71,50;0",
        "Start,End,Price\n1/1/2027,1/31/2027,104.25\n4/1/2027,6/30/2027,71.5",
        "Start,End,Price\n20270101,20270131,104.25\n20270401,20270630,71.5",
        "Start,End,Price\nJan-27,Jan-27,104.25\nApr-27,Jun-27,71.5",
        "Date,M+1,Q+2\n2026-12-17,1,2\n2026-12-18,104.25,71.5",
        "Tenor,Contract,Price\nM+1,Jan-27,104.25\nQ+2,Q2-27,71.5",
        "Year,Jan,Q2\n2027,104.25,71.5",
        "Year,Month,Tenor,Price\n2027,1,Month,104.25\n2027,4,Quarter,71.5",
        "CONTRACT MONTH,CONTRACT YEAR,CONTRACT,SETTLE,PRIOR SETTLE\n01,2027,XXF27,104.25,1\n04,2027,Q2 27,71.5,2",
        "BizDt,MMY,OpeningPrice,SettlePrice,SettleDelta\n2026-12-18,202701,1,104.25,1\n2026-12-18,2027Q2,2,71.5,1",
        "Contract,Last,Time\nJan27,104.25s,12/18/2026 4:59 PM\nQ2 27,71.50s,12/17/2026 3:58 PM",
        "Future,Settlement Price\nJan/27,104.25\nQ2/27,71.5\n3/27,9\n4/27,9\n1/28,9",
    ],
)
def test_more_layouts_of_base_prices(content):
    assert prices(read(content).quotes) == BASE


def test_dates_alone_are_months_or_days_by_their_step():
    months = read("Month,Price\n2027-01-01,90\n2027-02-01,80\n2027-03-01,70").quotes
    assert [quote.name for quote in months] == ["Jan-27", "Feb-27", "Mar-27"]
    assert [quote.days for quote in read("Date,Price\n2027-01-01,90\n2027-01-02,80").quotes] == [1, 1]
    assert [quote.name for quote in read("Year,Price\n2027,90\n2028,80").quotes] == ["Cal-27", "Cal-28"]


HUBS = """
    Hub,Strip,Settle ($/MWh)
    North,Jan-27,104.25
    North,Q2-27,71.5
    North West,Jan-27,1
    South,Feb-27,2
"""


def test_several_hubs_are_asked_about_and_never_blended():
    with pytest.raises(Question) as asked:
        read(HUBS)
    assert (asked.value.option, asked.value.choices) == ("series", ("North", "North West", "South"))
    assert prices(read(HUBS, series="north").quotes) == prices(read(HUBS, where="Hub=North").quotes) == BASE
    products = HUBS.replace("Hub", "Description").replace("Feb", "Jan")
    with pytest.raises(Question, match="3 curves"):
        read(products)


def test_the_user_can_point_at_a_day_a_series_a_column_and_a_header():
    history = LAYOUTS["several trading days, gas, and a code for each row"]
    assert "those of 2026-12-18, the latest of 2 trading days" in " ".join(read(history).notes)
    assert prices(read(history, date="2026-12-17").quotes) == {(*JANUARY, "base"): 99}
    assert prices(read(history, series="Power Base").quotes) == BASE
    assert prices(read(history, "gas", unit="EUR/MWh").quotes) == {(*JANUARY, "base"): 35}
    assert prices(read("Tenor,Price\nM+1,104.25\nQ+2,71.5", date="2026-12-18").quotes) == BASE
    odd = "Contract,Low,High\nAs of today,am,pm\nJan-27,104.25,1\nQ2-27,71.5,2"
    assert prices(read(odd, header_row=1, price_column="low").quotes) == BASE


@pytest.mark.parametrize("cell", ["#N/A", "NaN", "about 104", "-"])
@pytest.mark.parametrize("layout", ["Contract,Price\nFeb-27,{}\nJan-27,104.25\nQ2-27,71.5", DATED])
def test_a_contract_whose_only_price_cannot_be_read_is_named(layout, cell):
    found = read(layout.format(cell))
    assert prices(found.quotes) == BASE
    assert "“Feb-27”" in found.notes[-1]


def test_a_holiday_without_prices_is_not_the_latest_trading_day():
    rows = "2026-12-24,Jan-27,104.25\n2026-12-24,Q2-27,71.5\n2026-12-25,Jan-27,n/a\n2026-12-25,Q2-27,n/a"
    assert prices(read(f"Date,Contract,Price\n{rows}").quotes) == BASE


def test_what_is_left_out_is_said():
    found = read("Contract,Price\nDay ahead,90\nJan-27,104.25\nQ2-27,71.5\nQ3-27,0\nQ4-27,n/a\nGas Year 27,5")
    assert prices(found.quotes) == BASE
    assert "delivery days: “Day ahead, Gas Year 27”" in found.notes[1]
    assert "Q3-27" in found.notes[2]


@pytest.mark.parametrize(
    ("content", "commodity", "message"),
    [
        ("Name,Age\nx,3", "power", "No contracts with prices"),
        ("Contract,Price\nJan-27,3.5", "gas", "does not state the unit of its gas"),
        ("Contract,Price (p/therm)\nJan-27,85", "power", "not swapped"),
        ("Contract,Power (EUR/MWh)\nJan-27,85", "gas", "not swapped"),
        ("Contract,Volume,Open\nJan-27,85,3", "power", "Which column holds the prices"),
        ("Contract,Price,Unit\nJan-27,85,EUR/MWh\nFeb-27,85,GBP/MWh", "power", "mixes prices in EUR/MWh and in GBP"),
        ("Start,End,Price\n01/02/2027,02/03/2027,5", "power", "In which order"),
        ("Start,End,Price\n2027-03-01,2027-01-31,5", "power", "its last day must be the first day, or"),
        ("Contract,Price\n2026-01-27,5\n2026-02-27,6", "power", "turned names such as Jan-27 into dates"),
        ("Contract,Strike,Price\nJan-27,90,5", "power", "those of options"),
        ("Contract,Price\nM+1,90", "power", "counts from the trading day"),
        ("Contract\tPrice (CZK/MWh)\nJan-27\t2.450", "power", "decimals or thousands"),
        ("Contract,Price\nJan-27,1e8", "power", "must be at most"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(content, commodity, message):
    with pytest.raises(InputError, match=f"curve.csv: .*{message}"):
        read(content, commodity)


def test_hours_given_by_year_month_day_and_hour_are_not_taken_for_months():
    rows = "".join(f"2027,1,{day},{hour},{day * 10}\n" for day in (2, 3) for hour in range(24))
    assert prices(read(f"Year,Month,Day,Hour,Price\n{rows}", timezone="UTC").quotes) == {
        ("2027-01-02", "2027-01-02", "base"): 20,
        ("2027-01-03", "2027-01-03", "base"): 30,
    }


def test_a_series_is_indexed_by_names_periods_or_hours():
    named = pd.Series({"Jan-27": 104.25, "Q2-27": 71.5})
    periods = named.set_axis([pd.Period("2027-01"), pd.Period("2027Q2")])
    assert prices(read(named).quotes) == prices(read(periods).quotes) == BASE
    assert str(read(named.rename("p/therm"), "gas").unit) == "p/therm"
    times = pd.date_range("2027-10-29", "2027-11-01", freq="h", tz="Europe/Berlin", inclusive="left")
    hourly = pd.Series(np.arange(73.0) + 1, times.tz_convert("UTC"))
    assert prices(read(hourly, timezone="Europe/Berlin").quotes) == {
        ("2027-10-29", "2027-10-29", "base"): 12.5,
        ("2027-10-29", "2027-10-29", "peak"): 14.5,
        ("2027-10-30", "2027-10-30", "base"): 36.5,
        ("2027-10-31", "2027-10-31", "base"): 61,
    }


PIECES = ["", *'\n,;/-"0', "\n\n", "Jan-27", "2027", "31.12.2199", "Y+99", "Year", "Peak", "to", "(PR)", "x" * 200]


@settings(max_examples=80, derandomize=True, deadline=None)
@given(
    st.sampled_from([dedent(text) for text in LAYOUTS.values() if isinstance(text, str)]),
    st.lists(st.tuples(st.integers(0, 500), st.sampled_from([0, 1, 7, 40]), st.sampled_from(PIECES)), max_size=4),
)
def test_a_mangled_file_is_read_or_refused_but_never_crashes(text, damage):
    for place, length, piece in damage:
        place %= len(text) + 1
        text = text[:place] + piece + text[place + length :]
    with suppress(InputError):
        assert read(text).quotes


def test_typed_rows_are_read_and_written_alike():
    rows = [["2027-02-01 to 2027-02-07 off-peak", "40", "", ""], ["Jan-27", "104.25", "128.5", "34.1214"]]
    quotes = read_table([*rows, ["", "", "", ""]], 3.412142)
    assert prices(quotes["power"]) == {
        ("2027-02-01", "2027-02-07", "off-peak"): 40,
        (*JANUARY, "base"): 104.25,
        (*JANUARY, "peak"): 128.5,
    }
    assert quotes["gas"][0].price == pytest.approx(10, rel=1e-5)
    assert table_rows(quotes, 3.412142) == rows
    assert prices(read_table([["2027-01-01", "71,5"]], 1)["power"]) == {("2027-01-01", "2027-01-01", "base"): 71.5}


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["Spring", "70"], "“Spring” is not a contract"),
        (["", "70"], "it has no contract"),
        (["Jan-27", "seventy"], "“seventy” is not a price"),
        (["Jan-27", "12,500"], "the comma in “12,500”"),
        (["01/02/2027", "70"], "the day and month"),
    ],
)
def test_a_bad_typed_row_is_named(row, message):
    with pytest.raises(InputError, match=f"Row 2 of the table: {message}"):
        read_table([["Feb-27", "80"], row], 1)
