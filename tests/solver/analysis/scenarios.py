"""Short scenarios that strain the simulation in different ways."""

from functools import cache

from solver import Scenario, solve
from solver.analysis.simulation import simulate

SPIKY = Scenario.load("spiky-market").replace({"horizon": 36})
PAPER = Scenario.load("paper-single-regime").replace({"horizon": 36})
QUICK = {"plant.ramp_limit": 1000, "plant.response_rate": 10}
PEAKS = [0] * 6 + [25] * 3 + [-10] * 7 + [30] * 3 + [0] * 5
LINK = {"pass_through": 7.5, "risk_profile": [0.5, 0.6, 1.0, 2.2, 1.2]}


def three_regimes():
    data = SPIKY.to_dict()
    calm = data["regimes"][0]
    data["regimes"].append(calm | {"name": "Glut", "power": calm["power"] | {"level": -5, "profile": PEAKS}})
    for index, rates in enumerate([[0, 0.05, 0.1], [0.1, 0, 0.02], [0.2, 0.05, 0]]):
        data["regimes"][index]["switch_rates"] = rates
    return Scenario.from_dict(data)


def certain(scenario):
    """With no noise, spikes or switches."""
    prices = {f"regimes.0.{c}.{key}": 0 for c in ("power", "gas") for key in ("volatility", "jump_rate")}
    return scenario.replace(prices | {"regimes.0.switch_rates": [0] * len(scenario.regimes)})


COMBINED_CYCLE = {
    "kind": "unit",
    "min_output": 200,
    "max_output": 450,
    "heat_rate": 6.7,
    "heat_rate_at_min": 7.6,
    "min_up": 4,
    "min_down": 2,
    "starts": [{"cost": 3000, "fuel": 200, "hours": 1}, {"after": 6, "cost": 6000, "fuel": 400, "hours": 2}],
    "running_cost": 300,
    "outage_rate": 0.1,
    "repair_hours": 8,
}
UNIT = three_regimes().replace(LINK | {"plant": COMBINED_CYCLE, "start.status": 5, "horizon": 48})

VARIED = {
    "spiky": SPIKY,
    "start cost from cold": SPIKY.replace({"plant.start_cost": 4000, "start.temperature": 240}),
    "start cost at the threshold": SPIKY.replace({"plant.start_cost": 1500, "start.temperature": 300}),
    "profile": PAPER.replace({"regimes.0.power.profile": PEAKS}),
    "slow boiler": PAPER.replace({"plant.ramp_limit": 1}),
    "quick boiler": SPIKY.replace(QUICK | {"plant.start_cost": 500, "horizon": 24}),
    "weak burners": SPIKY.replace({"plant.max_fuel": 1500, "start.temperature": 590}),
    "never off": PAPER.replace({"plant.generation_temperature": 20}),
    "negative prices": SPIKY.replace(
        {"regimes.0.power.level": -4, "start.power_price": -30, "regimes.0.gas.level": -1, "start.gas_price": -1}
    ),
    "costs and interest": PAPER.replace({"plant.carbon_price": 5, "plant.variable_cost": 1, "interest_rate": 100}),
    "three regimes": three_regimes(),
    "one hour": PAPER.replace({"horizon": 1}),
    "linked": SPIKY.replace(LINK | {"regimes.0.gas.jump_rate": 0.01, "regimes.1.gas.jump_rate": 0.02}),
    "unit": UNIT,
    "unit in maintenance, from cold": UNIT.replace({"plant.maintenance": [[20, 30]], "start.status": -50}),
    "peaker": SPIKY.replace({"plant": {"kind": "unit", "heat_rate": 11, "starts": [{"cost": 2500}]}}),
}


@cache
def solved(name):
    # A one-hour horizon is a single step at standard accuracy.
    return solve(VARIED[name], "fine" if name == "one hour" else "standard")


@cache
def simulated(name):
    return simulate(solved(name), 2000, seed=1)
