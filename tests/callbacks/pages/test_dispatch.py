import csv
import io
import json
import re

import numpy as np
import pytest
from plotly.io.json import to_json_plotly
from pydantic import ValidationError

from callbacks.pages.dispatch import Draw
from layouts.dispatch.captions import CAPTIONS
from layouts.dispatch.page import BUMP, OUTLOOK, PANELS, PATH, SIMULATION, dispatch_page
from layouts.state import Study
from solver import Scenario
from solver.errors import InputError
from solver.schemes.settings import REPRODUCTION_NOTICE, Settings
from tests.callbacks.pages.answering import answer

FEW = {"dispatch_paths": 200}


def study_of(changes=None, **settings):
    scenario = Scenario.load("spiky-market").replace({"horizon": 30} | (changes or {}))
    return Study(scenario=scenario, settings=Settings(accuracy="draft", **settings))


def rows_of(name, study, **view):
    content = answer(f"dispatch-{name}-csv", study, **FEW | view).content
    return list(csv.DictReader(io.StringIO(content.removeprefix("\ufeff"))))


def column(rows, title):
    return np.array([float(row[title]) for row in rows if row[title]])


def test_each_part_waits_only_for_what_it_needs():
    study = study_of({"plant.variable_cost": 0.25})

    def jobs(name, study=study, **view):
        answer(name, study, ran := [], **FEW | view)
        return ran

    assert jobs("dispatch-controls") == []
    assert jobs(OUTLOOK) == ["SolveJob", "OutlookJob"]
    assert jobs(SIMULATION) == ["SimulationJob"]
    assert jobs(PATH, dispatch_path=7) == []
    assert jobs(BUMP) == jobs(BUMP, dispatch_day=2) == ["BumpJob"]
    assert jobs(PATH, dispatch_seed=1) == ["SimulationJob"]
    assert jobs(BUMP, study_of({"plant.variable_cost": 0.25, "name": "Renamed"})) == []
    assert jobs(PATH, study_of({"plant.variable_cost": 0.25, "start.temperature": 400})) == ["SimulationJob"]


def test_the_files_agree_with_each_other():
    study = study_of()
    (check,), (risk,), (running,) = (rows_of(name, study) for name in ("check", "risk", "operation"))
    cash = column(rows_of("cash", study), "Discounted cash (USD)")
    assert len(cash) == int(check["Paths"]) == 200
    assert float(check["Simulated (USD)"]) == pytest.approx(cash.mean())
    assert float(risk["Expected shortfall (USD)"]) == pytest.approx(np.sort(cash)[:10].mean())
    assert float(risk["Chance of a loss (%)"]) == pytest.approx(100 * (cash < 0).mean())
    assert column(rows_of("path", study, dispatch_path=3), "Cash so far (USD)")[-1] == pytest.approx(cash[2])
    assert column(rows_of("fans", study), "Cash so far, mean (USD)")[-1] == pytest.approx(cash.mean())

    hourly, (total, *days) = (column(rows_of(name, study), "Sell (MWh)") for name in ("volumes", "daily"))
    assert days == pytest.approx([hourly[:24].sum(), hourly[24:].sum()])
    assert total == pytest.approx(float(running["Generation (MWh)"]))
    simulated, *_, verdict = rows_of("bump", study, dispatch_day=2)
    assert float(simulated["Power (MWh)"]) == pytest.approx(days[1], rel=1e-3)
    assert verdict["Power (MWh)"] == verdict["Gas (MMBtu)"] == "Agrees"


@pytest.mark.parametrize("name", CAPTIONS)
def test_every_card_has_a_file_with_units_in_which_names_stay_text(name):
    rows = rows_of(name, study_of({"name": "=1+1", "regimes.0.name": "@calm", "regimes.1.name": "-cold"}))
    assert {row["Scenario"] for row in rows} == {"'=1+1"}
    assert not any(re.match(r"[=@+]|-\D", cell) for row in rows for cell in row.values())
    numeric = {title for title, cell in rows[0].items() if re.fullmatch(r"[-\d.e]+", cell)}
    assert numeric
    assert {title for title in numeric if not title.endswith(")")} <= {"Path", "Paths", "Seed"}


@pytest.mark.parametrize(
    "changes",
    [
        {"horizon": 1},
        {"plant.variable_cost": 5000, "start.temperature": 20},
        {"start.power_price": -80, "start.temperature": 600, "horizon": 3},
    ],
    ids=["one hour", "never runs", "sure loss"],
)
def test_odd_scenarios_fill_every_place_on_the_page(changes):
    updates = {}
    for name in PANELS:
        updates |= answer(name, study_of(changes), **FEW, dispatch_day=5)
    assert {f"dispatch-{name}" for name in CAPTIONS} <= set(updates)
    assert set(updates) <= {getattr(part, "id", None) for part in dispatch_page()._traverse() if _named(part)}
    assert not re.search(r"\b(nan|inf)\b", to_json_plotly(updates))


def _named(part):
    return isinstance(getattr(part, "id", None), str)


def test_the_check_fails_for_the_papers_printed_terms_and_says_why():
    study = study_of(method="paper-as-printed")
    updates = answer(SIMULATION, study, **FEW)
    assert updates["dispatch-verdict"] == {"children": "Fails", "className": "dispatch-badge dispatch-failed"}
    assert "use the fast method" in updates["dispatch-reason"]["children"]
    assert answer("dispatch-controls", study)["dispatch-reproduction"]["children"] == REPRODUCTION_NOTICE
    assert rows_of("check", study)[0]["Note"] == REPRODUCTION_NOTICE


def test_another_path_goes_round():
    button = answer(PATH, study_of(), **FEW, dispatch_path=24)["dispatch-another"]
    assert json.loads(button["data-view"]) == {"dispatch_path": 1}


def test_too_much_work_is_refused_before_any_is_done():
    with pytest.raises(ValidationError, match="20000"):
        Draw(dispatch_paths=20_001)
    quick, ran = study_of({"horizon": 744, "regimes.0.power.reversion": 10}), []
    with pytest.raises(InputError, match="the limit for this scenario"):
        answer(SIMULATION, quick, ran, dispatch_paths=20_000)
    assert ran == []
