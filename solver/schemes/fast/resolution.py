"""How fine the fast scheme's grid is at each accuracy level."""

import math
from dataclasses import dataclass, replace

from solver.model.scenario import Scenario
from solver.schemes.settings import Accuracy


@dataclass(frozen=True)
class Resolution:
    power_nodes: int
    gas_nodes: int
    temperature_cells: int
    steps_per_hour: int


LEVELS: dict[Accuracy, Resolution] = {
    "draft": Resolution(14, 10, 20, 1),
    "standard": Resolution(20, 14, 36, 1),
    "fine": Resolution(34, 26, 72, 2),
}
# The second grid of every error estimate: finer than standard, and coarser than fine.
CHECK = Resolution(26, 19, 72, 2)

# What one hour-long step can follow, in events an hour.
_REVERSION_PER_STEP = 1.25
_SWITCHES_PER_STEP = 0.15
_MOST_REFINEMENT = 4


def suited(resolution: Resolution, scenario: Scenario) -> Resolution:
    """Takes shorter steps in a market that moves within the hour."""
    reversion = max(price.reversion for regime in scenario.regimes for price in (regime.power, regime.gas))
    switching = max(sum(regime.switch_rates) for regime in scenario.regimes)
    needed = math.ceil(max(reversion / _REVERSION_PER_STEP, switching / _SWITCHES_PER_STEP, 1))
    return replace(resolution, steps_per_hour=resolution.steps_per_hour * min(needed, _MOST_REFINEMENT))
