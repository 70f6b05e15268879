"""A unit on prices that are known in advance, against independent answers."""

import numpy as np
import pytest

from solver import Scenario, solve
from solver.plants.forward import KnownPrices
from solver.plants.unit import Unit
from solver.plants.unit.transitions import broken_hours
from tests.solver.plants.unit.integer_programme import best_commitment
from tests.solver.truth import STILL

HOURS = 20


def random_case(seed):
    dice = np.random.default_rng(seed)
    afters = np.cumsum([0, *dice.integers(1, 4, dice.integers(3))])
    starts = [
        {
            "after": int(after),
            "cost": dice.uniform(0, 3000),
            "fuel": dice.uniform(0, 300),
            "hours": int(dice.integers(3)),
        }
        for after in afters
    ]
    unit = Unit.from_dict({
        "min_output": dice.uniform(0, 250), "max_output": 300,
        "heat_rate": dice.uniform(6, 8), "heat_rate_at_min": dice.uniform(7, 10),
        "min_up": int(dice.integers(1, 5)), "min_down": int(dice.integers(1, 5)), "starts": starts,
        "running_cost": dice.uniform(0, 500), "variable_cost": 2, "carbon_price": dice.uniform(0, 20),
    })  # fmt: skip
    status = int(dice.choice([-1, 1]) * dice.integers(1, 9))
    power = 32 + 45 * np.sin(np.arange(HOURS) * dice.uniform(0.4, 1.2)) + dice.normal(0, 20, HOURS)
    return unit, status, power, dice.uniform(2, 4, HOURS)


def certain_market(unit, status, power, gas):
    prices = {"power": power, "gas": gas}
    regime = {name: STILL | {"level": 0, "amplitude": 0, "profile": one.tolist()} for name, one in prices.items()}
    start = {"power_price": power[0], "gas_price": gas[0], "status": status}
    market = {"horizon": len(power), "interest_rate": 0, "regimes": [regime], "start": start}
    return Scenario.from_dict(market | {"plant": unit.model_dump()})


@pytest.mark.parametrize("seed", range(40))
def test_the_solver_the_plan_and_foresight_earn_what_an_integer_programme_does(seed):
    unit, status, power, gas = random_case(seed)
    best = pytest.approx(best_commitment(unit, status, power, gas), rel=1e-5, abs=0.5)
    assert unit.best_plan(status, KnownPrices(power, gas)).value == best
    assert unit.best_cash(status, KnownPrices(power[:, None], gas[:, None]))[0] == best
    assert solve(certain_market(unit, status, power, gas), "draft").value == best


def test_maintenance_stops_it_whatever_its_minimum_run_and_loses_a_start():
    unit = Unit.from_dict({"min_up": 8, "min_down": 1, "starts": [{"hours": 2}], "maintenance": [[2, 4], [5, 6]]})
    plan = unit.best_plan(1, KnownPrices(np.full(10, 90.0), np.full(10, 3.0)))
    # The hour between the two spells is too short for a start.
    assert (plan.output / 400).tolist() == [1, 1, 0, 0, 0, 0, 0, 0, 1, 1]


@pytest.mark.parametrize(("outage_rate", "repair_hours"), [(0.05, 24), (0.3, 5)])
def test_outages_cost_the_chains_exact_share_of_hours(outage_rate, repair_hours):
    unit = Unit(outage_rate=outage_rate, repair_hours=repair_hours)
    memory = 1 - 1 / repair_hours / (1 - outage_rate)
    availability = 1 - outage_rate * (1 - memory ** np.arange(100))
    scenario = certain_market(unit, 5, np.full(100, 90.0), np.full(100, 3.0))
    assert solve(scenario).value == pytest.approx(availability.sum() * 400 * (90 - 7.54 * 3), rel=1e-5)
    broken = broken_hours(unit, np.random.default_rng(0).random((100, 20_000)))
    assert 1 - broken.mean(axis=1) == pytest.approx(availability, abs=0.013)
