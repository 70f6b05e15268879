"""What users wrote and saved with d44adf5 still works. Its lessons are in `tests/teaching/saved`."""

import json
import runpy
from pathlib import Path

import numpy as np
import pytest

from callbacks.link import read_link
from solver import Scenario, solve
from solver.parameter import flattened

SAVED = Path(__file__).parent / "d44adf5"
VALUES = json.loads((SAVED / "values.json").read_text())


def saved_scenario(name):
    return SAVED / "scenarios" / f"{name}.json"


@pytest.mark.parametrize("name", VALUES)
def test_a_scenario_file_opens_whole_and_is_worth_the_same(name):
    scenario = Scenario.load(saved_scenario(name))
    stored = flattened(json.loads(saved_scenario(name).read_bytes()))
    now = flattened(scenario.to_dict())
    assert {path: now[path] for path in stored} == stored
    assert solve(scenario).value == pytest.approx(VALUES[name], rel=0.003)


def test_a_link_opens_with_its_scenario_baseline_settings_and_view():
    study, view = read_link((SAVED / "link.txt").read_text().strip().partition("#")[2])
    assert study.scenario == Scenario.load(saved_scenario("three-regimes"))
    assert study.baseline == Scenario.load(saved_scenario("paper"))
    assert (study.preset, study.settings.accuracy) == ("paper-two-regimes", "draft")
    assert view == {"slice": "temperature", "temperature": "350", "flat": "true", "regime": "1-0"}


def test_a_program_on_the_public_api_prints_the_same(capsys):
    runpy.run_path(str(SAVED / "program.py"))
    now = json.loads(capsys.readouterr().out)
    then = json.loads((SAVED / "program.json").read_text())
    # Grids and random draws may change, and move each figure within its own error.
    for part, tolerance in (("solved", 0.01), ("simulated", 0.05)):
        for name, figures in then[part].items():
            assert np.array(now[part][name]) == pytest.approx(np.array(figures), rel=tolerance, abs=0.1), name
