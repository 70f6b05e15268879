"""A lesson's numbers come from the solution, but its words do not. These hold the words to the solution."""

from functools import cache

import numpy as np
import pytest

from layouts.lessons.banner import written
from layouts.lessons.pictures import PICTURES
from solver import solve
from solver.analysis.triggers import trigger_prices
from solver.plants.library import PLANTS
from teaching.lessons.library import find_lessons
from teaching.lessons.numbers import Results, filled

LESSONS = find_lessons(PICTURES).lessons
STEPS = {f"{name} {place}": step for name, one in LESSONS.items() for place, step in enumerate(one.steps, 1)}
solved = cache(solve)


def numbers_in(text, results):
    return [written(quoted) for quoted in filled(text, results)[1::2]]


def at_most(results):
    return results.now.burn == pytest.approx(results.now.most_burn)


def lower_everywhere(before, after):
    power, gas = np.meshgrid(np.linspace(0, 400, 9), np.linspace(0, 40, 9))
    first, second = (solved(one.scenario).at(power_price=power, gas_price=gas).value for one in (before, after))
    return np.all(second < first)


def has_one_price(results):
    """With nothing to tie one hour to the next, a unit runs whenever the hour pays: above 7.5 × 3.5."""
    return [results.start_price, results.stop_price, results.break_even] == pytest.approx([26.25] * 3, abs=0.01)


def boiler_has_no_gap(results):
    boiler = solved(results.scenario.with_plant(PLANTS["paper-boiler"].plant))
    triggers = trigger_prices(boiler, [320, 350, 420, 500, 580])
    same = triggers.heat_above == pytest.approx(triggers.cool_below, abs=0.05)
    return same and np.all(np.diff(triggers.heat_above) > 0)


# What each step says of its scenario before the change (b) and after it (a).
SAYS = {
    "spark-spread 1": lambda b, a: (
        b.spark_spread > 0 > a.spark_spread and a.now.burn < b.now.burn and a.now.heating < 0
    ),
    "spark-spread 2": lambda b, a: (
        a.now.output > b.now.output and a.spark_spread < b.spark_spread and a.now.heating < 0
    ),
    "spark-spread 3": lambda b, a: 1 < a.break_even / b.break_even < 1.2 and a.gain_share < -0.2,
    "slow-boiler 1": lambda b, a: b.now.output == 0 and b.cash < 0 and at_most(b) and at_most(a),
    "slow-boiler 2": lambda b, a: b.cash < 0 < b.now.heating and a.now.heating < 0 < a.gain,
    "slow-boiler 3": lambda b, a: b.now.burn == b.now.least_burn > a.now.least_burn and b.spark_spread < 0 < a.gain,
    "volatility 1": lambda b, a: a.gain_share > 1,
    "volatility 2": lambda b, a: a.gain_share < -0.1,
    "volatility 3": lambda b, a: at_most(b) and abs(a.gain_share) < 0.005,
    "joint-spikes 1": lambda b, a: b.common_spike_share == 0 and a.gain_share < -0.2,
    "joint-spikes 2": lower_everywhere,
    "joint-spikes 3": lambda b, a: -0.02 < a.gain_share < 0,
    "regimes 1": lambda b, a: b.now.heating > 0 > a.now.heating and a.gain < 0,
    "regimes 2": lambda b, a: a.gain < 0 and round(float(a.now.burn)) != round(float(b.now.burn)),
    "regimes 3": lambda b, a: a.regime_gap < b.regime_gap,
    "start-and-stop 1": lambda b, a: has_one_price(b) and a.stop_price + 2 < a.break_even < a.start_price - 2,
    "start-and-stop 2": lambda b, a: has_one_price(b) and a.stop_price + 2 < a.start_price and a.gain < 0,
    "start-and-stop 3": lambda b, a: (
        a.stop_price < b.stop_price < b.start_price < a.start_price and boiler_has_no_gap(b) and boiler_has_no_gap(a)
    ),
}


def test_six_lessons_ship():
    assert list(LESSONS) == ["spark-spread", "slow-boiler", "volatility", "joint-spikes", "regimes", "start-and-stop"]
    assert find_lessons(PICTURES).problems == []


@pytest.mark.parametrize("name", STEPS)
def test_what_a_step_says_is_so(name):
    step = STEPS[name]
    before, after = (Results(one, step.before, step.after, solved) for one in (step.before, step.after))
    assert SAYS[name](before, after)
    for text, results in ((step.text, before), (step.text, after), (step.change.outcome, after)):
        numbers = numbers_in(text, results)
        assert all(any(map(str.isdigit, number)) for number in numbers), numbers


def test_the_first_steps_numbers_are_the_plants():
    step = STEPS["spark-spread 1"]
    fuel = 4200 - np.sqrt((650 - 420) / 3.571e-5)
    results = Results(step.before, step.before, step.after, solved)
    numbers = numbers_in("{output} {holding_fuel} {heat_rate} {spark_spread} {after.start.gas_price}", results)
    assert numbers == ["250", f"{fuel:,.0f}", f"{fuel / 250:.2f}", f"{27 - 3.5 * fuel / 250:.2f}", "8"]
