import csv
import io
import itertools
import json
from contextlib import closing

import pytest

from solver import Scenario, solve
from solver.analysis.triggers import trigger_prices
from solver.plants.library import PLANTS
from tests.browser.dashboard import Dashboard
from tests.server import wait_for

GRAPHS = ("control-graph", "value-graph")
HEIGHTS = "Array.from(plot._fullData[0].z)"
# Of a map: its upper right corner, as x, y and height.
CORNER = "((map) => [map.x.at(-1), map.y.at(-1), map.z.at(-1).at(-1)])(plot._fullData[0])"
FILLED = "plot.data.filter((trace) => trace.fill).map((trace) => trace.name)"
EYE = "plot._fullLayout.scene._scene.getCamera().eye"
HEIGHT_AXIS = "plot.layout.scene.zaxis.range"
SCENES = {"webgl": True, "paints": False}


@pytest.fixture(scope="module")
def solution():
    return solve(Scenario.load("paper-two-regimes"))


def stat(app, index):
    """The label, the figure and the detail of one of the three that say what to do now."""
    return [app.text(f"#operation .stat-{part} >> nth={index}") for part in ("label", "value", "detail")]


def test_it_opens_solved_and_a_slider_changes_the_value_and_both_surfaces(visit, solution):
    app = visit(**SCENES)
    assert app.number("#value") == pytest.approx(solution.value, abs=5)
    assert 0 < app.number("#error-estimate") < 0.002 * solution.value
    assert stat(app, 0)[2] == "limits: 938 to 2,703"
    assert [app.plot(graph, "plot.data[0].type") for graph in GRAPHS] == ["mesh3d", "mesh3d"]
    assert app.page.locator("#value-graph").bounding_box()["height"] > 450
    assert app.page.evaluate("main.scrollHeight <= main.clientHeight")
    for name in ("plant.ramp_limit", "regime.switch_rates.1", "regime.copula.theta"):
        assert app.page.locator("#field-" + name.replace(".", "-")).bounding_box()["y"] < 700
    before = [app.plot(graph, HEIGHTS) for graph in GRAPHS]

    app.field("regime.power.level").get_by_role("slider").press("ArrowRight")
    app.settle()

    assert app.box("regime.power.level").input_value() == "28"
    expected = solve(solution.scenario.replace({"regimes.0.power.level": 28})).value
    assert app.number("#value") == pytest.approx(expected, abs=5)
    assert all(app.plot(graph, HEIGHTS) != heights for graph, heights in zip(GRAPHS, before, strict=True))


def test_the_values_axis_fits_the_slice_unless_it_is_locked(visit):
    app = visit("#preset=ercot-2022&accuracy=draft", estimates=False, **SCENES)

    def filled_share():
        heights = app.plot("value-graph", HEIGHTS)
        low, high = app.plot("value-graph", HEIGHT_AXIS)
        assert low <= min(heights) < max(heights) <= high
        return (max(heights) - min(heights)) / (high - low)

    assert filled_share() > 0.8
    locked = app.press("Lock the value's axis, to compare").plot("value-graph", HEIGHT_AXIS)
    app.page.get_by_role("slider", name="Hour", exact=True).press("End")
    assert app.settle().plot("value-graph", HEIGHT_AXIS)[1] >= locked[1]
    assert filled_share() < 0.2
    app.press("Lock the value's axis, to compare")
    assert filled_share() > 0.8


def test_the_cameras_move_together_and_survive_updates(visit):
    app = visit(estimates=False, **SCENES)
    usual = app.plot("value-graph", EYE)
    box = app.page.locator("#control-graph").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def until_both(eye, near):
        for graph in GRAPHS:
            wait_for(
                lambda graph=graph: (app.plot(graph, EYE) == pytest.approx(eye, abs=0.05)) == near, "the cameras", 30
            )

    app.page.mouse.move(x, y)
    app.page.mouse.down()
    # Plotly reports the camera a move late, so the hand keeps moving until the other surface has followed.
    reaches = itertools.cycle((60, 90))

    def other_has_followed():
        app.page.mouse.move(x + next(reaches), y + 10)
        return app.plot("value-graph", EYE) != pytest.approx(usual, abs=0.05)

    wait_for(other_has_followed, "the other camera", 30)
    app.page.mouse.up()
    # The camera glides on for a few frames.
    wait_for(lambda: app.plot("control-graph", EYE) == app.settle().plot("control-graph", EYE), "the camera to rest")
    turned = app.plot("control-graph", EYE)
    until_both(turned, near=True)

    app.type("plant.ramp_limit", 20)
    until_both(turned, near=True)
    app.toggle("2-D maps").toggle("2-D maps")
    until_both(turned, near=True)
    app.press("Reset the camera")
    until_both(usual, near=True)

    app.click_text("Power Se")
    until_both(usual, near=False)
    app.click_text("Gas Sg").choose("Market", "Paper: two regimes")
    until_both(usual, near=True)
    assert app.plot("value-graph", "plot._fullLayout.height") == pytest.approx(box["height"], abs=2)


