import csv
import io

import pytest

from solver import Scenario, solve

HEIGHTS = "plot._fullData[0].z.map((row) => Array.from(row))"
EYE = "plot._fullLayout.scene._scene.getCamera().eye"


@pytest.fixture(scope="module")
def solution():
    return solve(Scenario.load("paper-two-regimes"))


def test_it_opens_solved_and_a_slider_changes_the_value_and_both_surfaces(visit, solution):
    app = visit(webgl=True)
    assert app.number("#value") == pytest.approx(solution.value, abs=5)
    assert 0 < app.number("#error-estimate") < 0.002 * solution.value
    assert app.plot("value-graph", "plot.data.map((trace) => trace.type)") == ["surface", "scatter3d"]
    assert app.page.locator("#value-graph").bounding_box()["y"] + 300 < 900
    assert app.page.evaluate("main.scrollHeight <= main.clientHeight")
    before = [app.plot(graph, HEIGHTS) for graph in ("control-graph", "value-graph")]

    app.field("regime.power.level").get_by_role("slider").press("ArrowRight")
    app.settle()

    assert app.box("regime.power.level").input_value() == "28"
    expected = solve(solution.scenario.replace({"regimes.0.power.level": 28})).value
    assert app.number("#value") == pytest.approx(expected, abs=5)
    assert app.plot("control-graph", HEIGHTS) != before[0]
    assert app.plot("value-graph", HEIGHTS) != before[1]


def test_the_cameras_move_together_and_survive_updates(visit):
    app = visit(webgl=True, size=(1200, 660), estimates=False)
    usual, box = app.plot("value-graph", EYE), app.page.locator("#control-graph").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    app.page.mouse.move(x, y)
    app.page.mouse.down()
    app.page.mouse.move(x + 90, y + 10, steps=3)
    app.page.mouse.up()
    app.page.wait_for_timeout(500)
    turned = app.plot("control-graph", EYE)
    assert turned != pytest.approx(usual, abs=0.1)

    for change in (lambda: app.type("plant.ramp_limit", 20), lambda: app.toggle("2-D maps").toggle("2-D maps")):
        assert app.plot("value-graph", EYE) == pytest.approx(turned, abs=0.05)
        change()
        assert app.plot("control-graph", EYE) == pytest.approx(turned, abs=0.05)
    app.press("Reset the camera").page.wait_for_timeout(500)
    assert app.plot("value-graph", EYE) == app.plot("control-graph", EYE) == pytest.approx(usual, abs=0.01)


def test_slices_hours_and_regimes_are_read_without_solving_again(visit, server, solution):
    app = visit()
    stored = set((server.folder / "cache").rglob("*.val"))
    slicings = {
        "Power Se": ("Gas (USD/MMBtu)", "Boiler (°C)", {"gas_price": 20, "temperature": 600}),
        "Boiler L": ("Power (USD/MWh)", "Gas (USD/MMBtu)", {"power_price": 150, "gas_price": 20}),
        "Gas Sg": ("Power (USD/MWh)", "Boiler (°C)", {"power_price": 150, "temperature": 600}),
    }
    for label, (x, y, corner) in slicings.items():
        app.click_text(label)
        assert app.plot("value-graph", "[plot.layout.xaxis.title.text, plot.layout.yaxis.title.text]") == [x, y]
        assert app.plot("value-graph", HEIGHTS)[-1][-1] == pytest.approx(solution.at(**corner).value, rel=1e-5)

    app.page.get_by_role("slider", name="Gas price of the slice").press("End")
    app.page.get_by_role("slider", name="Hour", exact=True).press("ArrowRight")
    app.choose("Regime shown", "Downturn − Normal")
    state = {"power_price": 150, "gas_price": 20, "temperature": 600, "hour": 1}
    expected = solution.at(regime=1, **state).value - solution.at(regime=0, **state).value
    assert app.plot("value-graph", HEIGHTS)[-1][-1] == pytest.approx(expected, rel=1e-4)

    app.page.locator("#play").click()
    app.until("Stoker.view.hour > 3")
    app.press("Play or pause the hours")
    hour = int(app.number("#hour-label"))
    assert app.number("#value") == pytest.approx(solution.at(regime=1, hour=hour).value, rel=1e-4)
    assert set((server.folder / "cache").rglob("*.val")) == stored


def test_a_browser_without_webgl_gets_the_maps_with_three_regions(visit):
    app = visit()
    names = app.plot("control-graph", "plot.data.filter((trace) => trace.showlegend).map((trace) => trace.name)")
    assert names == ["Least fuel", "In between", "Most fuel"]
    assert app.plot("control-graph", "[...new Set(plot._fullData[1].z.flatMap((row) => [...row]))].sort()") == [0, 1, 2]


def test_a_slice_downloads_as_csv_and_a_chart_as_an_image(visit, solution):
    app = visit("#slice=temperature&temperature=500")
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
    app = visit().press("Pin").type("plant.variable_cost", 2).toggle("Less baseline")
    change = solve(solution.scenario.replace({"plant.variable_cost": 2})).value - solution.value
    assert app.number("#value-detail") == pytest.approx(change, rel=1e-3)
    assert app.plot("value-graph", "plot.data.at(-1).hovertemplate").count(f"{change:,.0f}") == 1
    assert "baseline" not in app.press("Unpin").text("#value-detail")


def test_the_papers_methods_are_labelled_and_a_large_error_is_flagged(visit):
    app = visit("#preset=paper-single-regime&accuracy=draft")
    assert app.text("#reproduction") == app.text("#accuracy-warning") == ""
    app.field("settings.method")
    app.choose("Method", "Paper, as printed")
    assert "not a valuation" in app.text("#reproduction")
    assert "may be off by" in app.text("#accuracy-warning")

    value = app.number("#value")
    app.type("plant.start_cost", 100)
    assert "cannot represent a start cost" in app.text('[data-status="surfaces"]')
    assert app.number("#value") == value
