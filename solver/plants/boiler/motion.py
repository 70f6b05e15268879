"""Advances the real boiler through an interval, exactly and within its limits at every instant.

    dL/dt = η (L̄(c) − L),    |dL/dt| ≤ ramp_limit

The path is straight while the ramp limit binds and exponential at a steady fuel rate: both have closed forms.
"""

import math
from typing import NamedTuple, Self

from solver.compiled import kernel
from solver.plants.boiler.physics import BoilerPhysics

# In °C: rounding must not make a ramp that has just ended begin again.
_SLACK = 1e-9


class Constants(NamedTuple):
    """A boiler's numbers, in a form that kernels can take."""

    response: float
    ramp: float
    b0: float
    b1: float
    b2: float
    max_fuel: float
    min_temperature: float
    threshold: float
    max_temperature: float
    min_output: float
    output_slope: float
    start_cost: float

    @classmethod
    def of(cls, boiler: BoilerPhysics) -> Self:
        constants = cls(
            response=boiler.response_rate,
            ramp=boiler.ramp_limit,
            b0=boiler.equilibrium.b0,
            b1=boiler.equilibrium.b1,
            b2=boiler.equilibrium.b2,
            max_fuel=boiler.max_fuel,
            min_temperature=boiler.min_temperature,
            threshold=boiler.generation_temperature,
            max_temperature=boiler.max_temperature,
            min_output=boiler.min_output,
            output_slope=boiler.output_slope,
            start_cost=boiler.start_cost,
        )
        # A whole number among them would make numba compile every kernel again.
        return cls(*map(float, constants))


@kernel
def advance(
    boiler: Constants, temperature: float, running: bool, fuel: float, target: float, run: bool, hours: float
) -> tuple[float, bool, float, float, int]:
    """Returns the new temperature and running flag, and the MMBtu burnt, MWh made and starts on the way.

    It burns `fuel`, or the nearest rate that keeps to the ramp limit, so 0 and `max_fuel` are full ramps.
    On reaching `target`, or an end of its range, the boiler holds there if any fuel rate can. At the
    generation temperature, `run` says whether it sits there running or off.
    """
    coldest = steady_temperature(boiler, 0.0)
    hottest = steady_temperature(boiler, boiler.max_fuel)
    threshold = boiler.threshold
    fuel = min(max(fuel, 0.0), boiler.max_fuel)
    heating = steady_temperature(boiler, fuel) > temperature
    sign = 1.0 if heating else -1.0
    if sign * (target - temperature) < 0 or not coldest <= target <= hottest:
        target = hottest if heating else coldest
    target = min(max(target, boiler.min_temperature), boiler.max_temperature)

    burnt = made = 0.0
    starts = 0
    while hours > 0:
        if temperature == threshold:
            goes_on = heating if temperature != target else (run or threshold <= boiler.min_temperature)
            starts += goes_on and not running
            running = goes_on
        if temperature == target:
            leg = (target, hours, hours * holding_fuel(boiler, target), hours * target)
        else:
            crosses = (temperature - threshold) * (target - threshold) < 0
            leg = _leg(boiler, temperature, fuel, sign, threshold if crosses else target, hours)
        temperature, spent, used, degree_hours = leg
        if running:
            made += spent * boiler.min_output + boiler.output_slope * (degree_hours - spent * threshold)
        hours -= spent
        burnt += used
    return temperature, running, burnt, made, starts


@kernel
def holding_fuel(boiler: Constants, temperature: float) -> float:
    """As `BoilerPhysics.holding_fuel`."""
    return min(max(boiler.b2 - _below_peak(boiler, temperature), 0.0), boiler.max_fuel)


@kernel
def steady_temperature(boiler: Constants, fuel: float) -> float:
    """L̄(c)."""
    return boiler.b0 - boiler.b1 * (fuel - boiler.b2) ** 2


@kernel
def _below_peak(boiler: Constants, temperature: float) -> float:
    """b2 − c for the fuel rate c whose steady temperature this is."""
    return math.sqrt(max(boiler.b0 - temperature, 0.0) / boiler.b1)


@kernel
def _leg(
    boiler: Constants, start: float, fuel: float, sign: float, stop: float, hours: float
) -> tuple[float, float, float, float]:
    """One straight or exponential piece of the way to `stop`: its end, hours, MMBtu and ∫ L dt."""
    # At the ramp limit, L̄ leads L by this much.
    lead = boiler.ramp / boiler.response
    gentlest = 0.0 if sign > 0 else boiler.max_fuel
    # Where no fuel rate can keep to the ramp limit, take the one that comes nearest.
    forced = sign * (steady_temperature(boiler, gentlest) - start) > lead + _SLACK
    steady = steady_temperature(boiler, gentlest if forced else fuel)
    if sign * (steady - start) > lead + _SLACK:
        # The leg ends where this rate no longer passes the ramp limit.
        stop = sign * min(sign * stop, sign * steady - lead)
        if not forced:
            return _ramp(boiler, start, sign, stop, hours)

    end = start - (steady - start) * math.expm1(-boiler.response * hours)
    if sign * (end - stop) > 0:
        if sign * (steady - stop) > 0:
            hours = min(hours, math.log((steady - start) / (steady - stop)) / boiler.response)
        end = stop
    return end, hours, hours * (gentlest if forced else fuel), hours * steady - (end - start) / boiler.response


@kernel
def _ramp(boiler: Constants, start: float, sign: float, stop: float, hours: float) -> tuple[float, float, float, float]:
    """A leg at the ramp limit."""
    needed = sign * (stop - start) / boiler.ramp
    end = stop if needed <= hours else start + sign * boiler.ramp * hours
    hours = min(needed, hours)
    # The fuel rate is b2 less the square root of something linear in time, whose mean this is.
    lead = sign * boiler.ramp / boiler.response
    first = _below_peak(boiler, start + lead)
    last = _below_peak(boiler, end + lead)
    mean_root = 2 * (first * first + first * last + last * last) / (3 * (first + last) + 1e-300)
    return end, hours, hours * (boiler.b2 - mean_root), hours * (start + end) / 2
