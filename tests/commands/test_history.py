"""`stoker prices`, `calibrate` and `backtest`."""

import json
from pathlib import Path

import pytest

from cli import main
from marketdata.sample import sample_files
from solver import Scenario


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    power, gas = (file.content for file in sample_files(days=21))
    Path("power.csv").write_bytes(power)
    Path("gas.csv").write_bytes(gas)
    Path("bare.csv").write_bytes(gas.replace(b" (EUR/MMBtu)", b""))
    Path("zones.csv").write_text("Date,North (EUR/MWh),South (EUR/MWh)\n2024-01-13,1,-4\n2024-01-14,2,10\n")


def printed(capsys, command):
    assert main([*command.split(), "--json"]) == 0
    return json.loads(capsys.readouterr().out, parse_constant=pytest.fail)


def test_prices_reports_the_series_asked_for(capsys):
    read = printed(capsys, "prices zones.csv --series sou")
    assert [read[key] for key in ("rows", "mean", "min", "max", "resolution_minutes")] == [2, 3, -4, 10, 1440]
    assert (read["unit"], read["first"][:10], read["last"][:10]) == ("EUR/MWh", "2024-01-13", "2024-01-14")


def test_calibrate_writes_a_scenario_that_starts_from_the_windows_last_hour(capsys):
    fit = printed(capsys, "calibrate power.csv bare.csv --gas-unit EUR/MMBtu --to 2024-01-21 -o mine.json")
    last = next(line for line in Path("power.csv").read_text().splitlines() if "2024-01-21T23:00" in line)
    scenario = Scenario.load("mine.json")
    assert (fit["hours"], scenario.currency) == (14 * 24, "EUR")
    assert scenario.start.power_price == pytest.approx(float(last.split(",")[1]))


def test_backtest_counts_both_days_and_uses_the_scenarios_plant(capsys):
    command = "backtest power.csv gas.csv --from 2024-01-24 --to 2024-01-26"
    Path("dear.json").write_text('{"currency": "EUR", "plant": {"variable_cost": 10}}')
    usual, dear = printed(capsys, command), printed(capsys, f"{command} --scenario dear.json")
    assert usual["hours"] == 72
    assert dear["cash"] < usual["cash"] <= usual["perfect_foresight"]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("prices zones.csv", ["--series", "North", "South"]),
        ("prices missing.csv", ["missing.csv"]),
        ("prices power.csv --timezone Europe/Berln", ["--timezone", "Europe/Berlin"]),
        ("calibrate power.csv bare.csv -o mine.json", ["--gas-unit"]),
        ("calibrate power.csv gas.csv --gas-unit USD/MMBtu -o mine.json", ["EUR", "USD"]),
        ("calibrate power.csv gas.csv -o gas.csv", ["one of the price files"]),
        ("calibrate power.csv gas.csv -o nowhere/mine.json", ["cannot be written"]),
        ("backtest power.csv gas.csv --from 2030-01-01 --to 2030-02-01", ["--from", "2024-01-28"]),
        ("backtest power.csv gas.csv --from yesterday --to 2024-01-20", ["--from", "yesterday"]),
    ],
)
def test_bad_input_names_its_cause_and_changes_no_file(capsys, command, words):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert main(command.split()) == 2
    message = capsys.readouterr().err
    assert [word for word in words if word not in message] == []
    assert {path: path.read_bytes() for path in Path().iterdir()} == before
