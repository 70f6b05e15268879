"""Every page, in both themes and at three sizes."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from layouts.shell import PAGES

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


def serious_violations(app):
    found = Axe().run(app.page, options={"resultTypes": ["violations"]}).response["violations"]
    serious = [one for one in found if one["impact"] in ("serious", "critical")]
    return [(one["id"], node["html"][:150]) for one in serious for node in one["nodes"]]


@pytest.mark.parametrize("dark", [False, True], ids=["light", "dark"])
def test_no_page_has_a_serious_violation_or_a_clipped_label(visit, dark):
    app = visit("#preset=spiky-market&accuracy=draft", dark=dark)
    app.page.locator("#sidebar details").evaluate_all("groups => groups.forEach((group) => (group.open = true))")
    app.type("horizon", 48).press("Pin").type("plant.ramp_limit", 20).type("regime.gas.volatility", -1)
    for page in PAGES.values():
        app.go(page.title)
        if page.title == "Your data":
            app.press("Try a sample")
        app.page.wait_for_timeout(300)
        assert serious_violations(app) == [], page.title
        app.page.locator("#sidebar details").evaluate_all("groups => groups.forEach((group) => (group.open = false))")
        for width, height in ((1280, 720), (390, 844), (1440, 900)):
            app.page.set_viewport_size({"width": width, "height": height})
            assert app.page.evaluate(CLIPPED) == [], (page.title, width)


def test_the_theme_can_be_switched_and_is_remembered(visit):
    app = visit().press("Switch between light and dark")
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
