import csv
import io
import json
import re

import numpy as np
import pytest
from plotly.io.json import to_json_plotly
from pydantic import ValidationError

import callbacks.pages.dispatch  # noqa: F401
from callbacks.dispatching import DrawView, chosen_day, period_choices
from layouts.dispatch.captions import CAPTIONS
from layouts.dispatch.page import BUMP, HOURLY, OVERVIEW, PANELS, PATH, SIMULATION, dispatch_page
from layouts.state import Study
from solver import Scenario
from solver.errors import InputError
from solver.schemes.settings import REPRODUCTION_NOTICE, Settings
from tests.callbacks.pages.answering import answer
from tests.solver.analysis.scenarios import COMBINED_CYCLE

FEW = {"dispatch_paths": 200}
# The clocks go back on its second day.
DATED_UNIT = {"plant": COMBINED_CYCLE, "start.time": "2027-10-30T00:00", "timezone": "Europe/Berlin", "horizon": 73}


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
    assert jobs(OVERVIEW) == ["SolveJob", "OverviewJob"]
    assert jobs(SIMULATION) == ["SimulationJob"]
    assert jobs(PATH, dispatch_path=7) == jobs(HOURLY, dispatch_window=2) == []
    assert jobs(BUMP) == jobs(BUMP, dispatch_day=2) == ["BumpJob"]
    assert jobs(PATH, dispatch_seed=1) == ["SimulationJob"]
    assert jobs(BUMP, study_of({"plant.variable_cost": 0.25, "name": "Renamed"})) == []
    assert jobs(PATH, study_of({"plant.variable_cost": 0.25, "start.temperature": 400})) == ["SimulationJob"]


def test_the_files_agree_with_each_other():
    study = study_of()
    (check,), (risk, hedged), (running,) = (rows_of(name, study) for name in ("check", "risk", "operation"))
    cash = column(rows_of("cash", study), "Discounted cash (USD)")
    assert len(cash) == int(check["Paths"]) == 200
    assert float(hedged["Sample mean (USD)"]) == pytest.approx(column(rows_of("cash", study), "Hedged (USD)").mean())
    assert float(check["Plain mean (USD)"]) == pytest.approx(cash.mean())
    assert float(risk["Expected shortfall (USD)"]) == pytest.approx(np.sort(cash)[:10].mean())
    assert float(risk["Chance of a loss (%)"]) == pytest.approx(100 * (cash < 0).mean())
    assert column(rows_of("path", study, dispatch_path=3), "Cash so far (USD)")[-1] == pytest.approx(cash[2])
    assert column(rows_of("fans", study), "Cash so far, mean (USD)")[-1] == pytest.approx(cash.mean())

    hourly, sold = (column(rows_of("volumes", study), f"{name} (MWh)") for name in ("Expected output", "Hedge, sold"))
    *days, total = column(rows_of("periods", study), "Generation (MWh)")
    assert sold.sum() == pytest.approx(total)
    assert float(rows_of("ticket", study)[0]["Sell peak (MW)"]) == pytest.approx(hourly[8:20].mean())
    assert days == pytest.approx([hourly[:24].sum(), hourly[24:].sum()])
    assert total == pytest.approx(float(running["Generation (MWh)"]))
    simulated, *_, verdict = rows_of("bump", study, dispatch_day=2)
    assert float(simulated["Off-peak (MWh)"]) == pytest.approx(days[1], rel=1e-3)
    assert verdict["Off-peak (MWh)"] == verdict["Gas (MMBtu)"] == "Agrees"


def test_a_dated_units_files_have_local_times_and_the_chosen_gas_unit():
    study = study_of(DATED_UNIT)
    european = study.model_copy(update={"gas_unit": "MWh"})
    assert [row["Period"] for row in rows_of("periods", study)][1:] == ["Sun 31 Oct 2027", "Mon 1 Nov 2027", "Total"]
    sunday = rows_of("ticket", study)[1]
    assert (sunday["First day"], sunday["Last day"], sunday["Off-peak (hours)"]) == ("2027-10-31", "2027-10-31", "25")
    times = [row["Time (Europe/Berlin)"] for row in rows_of("volumes", study)]
    assert times[26:28] == ["2027-10-31 02:00+02:00", "2027-10-31 02:00+01:00"]
    assert {"Hot starts (times)", "Cold starts (times)", "Hours broken (h)"} <= set(rows_of("operation", study)[0])

    usual, converted = (rows_of("ticket", one) for one in (study, european))
    assert column(converted, "Buy gas (MWh of gas)") == pytest.approx(column(usual, "Buy gas (MMBtu)") / 3.412142)
    assert column(converted, "Gas price (USD/MWh)") == pytest.approx(column(usual, "Gas price (USD/MMBtu)") * 3.412142)


def test_other_dates_or_peak_hours_are_not_taken_from_the_cache():
    def peak_of(changes):
        return [row["Peak price (USD/MWh)"] for row in rows_of("ticket", study_of(DATED_UNIT | changes))]

    weekend, midweek = peak_of({}), peak_of({"start.time": "2027-10-26T00:00"})
    assert (weekend[0], bool(midweek[0])) == ("", True)
    assert peak_of({"forward_curve": {"peak_hours": [7, 23]}})[2] != weekend[2]


def test_a_day_stands_for_the_period_that_holds_it():
    scenario = study_of({"horizon": 744}).scenario
    assert period_choices(scenario)[chosen_day(20, scenario)].label == "Week 3"
    assert [chosen_day(day, scenario) for day in (0, 1, 31, 32)] == [0, 1, 29, 0]


def test_a_long_horizons_hedge_is_checked_only_when_asked_for():
    updates = answer(BUMP, study_of({"horizon": 2000}), ran := [])
    assert ran == []
    assert "dispatch_bump" in to_json_plotly(updates)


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
        DATED_UNIT,
        {"plant": {"kind": "unit", "maintenance": [[0, 30]]}},
    ],
    ids=["one hour", "never runs", "sure loss", "dated unit", "unit in maintenance"],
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


def test_the_first_path_on_show_is_one_on_which_a_peaker_runs():
    study = study_of({"plant": {"kind": "unit", "heat_rate": 16}, "start.status": -5})
    outputs = [column(rows_of("path", study, **view), "Output (MW)") for view in ({"dispatch_path": 1}, {})]
    assert [output.any() for output in outputs] == [False, True]


def test_too_much_work_is_refused_before_any_is_done():
    with pytest.raises(ValidationError, match="20000"):
        DrawView(dispatch_paths=20_001)
    quick, ran = study_of({"horizon": 744, "regimes.0.power.reversion": 10}), []
    with pytest.raises(InputError, match="the limit for this scenario"):
        answer(SIMULATION, quick, ran, dispatch_paths=20_000)
    assert ran == []
