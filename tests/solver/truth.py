"""Answers worked out without the schemes: closed forms, quadrature and a plain dynamic programme."""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.stats import norm

# The boiler cannot stray from 600 °C by more than a degree, and output is 400 MW throughout.
ALWAYS_RUNNING = {
    "min_temperature": 599,
    "generation_temperature": 599,
    "min_output": 400,
    "ramp_limit": 0.01,
    "response_rate": 10,
}
STILL = {"volatility": 0, "jump_rate": 0}


def expected_price_integrals(scenario):
    """∫ e^(−rt) E S(t) dt for power and gas, and ∫ e^(−rt) dt, from the moment equations of E[S; regime]."""
    count, switching, start = len(scenario.regimes), scenario.switching, scenario.start
    totals = []
    for commodity, now in (("power", start.power_price), ("gas", start.gas_price)):
        prices = [getattr(regime, commodity) for regime in scenario.regimes]
        reversion = np.array([price.reversion for price in prices])

        def change(time, state, prices=prices, reversion=reversion):
            chance, mean = state[:count], state[count:-1]
            pull = [
                -p.amplitude * np.pi / 12 * np.sin(np.pi * (time - p.peak_hour) / 12)
                + p.reversion * p.seasonal(time)
                + p.jump_drift
                for p in prices
            ]
            discounted = np.exp(-scenario.hourly_rate * time) * mean.sum()
            return [*chance @ switching, *(chance * pull - reversion * mean + mean @ switching), discounted]

        here = np.eye(count)[start.regime]
        solved = solve_ivp(change, (0, scenario.horizon), [*here, *here * now, 0], rtol=1e-9, atol=1e-9)
        totals.append(solved.y[-1, -1])
    return *totals, -np.expm1(-scenario.hourly_rate * scenario.horizon) / scenario.hourly_rate


def always_running_value(scenario):
    plant = scenario.plant
    power, gas, hours = expected_price_integrals(scenario)
    fuel = plant.holding_fuel(scenario.start.temperature)
    return plant.max_output * (power - plant.variable_cost * hours) - fuel * (gas + plant.carbon_cost * hours)


def _mean_path(price, now, times):
    return price.seasonal(times) + (now - price.seasonal(0)) * np.exp(-price.reversion * times)


def dynamic_programme(scenario, steps_per_hour=12, cell=0.125):
    """With no randomness: tries every move between nodes of a fine grid. The value at each node, and the nodes."""
    plant, regime, dt = scenario.plant, scenario.regimes[0], 1 / steps_per_hour
    nodes = np.arange(plant.min_temperature, plant.max_temperature + cell / 2, cell)
    reach = round(plant.ramp_limit * dt / cell)
    index = np.arange(len(nodes))
    target = np.clip(index + np.arange(-reach, reach + 1)[:, None], 0, len(nodes) - 1)
    middle = (nodes + nodes[target]) / 2
    pull = middle + (nodes[target] - nodes) / (dt * plant.response_rate)
    coldest, hottest = plant.equilibrium.temperature([0, plant.max_fuel])
    barred = np.where((pull < coldest) | (pull > hottest), np.inf, 0)
    curve = plant.equilibrium
    fuel = np.maximum(curve.b2 - np.sqrt(np.maximum(curve.b0 - pull, 0) / curve.b1), 0)
    starts = (nodes < plant.generation_temperature) & (nodes[target] >= plant.generation_temperature)
    output, fixed = plant.output(middle), barred + starts * plant.start_cost
    times = (np.arange(scenario.horizon * steps_per_hour)[::-1] + 0.5) * dt
    margins = _mean_path(regime.power, scenario.start.power_price, times) - plant.variable_cost
    costs = _mean_path(regime.gas, scenario.start.gas_price, times) + plant.carbon_cost
    # No fuel and full fuel seldom end on a node, so those two moves are interpolated.
    drifts, running = [], nodes >= plant.generation_temperature
    for rate in (0, plant.max_fuel):
        speed = plant.heating(rate, nodes)
        end = nodes + dt * speed * (1 - dt * plant.response_rate / 2)
        same_side = running == (end > plant.generation_temperature - cell)
        drifts.append((rate, end, (np.abs(speed) <= plant.ramp_limit) & same_side))
    values = np.zeros(len(nodes))
    for margin, cost in zip(margins, costs, strict=True):
        later = np.exp(-scenario.hourly_rate * dt) * values
        values = (dt * (output * margin - fuel * cost) - fixed + later[target]).max(axis=0)
        for rate, end, allowed in drifts:
            gain = dt * (plant.output(nodes) * margin - rate * cost) + np.interp(end, nodes, later)
            values = np.where(allowed, np.maximum(values, gain), values)
    return values, nodes


def spread_option_strip(scenario):
    """A plant that can be at once either cold or at 400 MW, with normal prices: Bachelier's formula at each time."""
    plant, regime, start = scenario.plant, scenario.regimes[0], scenario.start
    power, gas, output, fuel = (
        regime.power,
        regime.gas,
        plant.max_output,
        plant.holding_fuel(plant.generation_temperature),
    )
    times = (np.arange(scenario.horizon * 50) + 0.5) / 50
    mean = output * _mean_path(power, start.power_price, times) - fuel * _mean_path(gas, start.gas_price, times)

    def covariance(a, b):
        return (
            a.volatility * b.volatility * -np.expm1(-(a.reversion + b.reversion) * times) / (a.reversion + b.reversion)
        )

    spread = np.sqrt(
        output**2 * covariance(power, power)
        + fuel**2 * covariance(gas, gas)
        - 2 * regime.correlation * output * fuel * covariance(power, gas)
    )
    option = mean * norm.cdf(mean / spread) + spread * norm.pdf(mean / spread)
    return float(np.sum(np.exp(-scenario.hourly_rate * times) * option) / 50)
