"""Advances the real plant through an interval, exactly and within its limits at every instant.

    dL/dt = η (L̄(c) − L),    |dL/dt| ≤ ramp_limit

The path is straight while the ramp limit binds and exponential at a steady fuel rate: both have closed forms.
"""

import math
from typing import NamedTuple, Self

from solver.compiled import kernel
from solver.plants.boiler import Boiler as Plant


class Boiler(NamedTuple):
    """A plant's numbers, in a form that kernels can take."""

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
    def of(cls, plant: Plant) -> Self:
        curve = plant.equilibrium
        numbers = (
            plant.response_rate, plant.ramp_limit, curve.b0, curve.b1, curve.b2, plant.max_fuel,
            plant.min_temperature, plant.generation_temperature, plant.max_temperature,
            plant.min_output, plant.output_slope, plant.start_cost,
        )  # fmt: skip
        return cls(*map(float, numbers))


@kernel
def advance(
    boiler: Boiler, temperature: float, running: bool, fuel: float, target: float, run: bool, hours: float
) -> tuple[float, bool, float, float, int]:
    """Returns the new temperature and running flag, and the MMBtu burnt, MWh made and starts on the way.

    It burns `fuel`, or the nearest rate that keeps to the ramp limit, so 0 and `max_fuel` are full ramps.
    On reaching `target`, or an end of its range, the boiler holds there if any fuel rate can. At the
    generation temperature, `run` says whether it sits there running or off.
    """
    coldest, hottest = _steady(boiler, 0.0), _steady(boiler, boiler.max_fuel)
    fuel = min(max(fuel, 0.0), boiler.max_fuel)
    heating = _steady(boiler, fuel) > temperature
    sign, threshold = 1.0 if heating else -1.0, boiler.threshold
    if sign * (target - temperature) < 0 or not coldest <= target <= hottest:
        target = hottest if heating else coldest
    target = min(max(target, boiler.min_temperature), boiler.max_temperature)

    burnt, made, starts = 0.0, 0.0, 0
    while hours > 0:
        if temperature == threshold:
            goes_on = heating if temperature != target else (run or threshold <= boiler.min_temperature)
            starts += goes_on and not running
            running = goes_on
        if temperature == target:
            end, spent, used = target, hours, hours * holding_fuel(boiler, target)
            degree_hours = hours * target
        else:
            crosses = (temperature - threshold) * (target - threshold) < 0
            stop = threshold if crosses else target
            end, spent, used, degree_hours = _leg(boiler, temperature, fuel, sign, stop, hours)
        if running:
            made += spent * boiler.min_output + boiler.output_slope * (degree_hours - spent * threshold)
        temperature, hours, burnt = end, hours - spent, burnt + used
    return temperature, running, burnt, made, starts


@kernel
def holding_fuel(boiler: Boiler, temperature: float) -> float:
    """As `Plant.holding_fuel`."""
    return min(max(boiler.b2 - math.sqrt(max(boiler.b0 - temperature, 0.0) / boiler.b1), 0.0), boiler.max_fuel)


@kernel
def _steady(boiler: Boiler, fuel: float) -> float:
    return boiler.b0 - boiler.b1 * (fuel - boiler.b2) ** 2


@kernel
def _leg(
    boiler: Boiler, start: float, fuel: float, sign: float, stop: float, hours: float
) -> tuple[float, float, float, float]:
    """One straight or exponential piece of the way to `stop`: its end, hours, MMBtu and ∫ L dt."""
    lead, slack = boiler.ramp / boiler.response, 1e-9
    gentlest = 0.0 if sign > 0 else boiler.max_fuel
    if sign * (_steady(boiler, gentlest) - start) > lead + slack:
        # No fuel rate can keep to the ramp limit here, so take the one that comes nearest.
        fuel = gentlest
        stop = sign * min(sign * stop, sign * _steady(boiler, fuel) - lead)
    elif sign * (_steady(boiler, fuel) - start) > lead + slack:
        stop = sign * min(sign * stop, sign * _steady(boiler, fuel) - lead)
        needed = sign * (stop - start) / boiler.ramp
        end, hours = (stop, needed) if needed <= hours else (start + sign * boiler.ramp * hours, hours)
        # The fuel rate is b2 less a square root of something linear in time.
        first = math.sqrt(max(boiler.b0 - start - sign * lead, 0.0) / boiler.b1)
        last = math.sqrt(max(boiler.b0 - end - sign * lead, 0.0) / boiler.b1)
        mean_root = 2 * (first * first + first * last + last * last) / (3 * (first + last) + 1e-300)
        return end, hours, hours * (boiler.b2 - mean_root), hours * (start + end) / 2

    steady = _steady(boiler, fuel)
    end = start - (steady - start) * math.expm1(-boiler.response * hours)
    if sign * (end - stop) > 0:
        if sign * (steady - stop) > 0:
            hours = min(hours, math.log((steady - start) / (steady - stop)) / boiler.response)
        end = stop
    return end, hours, hours * fuel, hours * steady - (end - start) / boiler.response
