"""A held slider, and a chart that fills the window."""

import pytest

from solver import Scenario, solve

LEVEL = "regime.power.level"
FIGURES = (
    "['control', 'value'].map((name) => JSON.stringify(document.querySelector(`#${name}-graph .js-plotly-plot`).data))"
)
ERROR_VISIBILITY = "getComputedStyle(document.getElementById('error-estimate')).visibility"


def value_at(level, accuracy="standard"):
    return solve(Scenario.load("paper-two-regimes").replace({"regimes.0.power.level": level}), accuracy).value


def is_draft(app):
    return app.page.locator("#value-label").evaluate("label => getComputedStyle(label, '::after').content") == '"Draft"'


def test_a_drag_is_followed_by_drafts_and_is_one_step_of_back(visit, server):
    app = visit(estimates=False)
    address, before = app.page.url, app.number("#value")
    stored = server.stored_files()
    seen = set(app.page.evaluate(FIGURES))

    app.hold(LEVEL)
    for share in (0.3, 0.4):
        # A busy server may drop a frame, and the page then asks for it again.
        app.slide(share).settle()
        level = float(app.box(LEVEL).input_value())
        assert app.number("#value") == pytest.approx(value_at(level, "draft"), abs=5)
        assert is_draft(app)
        assert app.page.evaluate(ERROR_VISIBILITY) == "hidden"
        figures = app.page.evaluate(FIGURES)
        assert seen.isdisjoint(figures)
        seen.update(figures)
    assert app.page.url == address
    assert server.stored_files() == stored

    app.let_go()
    assert app.number("#value") == pytest.approx(value_at(level), abs=5)
    assert not is_draft(app)
    assert app.state("error") == "done"
    app.page.go_back()
    assert app.settle().number("#value") == before
    assert app.box(LEVEL).input_value() == "27"


def test_a_drag_that_ends_where_it_began_leaves_no_draft(visit):
    app = visit(estimates=False)
    address, before = app.page.url, app.number("#value")
    app.script(f"(stoker) => stoker.drag({{do: 'set', name: '{LEVEL}', value: 41.5}})")
    assert app.settle().number("#value") > before
    app.script(f"(stoker) => stoker.release({{do: 'set', name: '{LEVEL}', value: 27}})")
    assert (app.settle().number("#value"), app.page.url, is_draft(app)) == (before, address, False)


def test_a_drag_that_the_server_defers_asks_no_more_until_release(visit):
    app = visit(estimates=False)
    before, drafts = app.number("#value"), []

    def defer_drafts(route):
        drag = route.request.post_data_json["drag"]
        if drag and not drag["released"]:
            drafts.append(route)
            route.fulfill(json={"state": "deferred", "message": "Let go."})
        else:
            route.fallback()

    app.page.route("**/ask/surfaces", defer_drafts)
    app.hold(LEVEL).slide(0.3).settle().slide(0.4).settle()
    assert (len(drafts), app.number("#value"), app.text('[data-status="surfaces"]')) == (1, before, "Let go.")
    level = float(app.box(LEVEL).input_value())
    assert app.let_go().number("#value") == pytest.approx(value_at(level), abs=5)


def test_a_chart_fills_the_window_until_escape(visit):
    app = visit(estimates=False)
    width = "document.querySelector('#value-graph .main-svg').clientWidth"
    usual = app.page.evaluate(width)
    app.press("Fill the window with this chart", ".card:has(#value-graph)")
    app.until(f"{width} > 1350")
    assert app.page.locator("#value-graph").bounding_box()["height"] > 750
    assert app.page.locator("#sidebar").get_attribute("inert") is not None
    app.page.keyboard.press("Escape")
    app.until(f"{width} === {usual}")
    assert app.page.locator("[inert]").count() == 0