def test_slices_hours_and_regimes_are_read_without_solving_again(visit, server, solution):
    app = visit(estimates=False)
    stored = server.stored_files()
    titles = {"power_price": "Power (USD/MWh)", "gas_price": "Gas (USD/MMBtu)", "temperature": "Boiler (°C)"}
    slicings = {
        "Power Se": ("gas_price", "temperature"),
        "Boiler L": ("power_price", "gas_price"),
        "Gas Sg": ("power_price", "temperature"),
    }
    for label, free in slicings.items():
        shown = app.click_text(label).plot(
            "value-graph", "[plot.layout.xaxis.title.text, plot.layout.yaxis.title.text]"
        )
        assert shown == [titles[name] for name in free]
        *corner, height = app.plot("value-graph", CORNER)
        assert height == pytest.approx(solution.at(**dict(zip(free, corner, strict=True))).value, rel=1e-5)

    app.page.get_by_role("slider", name="Gas price of the slice").press("End")
    app.page.get_by_role("slider", name="Hour", exact=True).press("ArrowRight")
    app.choose("Regime shown", "Downturn − Normal")
    state = {"power_price": 150, "gas_price": 20, "temperature": 600, "hour": 1}
    expected = solution.at(regime=1, **state).value - solution.at(regime=0, **state).value
    assert app.plot("value-graph", CORNER) == pytest.approx([150, 600, expected], rel=1e-4)

    app.page.locator("#play").click()
    wait_for(lambda: app.state_of("view")["hour"] > 3, "the hours to play")
    app.press("Play or pause the hours")
    hour = int(app.number("#hour-label"))
    assert app.number("#value") == pytest.approx(solution.at(regime=1, hour=hour).value, rel=1e-4)
    assert server.stored_files() == stored


def test_a_browser_without_webgl_gets_the_maps_with_three_regions(visit):
    assert visit(estimates=False).plot("control-graph", FILLED) == ["Least fuel", "In between", "Most fuel"]


def test_a_unit_says_what_to_do_now_and_at_what_price_that_changes(visit):
    app = visit("#preset=paper-single-regime&plant=h-class", estimates=False).type("start.status", -10)
    scenario = Scenario.load("paper-single-regime").with_plant(PLANTS["h-class"].plant, -10)
    start_above = trigger_prices(solve(scenario), [-10]).prices["start_above"][0]
    label, price, _ = stat(app, 2)
    assert (label, float(price)) == ("Start above", pytest.approx(start_above, abs=0.06))
    assert stat(app.type("start.power_price", float(price) - 1), 0) == ["Do now", "Stay off", "off for 10 hours"]
    assert stat(app.type("start.power_price", float(price) + 1), 0)[1] == "Start"
    assert app.plot("control-graph", FILLED) == ["Stay off", "Stop", "Start", "Least load", "Full load"]

    app.click_text("Hours on/off")
    assert app.text("#status-label") == "Off for 10 hours"
    assert app.plot("control-graph", FILLED) == ["Stay off", "Start"]
    assert "Stop, if running" in app.text("#control-graph")


def test_notes_and_a_missing_carbon_price_show_with_the_value(visit):
    scenario = Scenario.load("great-britain-2018")
    app = visit("#preset=great-britain-2018&accuracy=draft", estimates=False).type("plant.carbon_price", 0)
    assert "carbon" in app.text("#surfaces-caveats .warning")
    app.page.locator("#surfaces-caveats summary").click()
    assert app.page.locator("#surfaces-caveats li").all_inner_texts() == list(scenario.notes) != []
    assert app.type("plant.carbon_price", 30).page.locator("#surfaces-caveats .warning").count() == 0


def test_a_slice_downloads_as_csv_and_a_chart_as_an_image(visit, solution):
    app = visit("#slice=temperature&temperature=500", estimates=False)
    name, content = app.download('[data-download="slice"]')
    row = list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))[700]
    expected = solution.at(
        power_price=float(row["Power price (USD/MWh)"]), gas_price=float(row["Gas price (USD/MMBtu)"]), temperature=500
    )
    assert name == "paper-two-regimes-slice.csv"
    assert float(row["Value (USD)"]) == pytest.approx(expected.value, rel=1e-5)
    assert float(row["Fuel (MMBtu/h)"]) == pytest.approx(expected.burn, abs=0.5)
    assert app.download('[data-image="value-graph"]')[1].startswith(b"\x89PNG")


def test_a_pinned_baseline_shows_the_change(visit, solution):
    app = visit(estimates=False).press("Pin").type("plant.variable_cost", 2).toggle("Less baseline")
    change = solve(solution.scenario.replace({"plant.variable_cost": 2})).value - solution.value
    assert app.number("#value-detail") == pytest.approx(change, rel=1e-3)
    assert app.plot("value-graph", "plot.data.at(-1).hovertemplate").count(f"{change:,.0f}") == 1
    assert "baseline" not in app.press("Unpin").text("#value-detail")


def test_the_papers_methods_are_labelled_and_a_large_error_is_flagged(visit):
    app = visit("#preset=paper-single-regime")
    assert app.text("#reproduction") == app.text("#accuracy-warning") == ""
    app.field("settings.method")
    app.choose("Accuracy", "Draft").choose("Method", "Paper, as printed")
    assert "not a valuation" in app.text("#reproduction")
    assert "The paper's scheme converges slowly" in app.text("#accuracy-warning")

    value = app.number("#value")
    app.type("plant.start_cost", 100)
    assert "cannot represent a start cost" in app.text('[data-status="surfaces"]')
    assert app.number("#value") == value


@pytest.mark.slow
def test_a_scene_whose_figure_came_before_plotly_still_follows_its_card(browser, server):
    app = Dashboard(browser, server.url, webgl=True, paints=False, estimates=False)
    held = []
    app.page.route("**/async-graph*.js*", lambda route: held.append(route))
    with closing(app.context):
        app.page.goto(server.url, wait_until="commit")
        app.until("/\\d/.test(document.getElementById('value')?.textContent)")
        wait_for(lambda: app.page.evaluate("true") and held, "the request for the graph's script")
        held[0].continue_()
        box = "JSON.stringify(document.querySelector('#value-graph .js-plotly-plot').layout.scene.aspectratio)"
        before = app.settle().page.evaluate(box)
        app.show_on((1280, 1200)).until(f"{box} !== {json.dumps(before)}")
