"""The random numbers behind price paths: everyday noise, the times and sizes of spikes and switches, and outages.

Every regime has a Poisson clock for power spikes, one for gas spikes and one for each switch. All run all the
time, and a ring counts only if the market is then in that regime, which is exactly the model's Markov chain.

Each clock has its own stream for each block of paths. So a path does not depend on how many are drawn, and two
scenarios that differ in one parameter are compared on common random numbers.
"""

import math
from dataclasses import dataclass

import numpy as np

from solver.analysis.spikes import lone_gas_spikes, power_spikes
from solver.arrays import Floats, Integers
from solver.errors import InputError
from solver.model.scenario import MAX_REGIMES, Scenario

BLOCK = 50
MAX_EVENTS = 50_000
# The columns of an event. It takes the market from one regime to another, or to the same with a spike.
TIME, SOURCE, DESTINATION, POWER_SPIKE, GAS_SPIKE, POWER_NOISE, GAS_NOISE = _COLUMNS = range(7)
# A switch's clock has the number of the regime that it leads to. The other streams come after those.
_POWER_CLOCK, _GAS_CLOCK, _OUTAGE_STREAM = range(MAX_REGIMES, MAX_REGIMES + 3)
# Keeps logarithms and quantiles of uniform numbers finite.
_LEAST_UNIFORM = 1e-16


@dataclass(frozen=True)
class Draws:
    # [path, step, 2]: independent standard normals for the stretch that ends with each step.
    noise: Floats
    # In order of path and then time. Path p has those from `first_events[p]` to `first_events[p + 1]`.
    events: Floats
    first_events: Integers
    # [hour, path]: uniform numbers for an hourly plant's outages. No rows for any other plant.
    outages: Floats


def events_per_path(scenario: Scenario) -> float:
    """The expected number of rings of all clocks over the horizon."""
    rates = (r.power.jump_rate + r.gas.jump_rate + sum(r.switch_rates) for r in scenario.regimes)
    return scenario.horizon * sum(rates)


def draw(scenario: Scenario, paths: range, seed: int, steps_per_hour: int) -> Draws:
    """The random numbers of the paths with these numbers in the seed's endless sequence."""
    check_seed(seed)
    if (count := events_per_path(scenario)) > MAX_EVENTS:
        raise InputError(
            f"Each path would need {count:,.0f} spikes and switches, over the limit of {MAX_EVENTS:,}. "
            "Lower their rates or shorten the horizon."
        )
    blocks = range(paths.start // BLOCK, math.ceil(paths.stop / BLOCK))
    skipped = paths.start % BLOCK
    wanted = slice(skipped, skipped + len(paths))

    shape = (scenario.horizon * steps_per_hour, BLOCK, 2)
    noise = np.concatenate([_stream(seed, b).standard_normal(shape, np.float32).swapaxes(0, 1) for b in blocks])
    outage_hours = scenario.horizon if scenario.plant.hourly else 0
    outages = np.hstack([_stream(seed, b, _OUTAGE_STREAM).random((outage_hours, BLOCK), np.float32) for b in blocks])

    clocks = [
        _clock(scenario, source, clock, seed, blocks)
        for source in range(len(scenario.regimes))
        for clock in (*range(len(scenario.regimes)), _POWER_CLOCK, _GAS_CLOCK)
    ]
    owners, events = (np.concatenate(parts) for parts in zip(*clocks, strict=True))
    order = np.argsort(owners * (scenario.horizon + 1) + events[:, TIME])
    return Draws(
        noise=np.ascontiguousarray(noise[wanted]),
        events=events.take(order, axis=0),
        first_events=np.searchsorted(owners[order], skipped + np.arange(len(paths) + 1)),
        outages=np.ascontiguousarray(outages[:, wanted]),
    )


def check_seed(seed: int) -> None:
    if not isinstance(seed, int | np.integer) or not 0 <= seed < 2**64:
        raise InputError(f"The seed must be a whole number from 0 to 2⁶⁴ − 1, not {seed}.")


def _stream(seed: int, *key: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


def _clock(scenario: Scenario, source: int, clock: int, seed: int, blocks: range) -> tuple[Integers, Floats]:
    """The path and the event of each ring. `clock` is a regime to switch to, or one of the spike clocks."""
    regime = scenario.regimes[source]
    spike_rates = {_POWER_CLOCK: regime.power.jump_rate, _GAS_CLOCK: regime.gas.jump_rate}
    rate = spike_rates[clock] if clock in spike_rates else regime.switch_rates[clock]
    if rate == 0:
        return np.empty(0, int), np.empty((0, len(_COLUMNS)))
    found = [_rings(_stream(seed, block, source, clock), rate * scenario.horizon) for block in blocks]
    owners = np.concatenate([paths + BLOCK * index for index, (paths, _) in enumerate(found)])
    arrivals, ranks, chances, radial, angular = np.concatenate([numbers for _, numbers in found], axis=1)

    events = np.zeros((len(owners), len(_COLUMNS)))
    events[:, TIME] = arrivals / rate
    events[:, SOURCE] = source
    events[:, DESTINATION] = source if clock in spike_rates else clock
    # The Box–Muller transform.
    radius = np.sqrt(-2 * np.log(radial))
    angle = (2 * np.pi * angular).astype("f4")
    events[:, POWER_NOISE] = radius * np.cos(angle)
    events[:, GAS_NOISE] = radius * np.sin(angle)
    if clock == _POWER_CLOCK:
        events[:, POWER_SPIKE], events[:, GAS_SPIKE] = power_spikes(regime, ranks, chances)
    elif clock == _GAS_CLOCK:
        events[:, GAS_SPIKE] = lone_gas_spikes(regime, ranks, chances)
        alone = events[:, GAS_SPIKE] > 0
        return owners[alone], events[alone]
    return owners, events


def _rings(stream: np.random.Generator, until: float) -> tuple[Integers, Floats]:
    """For a clock of rate 1: each ring's path in the block, and rows of its time and four uniform numbers."""
    # A path needs more rings than this less than once in 10¹² times.
    most = math.ceil(until + 8 * math.sqrt(until) + 8)
    uniforms = stream.random((most, BLOCK, 5))
    arrivals = -np.cumsum(np.log(1 - uniforms[..., 0]), axis=0)
    rung = np.flatnonzero(arrivals < until)
    numbers = np.maximum(uniforms.reshape(most * BLOCK, -1).take(rung, axis=0), _LEAST_UNIFORM).T
    numbers[0] = arrivals.take(rung)
    return rung % BLOCK, numbers
