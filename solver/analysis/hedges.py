"""What to sell and buy against the plant.

Raising the whole price curve by ε over some hours adds ε for each MWh made in them, and the policy's answer
to it adds nothing at first order. So expected volumes are the value's sensitivities:

    ∂V/∂ε = Σ exp(−r t) E[MWh_t]  for power,    −Σ exp(−r t) E[MMBtu_t]  for gas
"""

import math
from dataclasses import dataclass

import numpy as np

from solver.analysis.outcomes import Simulation, Volume
from solver.analysis.sweeps import held_resolution, value_at
from solver.arrays import Floats
from solver.errors import InputError
from solver.model.scenario import Scenario
from solver.model.window import ordinary_ranges
from solver.schemes.settings import Progress, silent
from solver.schemes.solution import Solution

# As shares of a typical price.
_NUDGE, _LEAST_BUMP, _MOST_BUMP = 1e-3, 2e-3, 0.05
# A bump should be small, yet move the value by this share, which is far more than float32 rounding does.
_SIGNAL = 5e-4
# What the check allows for the bump's size and the solver's grid.
_CHECK_SHARE = 0.01


@dataclass(frozen=True)
class Sensitivities:
    """The value gained if today's price is 1 higher, in MWh and MMBtu. That fades, so they are small."""

    power: float
    gas: float


@dataclass(frozen=True)
class BumpCheck:
    """Two readings of one discounted volume, both positive: from the paths, and from bumped solves."""

    simulated: float
    stderr: float
    bumped: float
    # How far the price profile was moved each way.
    bump: float

    @property
    def agrees(self) -> bool:
        return abs(self.simulated - self.bumped) <= 3 * self.stderr + _CHECK_SHARE * abs(self.bumped) + 0.5


@dataclass(frozen=True)
class VolumeCheck:
    generation: BumpCheck
    fuel: BumpCheck


def sensitivities(solution: Solution) -> Sensitivities:
    start = solution.scenario.start
    power_step, gas_step = (_NUDGE * prices.typical for prices in ordinary_ranges(solution.scenario))
    values = solution.at(
        power_price=start.power_price + power_step * np.array([1, -1, 0, 0]),
        gas_price=start.gas_price + gas_step * np.array([0, 0, 1, -1]),
    ).value
    return Sensitivities(float(values[0] - values[1]) / (2 * power_step), float(values[2] - values[3]) / (2 * gas_step))


def check_volumes(
    solution: Solution, simulation: Simulation, day: int | None = None, progress: Progress = silent
) -> VolumeCheck:
    """Checks one day's volumes, counted from 0, or else the whole horizon's. It takes four fast solves."""
    scenario, days = solution.scenario, math.ceil(solution.scenario.horizon / 24)
    if day is not None and day not in range(days):
        raise InputError(f"The day must be from 0 to {days - 1}, not {day}.")
    hours = np.arange(scenario.horizon + 1)
    chosen = np.ones(len(hours)) if day is None else (hours // 24 == day).astype(float)
    weights = (chosen * np.exp(-scenario.hourly_rate * (hours + 0.5)))[:-1]
    resolution = held_resolution([scenario], solution.settings.accuracy)

    def check(commodity: str, volume: Volume, typical: float, sign: int) -> BumpCheck:
        simulated = float(weights @ volume.hourly)
        wanted = _SIGNAL * abs(simulation.value) / max(simulated, 1e-9)
        bump = min(max(wanted, _LEAST_BUMP * typical), _MOST_BUMP * typical)
        up, down = (value_at(_bumped(scenario, commodity, size * chosen), resolution) for size in (bump, -bump))
        stderr = volume.total_stderr if day is None else float(volume.daily_stderr[day])
        return BumpCheck(simulated, stderr, sign * (up - down) / (2 * bump), bump)

    power, gas = ordinary_ranges(scenario)
    generation = check("power", simulation.generation, power.typical, 1)
    progress(0.5)
    fuel = check("gas", simulation.fuel, gas.typical, -1)
    progress(1.0)
    return VolumeCheck(generation, fuel)


def _bumped(scenario: Scenario, commodity: str, offsets: Floats) -> Scenario:
    """Adds hourly offsets to a price in every regime. Today's price moves with its hour."""
    today = f"start.{commodity}_price"
    changes = {today: scenario.get(today) + offsets[0]}
    for index, regime in enumerate(scenario.regimes):
        profile = np.resize(getattr(regime, commodity).profile, len(offsets))
        changes[f"regimes.{index}.{commodity}.profile"] = profile + offsets
    return scenario.replace(changes)
