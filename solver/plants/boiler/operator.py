"""Runs the real boiler along price paths.

At each decision it takes the move with the most expected cash over the look-ahead, plus V at its end. The boiler
then follows that order exactly until the next decision.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Integers
from solver.compiled import kernel
from solver.plants import forward
from solver.plants.boiler.motion import Constants, advance
from solver.plants.boiler.moves import CELL, FUEL, RUN, TARGET, best_move, lattice_moves, lattice_point
from solver.plants.boiler.physics import BoilerPhysics
from solver.plants.forward import Decisions, Layers, Operator, bilinear


class _Fleet(NamedTuple):
    """The boiler on each path."""

    temperature: Floats
    running: np.ndarray


class _Choices(NamedTuple):
    moves: Floats
    # For each lattice point, the first node that its moves need and the one after the last.
    reach: Integers


class BoilerOperator(Operator):
    def __init__(self, boiler: BoilerPhysics, temperature: float, paths: int, look_ahead_hours: float) -> None:
        self._boiler = boiler
        self._constants = Constants.of(boiler)
        self._look_ahead_hours = look_ahead_hours
        temperatures = np.full(paths, float(temperature))
        self._fleet = _Fleet(temperatures, temperatures >= boiler.generation_temperature)
        self._nodes: Floats = np.empty(0)
        self._choices: _Choices

    def run_hour(self, hour: int, decisions: Decisions, layers: Layers) -> Floats:
        boiler = self._boiler
        if not np.array_equal(self._nodes, layers.states):
            self._nodes = np.array(layers.states)
            moves = lattice_moves(boiler, self._nodes, self._look_ahead_hours)
            cells = moves[..., CELL].astype(int)
            self._choices = _Choices(moves, np.stack([cells.min(axis=1), cells.max(axis=1) + 2], axis=1))
        expected = boiler.margin(decisions.expected_power), boiler.fuel_cost(decisions.expected_gas)
        paid = boiler.margin(decisions.power_price), boiler.fuel_cost(decisions.gas_price)
        return _run_hour(self._constants, self._choices, self._fleet, decisions, layers, expected, paid)


@kernel
def _run_hour(
    boiler: Constants,
    choices: _Choices,
    fleet: _Fleet,
    decisions: Decisions,
    layers: Layers,
    expected: tuple[Floats, Floats],
    paid: tuple[Floats, Floats],
) -> Floats:
    """`expected` and `paid` are each the margin and the fuel cost, by decision."""
    moves, reach = choices
    now, later, _ = layers
    record = np.zeros((forward.STARTS + 1, len(fleet.temperature)))
    values = np.zeros(now.shape[-1], np.float32)
    for path in range(len(fleet.temperature)):
        temperature = fleet.temperature[path]
        running = fleet.running[path]
        for at in range(decisions.first[path], decisions.first[path + 1]):
            point = lattice_point(boiler, temperature, running)
            cell = (decisions.regime[at], decisions.power_cell[at], decisions.gas_cell[at])
            shares = (decisions.power_share[at], decisions.gas_share[at])
            for node in range(reach[point, 0], reach[point, 1]):
                early = bilinear(now, cell, shares, node)
                values[node] = early + decisions.time_share[at] * (bilinear(later, cell, shares, node) - early)
            move = best_move(moves, point, values, expected[0][at], expected[1][at])[0]

            # Only from here on is anything read that was unknown at the decision.
            hours = decisions.hours[at]
            before = temperature
            was_running = running
            order = (moves[point, move, FUEL], moves[point, move, TARGET], moves[point, move, RUN] > 0)
            temperature, running, burnt, made, starts = advance(boiler, before, running, *order, hours)
            cash = made * paid[0][at] - burnt * paid[1][at] - starts * boiler.start_cost
            record[forward.CASH, path] += cash * decisions.discount[at]
            record[forward.BURNT, path] += burnt
            record[forward.MADE, path] += made
            record[forward.REVENUE, path] += made * decisions.power_price[at]
            record[forward.STARTS, path] += starts
            if running and was_running:
                record[forward.RUNNING_HOURS, path] += hours
            elif made > 0:
                record[forward.RUNNING_HOURS, path] += min(
                    _hours_to_make(boiler, made, max(before, temperature)), hours
                )
        fleet.temperature[path] = temperature
        fleet.running[path] = running
        record[forward.STATE, path] = temperature
    return record


@kernel
def _hours_to_make(boiler: Constants, energy: float, hottest: float) -> float:
    """On a ramp between the generation temperature and `hottest`."""
    return energy / (boiler.min_output + boiler.output_slope * (hottest - boiler.threshold) / 2)
