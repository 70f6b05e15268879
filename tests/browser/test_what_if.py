import csv
import io

import pytest

from callbacks.link import link_to
from layouts.state import Study
from solver import Scenario, solve
from solver.analysis.tornado import swings

SHORT = Scenario.load("spiky-market").replace({"horizon": 24, "name": "=1+1 <b>x</b>"})
CURVE = "plot.data[0].y"
BEGUN = "document.getElementById('sweep-bar').max > 100 && document.getElementById('sweep-bar').value > 0"
CHANGE = "#baseline-stats .stat:nth-child(3) .stat-value"


def open_page(visit, **view):
    return visit(link_to(Study(scenario=SHORT), "what-if", view).removeprefix("./"))


def click(app, selector, index):
    box = app.page.locator(f"#sweep-graph {selector}").nth(index).bounding_box()
    app.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=2)
    app.page.locator("#sweep-graph .hovertext").wait_for()
    app.page.mouse.down()
    app.page.mouse.up()
    app.settle()


def fill(app, label, value):
    box = app.page.get_by_label(label, exact=True)
    box.fill(str(value))
    box.press("Enter")


def test_a_point_loads_by_click_or_keyboard_and_is_compared_with_the_baseline(visit):
    app = open_page(visit, sweep_points=4, sweep_side=3)
    curve = app.plot("sweep-graph", CURVE)
    quick = solve(SHORT.replace({"plant.ramp_limit": 100})).value
    assert curve[2] == pytest.approx(quick)

    app.press("Pin as baseline")
    click(app, ".scatterlayer .point", 2)
    assert app.box("plant.ramp_limit").input_value() == "100"
    assert app.plot("sweep-graph", CURVE) == curve
    assert app.number(CHANGE) == pytest.approx(quick - solve(SHORT).value, abs=5)
    assert app.text("#baseline-stats .stat-detail") == SHORT.name
    cells = app.page.locator("#differences-table td").all_inner_texts()
    assert cells == ["Ramp limit", "°C per hour", "15", "100", "Restore"]
    app.press("Restore Ramp limit")
    assert app.number(CHANGE) == 0

    # The range that the click wrote down belongs to the ramp limit alone.
    app.choose("Parameter", "Calm, power: Level").click_text("Map")
    assert app.plot("sweep-graph", "plot.layout.xaxis.ticktext") == ["−25", "62", "150"]
    cells, before = app.plot("sweep-graph", "plot.data[0].z"), app.page.url
    for key in ("End", "ArrowDown", "Enter"):
        app.page.locator("#sweep-points").press(key)
    app.settle()
    assert [app.box(name).input_value() for name in ("regime.power.level", "plant.response_rate")] == ["150", "0.32"]
    assert app.plot("sweep-graph", "plot.data[0].z") == cells
    app.page.go_back()
    assert app.settle().page.url == before
    app.page.go_forward()
    app.settle()
    assert app.number("#baseline-stats .stat:nth-child(2) .stat-value") == pytest.approx(cells[1][2], rel=1e-3)

    rows = list(csv.reader(io.StringIO(app.download('[data-download="sweep-csv"]')[1].decode("utf-8-sig"))))
    assert [float(row[2]) for row in rows[1:]] == pytest.approx([value for row in cells for value in row])
    app.press("See it on Surfaces")
    assert "less the baseline" in app.text("#value-graph-hint")


@pytest.mark.slow
def test_a_tornado_fills_in_can_be_cancelled_and_resumed_and_keeps_its_bars_when_one_is_loaded(visit):
    app = open_page(visit, sweep_points=1000)
    assert "from 2 to 101 points" in app.text("#sweep-notes")
    fill(app, "Points", 2)
    assert len(app.settle().plot("sweep-graph", CURVE)) == 2

    def hold_back_once_points_show(route):
        """However quick the machine, the tornado cannot finish before Cancel is pressed."""
        question = route.request.post_data_json
        if question.get("cancel") or not app.page.evaluate(BEGUN):
            route.continue_(post_data=question | {"repeat": 0})

    app.page.route("**/ask/sweep", hold_back_once_points_show)
    app.page.get_by_text("Tornado", exact=True).click()
    app.until(BEGUN)
    app.press("Cancel").page.unroute("**/ask/sweep")
    assert app.state("sweep") == "cancelled"
    assert app.text("#sweep-count").endswith(f"of {1 + 2 * len(swings(SHORT, 0.1))} points")

    app.press("Retry")
    assert app.text("#sweep-count") == ""
    bars = app.plot("sweep-graph", "plot.data.map((trace) => trace.x)")
    assert app.plot("sweep-graph", "plot.layout.yaxis.ticktext[0]") == "Fuel rate at the peak (b2)"
    click(app, ".barlayer .point path", 0)
    assert app.box("plant.equilibrium.b2").input_value() == "3780"
    click(app, ".barlayer .point path", 1)
    assert app.box("plant.equilibrium.b2").input_value() == "4200"
    assert app.page.locator(".field.changed").count() == 1
    assert app.plot("sweep-graph", "plot.data.map((trace) => trace.x)") == bars
