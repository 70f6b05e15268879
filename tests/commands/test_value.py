import io
import json
import subprocess

import pytest

from cli import main
from solver import Scenario, solve
from tests.server import STOKER


@pytest.fixture
def scenario_file(tmp_path):
    path = tmp_path / "short.json"
    path.write_text(json.dumps({"name": "Short\x1b[2J", "horizon": 24, "regimes": [{}, {}]}))
    return str(path)


def test_the_installed_command_prints_json_and_caches_across_runs(scenario_file, capsys):
    arguments = ["value", scenario_file, "--json", "--at=1,-5,2,350", "--at", "0,1e5,3,20"]
    first = json.loads(subprocess.run([STOKER, *arguments], capture_output=True, check=True).stdout)
    solution = solve(Scenario.load(scenario_file))
    point = solution.at(regime=1, power_price=-5, gas_price=2, temperature=350)
    assert (first["value"], first["burn"]) == pytest.approx((solution.value, solution.burn))
    assert (first["points"][0]["value"], first["points"][0]["burn"]) == pytest.approx((point.value, point.burn))
    assert [point["extrapolated"] for point in first["points"]] == [False, True]
    assert not first["cached"]
    assert main(arguments) == 0
    assert json.loads(capsys.readouterr().out) == first | {"cached": True}
    assert main([*arguments, "--no-cache"]) == 0
    assert not json.loads(capsys.readouterr().out)["cached"]


def test_the_table_labels_a_reproduction_and_prints_names_as_text(scenario_file, capsys):
    assert main(["value", scenario_file, "--method", "paper-as-printed", "--cells", "15,10,29", "--at=0,1,2,30"]) == 0
    out = capsys.readouterr().out
    assert "not a valuation" in out
    assert "15 × 10 × 29 cells" in out
    assert "\x1b" not in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["no-such.json"], "no file or preset named no-such.json"),
        (["."], "cannot be read"),
        (["spiky-market", "--at", "0,27,3.5"], "--at takes 4 numbers"),
        (["spiky-market", "--at", "2,27,3.5,420"], "regime must be from 0 to 1"),
        (["spiky-market", "--at", "0,27,nan,420"], "finite"),
        (["spiky-market", "--cells", "9,9,9"], "cells is for the paper's methods"),
        (["spiky-market", "--method", "paper", "--cells", "2,9,9"], "cells.0 must be at least 4"),
        (["spiky-market", "--method", "paper", "--cells", "900,900,900"], "over the limit"),
    ],
)
def test_bad_input_gives_status_2_and_a_short_message(arguments, message, capsys):
    assert main(["value", *arguments]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert message in err


def test_a_terminal_without_unicode_still_gets_the_value(monkeypatch):
    monkeypatch.setattr("sys.stdout", terminal := io.TextIOWrapper(io.BytesIO(), "ascii", write_through=True))
    assert main(["value", "paper-single-regime", "--accuracy", "draft"]) == 0
    assert b"254," in terminal.buffer.getvalue()
