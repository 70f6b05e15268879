import itertools

import numpy as np
import pytest

from solver.analysis.boiler import Boiler, advance
from solver.analysis.bounds import best_cash, best_plan
from solver.plants.boiler import Boiler as Plant

HOURS = np.arange(96)
POWER = 24 + 14 * np.cos(HOURS * np.pi / 12) + np.random.default_rng(0).normal(0, 8, 96) + 8 * np.sin(HOURS / 9)
GAS = np.full(96, 3.0)
INSTANT = Plant(response_rate=1e4, ramp_limit=1e9)


def test_an_instant_plant_earns_the_best_steady_cash_of_each_hour():
    temperatures = np.linspace(20, 600, 581)[:, None]
    steady = INSTANT.output(temperatures) * POWER - INSTANT.holding_fuel(temperatures) * GAS
    best = steady.max(axis=0).sum()
    assert best_plan(INSTANT, 420, POWER, GAS).value == pytest.approx(best, rel=2e-3)
    assert best_cash(INSTANT, 420, POWER[:, None], GAS[:, None]) == pytest.approx([best], rel=2e-3)


@pytest.mark.parametrize("start_cost", [0, 3000])
def test_the_plan_earns_what_brute_force_finds(start_cost):
    plant, power = Plant(start_cost=start_cost), np.array([-40, -40, 5, 90, 90, -20.0])
    boiler, found = Boiler.of(plant), []
    for orders in itertools.product([(0.0, 20.0), (0.0, 300.0), (3017.0, 600.0), (1500.0, 600.0)], repeat=6):
        temperature, running, cash = 315.0, True, 0
        for (fuel, target), price in zip(orders, power, strict=True):
            temperature, running, burnt, made, starts = advance(
                boiler, temperature, running, fuel, target, bool(price > 0), 1.0
            )
            cash += made * price - 3 * burnt - starts * start_cost
        found.append(cash)
    # A stop is timed to within a degree, which is worth about half a percent of the 28,000 of revenue here.
    assert best_plan(plant, 315, power, 3).value == pytest.approx(max(found), abs=200)


@pytest.mark.parametrize(
    "plant", [Plant(), Plant(start_cost=5000), Plant(ramp_limit=2), Plant(ramp_limit=200, response_rate=2)]
)
def test_the_plan_and_the_many_path_bound_agree(plant):
    powers = np.repeat(POWER, 2)[:, None] + np.linspace(0, 10, 300)
    cash = best_cash(plant, 420, powers, np.full_like(powers, 3), 0.5, 0.002)
    for path in (0, 299):
        plan = best_plan(plant, 420, powers[:, path], 3, 0.5, 0.002)
        assert plan.value == pytest.approx(cash[path], rel=5e-3)


def test_a_plan_adds_up():
    plant = Plant(start_cost=100, variable_cost=1, carbon_price=2)
    plan = best_plan(plant, 280, POWER + 5, GAS)
    earned = plan.output * (POWER + 4) - plan.fuel * (GAS + 2 * 0.053) - 100 * plan.starts
    assert plan.cash == pytest.approx(earned)
    assert plan.starts.sum() >= 1
    assert np.abs(np.diff(plan.temperature)).max() == pytest.approx(plant.ramp_limit)
