import pytest

from layouts.lessons.shelf import shelf
from solver import solve

STEPS = [step for lesson in shelf().lessons.values() for step in lesson.steps]


def click(app, selector):
    app.page.locator(selector).click()
    return app.settle()


def test_every_step_sets_its_scenario_and_makes_its_change(visit):
    app = click(visit(), "#lesson-offer a")
    for step in STEPS:
        assert app.text("#lesson-title") == step.title
        assert app.number("#value") == pytest.approx(solve(step.before).value, rel=1e-4, abs=1)
        if "{value}" in step.text:
            assert app.text("#value") in app.page.locator("#lesson-text b").all_inner_texts()
        if step.equation:
            app.page.locator("#lesson-equation svg").wait_for()
            assert app.page.locator("#lesson-equation [data-mjx-error]").count() == 0

        assert click(app, "#lesson-do").text("#lesson-do") == "Undo"
        assert app.number("#value") == pytest.approx(solve(step.after).value, rel=1e-4, abs=1)
        assert "{" not in app.text("#lesson-text") + app.text("#lesson-task")
        if step is not STEPS[-1]:
            click(app, "#lesson-next")
    assert not app.page.locator("#lesson-next").is_visible()


def test_a_steps_link_opens_it_and_the_sidebar_can_make_its_change(visit):
    app = click(click(visit().press("Lessons"), "#lesson-menu li:first-child a"), "#lesson-next")
    other = visit(app.page.url)
    assert other.text("#lesson") == app.text("#lesson")
    assert other.type("start.temperature", 590).text("#lesson-do") == "Undo"
    assert other.type("start.temperature", 500).text("#lesson-do") == "Restore the step"
    assert click(other, "#lesson-do").text("#lesson") == app.text("#lesson")


def test_the_offer_blocks_nothing_and_once_declined_stays_away(visit):
    app = visit()
    before = app.number("#value")
    assert app.type("start.power_price", 60).number("#value") > before
    assert app.page.locator("#lesson-offer").is_visible()
    app.press("Dismiss the offer of a lesson").page.reload()
    assert not app.settle().page.locator("#lesson-offer").is_visible()
