"""How fine the fast scheme's grid is at each accuracy level."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from solver.model.prices import Regime, fading_hours
from solver.model.scenario import Scenario
from solver.schemes.settings import Accuracy


@dataclass(frozen=True)
class Resolution:
    power_nodes: int
    gas_nodes: int
    # For a plant whose state is continuous: the least number of cells over its range.
    state_cells: int
    steps_per_hour: int
    # How many standard deviations the price grid reaches.
    reach: float = 4


LEVELS: dict[Accuracy, Resolution] = {
    "draft": Resolution(12, 9, 20, 1),
    "standard": Resolution(16, 13, 36, 1),
    "fine": Resolution(30, 24, 72, 2),
}


class _Growth(NamedTuple):
    """Nodes are added from `low` on, in step with the logarithm, until there are `extra` more at `high`."""

    low: float
    high: float
    extra: float

    def factor(self, size: float) -> float:
        progress = math.log(min(max(size, self.low), self.high) / self.low) / math.log(self.high / self.low)
        return 1 + self.extra * progress


# The reversion that one hour-long step can follow, per hour.
_REVERSION_PER_STEP = 1.25
# The regime step's error grows with the switch rate times the square of the step. At these products it is about 0.3% in
# the worst state: a spike in a regime that reverts quickly. An hourly plant's switch is centred in its step.
_SWITCHING_PER_SQUARED_STEP = 0.015
_HOURLY_SWITCHING_PER_SQUARED_STEP = 0.05
# Up to this rate that state is too rare to be worth a second step.
_SLOW_SWITCHING = 0.025
_MOST_REFINEMENT = 4
# A plant is quick if its policy must look at prices more often than this in an hour. It then follows them closely,
# so V is bent nearly as sharply as the payoff.
_QUICK_DECISIONS = 8

# By the hours that a shock lasts: a long one leaves V sharply bent in that price. Gas needs nodes sooner, as it has
# little noise to smooth V.
_POWER_MEMORY = _Growth(12, 100, 0.6)
_GAS_MEMORY = _Growth(5, 35, 0.85)
# By switches an hour: gas then dwells between the regimes' levels, and is shifted at every step.
_GAS_SWITCHING = _Growth(0.05, 0.5, 1)
# By the share of spikes that are common: the two prices then leave home together, along the break-even line.
_GAS_DEPENDENCE = _Growth(0.8, 1, 0.8)
_POWER_QUICKNESS = _Growth(_QUICK_DECISIONS, 12, 0.25)
_GAS_QUICKNESS = _Growth(_QUICK_DECISIONS, 12, 0.4)
# The work grows with the square of this.
_MOST_GAS_FACTOR = 3

# An hourly plant's kinks need many nodes across them and few along them. These are the factors for power and gas when
# all of the spark spread's risk comes from power, and when all comes from gas.
_KINKS_ACROSS_POWER = (2.4, 0.7)
_KINKS_ACROSS_GAS = (1.4, 2.2)
# By the standard deviation from gas over that from power: from 1 for the first pair to 2 for the second.
_KINKS_TURNING = _Growth(0.12, 3, 1)


def adapted(resolution: Resolution, scenario: Scenario) -> Resolution:
    """Adds nodes where this scenario bends V, and steps for a market that moves within the hour."""
    power_factor, gas_factor = _kink_factors(scenario) if scenario.plant.hourly else _bend_factors(scenario)
    return replace(
        resolution,
        power_nodes=round(resolution.power_nodes * power_factor),
        gas_nodes=round(resolution.gas_nodes * gas_factor),
        steps_per_hour=1 if exact_in_time(scenario) else resolution.steps_per_hour * _step_factor(scenario),
    )


def exact_in_time(scenario: Scenario) -> bool:
    """The price step is exact, so there is no error in time unless something else happens within the hour."""
    return scenario.plant.hourly and not _switching(scenario)


def spread_risks(scenario: Scenario, regime: Regime) -> tuple[float, float]:
    """The standard deviations that Xe and Xg give the plant's spark spread."""
    hours = scenario.horizon / 2
    unhedged_heat_rate = abs(scenario.plant.full_load_heat_rate - scenario.pass_through)
    from_power = float(np.mean(scenario.risk_profile)) * regime.power.deviation_moments(hours)[1]
    return from_power, unhedged_heat_rate * regime.gas.deviation_moments(hours)[1]


def _step_factor(scenario: Scenario) -> int:
    reversion = max(price.reversion for regime in scenario.regimes for price in (regime.power, regime.gas))
    for_reversion = reversion / _REVERSION_PER_STEP
    switching = _switching(scenario)
    per_squared_step = _HOURLY_SWITCHING_PER_SQUARED_STEP if scenario.plant.hourly else _SWITCHING_PER_SQUARED_STEP
    for_switching = math.sqrt(switching / per_squared_step) if switching > _SLOW_SWITCHING else 1
    for_the_plant = 2 if scenario.plant.decisions_per_hour > _QUICK_DECISIONS else 1
    return min(math.ceil(max(for_reversion, for_switching, for_the_plant)), _MOST_REFINEMENT)


def _bend_factors(scenario: Scenario) -> tuple[float, float]:
    regimes = scenario.regimes
    decisions = scenario.plant.decisions_per_hour
    power_memory = max(fading_hours(regime.power.reversion, scenario.horizon) for regime in regimes)
    gas_memory = max(fading_hours(regime.gas.reversion, scenario.horizon) for regime in regimes)
    # One set of added nodes serves all three.
    gas_strain = max(
        _GAS_SWITCHING.factor(_switching(scenario)),
        _GAS_DEPENDENCE.factor(max(map(_common_share, regimes))),
        _GAS_QUICKNESS.factor(decisions),
    )
    power_factor = max(_POWER_MEMORY.factor(power_memory), _POWER_QUICKNESS.factor(decisions))
    return power_factor, min(_GAS_MEMORY.factor(gas_memory) * gas_strain, _MOST_GAS_FACTOR)


def _kink_factors(scenario: Scenario) -> tuple[float, float]:
    risks = [spread_risks(scenario, regime) for regime in scenario.regimes]
    ratio = max(from_gas / max(from_power, 1e-9) for from_power, from_gas in risks)
    turned = _KINKS_TURNING.factor(ratio) - 1
    power, gas = (1 - turned) * np.array(_KINKS_ACROSS_POWER) + turned * np.array(_KINKS_ACROSS_GAS)
    return power, gas


def _switching(scenario: Scenario) -> float:
    """The highest rate of leaving a regime, per hour."""
    return max(sum(regime.switch_rates) for regime in scenario.regimes)


def _common_share(regime: Regime) -> float:
    """Of the rarer price's spikes, the share that the other price joins."""
    rarer = min(regime.power.jump_rate, regime.gas.jump_rate)
    return regime.common_jump_rate / rarer if rarer else 0.0
