from callbacks.link import link_to
from layouts.equation.banner import terms_of
from layouts.state import Study
from solver import Scenario
from solver.plants.library import PLANTS

TYPESET = "[...document.querySelectorAll('#equation .formula')].every((formula) => formula.querySelector('svg'))"
# MathJax draws each character as a shape, and names it by its code.
CHARACTERS = "(row) => [...row.querySelectorAll('[data-c]')].map((one) => parseInt(one.dataset.c, 16))"


def term(app, name):
    app.until(TYPESET)
    return app.page.locator(f"#equation-terms .term:has(strong:text-is('{name}'))")


def drawn(app, name):
    return "".join(map(chr, term(app, name).evaluate(CHARACTERS)))


def test_it_loads_when_asked_for_and_a_term_leads_to_a_slider_that_changes_it(visit):
    app = visit(estimates=False)
    assert not [url for url in app.requests if "mathjax" in url or "ask/equation" in url]
    assert "arXiv:1607.01207" in app.press("Equation").text("#equation")
    assert "=0.1," in drawn(app, "Spikes")
    assumed = app.page.locator("#equation .term:has(.assumed) strong").all_inner_texts()
    assert assumed == ["Regimes", "Interest", "Joint spikes"]

    app.choose("Regime of the equation", "Downturn")
    term(app, "Spikes").click()
    assert app.settle().page.evaluate("document.activeElement.closest('.field').id") == "field-regime-power-jump_rate"
    app.type("regime.power.jump_rate", 0.75)
    assert app.state_of("study")["scenario"]["regimes"][1]["power"]["jump_rate"] == 0.75
    assert "=0.75," in drawn(app, "Spikes")
    assert not app.press("Close the equation").page.locator("#equation").is_visible()


def test_a_units_equation_in_a_linked_market_is_typeset_whole(visit):
    market = Scenario.load("spiky-market").replace({"horizon": 4, "pass_through": 7, "risk_profile": [0.5, 1.5]})
    scenario = market.with_plant(PLANTS["h-class"].plant)
    app = visit(link_to(Study(scenario=scenario), view={"equation": True}), estimates=False)
    assert "14,080" in drawn(app, "Starts")
    names = app.page.locator("#equation-terms strong").all_inner_texts()
    assert names == [one.name for one in terms_of(scenario, 0)]
    assert app.page.locator("#equation [data-mjx-error]").count() == 0
