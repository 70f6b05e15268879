import base64
import re
from dataclasses import replace

import numpy as np
import pytest

from layouts.dispatch.check import verdict
from layouts.dispatch.figures import cash_figure, makeup_figure
from layouts.dispatch.readings import makeup_readings
from layouts.dispatch.series import path_figure
from layouts.dispatch.tables import trigger_table
from solver import Scenario, solve
from solver.analysis.outcomes import Estimate
from solver.analysis.simulation import simulate
from solver.analysis.triggers import trigger_prices
from solver.schemes.settings import Settings


@pytest.fixture(scope="module")
def solution():
    quick = {"horizon": 30, "regimes.0.switch_rates.1": 0.3, "regimes.1.switch_rates.0": 0.3}
    return solve(Scenario.load("spiky-market").replace(quick), "draft")


@pytest.fixture(scope="module")
def result(solution):
    return simulate(solution, 400)


@pytest.mark.parametrize(
    ("mean", "stderr", "word", "reason"),
    [
        (1032, 10, "Passes", "within the 3.3% allowed"),
        (1034, 10, "Fails", "earns more"),
        (966, 10, "Fails", "earns less"),
        (900, 50, "Passes", "proves little"),
    ],
)
def test_the_verdict_is_honest(result, mean, stderr, word, reason):
    found = verdict(replace(result, value=1000, policy=Estimate(mean, stderr)), Settings())
    assert found.word == word
    assert reason in found.reason


def test_an_idle_plant_passes_only_if_the_gap_rounds_to_nothing(result):
    idle = replace(result, policy=Estimate(0, 0))
    assert "earns nothing" in verdict(replace(idle, value=0.04), Settings()).reason
    assert not verdict(replace(idle, value=2), Settings()).passed


def test_the_parts_are_rounded_to_the_place_of_their_sum():
    assert [one.shown for one in makeup_readings(159_750, 127_904, "USD")] == ["159,750", "127,900", "31,850"]


def test_the_extrinsic_bar_joins_a_negative_intrinsic_value_to_the_value(result):
    bars, _ = makeup_figure(replace(result, intrinsic=-500, value=200), "USD")["data"]
    assert (bars["y"][1], bars["base"][1], bars["x"][1]) == ("Extrinsic", -500, 700)


def test_the_histogram_shows_what_its_caption_says(result):
    worst, others = (
        np.frombuffer(base64.b64decode(bars["y"]["bdata"]), "f4").sum() for bars in cash_figure(result, "USD")["data"]
    )
    assert worst == pytest.approx(5)
    assert 94.5 <= others <= 95


def test_the_shading_covers_the_hours_of_the_second_regime(solution, result):
    (shade,) = path_figure(result, solution.scenario, 2)["layout"]["shapes"]
    spells = re.findall(r"M(\d+),.*?L(\d+),0Z", shade["path"])
    shaded = [hour for start, end in spells for hour in range(int(start), int(end))]
    assert shaded == np.flatnonzero(result.samples.regimes[2, :-1] == 1).tolist()


def test_a_missing_trigger_is_put_in_words(solution):
    hottest, *_, coldest = trigger_table(trigger_prices(solution), "USD").shown
    assert (hottest[:2], coldest[0], coldest[3]) == (["600", "Never"], "20", "Never")
