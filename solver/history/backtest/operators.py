"""Runs the real boiler through hours of real prices, by a solved policy or by a simple rule."""

import math

import numpy as np

from solver.analysis.boiler import Boiler, advance
from solver.analysis.moves import FUEL, RUN, TARGET, best_move, crossings_per_hour, lattice_point, move_table
from solver.arrays import Floats
from solver.compiled import kernel
from solver.plants.boiler import Boiler as Plant
from solver.schemes.solution import Solution

# The columns of an hour's record.
END_TEMPERATURE, RUNNING, BURNT, MADE, STARTS = range(5)
_DECISIONS_PER_HOUR = (4, 24)
_RULE_TEMPERATURES = 121


class Policy:
    """Carries the boiler's state from one solution to the next."""

    def __init__(self, plant: Plant, temperature: float) -> None:
        self.plant, self.temperature = plant, float(temperature)
        self.running = temperature >= plant.generation_temperature
        self._parts = math.ceil(np.clip(8 * crossings_per_hour(plant), *_DECISIONS_PER_HOUR))
        self._nodes: Floats = np.empty(0)
        self._moves: Floats = np.empty(0)

    def follow(self, solution: Solution, power: Floats, gas: Floats) -> Floats:
        """A record for each hour from the solution's hour 0. No decision sees a later hour's prices."""
        plant, table = self.plant, solution.table
        if not np.array_equal(self._nodes, table.temperatures):
            self._nodes = table.temperatures
            self._moves = move_table(plant, table.temperatures, table.first_running, 1 / self._parts)
        records = _follow(
            Boiler.of(plant), self._moves, *_values(solution, power, gas), power - plant.variable_cost,
            gas + plant.carbon_cost, self.temperature, self.running, self._parts,
        )  # fmt: skip
        self.temperature, self.running = records[-1, END_TEMPERATURE], bool(records[-1, RUNNING])
        return records


def follow_margin(plant: Plant, temperature: float, power: Floats, gas: Floats) -> Floats:
    """The simple rule: never shut down, and head for the output that pays best at this hour's prices."""
    hottest = min(plant.max_temperature, float(plant.equilibrium.temperature(plant.max_fuel)))
    choices = np.linspace(plant.generation_temperature, max(hottest, plant.generation_temperature), _RULE_TEMPERATURES)
    rates = np.array([plant.output(choices), -plant.holding_fuel(choices)])
    cash = np.column_stack([power - plant.variable_cost, gas + plant.carbon_cost]) @ rates
    return _head_for(Boiler.of(plant), choices[cash.argmax(axis=1)], float(temperature))


def _values(solution: Solution, power: Floats, gas: Floats) -> tuple[Floats, Floats]:
    """V as [hour, temperature]: at each hour's start, and at its end with the power price then expected."""
    market, hours = solution.scenario.regimes[0], np.arange(len(power))
    power_spline, gas_spline = solution.splines[0]
    deviation = power - market.power.seasonal(hours)
    expected = deviation * math.exp(-market.power.reversion) + market.power.deviation_moments(1)[0]
    on_gas = gas_spline.weights(gas - market.gas.seasonal(hours))
    layers = np.array([solution.table.layer(hour, 0) for hour in range(len(power) + 1)])
    return (
        np.einsum("htgp,hg,hp->ht", layers[:-1], on_gas, power_spline.weights(deviation)),
        np.einsum("htgp,hg,hp->ht", layers[1:], on_gas, power_spline.weights(expected)),
    )


@kernel
def _follow(
    boiler: Boiler, moves: Floats, now: Floats, after: Floats, margins: Floats, costs: Floats,
    temperature: float, running: bool, parts: int,
) -> Floats:  # fmt: skip
    records = np.zeros((len(margins), 5))
    for hour, record in enumerate(records):
        for part in range(1, parts + 1):
            values = now[hour] + part / parts * (after[hour] - now[hour])
            point = lattice_point(boiler, temperature, running)
            move = moves[point, best_move(moves, point, values, margins[hour], costs[hour])[0]]
            temperature, running, burnt, made, starts = advance(
                boiler, temperature, running, move[FUEL], move[TARGET], move[RUN] > 0, 1 / parts
            )
            _enter(record, temperature, running, burnt, made, starts)
    return records


@kernel
def _head_for(boiler: Boiler, targets: Floats, temperature: float) -> Floats:
    records, running = np.zeros((len(targets), 5)), temperature >= boiler.threshold
    for hour, target in enumerate(targets):
        fuel = boiler.max_fuel if target > temperature else 0.0
        temperature, running, burnt, made, starts = advance(boiler, temperature, running, fuel, target, True, 1.0)
        _enter(records[hour], temperature, running, burnt, made, starts)
    return records


@kernel
def _enter(record: Floats, temperature: float, running: bool, burnt: float, made: float, starts: int) -> None:
    record[END_TEMPERATURE], record[RUNNING] = temperature, running
    record[BURNT] += burnt
    record[MADE] += made
    record[STARTS] += starts
