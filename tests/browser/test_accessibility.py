"""Every page, in both themes and at three sizes."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from callbacks.link import link_to
from layouts.shell import HOME, PAGES
from layouts.state import Study
from solver import Scenario
from tests.browser.dashboard import LAPTOP

# Anything that sticks out of the page, or whose text is wider than its box.
CLIPPED = """() => [...document.querySelectorAll("header *, main *")]
  .filter((element) => element.checkVisibility({ visibilityProperty: true }))
  .filter((element) => !element.closest("svg, .table, .js-plotly-plot, .skip, mjx-container"))
  .filter((element) => {
    const box = element.getBoundingClientRect();
    const text = element.matches("h1, h2, p, button, .stat-value, .stat-label, .labelled-label");
    return box.right > innerWidth + 1 || (text && element.clientWidth && element.scrollWidth > element.clientWidth + 1);
  })
  .map((element) => element.outerHTML.slice(0, 120))"""
PRESS_EACH = "(buttons) => buttons.forEach((button) => button.click())"


def serious_violations(app, part, dark):
    # Only the colours differ in the dark.
    options = {"resultTypes": ["violations"]} | ({"runOnly": ["color-contrast", "link-in-text-block"]} if dark else {})
    found = Axe().run(app.page, part, options).response["violations"]
    serious = [one for one in found if one["impact"] in ("serious", "critical")]
    return [(one["id"], node["html"][:150]) for one in serious for node in one["nodes"]]


def compared_with_a_baseline(page):
    scenario = Scenario.load("spiky-market").replace({"horizon": 48})
    study = Study(scenario=scenario.replace({"plant.ramp_limit": 20}), baseline=scenario, preset="spiky-market")
    return link_to(study, page).removeprefix("./")


def check_both_themes(app, part):
    for dark in (False, True):
        assert serious_violations(app.show_on(LAPTOP, dark).still(), part, dark) == [], f"{dark=}"


@pytest.mark.slow
def test_the_frame_and_the_whole_sidebar_have_no_serious_violation(visit):
    app = visit(compared_with_a_baseline(HOME))
    app.page.locator("#sidebar [data-unfold]").evaluate_all(PRESS_EACH)
    check_both_themes(app.type("regime.gas.volatility", -1), None)


@pytest.mark.parametrize(
    "page", [HOME, *(pytest.param(page, marks=pytest.mark.slow) for page in PAGES if page != HOME)]
)
def test_a_page_has_no_serious_violation_or_clipped_label(visit, page):
    app = visit(compared_with_a_baseline(page))
    if page == "your-data":
        app.press("Try a sample")
    check_both_themes(app, "#main")
    for size in (LAPTOP, (1280, 720), (390, 844)):
        assert app.show_on(size, dark=True).settle().page.evaluate(CLIPPED) == [], size


@pytest.mark.slow
def test_the_theme_can_be_switched_and_is_remembered(visit):
    app = visit(fresh=True).press("Switch between light and dark")
    app.page.reload()
    assert app.settle().plot("value-graph", "plot._fullLayout.paper_bgcolor") in ("#1c1f24", "rgb(28, 31, 36)")
    assert app.page.evaluate("getComputedStyle(sidebar).backgroundColor") == "rgb(28, 31, 36)"


def test_on_a_phone_the_sidebar_is_a_drawer(visit):
    app = visit(size=(390, 844))
    before = app.number("#value")
    assert not app.page.locator("#sidebar").is_visible()
    app.press("Scenario").type("start.power_price", 60).press("Scenario")
    assert app.number("#value") > before
    assert not app.page.locator("#sidebar").is_visible()
