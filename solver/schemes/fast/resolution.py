"""How fine the fast scheme's grid is at each accuracy level."""

import math
from dataclasses import dataclass

from solver.model.prices import Price, fading_hours
from solver.model.scenario import Scenario
from solver.schemes.settings import Accuracy


@dataclass(frozen=True)
class Resolution:
    power_nodes: int
    gas_nodes: int
    temperature_cells: int
    steps_per_hour: int


LEVELS: dict[Accuracy, Resolution] = {
    "draft": Resolution(12, 9, 20, 1),
    "standard": Resolution(16, 13, 36, 1),
    "fine": Resolution(30, 24, 72, 2),
}
# The second grid of every error estimate: finer than standard, and coarser than fine.
CHECK = Resolution(22, 18, 72, 2)

# What one hour-long step can follow, in events an hour.
_REVERSION_PER_STEP = 1.25
_SWITCHES_PER_STEP = 0.15
_MOST_REFINEMENT = 4
# A shock that lasts this many hours leaves V sharply bent in that price: from the first, nodes are added, and by
# the second, the given share more. Gas needs them sooner, as it has little noise to smooth V.
_POWER_MEMORY = (12, 100, 0.6)
_GAS_MEMORY = (5, 35, 0.85)
# Likewise in switches an hour: gas then dwells between the regimes' levels, and is shifted at every step.
_GAS_SWITCHING = (0.15, 1.5, 0.6)


def suited(resolution: Resolution, scenario: Scenario) -> Resolution:
    """Adds nodes for slow reversion or fast switching, and steps for a market that moves within the hour."""
    powers, gases = [r.power for r in scenario.regimes], [r.gas for r in scenario.regimes]
    reversion = max(price.reversion for price in powers + gases)
    switching = max(sum(regime.switch_rates) for regime in scenario.regimes)
    needed = math.ceil(max(reversion / _REVERSION_PER_STEP, switching / _SWITCHES_PER_STEP, 1))
    power_memory, gas_memory = (_memory(prices, scenario.horizon) for prices in (powers, gases))
    gas_factor = max(_node_factor(gas_memory, *_GAS_MEMORY), _node_factor(switching, *_GAS_SWITCHING))
    return Resolution(
        round(resolution.power_nodes * _node_factor(power_memory, *_POWER_MEMORY)),
        round(resolution.gas_nodes * gas_factor),
        resolution.temperature_cells,
        resolution.steps_per_hour * min(needed, _MOST_REFINEMENT),
    )


def _memory(prices: list[Price], horizon: int) -> float:
    return max(fading_hours(price.reversion, horizon) for price in prices)


def _node_factor(size: float, low: float, high: float, extra: float) -> float:
    return 1 + extra * math.log(min(max(size, low), high) / low) / math.log(high / low)
