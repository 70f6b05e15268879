"""A simple rule to judge the policy by: never shut down, and head for the output that pays best in this hour."""

import numpy as np

from solver.arrays import Floats
from solver.compiled import kernel
from solver.plants.boiler.motion import Constants, advance
from solver.plants.boiler.physics import BoilerPhysics
from solver.plants.forward import KnownPrices, Plan

# Across the running range: 2.5 °C apart for the paper's boiler.
_CHOICES = 121


def follow_the_margin(boiler: BoilerPhysics, temperature: float, prices: KnownPrices) -> Plan:
    threshold = boiler.generation_temperature
    choices = np.linspace(threshold, max(boiler.hottest_held, threshold), _CHOICES)
    steady_cash = boiler.cash(
        boiler.output(choices), boiler.holding_fuel(choices), prices.power[:, None], prices.gas[:, None]
    )
    targets = choices[steady_cash.argmax(axis=1)]
    ends, burnt, made, starts = _head_for(Constants.of(boiler), targets, float(temperature))
    cash = boiler.cash(made, burnt, prices.power, prices.gas) - starts * boiler.start_cost
    return Plan(np.append(temperature, ends), burnt, made, starts, cash)


@kernel
def _head_for(boiler: Constants, targets: Floats, temperature: float) -> Floats:
    """Rows of each hour's end temperature, MMBtu, MWh and starts."""
    out = np.empty((4, len(targets)))
    running = temperature >= boiler.threshold
    for hour, target in enumerate(targets):
        fuel = boiler.max_fuel if target > temperature else 0.0
        temperature, running, burnt, made, starts = advance(boiler, temperature, running, fuel, target, True, 1.0)
        out[:, hour] = (temperature, burnt, made, float(starts))
    return out
