import pytest

from layouts.equation.banner import sliders_of, terms_of
from solver import Scenario
from solver.model.catalogue import catalogue
from solver.plants.library import PLANTS

BOILER = Scenario.load("paper-two-regimes").replace({"plant.carbon_price": 20, "plant.start_cost": 500})
UNIT = BOILER.with_plant(PLANTS["h-class"].plant).replace({"plant.carbon_price": 20, "pass_through": 7})


def numbers(scenario, regime=0):
    return {term.name: term.numbers for term in terms_of(scenario, regime)}


def test_the_papers_numbers_stand_in_their_places():
    shown = numbers(Scenario.load("paper-two-regimes"), regime=1)
    assert r"0.2^2\, V_{ee} + \tfrac12 \cdot 0.3^2\, V_{gg} + 0.15 \cdot 0.2 \cdot 0.3" in shown["Noise"]
    assert r"0.6\, (\Lambda_e - S_e)" in shown["Mean reversion"]
    assert r"\lambda_e = 0.2,\ \bar z_e = 0.3;\ \ \lambda_g = 0.6,\ \bar z_g = 0.42" in shown["Spikes"]
    assert shown["Regimes"] == r"+\, 0.02\, (V^{(0)} - V)"
    assert shown["Output"].startswith(r"H(L) = 150 + 0.8333\, (L - 300)")


def test_costs_have_the_signs_that_they_have_in_the_cash():
    shown = numbers(UNIT)["Cash"]
    assert r"640\, (S_e - 2.16) - 3{,}968\, (S_g + 1.06)" in shown


def test_a_linked_market_is_written_in_deviations():
    shown = numbers(UNIT.replace({"risk_profile": [0.5, 1.5]}))
    assert shown["Prices"].startswith(r"S_e = \Lambda_e + m(t)\, X_e + 7\, X_g")
    assert "S_e" not in shown["Mean reversion"] + shown["Spikes"]


@pytest.mark.parametrize("scenario", [BOILER, UNIT], ids=["boiler", "unit"])
def test_each_parameter_changes_the_term_that_leads_to_its_slider(scenario):
    entries = catalogue(scenario)
    terms = terms_of(scenario, 0)
    led_to = {path: index for index, term in enumerate(terms) for path in sliders_of(term, entries)}
    assert {path for path in entries if not path.startswith(("start.", "regimes.1."))} - {"pass_through"} <= set(led_to)
    for path, index in led_to.items():
        # The first start always applies, and a spike's shape leaves its mean as it is.
        if not path.endswith(("starts.0.after", "jump_size.shape")):
            entry = entries[path]
            moved = entry.value + 1 if entry.parameter.whole else 0.9 * entry.value or 1
            assert terms_of(scenario.replace({path: moved}), 0)[index] != terms[index], path
