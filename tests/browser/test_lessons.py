from functools import cache

import pytest

from callbacks.link import link_to
from callbacks.pages.lessons import course
from layouts.lessons.pictures import PICTURES
from layouts.state import Study
from layouts.wording import money
from solver import solve
from teaching.lessons.library import find_lessons

PLACES = course(find_lessons(PICTURES))
PROJECTOR = (1280, 720)
LEAST_CHART_HEIGHT = 240
solved = cache(solve)

# Every chart on show has been drawn at the size of its box, and the formula has been typeset.
DRAWN = """[...document.querySelectorAll("#main .dash-graph")].every((graph) => {
  if (!graph.checkVisibility()) return true;
  const layout = graph.querySelector(".js-plotly-plot")?._fullLayout;
  return Math.abs(layout?.height - graph.clientHeight) < 2 && Math.abs(layout?.width - graph.clientWidth) < 2;
}) && !document.querySelector("#lesson-equation .formula:not(:has(svg))")
   && Boolean(document.querySelector("#lesson-equation svg")) === """
# All that a reader sees of a step.
LOOK = """() => {
  const seen = (selector) => [...document.querySelectorAll(selector)].filter((one) => one.checkVisibility());
  return {
    words: document.getElementById("main").innerText,
    formula: [...document.querySelectorAll("#lesson-equation [data-c]")].map((glyph) => glyph.dataset.c).join(),
    links: seen("#lesson a").map((link) => [link.href, link.className]),
    controls: seen("input, select").map((control) => [control.value, control.checked]),
    charts: seen("#main .js-plotly-plot").map((plot) => ({
      size: [plot.clientWidth, plot.clientHeight],
      data: JSON.stringify(plot.data.map(({ type, x, y, z }) => [type, ...[x, y, z].map((one) => one?.bdata ?? one)])),
      ranges: ["xaxis", "yaxis", "zaxis"].map((name) => (plot.layout.scene ?? plot.layout)[name]?.range?.map(String)),
      eye: Object.values(plot.layout.scene?.camera.eye ?? {}).map((one) => one.toFixed(2)),
      legend: plot.querySelector(".legend")?.getAttribute("transform"),
    })),
  };
}"""


def click(app, selector):
    app.page.locator(selector).click()
    return app.settle()


def key(app, name):
    app.page.keyboard.press(name)
    return app.settle()


def look(app, step):
    app.until(DRAWN + str(bool(step.equation)).lower())
    return app.page.evaluate(LOOK)


def assert_fits(app, step, *others):
    """The step's pictures and nothing else of its page, with no scrolling."""
    charts = look(app, step)["charts"]
    assert len(charts) == (2 if step.beside else len(set(step.show) - {"headline"})), step.title
    assert min(chart["size"][1] for chart in charts) >= LEAST_CHART_HEIGHT, step.title
    for selector in ("#lesson", "#lesson-do", *(PICTURES[step.page][name] for name in step.show), *others):
        box = app.page.locator(selector).first.bounding_box()
        assert 0 <= box["x"] <= PROJECTOR[0] - box["width"], (step.title, selector)
        assert 0 <= box["y"] <= PROJECTOR[1] - box["height"], (step.title, selector)
    overflows = "(boxes) => boxes.map((box) => box.scrollHeight - box.clientHeight + box.scrollWidth - box.clientWidth)"
    assert max(app.page.locator("#main, #lesson, #lesson .formula").evaluate_all(overflows)) <= 1, step.title


def assert_quotes(app, step, scenario):
    value = money(solved(scenario).value)
    assert "{" not in app.text("#lesson-step")
    assert "{value}" not in step.text or value in app.page.locator("#lesson-text b").all_inner_texts()
    assert "headline" not in step.show or app.text("#value") == value


