"""How fine the fast scheme's grid is at each accuracy level."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.model.prices import Price, Regime, fading_hours
from solver.model.scenario import Scenario
from solver.schemes.settings import Accuracy


@dataclass(frozen=True)
class Resolution:
    power_nodes: int
    gas_nodes: int
    # For a plant whose state is continuous: the least number of cells over its range.
    state_cells: int
    steps_per_hour: int


LEVELS: dict[Accuracy, Resolution] = {
    "draft": Resolution(12, 9, 20, 1),
    "standard": Resolution(16, 13, 36, 1),
    "fine": Resolution(30, 24, 72, 2),
}
# The second grid of every error estimate: finer than standard, and coarser than fine.
CHECK = Resolution(22, 18, 72, 2)


class _Growth(NamedTuple):
    """Nodes are added from `low` on, in step with the logarithm, until there are `extra` more at `high`."""

    low: float
    high: float
    extra: float

    def factor(self, size: float) -> float:
        progress = math.log(min(max(size, self.low), self.high) / self.low) / math.log(self.high / self.low)
        return 1 + self.extra * progress


# What one hour-long step can follow, in events an hour.
_REVERSION_PER_STEP = 1.25
_SWITCHES_PER_STEP = 0.15
_MOST_REFINEMENT = 4
# By the hours that a shock lasts: a long one leaves V sharply bent in that price. Gas needs nodes sooner, as it has
# little noise to smooth V.
_POWER_MEMORY = _Growth(12, 100, 0.6)
_GAS_MEMORY = _Growth(5, 35, 0.85)
# By switches an hour: gas then dwells between the regimes' levels, and is shifted at every step.
_GAS_SWITCHING = _Growth(0.15, 1.5, 0.6)


def adapted(resolution: Resolution, scenario: Scenario) -> Resolution:
    """Adds nodes where this scenario bends V, and steps for a market that moves within the hour."""
    powers = [regime.power for regime in scenario.regimes]
    gases = [regime.gas for regime in scenario.regimes]
    switching = max(sum(regime.switch_rates) for regime in scenario.regimes)
    reversion = max(price.reversion for price in powers + gases)
    if scenario.plant.hourly and not switching:
        # The price step is exact in time, and nothing else happens within the hour.
        steps = 1
    else:
        needed = math.ceil(max(reversion / _REVERSION_PER_STEP, switching / _SWITCHES_PER_STEP, 1))
        steps = resolution.steps_per_hour * min(needed, _MOST_REFINEMENT)

    if scenario.plant.hourly:
        power_factor, gas_factor = _kink_factors(scenario)
    else:
        power_factor = _POWER_MEMORY.factor(_memory(powers, scenario.horizon))
        gas_factor = max(_GAS_MEMORY.factor(_memory(gases, scenario.horizon)), _GAS_SWITCHING.factor(switching))
    return Resolution(
        power_nodes=round(resolution.power_nodes * power_factor),
        gas_nodes=round(resolution.gas_nodes * gas_factor),
        state_cells=resolution.state_cells,
        steps_per_hour=steps,
    )


suited = adapted


def spread_risks(scenario: Scenario, regime: Regime) -> tuple[float, float]:
    """The standard deviations that Xe and Xg give the plant's spark spread."""
    hours = scenario.horizon / 2
    unhedged_heat_rate = abs(scenario.plant.full_load_heat_rate - scenario.pass_through)
    from_power = float(np.mean(scenario.risk_profile)) * regime.power.deviation_moments(hours)[1]
    return from_power, unhedged_heat_rate * regime.gas.deviation_moments(hours)[1]


def _kink_factors(scenario: Scenario) -> tuple[float, float]:
    return 2.4, 0.7


def _memory(prices: list[Price], horizon: int) -> float:
    return max(fading_hours(price.reversion, horizon) for price in prices)
