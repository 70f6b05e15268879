"""The flags that say how to read a price file."""

import json
from pathlib import Path

import pytest

from cli import READING, main
from marketdata.reading import ReadOptions


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("odd.csv").write_text("Итоги\nч;вид;x;y\n8;a;1;50\n9;a;2;60\n9;b;3;\x1b[2J70\n", encoding="koi8_r")


def test_every_option_has_a_flag():
    assert {name.replace("-", "_") for name in READING} | {"timezone"} == set(ReadOptions.model_fields)


def test_a_refusal_shows_the_top_of_the_file_and_how_to_point(capsys):
    assert main(["prices", "odd.csv", "--encoding", "koi8-r"]) == 2
    message = capsys.readouterr().err
    assert "(--header-row, --time-columns)" in message
    assert ["2", "ч", "вид", "x", "y"] in [line.split() for line in message.splitlines()]
    assert "\x1b" not in message


def test_pointing(capsys):
    flags = "--encoding koi8-r --header-row 2 --time-columns ч --price-column 4 --date 2024-01-15"
    assert main(f"prices odd.csv {flags} --where вид=a --where x!=3 --json".split()) == 0
    read = json.loads(capsys.readouterr().out)
    assert (read["first"], read["rows"], read["mean"]) == ("2024-01-15T07:00:00", 2, 55)


@pytest.mark.parametrize(
    ("flags", "words"),
    [("--header-row -1", "--header-row"), ("--header-row 2 --time-columns 1", "Set --date, such as")],
)
def test_a_fault_names_its_flag(capsys, flags, words):
    assert main(f"prices odd.csv {flags}".split()) == 2
    assert words in capsys.readouterr().err


def test_two_currencies_ask_for_the_exchange_rate(capsys):
    Path("power.csv").write_text("Time,EUR/MWh\n2024-01-15 00:00,50\n2024-01-15 01:00,60\n")
    Path("gas.csv").write_text("Date,p/therm\n2024-01-15,60\n")
    assert main(["calibrate", "power.csv", "gas.csv", "-o", "mine.json"]) == 2
    message = capsys.readouterr().err
    assert "--exchange-rate" in message
    assert "EUR for one GBP" in message