@pytest.mark.parametrize("changed", [False, pytest.param(True, marks=pytest.mark.slow)], ids=["before", "after"])
def test_presented_every_step_fits_a_projector_with_its_own_formula_and_slider(visit, changed):
    app = visit(PLACES[0].link(), size=PROJECTOR, estimates=False).press("Present")
    assert not app.page.locator("#sidebar").is_visible()
    formulas = {}
    for step in (place.step for place in PLACES):
        assert app.text("#lesson-title") == step.title
        assert app.page.locator("#lesson-sliders [type=range]").count() == len(step.sliders) > 0
        if changed:
            assert key(app, "ArrowDown").text("#lesson-do") == "Undo"
        assert_fits(app, step, "#lesson-sliders", "#lesson-present", "#lesson-whole")
        assert_quotes(app, step, step.after if changed else step.before)
        formulas[step.equation] = look(app, step)["formula"]
        key(app, "ArrowRight")
    assert len(set(formulas.values())) == len(formulas)
    assert key(app, "ArrowLeft").text("#lesson-title") == PLACES[-2].step.title
    assert key(app, "Escape").page.locator("#sidebar").is_visible()


@pytest.mark.slow
def test_every_step_fits_and_looks_the_same_walked_to_as_opened(visit):
    walker, opener = (visit(size=PROJECTOR, estimates=False, fresh=True, webgl=True, paints=False) for _ in range(2))
    click(walker, "#lesson-offer a")
    for place in PLACES:
        step = place.step
        opener.page.goto("about:blank")
        assert look(walker, step) == look(opener.open(place.link()), step), step.title
        assert_fits(walker, step)
        assert click(walker, "#lesson-do").text("#lesson-do") == "Undo"
        assert_fits(walker, step)
        assert_quotes(walker, step, step.after)
        if place is not PLACES[-1]:
            click(walker, "#lesson-next")
    assert not walker.page.locator("#lesson-next").is_visible()


def test_the_keys_make_the_change_and_the_steps_slider_moves_its_numbers(visit):
    app = visit(PLACES[0].link(present=True), size=PROJECTOR, estimates=False)
    assert key(app, "ArrowDown").text("#lesson-do") == "Undo"
    assert key(app, "ArrowUp").text("#lesson-do") == "Make gas dear"
    app.page.locator("#lesson-sliders [type=range]").click()
    scenario = PLACES[0].step.before.replace({"start": app.settle().state_of("study")["scenario"]["start"]})
    assert scenario.start.gas_price > 3.5
    assert app.text("#value") == app.text("#lesson-task b") == money(solved(scenario).value)
    titles = [key(app, "PageDown").text("#lesson-title") for _ in range(3)]
    assert titles == [PLACES[index].step.title for index in (1, 1, 2)]


def test_the_sidebar_can_make_a_steps_change_or_leave_the_step(visit):
    app = visit(PLACES[1].link(), size=PROJECTOR, estimates=False)
    invitation = app.text("#lesson-task")
    assert app.type("start.temperature", 590).text("#lesson-do") == "Undo"
    assert "no longer this step's" in app.type("start.power_price", 50).text("#lesson-task")
    assert click(app, "#lesson-do").text("#lesson-task") == invitation
    assert not app.page.locator("#page-surfaces .toolbar").is_visible()
    assert app.press("Whole page").page.locator("#page-surfaces .toolbar").is_visible()


def test_a_link_to_a_step_on_another_page_offers_its_picture(visit):
    """Links saved before this step moved to the Market page open on Surfaces."""
    step = next(place.step for place in PLACES if place.name == "joint-spikes")
    saved = link_to(Study(scenario=step.before), view={"slice": "temperature", "lesson": "joint-spikes"})
    app = visit(saved, size=PROJECTOR, estimates=False)
    assert app.text("#lesson-do") == step.change.button
    assert_fits(click(app, "#lesson-return"), step)


def test_the_offer_blocks_nothing_and_once_declined_stays_away(visit):
    app = visit(fresh=True, estimates=False)
    before = app.number("#value")
    assert app.type("start.power_price", 60).number("#value") > before
    assert app.page.locator("#lesson-offer").is_visible()
    app.press("Dismiss the offer of a lesson").page.reload()
    assert not app.settle().page.locator("#lesson-offer").is_visible()
