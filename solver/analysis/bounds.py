"""The two bounds on a plant's value: intrinsic value ≤ value ≤ mean cash with perfect foresight."""

import numpy as np

from solver.analysis.expected import expected_prices, expected_spot_prices
from solver.analysis.paths import Paths
from solver.arrays import Floats
from solver.model.scenario import Scenario
from solver.plants.forward import KnownPrices, Plan

_PLAN_STEPS_PER_HOUR = 4
# However quick the market, a slow plant with known prices gains nothing from more steps an hour than this.
_STEPS_FOR_A_SLOW_PLANT = 4


def intrinsic_plan(scenario: Scenario) -> Plan:
    """The best plan on expected prices, by the hour. Outages are left to chance."""
    plant = scenario.plant
    if plant.hourly:
        power, gas = expected_spot_prices(scenario)
        return plant.best_plan(scenario.state, KnownPrices(power[:-1], gas[:-1], 1.0, scenario.hourly_rate))
    steps = _PLAN_STEPS_PER_HOUR
    plan = plant.best_plan(
        scenario.state, KnownPrices(*expected_prices(scenario, steps), 1 / steps, scenario.hourly_rate)
    )
    fuel, output, starts, cash = np.reshape([plan.fuel, plan.output, plan.starts, plan.cash], (4, -1, steps)).sum(
        axis=2
    )
    return Plan(plan.state[::steps], fuel / steps, output / steps, starts, cash)


def foresight(scenario: Scenario, paths: Paths) -> Floats:
    """The greatest discounted cash on each path, if its prices and outages were known in advance."""
    plant = scenario.plant
    if plant.hourly:
        prices = KnownPrices(paths.power[:, :-1].T, paths.gas[:, :-1].T, 1.0, scenario.hourly_rate)
        return plant.best_cash(scenario.state, prices, paths.outage_draws)
    # Known prices need no quick reactions, so the plan takes steps at least twice as long as the policy's.
    steps = max(min(paths.steps_per_hour // 2, max(plant.decisions_per_hour // 2, _STEPS_FOR_A_SLOW_PLANT)), 1)
    group = paths.steps_per_hour // steps
    while paths.steps_per_hour % group:
        group -= 1
    power, gas = np.mean([paths.step_means[..., part::group] for part in range(group)], axis=0)
    prices = KnownPrices(power.T, gas.T, group / paths.steps_per_hour, scenario.hourly_rate)
    return plant.best_cash(scenario.state, prices)
