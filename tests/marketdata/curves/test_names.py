from datetime import date

import pytest

from marketdata.curves.names import find_contract
from marketdata.curves.relative import find_relative
from solver.model.calendar import days_text

NAMES = {
    "1 to 31 Jan 2027": "Jan-27|Jan27|JAN 27|January 2027|Jan'27|Jan/27|M01-27|2027-01|01/2027|27-Jan|NGF27",
    "1 to 30 Apr 2027": "Power Base M04-27|FTB M Apr-27|BASE_M-04-27|ENOMAPR-27|ENOFUTBLMAPR-27|2027M04|Apr–27",
    "1 to 29 Feb 2028": "Feb-28|Februar 2028|Février 2028",
    "1 Apr to 30 Jun 2027": "Q2-27|Q2 2027|Q2/27|Q227|2Q27|2027-Q2|BASE_Q-2-27|ENOQ2-27|2. Quartal 2027|Apr-Jun 27",
    "1 Apr to 30 Sep 2027": "Sum-27|Summer 2027|SUM27|GAS_BASE_S-S-27|Apr27-Sep27",
    "1 Oct 2027 to 31 Mar 2028": "Win-27|Winter 27/28|Win 2027-28|Oct-Mar 28|Oct 27 - Mar 28",
    "1 Jul to 31 Dec 2027": "H2-27|2H27",
    "1 Jan to 31 Dec 2027": "Cal-27|CAL 2027|Cal27|FTB YR-27|BASE_Y-27|Year 2027|CY27|German Peak Cal-27",
    "1 to 7 Feb 2027": "Wk05-27|Week 5/27|W05-27|2027-W05|KW 5 2027|BASE_W-05-27",
    "28 Dec 2026 to 3 Jan 2027": "Week 53-26",
    "6 to 7 Feb 2027": "Weekend 05/27|FTB WE 06Feb-27",
    "1 Jul to 30 Sep 2027": "T3 2027|3T27|Trimestre 3 2027|BL-Q-2027-03|BNU2027",
    "1 to 31 Jul 2027": "JLY 27|NGN27 (Jul '27)|ENN2027",
    "1 Apr to 31 Oct 2027": "JV27|J27-V27|J27V27",
    "1 Oct 2027 to 30 Sep 2028": "Gas Year 27/28|GY 2027-28|Oct-27 Annual",
    "3 Feb 2027": "FTB D We03Feb-27|Day 3 Feb 2027",
}


@pytest.mark.parametrize(("days", "names"), NAMES.items())
def test_names_give_their_delivery_days(days, names):
    found = {name: (contract := find_contract(name)) and days_text(*contract[:2]) for name in names.split("|")}
    assert found == dict.fromkeys(found, days)


def test_what_is_no_plain_contract_is_not_guessed_at():
    names = (
        "Q5-27|M13-27|Week 54-27|2027-01-04|04.01.2027|4 Jan 2027|1/4/2027|Jan27/Feb27|Q1-27 vs Q2-27|Gas Year 27|FY27|"
        "Bal Jan-27|Cal-27 Call 90|M+1|104.20|27|Settlement 27|DE000A2DB1F6|"
        "GY27|XH28|GNH2027|V27-J27|2/27|2027-01-04T10:00"
    )
    assert [name for name in names.split("|") if find_contract(name)] == []


@pytest.mark.parametrize(
    ("name", "traded", "days"),
    [
        ("M+1", "2027-12-31", "1 to 31 Jan 2028"),
        ("Base Month +2", "2027-12-01", "1 to 29 Feb 2028"),
        ("QuarterAhead", "2027-03-31", "1 Apr to 30 Jun 2027"),
        ("Q+4", "2027-04-01", "1 Apr to 30 Jun 2028"),
        ("Season+1", "2027-02-10", "1 Apr to 30 Sep 2027"),
        ("Front season", "2027-04-01", "1 Oct 2027 to 31 Mar 2028"),
        ("S+2", "2027-11-05", "1 Oct 2028 to 31 Mar 2029"),
        ("Cal+1", "2027-01-01", "1 Jan to 31 Dec 2028"),
        ("Week-ahead", "2027-01-03", "4 to 10 Jan 2027"),
    ],
)
def test_a_relative_name_counts_from_the_trading_day(name, traded, days):
    assert days_text(*find_relative(name).days_from(date.fromisoformat(traded))) == days
