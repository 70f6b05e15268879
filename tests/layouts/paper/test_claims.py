from functools import cache

import numpy as np
import pytest

from layouts.paper.catalogue import FIGURES, Cut
from layouts.paper.claims import CLAIMS
from layouts.paper.claims.evidence import BETWEEN, COLD, LEAST, MOST, Evidence, Reading
from solver import Scenario, solve


@cache
def solved(method, preset):
    return solve(Scenario.load(preset), "standard" if method == "fast" else "draft", method)


def verdicts(method, number):
    return list(CLAIMS[number](Evidence(lambda preset: solved(method, preset))))


def holds(method, number, words):
    (verdict,) = [verdict for verdict in verdicts(method, number) if words in verdict.claim]
    return verdict.holds


def test_every_figure_has_the_papers_panels():
    panels = {number: len(figure.cuts) for number, figure in FIGURES.items()}
    assert panels == dict(enumerate([0, 1, 1, 4, 3, 6, 4, 1, 4, 4, 2, 6, 6, 2, 2], 1))


@pytest.mark.parametrize("method", ["fast", "paper", "paper-as-printed"])
def test_every_figure_is_judged_by_every_method(method):
    for number in range(2, 16):
        assert verdicts(method, number)
        for verdict in verdicts(method, number):
            assert isinstance(verdict.holds, bool)
            assert "nan" not in verdict.numbers


def test_the_shape_of_figure_2_needs_the_jump_term_as_printed():
    assert not holds("fast", 2, "cuts back")
    assert not holds("paper", 2, "cuts back")
    assert holds("paper-as-printed", 2, "cuts back")


@pytest.mark.parametrize("method", ["fast", "paper", "paper-as-printed"])
def test_the_cold_surface_of_figure_7_is_not_flat(method):
    assert not holds(method, 7, "is flat")


def test_a_verdict_follows_the_solution():
    """With power always dear, a cold plant does burn the most whatever the prices."""
    rich = Scenario.load("paper-single-regime").replace({"regimes.0.power.level": 400})
    flat = next(iter(CLAIMS[7](Evidence(lambda _: solve(rich, "draft")))))
    assert flat.holds
    assert "at the most on 100%" in flat.numbers


def test_shares_are_those_of_random_states():
    solution, chance = solved("fast", "paper-single-regime"), np.random.default_rng(0)
    panel = Reading(solution, Cut("burn", "gas", 10))
    power, temperature = chance.uniform(0, 150, 20_000), chance.uniform(20, 600, 20_000)
    regions = solution.at(power_price=power, gas_price=10, temperature=temperature).region
    for region in (LEAST, BETWEEN, MOST):
        assert panel.share(region) == pytest.approx(np.mean(regions == region), abs=0.015)
    assert panel.share(MOST, COLD) == pytest.approx(np.mean(regions[temperature < 300] == MOST), abs=0.015)
