"""The best that a unit can do when its hourly prices are known in advance, by dynamic programming.

On expected prices, with outages left to chance, this is the intrinsic value. On a sampled path, whose outages are
known too, it is perfect foresight.
"""

import math

import numpy as np

from solver.arrays import Floats, Integers
from solver.compiled import kernel
from solver.plants.backward import PriceCells
from solver.plants.forward import KnownPrices, Plan
from solver.plants.unit.data_sheet import DataSheet, Load
from solver.plants.unit.induction import HourlyStep
from solver.plants.unit.transitions import (
    KEEP,
    NO_START,
    SWITCH,
    StateSpace,
    Transitions,
    broken_hours,
    switching_gain,
    transitions,
)

# Paths are not neighbours, so there is no cell for a kink to fall in.
_SEPARATE_PATHS = PriceCells(offset=0, evenness=np.empty(0, "f4"))


def best_cash(unit: DataSheet, status: float, prices: KnownPrices, outage_draws: Floats | None) -> Floats:
    space = StateSpace(unit)
    step = HourlyStep(unit.model_copy(update={"outage_rate": 0.0}), _SEPARATE_PATHS)
    broken = np.zeros(prices.power.shape, bool) if outage_draws is None else broken_hours(unit, outage_draws)
    margins = np.ascontiguousarray(unit.margin(prices.power), "f4")
    fuel_costs = np.ascontiguousarray(unit.fuel_cost(prices.gas), "f4")
    discount = math.exp(-prices.hourly_rate)

    # V is a cold unit's cash, in float64, and each state's small lead over it, in float32.
    cold_cash = np.zeros(margins.shape[1])
    lead, values = np.zeros((2, len(step.states), margins.shape[1]), "f4")
    for hour in reversed(range(len(margins))):
        step(lead, values, margins[hour], fuel_costs[hour], hour)
        # A broken unit earns nothing now, and is cold afterwards.
        values[:, broken[hour]] = 0
        cold_cash = discount * cold_cash + values[space.cold]
        np.subtract(values, values[space.cold], out=lead)
        lead *= np.float32(discount)
    return cold_cash + lead[space.index(status)] / discount


def best_plan(unit: DataSheet, status: float, prices: KnownPrices) -> Plan:
    load = unit.best_load(prices.power, prices.gas)
    fuel_cost = unit.fuel_cost(np.asarray(prices.gas, float))
    choices = _best_choices(*_schedule(unit, len(fuel_cost)), load.cash, fuel_cost, math.exp(-prices.hourly_rate))
    return carry_out(unit, status, prices, load, choices)


def carry_out(unit: DataSheet, status: float, prices: KnownPrices, load: Load, choices: Integers) -> Plan:
    """The plan that makes these choices, given as [hour, state]."""
    space = StateSpace(unit)
    hours = len(choices)
    chances = np.eye(space.broken + 1)[space.index(status)]
    statuses, runs, starts, start_cost, start_fuel = _means(*_schedule(unit, hours), choices, chances, space.statuses)
    cash = runs * load.cash - start_cost - start_fuel * unit.fuel_cost(prices.gas)
    return Plan(
        state=np.append(status, statuses),
        fuel=runs * load.fuel + start_fuel,
        output=runs * load.output,
        starts=starts,
        cash=cash * np.exp(-prices.hourly_rate * np.arange(hours)),
    )


def _schedule(unit: DataSheet, hours: int) -> tuple[tuple[Transitions, Transitions], Integers]:
    """The transitions in service and in maintenance, and which of them holds in each hour."""
    tables = transitions(unit, False), transitions(unit, True)
    return tables, np.array([unit.in_maintenance(hour) for hour in range(hours)], int)


@kernel
def _best_choices(
    tables: tuple[Transitions, Transitions],
    table_of: Integers,
    running_cash: Floats,
    fuel_cost: Floats,
    discount: float,
) -> Integers:
    count = len(tables[0].following)
    choices = np.full((len(table_of), count), KEEP, np.int8)
    values = np.zeros(count)
    for hour in range(len(table_of) - 1, -1, -1):
        moves = tables[table_of[hour]]
        after = discount * values
        for state in range(count):
            kept = after[moves.following[state, KEEP]]
            later = after[moves.following[state, SWITCH]] - kept
            gain = switching_gain(moves, state, later, running_cash[hour], fuel_cost[hour])
            choices[hour, state] = SWITCH if gain > 0 else KEEP
            keeping = moves.runs[state, KEEP] * running_cash[hour] + kept
            values[state] = keeping + moves.break_chance[state] * (after[-1] - kept) + max(gain, 0)
    return choices


@kernel
def _means(
    tables: tuple[Transitions, Transitions], table_of: Integers, choices: Integers, chances: Floats, statuses: Floats
) -> Floats:
    """Rows of each hour's mean end status, hours run, starts, start cost and start fuel, over the outage chain."""
    means = np.zeros((5, len(choices)))
    for hour in range(len(choices)):
        moves = tables[table_of[hour]]
        next_chances = np.zeros_like(chances)
        for state, chance in enumerate(chances):
            taken = (state, choices[hour, state])
            means[1, hour] += chance * moves.runs[taken]
            means[2, hour] += chance * (moves.start[taken] != NO_START)
            means[3, hour] += chance * moves.start_cost[taken]
            means[4, hour] += chance * moves.start_fuel[taken]
            next_chances[moves.following[taken]] += chance * (1 - moves.break_chance[state])
            next_chances[-1] += chance * moves.break_chance[state]
        chances = next_chances
        means[0, hour] = (chances * statuses).sum()
    return means
