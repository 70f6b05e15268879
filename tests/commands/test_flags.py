"""The command line keeps every flag that was released, and the manual names every one that there is."""

import re
from importlib.metadata import version
from pathlib import Path

import pytest

import marketdata
import solver
from cli import READING, build_parser, main

DOCS = Path(__file__).parents[2] / "docs"
COMMANDS = ("serve", "worker", "value", "simulate", "prices", "calibrate", "backtest", "curve")
FIRST_READING = (
    "{0}series A {0}unit EUR/MWh {0}clock standard {0}stamps end {0}date-order year-first {0}decimal-mark comma "
    "{0}duplicates mean"
)
FIRST_HISTORY = (
    "p.csv g.csv --scenario s.json --from 2022-01-01 --to 2022-01-31 --timezone UTC --json "
    f"{FIRST_READING.format('--power-')} {FIRST_READING.format('--gas-')}"
)


@pytest.mark.parametrize(
    "line",
    [
        "serve --host ::1 --port 1",
        "worker",
        "value s.json --accuracy fine --method paper-as-printed --cells 4,4,4 --at 0,1,2,3 --no-cache --json",
        "simulate s.json --paths 5 --seed 6 --json",
        f"prices p.csv --timezone UTC --json {FIRST_READING.format('--')}",
        f"calibrate {FIRST_HISTORY} --regimes 2 -o a.json --output b.json",
        f"backtest {FIRST_HISTORY}",
    ],
    ids=lambda line: line.split()[0],
)
def test_the_first_release_s_flags_still_parse(line):
    assert build_parser().parse_args(line.split()).command == line.split()[0]


def printed_by(capsys, *arguments):
    with pytest.raises(SystemExit, match="0"):
        main(arguments)
    return capsys.readouterr().out


def test_the_version(capsys):
    assert printed_by(capsys, "--version") == f"stoker {version('stoker')}\n"


@pytest.mark.parametrize("command", COMMANDS)
def test_the_manual_names_every_flag(capsys, command):
    manual = "".join((DOCS / page).read_text() for page in ("usage.md", "serving.md", "price-files.md"))
    flags = set(re.findall(r"^  (?:-h, )?--(?:power-|gas-)?([a-z-]+)", printed_by(capsys, command, "--help"), re.M))
    assert "help" in flags
    assert [flag for flag in flags if (f"`{flag}`" if flag in READING else f"--{flag}") not in manual] == []


def test_the_manual_names_the_whole_python_api():
    manual = (DOCS / "usage.md").read_text()
    assert [name for name in (*solver.__all__, *marketdata.__all__) if not re.search(rf"[`=]{name}\b", manual)] == []
