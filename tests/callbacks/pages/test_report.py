import html
import io
import re
from datetime import date, datetime

import pytest
from openpyxl import load_workbook

import callbacks.pages.report  # noqa: F401
from layouts.report.assumptions import assumptions
from layouts.state import Study
from layouts.your_data.files import SAMPLE
from solver import Scenario, solve
from solver.analysis.forward import edited, period_changes
from solver.model.catalogue import catalogue
from solver.schemes.settings import REPRODUCTION_NOTICE, Settings
from tests.callbacks.pages.answering import answer
from tests.solver.analysis.scenarios import COMBINED_CYCLE

SCENARIO = Scenario.load("spiky-market").replace({"horizon": 30})
DRAFT = Settings(accuracy="draft")


def report_text(study, paths=200, **view):
    """What a reader sees, charts aside."""
    content = answer("report", study, dispatch_paths=paths, **view).content
    body = re.sub(r"<script.*?</script>|<[^>]*>", " ", content[content.index("<main>") :], flags=re.S)
    return " ".join(html.unescape(body).split())


def sheets_of(study, **view):
    return load_workbook(io.BytesIO(answer("workbook", study, dispatch_paths=200, **view).content))


@pytest.mark.parametrize("plant", [{}, COMBINED_CYCLE], ids=["boiler", "unit"])
def test_the_assumptions_hold_every_number_and_mark_the_assumed(plant):
    scenario = Scenario.from_dict({"plant": plant, "regimes": [{}, {"power": {"jump_size": {"law": "normal"}}}, {}]})
    rows = [row for group in assumptions(Study(scenario=scenario)) for row in group.rows]
    listed = {(row.label.split(": ")[-1], row.unit, value): row.assumed for row in rows for value in row.values}
    for entry in catalogue(scenario).values():
        assert listed[entry.label, entry.parameter.unit, entry.value] >= entry.parameter.assumed
    assert not listed["Horizon (T)", "hours", 200]


def test_it_reads_in_a_clients_order_with_the_two_errors_apart():
    dated = {"start.time": "2027-06-01T00:00", "timezone": "Europe/Berlin", "currency": "EUR", "notes": ["Thin data."]}
    scenario = SCENARIO.replace(dated | {"plant": COMBINED_CYCLE | {"maintenance": [[24, 48]]}})
    text = report_text(Study(scenario=scenario, settings=DRAFT))
    order = [
        *scenario.warnings.values(),
        *("A 450 MW unit", "1 to 2 Jun 2027", "Value by day", "Wed 2 Jun 2027", "Hedge ticket", "Check of the hedge"),
        *("Expected shortfall", "Moves of the whole curve", "The model's error", "Thin data.", "There is no back-test"),
        *("The grid's error", "Monte Carlo check", "Hours broken", "Start above", "Maintenance 2 Jun 2027"),
    ]
    assert scenario.warnings
    assert sorted(order, key=text.index) == order
    assert "Passes" not in text


@pytest.mark.slow
def test_it_has_the_back_test_of_the_files_that_are_loaded():
    study = Study(scenario=SCENARIO, settings=DRAFT)
    files = {"my_power": SAMPLE, "my_gas": SAMPLE}
    last = {"my_test_from": "2024-06-24"}
    text = report_text(study, **files | last)
    assert re.search(r"Back-test, .* Policy [\d,]+ \d\d\.\d .* Perfect foresight [\d,]+ 100\.0", text)
    assert sheets_of(study, **files | last)["Back-test"]["C3"].value == 100


def test_the_workbook_holds_exact_numbers_and_users_text_as_text():
    texts = {"name": "=HYPERLINK(1)", "regimes.0.name": "+1", "regimes.1.name": "1e5", "notes": ["@SUM(A1)"]}
    scenario = SCENARIO.replace(texts | {"currency": "=X\x07"})
    book = sheets_of(Study(scenario=scenario, settings=DRAFT))
    assert book.sheetnames == ["Summary", "Value", "Hedge", "Hedge check", "Risk", "Caveats", "Hourly", "Inputs"]
    cells = [cell for sheet in book for row in sheet for cell in row if cell.value is not None]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert {"=HYPERLINK(1)", "+1", "1e5", "@SUM(A1)"} <= {cell.value for cell in cells}
    _, *values, total = (cell.value for cell in book["Value"]["D"])
    assert sum(values) == pytest.approx(total)
    assert total == book["Summary"]["B5"].value == pytest.approx(solve(scenario, "draft").value)


@pytest.mark.slow
def test_a_workbook_on_a_curve_has_real_dates_and_a_ticket_at_the_quotes():
    march = edited(Scenario.load("forward-year"), period_changes(date(2027, 3, 1), date(2027, 3, 31), "Europe/Berlin"))
    book = sheets_of(Study(scenario=march, settings=DRAFT))
    headings, *_, strip = book["Hedge"].values
    ticket = dict(zip(headings, strip, strict=True))
    quotes = {contract: rest for contract, *rest in book["Forward curve"].values}
    *days, peak_price, _ = quotes["Power Mar-27 peak"]
    assert [ticket["First day"], ticket["Last day"]] == days == [datetime(2027, 3, 1), datetime(2027, 3, 31)]
    assert (ticket["Peak (hours)"], ticket["Off-peak (hours)"]) == (23 * 12, 743 - 23 * 12)
    assert ticket["Peak price (EUR/MWh)"] == pytest.approx(peak_price, abs=0.005)


def test_it_lists_the_changes_from_the_baseline_and_the_view_on_show():
    changed = SCENARIO.replace({"regimes.0.copula.theta": 3})
    text = report_text(Study(scenario=changed, baseline=SCENARIO, settings=DRAFT), slice="power", power=40, hour=7)
    assert "Calm, copula: Dependence (θ) 2 3" in text
    assert re.search(r"Value [\d,]+ USD \S+ \(\S+%\) on the baseline", text)
    assert "Power price: 40 USD/MWh. Hour: 7 of 30" in text
    assert REPRODUCTION_NOTICE not in text


def test_a_reproduction_says_so_and_fails_its_check():
    text = report_text(Study(scenario=SCENARIO, settings=Settings(accuracy="draft", method="paper-as-printed")))
    assert REPRODUCTION_NOTICE in text
    assert "Monte Carlo check. The policy earns more than" in text


def test_a_refused_simulation_leaves_the_rest_of_the_report(monkeypatch):
    monkeypatch.setattr("solver.analysis.simulation.MAX_DECISIONS", 100_000)
    text = report_text(Study(scenario=SCENARIO, settings=DRAFT), paths=20_000)
    assert "Not simulated 20,000 paths would take minutes" in text
    assert "Trigger prices" in text
