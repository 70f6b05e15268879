"""Runs the solved policy along price paths, hour by hour, seeing only the past.

At every step, spike and switch it takes the move with the most expected cash over the next step, plus V at
that step's end. The real boiler then follows the order until the next decision.
"""

import math
from collections.abc import Iterator

import numpy as np

from solver.analysis.boiler import Boiler, advance
from solver.analysis.moves import CELL, FUEL, RUN, TARGET, best_move, crossings_per_hour, lattice_point, move_table
from solver.analysis.paths import (
    GAS_DEVIATION,
    HOURS,
    MEAN_GAS,
    MEAN_POWER,
    POWER_DEVIATION,
    REGIME,
    START,
    Paths,
    seasonal_parabolas,
)  # fmt: skip
from solver.analysis.value_layers import ValueLayers
from solver.arrays import Floats, Integers
from solver.compiled import kernel
from solver.model.prices import Price, fading_hours
from solver.schemes.solution import Solution

# The rows of an hour's record. The temperature is that at its end, and cash is discounted to hour 0.
TEMPERATURE, BURNT, MADE, CASH, RUNNING_HOURS, STARTS = range(6)


class Policy:
    def __init__(self, solution: Solution, steps_per_hour: int) -> None:
        self.scenario = scenario = solution.scenario
        plant, table = scenario.plant, solution.table
        # Hourly layers miss how a quick plant's V_L changes within the hour, so it looks further ahead.
        self.ahead = max(steps_per_hour // 4, 1) if crossings_per_hour(plant) > 2 else 1
        hours = self.ahead / steps_per_hour
        self.layers = ValueLayers(solution)
        self.moves = move_table(plant, np.array(table.temperatures), table.first_running, hours)
        cells = self.moves[..., CELL].astype(int)
        self.reach = np.stack([cells.min(axis=1), cells.max(axis=1) + 2], axis=1)
        self.outlook = np.array([[_outlook(r.power, hours), _outlook(r.gas, hours)] for r in scenario.regimes])
        levels = seasonal_parabolas(scenario, steps_per_hour) @ [1, 1 / 2, 1 / 3]
        coming = levels.take(np.arange(len(levels))[:, None] + np.arange(self.ahead), axis=0, mode="clip")
        self.levels = coming.mean(axis=1).reshape(scenario.horizon, steps_per_hour, -1, 2)

    def run(self, paths: Paths) -> Iterator[Floats]:
        """Yields each hour's record, as [row, path]."""
        scenario, plant, layers, count = self.scenario, self.scenario.plant, self.layers, len(paths.power)
        temperatures = np.full(count, float(scenario.start.temperature))
        running, cells = temperatures >= plant.generation_temperature, np.zeros((count, 2), int)
        boiler, later = Boiler.of(plant), layers.at(0)
        for hour in range(scenario.horizon):
            now, later, record = later, layers.at(hour + 1), np.zeros((6, count))
            _run_hour(
                boiler, self.moves, self.reach, now, later, layers.power_nodes, layers.gas_nodes,
                self.outlook, self.levels[hour], float(plant.variable_cost), float(plant.carbon_cost),
                scenario.hourly_rate, paths.stretches, paths.first_stretches, hour, self.ahead,
                temperatures, running, cells, record,
            )  # fmt: skip
            record[CASH] *= math.exp(-scenario.hourly_rate * hour)
            yield record


def _outlook(price: Price, hours: float) -> list[float]:
    """X's mean over the next step as a multiple of X now; then X at its end, as a multiple and a constant.

    A spike brings a new decision, so an order's cash is weighed as if none came. The order is in force at the
    step's middle on average, and V must allow for the spikes after that.
    """
    fading, rate = fading_hours(price.reversion, hours), price.reversion
    return [fading / hours, math.exp(-rate * hours), price.jump_drift * fading / 2]


@kernel
def _run_hour(
    boiler: Boiler, moves: Floats, reach: Integers, now: Floats, later: Floats,
    power_nodes: Floats, gas_nodes: Floats, outlook: Floats, levels: Floats,
    variable_cost: float, carbon_cost: float, rate: float, stretches: Floats, first_stretches: Integers,
    hour: int, ahead: int, temperatures: Floats, flags: np.ndarray, cells: Integers, record: Floats,
) -> None:  # fmt: skip
    per_hour, values = len(levels), np.zeros(now.shape[-1], np.float32)
    for p in range(len(temperatures)):
        temperature, running, i, j = temperatures[p], flags[p], cells[p, 0], cells[p, 1]
        for n in range(first_stretches[p, hour], first_stretches[p, hour + 1]):
            start, r = stretches[n, START], int(stretches[n, REGIME])
            x, y = stretches[n, POWER_DEVIATION], stretches[n, GAS_DEVIATION]
            step = min(int(start), per_hour - 1)
            margin = levels[step, r, 0] + outlook[r, 0, 0] * x - variable_cost
            cost = levels[step, r, 1] + outlook[r, 1, 0] * y + carbon_cost
            i, a = _locate(power_nodes, r, i, outlook[r, 0, 1] * x + outlook[r, 0, 2])
            j, b = _locate(gas_nodes, r, j, outlook[r, 1, 1] * y + outlook[r, 1, 2])
            point, share = lattice_point(boiler, temperature, running), min((start + ahead) / per_hour, 1.0)
            for node in range(reach[point, 0], reach[point, 1]):
                early = _bilinear(now, r, i, j, node, a, b)
                values[node] = early + share * (_bilinear(later, r, i, j, node, a, b) - early)
            k = best_move(moves, point, values, margin, cost)[0]

            # Only from here on is anything read that was unknown as the stretch began.
            hours, before, was_running = np.float64(stretches[n, HOURS]), temperature, running
            fuel, target, run = moves[point, k, FUEL], moves[point, k, TARGET], moves[point, k, RUN] > 0
            temperature, running, burnt, made, starts = advance(boiler, before, running, fuel, target, run, hours)
            cash = made * (stretches[n, MEAN_POWER] - variable_cost) - starts * boiler.start_cost
            cash -= burnt * (stretches[n, MEAN_GAS] + carbon_cost)
            record[CASH, p] += cash * (1 - rate * (start / per_hour + hours / 2))
            record[BURNT, p] += burnt
            record[MADE, p] += made
            record[STARTS, p] += starts
            if running and was_running:
                record[RUNNING_HOURS, p] += hours
            elif made > 0:
                mean_excess = (max(before, temperature) - boiler.threshold) / 2
                record[RUNNING_HOURS, p] += min(made / (boiler.min_output + boiler.output_slope * mean_excess), hours)
        temperatures[p], flags[p], cells[p, 0], cells[p, 1] = temperature, running, i, j
        record[TEMPERATURE, p] = temperature


@kernel
def _locate(nodes: Floats, regime: int, cell: int, x: float) -> tuple[int, float]:
    """The cell that holds x, sought from the last one, and x's share of it. Beyond the ends V is straight."""
    while cell > 0 and x < nodes[regime, cell]:
        cell -= 1
    while cell < nodes.shape[1] - 2 and x > nodes[regime, cell + 1]:
        cell += 1
    return cell, (x - nodes[regime, cell]) / (nodes[regime, cell + 1] - nodes[regime, cell])


@kernel
def _bilinear(layer: Floats, regime: int, power: int, gas: int, node: int, a: float, b: float) -> float:
    # Unsigned, to spare numba's checks for negative indices.
    r, i, j, k, one = np.uint32(regime), np.uint32(power), np.uint32(gas), np.uint32(node), np.uint32(1)
    low = (1 - b) * layer[r, i, j, k] + b * layer[r, i, j + one, k]
    high = (1 - b) * layer[r, i + one, j, k] + b * layer[r, i + one, j + one, k]
    return low + a * (high - low)
