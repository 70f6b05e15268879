"""Checks the hedge against the solver, by bumping the forward curve.

Raising the whole price curve by ε over some hours adds ε for each MWh made in them, and by the envelope theorem the
policy's answer to it adds nothing at first order. So expected volumes are the value's deltas:

    ∂V/∂ε = Σ exp(−r t) E[MWh_t]  for power,    −Σ exp(−r t) E[MMBtu_t]  for gas
"""

import math
from dataclasses import dataclass

import numpy as np

from solver.analysis.outcomes import Simulation
from solver.analysis.periods import GAS, OFF_PEAK, PEAK, delivery_hours, discounts
from solver.analysis.sweeps import held_resolution, value_at
from solver.arrays import Floats
from solver.errors import InputError
from solver.model.calendar import Calendar
from solver.model.forward_curve import COMMODITIES, Commodity
from solver.model.scenario import Scenario
from solver.model.window import ordinary_ranges
from solver.schemes.settings import Progress, silent
from solver.schemes.solution import Solution

# As shares of a typical price: the step for a spot sensitivity, and the limits of a bump.
_NUDGE = 1e-3
_LEAST_BUMP = 2e-3
_MOST_BUMP = 0.05
# A bump should be small, yet move the value by this share, which is far more than float32 rounding does.
_SIGNAL = 5e-4
# What the check allows for the bump's size and the solver's grid, and for a volume that rounds to nothing.
_CHECK_SHARE = 0.01
_ROUNDING = 0.5


@dataclass(frozen=True)
class Sensitivities:
    """The value gained if today's spot price is 1 higher, per MWh or MMBtu. A shock fades, so this is no hedge."""

    power: float
    gas: float


@dataclass(frozen=True)
class BumpCheck:
    """Two readings of one discounted volume, both positive: from the paths, and from bumped solves."""

    simulated: float
    stderr: float
    bumped: float
    # How far the curve was moved each way.
    bump: float

    @property
    def agrees(self) -> bool:
        return abs(self.simulated - self.bumped) <= 3 * self.stderr + _CHECK_SHARE * abs(self.bumped) + _ROUNDING


@dataclass(frozen=True)
class VolumeCheck:
    generation: BumpCheck
    fuel: BumpCheck


@dataclass(frozen=True)
class HedgeCheck:
    peak: BumpCheck
    off_peak: BumpCheck
    gas: BumpCheck


def sensitivities(solution: Solution) -> Sensitivities:
    """The value's slopes in today's spot prices, at the start state."""
    start = solution.scenario.start
    power_step, gas_step = (_NUDGE * prices.typical for prices in ordinary_ranges(solution.scenario))
    power_up, power_down, gas_up, gas_down = solution.at(
        power_price=start.power_price + power_step * np.array([1, -1, 0, 0]),
        gas_price=start.gas_price + gas_step * np.array([0, 0, 1, -1]),
    ).value.tolist()
    return Sensitivities(power=(power_up - power_down) / (2 * power_step), gas=(gas_up - gas_down) / (2 * gas_step))


def check_volumes(
    solution: Solution, simulation: Simulation, day: int | None = None, progress: Progress = silent
) -> VolumeCheck:
    """Checks the expected MWh and MMBtu against four solves with the curve bumped.

    Args:
        solution: The solution that was simulated.
        simulation: From `simulate`.
        day: Counted from 0, in 24 hours from hour 0. Left out, the whole horizon is checked.
        progress: Called now and then with the share that is done.
    """
    horizon = solution.scenario.horizon
    days = math.ceil(horizon / 24)
    if day is not None and day not in range(days):
        raise InputError(f"The day must be from 0 to {days - 1}, not {day}.")
    hours = np.ones(horizon, bool) if day is None else np.arange(horizon) // 24 == day
    bumps = [
        _Bump(commodity, hours, volume.total_stderr if day is None else float(volume.daily_stderr[day]))
        for commodity, volume in zip(COMMODITIES, (simulation.generation, simulation.fuel), strict=True)
    ]
    return VolumeCheck(*_checks(solution, simulation, bumps, progress))


def check_hedge(
    solution: Solution, simulation: Simulation, period: int | None = None, progress: Progress = silent
) -> HedgeCheck:
    """Checks the three legs of a hedge against six solves with the curve bumped.

    Args:
        solution: The solution that was simulated.
        simulation: From `simulate`.
        period: An index into `simulation.periods`. Left out, the whole horizon is checked.
        progress: Called now and then with the share that is done.
    """
    count = len(simulation.periods)
    if period is not None and period not in range(count):
        raise InputError(f"The period must be from 0 to {count - 1}, not {period}.")
    hedge = simulation.total if period is None else simulation.periods[period]
    hours = delivery_hours(Calendar.of(solution.scenario), hedge.period)
    bumps = [
        _Bump("power", hours[PEAK], hedge.peak.stderr),
        _Bump("power", hours[OFF_PEAK], hedge.off_peak.stderr),
        _Bump("gas", hours[GAS], hedge.gas.stderr),
    ]
    return HedgeCheck(*_checks(solution, simulation, bumps, progress))


@dataclass(frozen=True)
class _Bump:
    commodity: Commodity
    # Whether each hour is moved.
    hours: np.ndarray
    # Of the simulated volume in those hours.
    stderr: float


def _checks(solution: Solution, simulation: Simulation, bumps: list[_Bump], progress: Progress) -> list[BumpCheck]:
    scenario = solution.scenario
    resolution = held_resolution([scenario], solution.settings.accuracy)
    typical = {name: prices.typical for name, prices in zip(COMMODITIES, ordinary_ranges(scenario), strict=True)}
    checks = []
    for index, bump in enumerate(bumps):
        sold = bump.commodity == "power"
        volumes = simulation.generation if sold else simulation.fuel
        simulated = float((bump.hours * discounts(scenario)) @ volumes.hourly)
        wanted = _SIGNAL * abs(simulation.value) / max(simulated, _ROUNDING)
        size = float(np.clip(wanted, _LEAST_BUMP * typical[bump.commodity], _MOST_BUMP * typical[bump.commodity]))
        slope = 0.0
        for done, sign in enumerate((1, -1) if bump.hours.any() else (), 1):
            slope += sign * value_at(_bumped(scenario, bump.commodity, sign * size * bump.hours), resolution)
            progress((index + done / 2) / len(bumps))
        checks.append(BumpCheck(simulated, bump.stderr, bumped=(slope if sold else -slope) / (2 * size), bump=size))
    return checks


def _bumped(scenario: Scenario, commodity: Commodity, offsets: Floats) -> Scenario:
    """Adds an offset for each hour to a price in every regime. Today's price moves with its hour."""
    today = f"start.{commodity}_price"
    changes = {today: scenario.get(today) + offsets[0]}
    for index, regime in enumerate(scenario.regimes):
        profile = np.resize(getattr(regime, commodity).profile, len(offsets))
        changes[f"regimes.{index}.{commodity}.profile"] = profile + offsets
    return scenario.replace(changes)
