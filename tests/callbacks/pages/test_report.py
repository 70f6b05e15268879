import html
import re

import pytest

import callbacks.pages.report  # noqa: F401
from layouts.report.assumptions import assumptions
from layouts.state import Study
from solver import Scenario
from solver.model.catalogue import catalogue
from solver.schemes.settings import REPRODUCTION_NOTICE, Settings
from tests.callbacks.pages.answering import answer

SCENARIO = Scenario.load("spiky-market").replace({"horizon": 30})
DRAFT = Settings(accuracy="draft")


def report_text(study, paths=200, **view):
    """What a reader sees, charts aside."""
    content = answer("report", study, dispatch_paths=paths, **view).content
    body = re.sub(r"<script.*?</script>|<[^>]*>", " ", content[content.index("<main>") :], flags=re.S)
    return " ".join(html.unescape(body).split())


def test_the_assumptions_hold_every_number_and_mark_the_assumed():
    scenario = Scenario.from_dict({"regimes": [{}, {"power": {"jump_size": {"law": "normal"}}}, {}]})
    rows = [row for group in assumptions(Study(scenario=scenario)) for row in group.rows]
    listed = {
        (row.label, row.unit, row.assumed, float(value.replace(",", "").replace("−", "-")))
        for row in rows
        for value in row.values
        if re.fullmatch(r"[−\d.,]+", value)
    }
    for entry in catalogue(scenario).values():
        wanted = (entry.label, entry.parameter.unit, entry.parameter.assumed, pytest.approx(entry.value, 1e-5))
        assert wanted in list(listed)


def test_it_lists_the_changes_from_the_baseline_and_the_view_on_show():
    changed = SCENARIO.replace({"regimes.0.copula.theta": 3})
    text = report_text(Study(scenario=changed, baseline=SCENARIO, settings=DRAFT), slice="power", power=40, hour=7)
    assert "Calm, copula: Dependence (θ) assumed 2 3" in text
    assert re.search(r"Value [\d,]+ USD \S+ \(\S+%\) on the baseline", text)
    assert "Power price: 40 USD/MWh. Hour: 7 of 30" in text
    assert REPRODUCTION_NOTICE not in text


def test_a_reproduction_says_so_and_fails_its_check():
    text = report_text(Study(scenario=SCENARIO, settings=Settings(accuracy="draft", method="paper-as-printed")))
    assert REPRODUCTION_NOTICE in text
    assert "Fails The policy earns" in text


def test_a_refused_simulation_leaves_the_rest_of_the_report(monkeypatch):
    monkeypatch.setattr("solver.analysis.simulation.MAX_DECISIONS", 100_000)
    text = report_text(Study(scenario=SCENARIO, settings=DRAFT), paths=20_000)
    assert "Not simulated 20,000 paths would take minutes" in text
    assert "Trigger prices" in text
