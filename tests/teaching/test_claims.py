from functools import cache, partial

import numpy as np
import pytest

from solver import Scenario, solve
from teaching.paper.catalogue import FIGURES, FIXED_GAS, ONE_REGIME, FigurePanel
from teaching.paper.claims import judge
from teaching.paper.surface import BETWEEN, COLD, LEAST, MOST, Surface, figures_from
from teaching.paper.verdict import Outcome, by_correlation, by_parts, by_share

HOLDS, PARTLY, FAILS, _ = Outcome
METHODS = ("paper-as-printed", "paper", "fast")
ALL_HOLD = (HOLDS, HOLDS, HOLDS)
ALL_PARTLY = (PARTLY, PARTLY, PARTLY)
ALL_FAIL = (FAILS, FAILS, FAILS)
BY_GAS_PRICE = dict.fromkeys(["costs nothing", "larger in regime 0", "stops burning", "more warily"], ALL_HOLD)
# By figure and some words of the claim: the verdict by each of METHODS.
VERDICTS = {
    2: {
        "get on line": ALL_HOLD,
        "cuts back": (HOLDS, FAILS, FAILS),
        "gets dearer": (HOLDS, FAILS, FAILS),
        "ramp limit": (HOLDS, PARTLY, PARTLY),
    },
    3: {"does not depend": ALL_PARTLY, "crease": ALL_HOLD, "both add value": ALL_HOLD},
    4: {"costs nothing": ALL_HOLD, "Figure 2": (PARTLY, FAILS, FAILS), "the smaller": ALL_HOLD},
    5: {"same shape": ALL_HOLD, "down": ALL_HOLD, "cold plant": ALL_PARTLY},
    6: dict.fromkeys(["the larger", "can stop", "very hot", "value up", "no crease"], ALL_HOLD)
    | {"vanishes": ALL_PARTLY},
    7: {"is flat": ALL_FAIL, "small part": ALL_PARTLY, "three regions": ALL_HOLD},
    8: {"rises with": ALL_HOLD, "overall shape": ALL_HOLD},
    9: BY_GAS_PRICE,
    10: BY_GAS_PRICE,
    11: {"similar": ALL_HOLD, "shifted down": ALL_HOLD},
    12: {"warily": ALL_HOLD, "no effect": (FAILS, FAILS, PARTLY), "more readily": ALL_FAIL, "not flat": ALL_HOLD},
    13: {"less attractive": ALL_HOLD, "almost the same": ALL_PARTLY, "middling": ALL_HOLD},
    14: {"shifted down": ALL_HOLD},
    15: {"shifted down": ALL_HOLD},
}


@cache
def solved(method, preset):
    return solve(Scenario.load(preset), "standard" if method == "fast" else "draft", method)


def figures(method):
    return figures_from(partial(solved, method))


def test_every_figure_has_the_papers_panels():
    panels = {number: len(figure.panels) for number, figure in FIGURES.items()}
    assert panels == dict(enumerate([0, 1, 1, 4, 3, 6, 4, 1, 4, 4, 2, 6, 6, 2, 2], 1))


@pytest.mark.parametrize("number", range(2, 16))
def test_each_claim_gets_its_verdict(number):
    by_claim = zip(*(judge(number, figures(method)) for method in METHODS), strict=True)
    for (words, expected), verdicts in zip(VERDICTS[number].items(), by_claim, strict=True):
        assert words in verdicts[0].claim
        assert tuple(verdict.outcome for verdict in verdicts) == expected, words
        assert not any("nan" in verdict.evidence for verdict in verdicts)


@pytest.mark.slow
def test_the_papers_side_gets_the_same_verdicts_on_the_grid_that_the_page_opens_with():
    standard = figures_from(cache(lambda preset: solve(Scenario.load(preset), "standard", "paper-as-printed")))
    for number, expected in VERDICTS.items():
        assert [verdict.outcome for verdict in judge(number, standard)] == [first for first, *_ in expected.values()]


@pytest.mark.parametrize("number", range(4, 16))
def test_the_printed_jump_term_burns_more_and_is_worth_more_as_the_page_says(number):
    for printed, corrected in zip(figures("paper-as-printed")(number), figures("fast")(number), strict=True):
        assert np.all(printed.at.value > corrected.at.value)
        assert printed.at.burn.mean() > 0.99 * corrected.at.burn.mean()
        assert number != 10 or printed.agreement(corrected) > 0.97


def test_the_lost_spikes_of_figures_2_and_3_are_as_the_page_says():
    power = Scenario.load(FIXED_GAS).regimes[0].power
    assert f"to {power.level + power.jump_drift / power.reversion:.0f} USD/MWh" in FIGURES[2].difference
    assert figures("fast")(2)[0].share(MOST) == 1
    assert solved("fast", FIXED_GAS).value > 100 * solved("paper-as-printed", FIXED_GAS).value


def test_a_verdict_follows_the_solution():
    """With power always dear, a cold plant does burn the most whatever the prices."""
    rich = solve(Scenario.load(ONE_REGIME).replace({"regimes.0.power.level": 400}), "draft")
    flat, *_ = judge(7, figures_from(lambda _: rich))
    assert flat.outcome == HOLDS
    assert "at the most on 100%" in flat.evidence


def test_the_rule_grades_as_it_says():
    assert [by_share(share) for share in (0.95, 0.94, 0.5, 0.49)] == [HOLDS, PARTLY, PARTLY, FAILS]
    assert [by_correlation(one) for one in (0.9, 0.89, 0.7, 0.69)] == [HOLDS, PARTLY, PARTLY, FAILS]
    assert [by_parts(True, HOLDS), by_parts(True, False), by_parts(PARTLY, FAILS), by_parts(FAILS, False)] == [
        *(HOLDS, PARTLY, PARTLY, FAILS)
    ]


def test_shares_are_those_of_random_states():
    solution = solved("fast", ONE_REGIME)
    chance = np.random.default_rng(0)
    panel = Surface(solution, FigurePanel("burn", "gas", 10))
    power = chance.uniform(0, 150, 20_000)
    temperature = chance.uniform(20, 600, 20_000)
    regions = solution.at(power_price=power, gas_price=10, temperature=temperature).region
    for region in (LEAST, BETWEEN, MOST):
        assert panel.share(region) == pytest.approx(np.mean(regions == region), abs=0.015)
    assert panel.share(MOST, COLD) == pytest.approx(np.mean(regions[temperature < 300] == MOST), abs=0.015)
