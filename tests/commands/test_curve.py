import json
from pathlib import Path

import pytest

from cli import main
from marketdata import apply_curve
from solver import Scenario

POWER = "Contract,Base ($/MWh),Peak ($/MWh)\nJan-27,60,70\nFeb-27,50,58\nMar-27,40,45\nQ1-27,55,\n"
GAS = "Month,Settle (USD/MMBtu)\nWin-26,4.125\n"
USUAL = "--power power.csv --gas gas.csv --from 2027-01-01 --to 2027-03-31 --timezone Europe/Berlin -o out.json"


@pytest.fixture
def stoker(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("power.csv").write_text(POWER)
    Path("gas.csv").write_text(GAS)
    return lambda flags="": (main(["curve", "spiky-market", *f"{USUAL} {flags}".split()]), *capsys.readouterr())


def test_it_writes_what_the_library_gives_and_names_the_quote_that_it_cannot_meet(stoker):
    status, output, _ = stoker("--json --peak 7-19 --carbon-price 25")
    period = {"first_day": "2027-01-01", "last_day": "2027-03-31", "timezone": "Europe/Berlin"}
    wanted = apply_curve(
        Scenario.load("spiky-market"), "power.csv", "gas.csv", **period, peak_hours=(7, 19), carbon_price=25
    )
    assert (status, Scenario.load("out.json")) == (0, wanted)
    result = json.loads(output)
    (missed,) = (one for one in result["contracts"] if one["missed"])
    assert (missed["name"], missed["expected"]) == ("Q1-27", pytest.approx((60 * 744 + 50 * 672 + 40 * 743) / 2159))
    assert "Q1-27 is 55, but Jan-27, Feb-27 and Mar-27 imply 50.005" in result["warnings"][0]


def test_the_table_sets_each_quote_beside_its_expected_price_for_a_library_unit(stoker):
    lines = [" ".join(line.split()) for line in stoker("--plant frame-peaker")[1].splitlines()]
    assert "Power Feb-27 peak 1 to 28 Feb 2027 USD/MWh Met 58.000 58.000" in lines
    assert Scenario.load("out.json").plant.max_output == 160


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--to 2027-04-02", "no price for 1 to 2 Apr 2027"),
        ("--to 2028-06-30", "Choose a year or less"),
        ("--peak 20-8", "--peak"),
        ("--timezone Berlin/Europe", "--timezone"),
        ("--currency EUR", "--currency USD"),
        ("--gas-unit EUR/MWh", "--exchange-rate"),
        ("--power gas.csv", "swapped"),
        ("-o power.csv", "power.csv"),
    ],
)
def test_bad_input_is_explained_and_nothing_is_written(stoker, flags, message):
    status, output, error = stoker(flags)
    assert (status, output) == (2, "")
    assert message in error
    assert (Path("out.json").exists(), Path("power.csv").read_text()) == (False, POWER)
