"""The random numbers behind price paths: everyday noise, and the times and sizes of spikes and switches.

Every regime has a Poisson clock for power spikes, one for gas spikes and one for each switch. All run all the
time, and a ring counts only if the market is then in that regime, which is exactly the model's Markov chain.

Each clock has its own stream for each block of paths. So a path does not depend on how many are drawn, and a
change to one parameter leaves the rest of its luck alone.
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
TIME, SOURCE, DESTINATION, POWER_SPIKE, GAS_SPIKE, POWER_NOISE, GAS_NOISE = range(7)
_POWER_CLOCK, _GAS_CLOCK = MAX_REGIMES, MAX_REGIMES + 1


@dataclass(frozen=True)
class Draws:
    # [path, step, 2]: independent standard normals for the stretch that ends with each step.
    noise: Floats
    # In order of path and then time. Path p has those from `first_events[p]` to `first_events[p + 1]`.
    events: Floats
    first_events: Integers


def events_per_path(scenario: Scenario) -> float:
    rates = (r.power.jump_rate + r.gas.jump_rate + sum(r.switch_rates) for r in scenario.regimes)
    return scenario.horizon * sum(rates)


def draw(scenario: Scenario, paths: range, seed: int, steps_per_hour: int) -> Draws:
    check_seed(seed)
    if (count := events_per_path(scenario)) > MAX_EVENTS:
        raise InputError(
            f"Each path would need {count:,.0f} spikes and switches, over the limit of {MAX_EVENTS:,}. "
            "Lower their rates or shorten the horizon."
        )
    blocks = range(paths.start // BLOCK, math.ceil(paths.stop / BLOCK))
    skipped, shape = paths.start % BLOCK, (scenario.horizon * steps_per_hour, BLOCK, 2)
    noise = np.concatenate([_stream(seed, b).standard_normal(shape, np.float32).swapaxes(0, 1) for b in blocks])

    clocks = [
        _clock(scenario, source, clock, seed, blocks)
        for source in range(len(scenario.regimes))
        for clock in (*range(len(scenario.regimes)), _POWER_CLOCK, _GAS_CLOCK)
    ]
    owners, events = (np.concatenate(parts) for parts in zip(*clocks, strict=True))
    order = np.argsort(owners * (scenario.horizon + 1) + events[:, TIME])
    first_events = np.searchsorted(owners[order], skipped + np.arange(len(paths) + 1))
    return Draws(np.ascontiguousarray(noise[skipped : skipped + len(paths)]), events.take(order, axis=0), first_events)


def check_seed(seed: int) -> None:
    if not isinstance(seed, int | np.integer) or not 0 <= seed < 2**64:
        raise InputError(f"The seed must be a whole number from 0 to 2⁶⁴ − 1, not {seed}.")


def _stream(seed: int, *key: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))


def _clock(scenario: Scenario, source: int, clock: int, seed: int, blocks: range) -> tuple[Integers, Floats]:
    """The path and the event of each ring. `clock` is a regime to switch to, or one of the spike clocks."""
    regime = scenario.regimes[source]
    rates = {_POWER_CLOCK: regime.power.jump_rate, _GAS_CLOCK: regime.gas.jump_rate}
    rate = rates[clock] if clock in rates else regime.switch_rates[clock]
    expected = rate * scenario.horizon
    if expected == 0:
        return np.empty(0, int), np.empty((0, 7))
    # A path needs more rings than this less than once in 10¹² times.
    shape = (math.ceil(expected + 8 * math.sqrt(expected) + 8), BLOCK)
    found = [_rings(_stream(seed, block, source, clock), shape, expected) for block in blocks]
    owners = np.concatenate([paths + BLOCK * index for index, (paths, _) in enumerate(found)])
    arrivals, ranks, chances, *noise = np.concatenate([numbers for _, numbers in found], axis=1)

    events = np.zeros((len(owners), 7))
    events[:, TIME], events[:, SOURCE] = arrivals / rate, source
    events[:, DESTINATION] = source if clock in rates else clock
    # Box and Muller's pair of normals.
    radius, angle = np.sqrt(-2 * np.log(noise[0])), (2 * np.pi * noise[1]).astype("f4")
    events[:, POWER_NOISE], events[:, GAS_NOISE] = radius * np.cos(angle), radius * np.sin(angle)
    if clock == _POWER_CLOCK:
        events[:, POWER_SPIKE], events[:, GAS_SPIKE] = power_spikes(regime, ranks, chances)
    elif clock == _GAS_CLOCK:
        events[:, GAS_SPIKE] = lone_gas_spikes(regime, ranks, chances)
        alone = events[:, GAS_SPIKE] > 0
        return owners[alone], events[alone]
    return owners, events


def _rings(stream: np.random.Generator, shape: tuple[int, int], until: float) -> tuple[Integers, Floats]:
    """For a clock of rate 1: each ring's path in the block, and rows of its time and four uniform numbers."""
    uniforms = stream.random((*shape, 5))
    arrivals = -np.cumsum(np.log(1 - uniforms[..., 0]), axis=0)
    rung = np.flatnonzero(arrivals < until)
    numbers = np.maximum(uniforms.reshape(-1, 5).take(rung, axis=0), 1e-16).T
    numbers[0] = arrivals.take(rung)
    return rung % BLOCK, numbers
