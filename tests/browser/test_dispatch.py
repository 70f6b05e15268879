import csv
import io
import re
from datetime import datetime

import pytest
from openpyxl import load_workbook

from callbacks.link import link_to
from layouts.state import Study
from solver import Scenario, solve
from solver.analysis.simulation import simulate
from tests.browser.dashboard import Dashboard
from tests.solver.analysis.scenarios import COMBINED_CYCLE

SCENARIO = Scenario.load("spiky-market").replace({"horizon": 48})
CASH = "Array.from(plot._fullData.at(-1).y)"
PLACES = "[...document.querySelectorAll('[data-current] .card')].map((card) => card.getBoundingClientRect().top)"


def address(scenario, page="dispatch", **view):
    return link_to(Study(scenario=scenario), page, view).removeprefix("./")


def test_the_page_shows_the_simulation_and_follows_its_controls(visit):
    app, result = visit(address(SCENARIO)), simulate(solve(SCENARIO))
    headline = [app.number(f".dispatch-headline .stat-value >> nth={index}") for index in (0, 1, 2, 4)]
    assert headline == pytest.approx([result.value, result.intrinsic, result.extrinsic, result.foresight.mean], abs=5)
    assert app.text("#dispatch-verdict") == "Passes"
    assert app.text("#dispatch-bump").count("Agrees") == 3
    assert app.plot("dispatch-fans", CASH) == pytest.approx(result.fans.cash.mean, rel=1e-5)

    app.requests.clear()
    app.press("Another path")
    assert app.plot("dispatch-path", CASH) == pytest.approx(result.samples.cash[1], rel=1e-5)
    assert [url.rpartition("/")[2] for url in app.requests if "/ask/" in url] == ["dispatch-path"]

    app.choose("Paths", "500")
    app.page.get_by_label("Seed").fill("7")
    app.page.get_by_label("Seed").press("Enter")
    app.settle().choose("Period of the check", "Day 2")
    assert "Day 2" in app.text("#dispatch-bump")
    places = app.page.evaluate(PLACES)
    app.type("plant.start_cost", 4000)
    changed = simulate(solve(SCENARIO.replace({"plant.start_cost": 4000})), 500, 7)
    assert app.plot("dispatch-path", CASH) == pytest.approx(changed.samples.cash[1], rel=1e-5)
    assert app.page.evaluate(PLACES) == places

    name, content = app.download('[data-download="dispatch-risk-csv"]')
    row, _ = csv.DictReader(io.StringIO(content.decode("utf-8-sig")))
    assert (name, float(row["P5 (USD)"])) == ("spiky-market-risk.csv", pytest.approx(changed.risk.p5))


@pytest.mark.slow
def test_one_cancel_stops_a_long_run_and_the_limit_holds_for_a_link(visit):
    app = visit(address(SCENARIO.replace({"horizon": 200}), dispatch_paths=1_000_000))
    assert "dispatch_paths" in app.text("#notice-text")
    assert app.text("#dispatch-path-title") == "Path 1 of 2,000"

    app.page.locator('input[aria-label="Paths"]').click()
    app.page.get_by_role("option", name="20,000").click()
    app.press("Cancel")
    assert [app.state(f"dispatch-{name}") for name in ("simulation", "path", "bump")] == ["cancelled"] * 3
    app.choose("Paths", "2,000")
    assert [app.state(f"dispatch-{name}") for name in ("simulation", "path", "bump")] == ["done"] * 3


def test_the_report_opens_offline_and_prints_and_names_stay_text(visit, browser, tmp_path):
    name, regime = "=1+1 <b>x</b> </script><!--", "</script><i>%{y}</i>"
    named = SCENARIO.replace({"name": name, "currency": "<b>x</b>", "regimes.1.name": regime, "start.regime": 1})
    app = visit(address(named, "surfaces", hour=5))
    heights = app.plot("value-graph", "Array.from(plot._fullData[0].z[40])")
    file = tmp_path / "report.html"
    file.write_bytes(app.download('[data-download="report"]')[1])

    reader = Dashboard(browser, file.as_uri())
    page = reader.page
    page.goto(file.as_uri())
    reader.until("[...document.querySelectorAll('.chart')].every((chart) => chart.querySelector('.xtick'))")
    assert page.locator(".chart").count() == 8
    assert page.locator(".chart").nth(6).evaluate("plot => Array.from(plot._fullData[0].z[40])") == heights
    assert reader.number(".figure") == pytest.approx(solve(named).value, rel=1e-4)
    assert reader.text("h1") == name
    assert page.locator("main b, main i").count() == 0
    assert {regime, "Discounted cash (<b>x</b>)"} <= set(page.locator(".chart text").all_text_contents())
    assert Scenario.from_json(page.locator("pre").text_content()) == named
    assert page.evaluate("[...document.fonts].some((font) => font.status === 'loaded')")
    page.emulate_media(media="print")
    assert (
        page.locator(".card").evaluate_all(
            "cards => cards.filter((card) => card.scrollWidth > card.clientWidth + 1).length"
        )
        == 0
    )
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) in range(4, 7)
    assert (reader.outside_requests(), reader.errors) == ([], [])
    reader.context.close()


def test_a_dated_unit_has_dates_on_every_axis_and_table_and_in_its_workbook(visit):
    dated = {"plant": COMBINED_CYCLE, "start.time": "2027-10-30T00:00", "timezone": "Europe/Berlin", "horizon": 73}
    app = visit(address(SCENARIO.replace(dated), dispatch_paths=200))
    assert "Cold starts" in app.text("#dispatch-operation")
    assert all("Sun 31 Oct 2027" in app.text(f"#dispatch-{name}") for name in ("periods", "ticket"))

    app.press("How it runs")
    assert 0 < app.page.locator("#dispatch-running-heading").bounding_box()["y"] < 120
    app.choose("Period on show", "Sun 31 Oct 2027")
    for chart in ("path", "fans", "volumes"):
        # The clocks go back, so the day has 25 hours and 26 edges.
        times = app.plot(f"dispatch-{chart}", "Array.from(plot._fullData.at(-1).x)")
        assert app.plot(f"dispatch-{chart}", "plot._fullLayout.xaxis.type") == "date"
        assert (len(times), times[0][:10], times[-1][:10]) == (26, "2027-10-31", "2027-11-01")

    name, content = app.download('[data-download="workbook"]')
    sunday = list(load_workbook(io.BytesIO(content))["Hedge"].values)[2]
    assert (name, sunday[-3:]) == ("spiky-market.xlsx", (25, datetime(2027, 10, 31), datetime(2027, 10, 31)))
