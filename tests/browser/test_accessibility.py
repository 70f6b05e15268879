"""Every page, in both themes and at three sizes."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from callbacks.link import link_to
from layouts.shell import PAGES
from layouts.state import Study
from solver import Scenario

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


@pytest.mark.parametrize("dark", [False, True], ids=["light", "dark"])
def test_no_page_has_a_serious_violation_or_a_clipped_label(visit, dark):
    scenario = Scenario.load("spiky-market").replace({"horizon": 48})
    study = Study(scenario=scenario.replace({"plant.ramp_limit": 20}), baseline=scenario, preset="spiky-market")
    app = visit(link_to(study).removeprefix("./"), dark=dark)
    headings = app.page.locator("#sidebar [data-unfold]")
    headings.evaluate_all(PRESS_EACH)
    assert serious_violations(app.type("regime.gas.volatility", -1).still(), None, dark) == []
    headings.evaluate_all(PRESS_EACH)
    for page in PAGES.values():
        app.go(page.title)
        if page.title == "Your data":
            app.press("Try a sample")
        app.still()
        assert serious_violations(app, "#main", dark) == [], page.title
        for width, height in () if dark else ((1280, 720), (390, 844), (1440, 900)):
            app.show_on((width, height)).settle()
            assert app.page.evaluate(CLIPPED) == [], (page.title, width)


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
