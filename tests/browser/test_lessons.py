import pytest

from layouts.lessons.pictures import PICTURES
from teaching.lessons.library import find_lessons
from solver import solve

STEPS = [step for lesson in find_lessons(PICTURES).lessons.values() for step in lesson.steps]


def click(app, selector):
    app.page.locator(selector).click()
    return app.settle()


def headline(step, scenario):
    regime = int(step.view["regime"][0]) if "regime" in step.view else None
    return pytest.approx(solve(scenario).at(regime=regime, hour=step.view.get("hour", 0)).value, rel=1e-4, abs=1)


def test_every_step_sets_its_scenario_and_makes_its_change(visit):
    app = click(visit(estimates=False), "#lesson-offer a")
    for step in STEPS:
        assert app.text("#lesson-title") == step.title
        assert app.number("#value") == headline(step, step.before)
        if "{value}" in step.text:
            assert app.text("#value") in app.page.locator("#lesson-text b").all_inner_texts()
        if step.equation:
            app.page.locator("#lesson-equation svg").wait_for()
            assert app.page.locator("#lesson-equation [data-mjx-error]").count() == 0

        assert click(app, "#lesson-do").text("#lesson-do") == "Undo"
        assert app.number("#value") == headline(step, step.after)
        assert "{" not in app.text("#lesson-text") + app.text("#lesson-task")
        if step is not STEPS[-1]:
            click(app, "#lesson-next")
    assert not app.page.locator("#lesson-next").is_visible()


def test_a_steps_link_opens_it_and_the_sidebar_can_make_its_change(visit):
    app = click(click(visit(estimates=False).press("Lessons"), "#lesson-menu li:first-child a"), "#lesson-next")
    other = visit(app.page.url, fresh=True, estimates=False)
    assert other.text("#lesson-text") == app.text("#lesson-text")
    assert other.type("start.temperature", 590).text("#lesson-do") == "Undo"
    assert other.type("start.temperature", 500).text("#lesson-do") == "Restore the step"
    assert click(other, "#lesson-do").text("#lesson-task") == app.text("#lesson-task")


def test_the_offer_blocks_nothing_and_once_declined_stays_away(visit):
    app = visit(fresh=True)
    before = app.number("#value")
    assert app.type("start.power_price", 60).number("#value") > before
    assert app.page.locator("#lesson-offer").is_visible()
    app.press("Dismiss the offer of a lesson").page.reload()
    assert not app.settle().page.locator("#lesson-offer").is_visible()
