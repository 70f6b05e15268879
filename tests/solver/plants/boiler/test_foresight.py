import itertools

import numpy as np
import pytest

from solver.plants.boiler import Boiler
from solver.plants.boiler.motion import Constants, advance
from solver.plants.forward import KnownPrices

HOURS = np.arange(96)
POWER = 24 + 14 * np.cos(HOURS * np.pi / 12) + np.random.default_rng(0).normal(0, 8, 96) + 8 * np.sin(HOURS / 9)
GAS = np.full(96, 3.0)
INSTANT = Boiler(response_rate=1e4, ramp_limit=1e9)


def test_an_instant_plant_earns_the_best_steady_cash_of_each_hour():
    temperatures = np.linspace(20, 600, 581)[:, None]
    steady = INSTANT.output(temperatures) * POWER - INSTANT.holding_fuel(temperatures) * GAS
    best = steady.max(axis=0).sum()
    assert INSTANT.best_plan(420, KnownPrices(POWER, GAS)).value == pytest.approx(best, rel=2e-3)
    assert INSTANT.best_cash(420, KnownPrices(POWER[:, None], GAS[:, None])) == pytest.approx([best], rel=2e-3)


@pytest.mark.parametrize("start_cost", [0, 3000])
def test_the_plan_earns_what_brute_force_finds(start_cost):
    plant, power = Boiler(start_cost=start_cost), np.array([-40, -40, 5, 90, 90, -20.0])
    boiler, found = Constants.of(plant), []
    for orders in itertools.product([(0.0, 20.0), (0.0, 300.0), (3017.0, 600.0), (1500.0, 600.0)], repeat=6):
        temperature, running, cash = 315.0, True, 0
        for (fuel, target), price in zip(orders, power, strict=True):
            temperature, running, burnt, made, starts = advance(
                boiler, temperature, running, fuel, target, bool(price > 0), 1.0
            )
            cash += made * price - 3 * burnt - starts * start_cost
        found.append(cash)
    # A stop is timed to within a degree, which is worth about half a percent of the 28,000 of revenue here.
    assert plant.best_plan(315, KnownPrices(power, GAS[:6])).value == pytest.approx(max(found), abs=200)


@pytest.mark.parametrize(
    "plant", [Boiler(), Boiler(start_cost=5000), Boiler(ramp_limit=2), Boiler(ramp_limit=200, response_rate=2)]
)
def test_the_plan_and_the_many_path_bound_agree(plant):
    powers = np.repeat(POWER, 2)[:, None] + np.linspace(0, 10, 300)
    gases = np.full_like(powers, 3)
    cash = plant.best_cash(420, KnownPrices(powers, gases, 0.5, 0.002))
    for path in (0, 299):
        plan = plant.best_plan(420, KnownPrices(powers[:, path], gases[:, path], 0.5, 0.002))
        assert plan.value == pytest.approx(cash[path], rel=5e-3)


def test_a_plan_adds_up():
    plant = Boiler(start_cost=100, variable_cost=1, carbon_price=2)
    plan = plant.best_plan(280, KnownPrices(POWER + 5, GAS))
    earned = plan.output * (POWER + 4) - plan.fuel * (GAS + 2 * 0.053) - 100 * plan.starts
    assert plan.cash == pytest.approx(earned)
    assert plan.starts.sum() >= 1
    assert np.abs(np.diff(plan.state)).max() == pytest.approx(plant.ramp_limit)
