"""The best that the plant can do when its prices are known in advance.

    V_k(L) = max over moves of  cash in step k + exp(−r δ) V_k+1(L'),    V = 0 after the last step

On expected prices this is the intrinsic value, and on each sampled or real path it is perfect foresight.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from solver.analysis.boiler import Boiler, advance
from solver.analysis.moves import (
    BURNT,
    CELL,
    ENERGY,
    FUEL,
    RUN,
    SHARE,
    START_COST,
    TARGET,
    best_move,
    crossings_per_hour,
    lattice_point,
    move_table,
    moves_from,
)
from solver.arrays import Floats
from solver.compiled import kernel
from solver.plants.boiler import Boiler as Plant
from solver.schemes.control import interpolate
from solver.schemes.fast.temperature_grid import temperature_grid
from solver.schemes.fast.temperature_step import TemperatureStep

# Past so many crossings an hour, one long move is cheaper than the solver's many moves of one cell.
QUICK = 0.5
_PLAN_CELLS = 72
_PLAN_STEPS_PER_HOUR = (4, 24)
# So many paths at a time stay in the processor's cache.
_COLUMNS = 256


@dataclass(frozen=True)
class Plan:
    """One entry a step. `temperature` has one more: it is read at the start of each step, and at the end."""

    temperature: Floats
    # The step's mean rates, in MMBtu/h and MW.
    fuel: Floats
    output: Floats
    starts: Floats
    # Earned in the step, after start costs, and discounted to the first step's start.
    cash: Floats

    @property
    def value(self) -> float:
        return float(self.cash.sum())


def best_cash(
    plant: Plant, temperature: float, power: Floats, gas: Floats,
    step_hours: float = 1.0, hourly_rate: float = 0.0, cells: int = 36,
) -> Floats:  # fmt: skip
    """The greatest discounted cash on each of many paths. Prices are each step's mean, as [step, path]."""
    quick = crossings_per_hour(plant) > QUICK
    parts = math.ceil(step_hours * min(4 * crossings_per_hour(plant), 12) - 1e-9) if quick else 1
    hours = step_hours / parts
    grid, discount = temperature_grid(plant, hours, cells), np.float32(math.exp(-hourly_rate * hours))
    running = temperature >= plant.generation_temperature or not grid.first_running
    first, last = (grid.first_running, len(grid.nodes) - 1) if running else (0, grid.first_running - 1)
    layout = (grid.nodes, grid.first_running)
    moves = moves_from(*layout, plant, *layout, hours).astype("f4")
    cash: list[float] = []
    for start in range(0, power.shape[1], _COLUMNS):
        paths = np.s_[:, start : start + _COLUMNS]
        margins = np.ascontiguousarray(power[paths] - plant.variable_cost, "f4")
        costs = np.ascontiguousarray(gas[paths] + plant.carbon_cost, "f4")
        if quick:
            values = _back_by_moves(moves, margins, costs, parts, discount)
        else:
            values = _back_by_cells(TemperatureStep(plant, grid, margins.shape[1]), margins, costs, discount)
        columns = np.ascontiguousarray(values.T, float)
        cash += [interpolate(one, grid.nodes, first, last, float(temperature), True)[0] for one in columns]
    # Each step's cash falls at its middle.
    return np.array(cash) * math.exp(hourly_rate * hours / 2)


def _back_by_cells(step: TemperatureStep, margins: Floats, costs: Floats, discount: np.float32) -> Floats:
    """V before the first step, as [node, path], by the solver's own step."""
    values, spare = np.zeros((2, len(step.grid.nodes), margins.shape[1]), "f4")
    for margin, cost in zip(margins[::-1], costs[::-1], strict=True):
        step(values, spare, margin, cost)
        values, spare = spare, values
        values *= discount
    return values


@kernel
def _back_by_moves(moves: Floats, margins: Floats, costs: Floats, parts: int, discount: np.float32) -> Floats:
    """The same by `best_move`'s rule, with the paths innermost so that it vectorises."""
    nodes, paths = len(moves), margins.shape[1]
    after, before = np.zeros((nodes, paths), np.float32), np.zeros((nodes, paths), np.float32)
    for part in range(len(margins) * parts - 1, -1, -1):
        margin, cost = margins[part // parts], costs[part // parts]
        for i in range(nodes):
            best = before[i]
            for p in range(paths):
                best[p] = -3e38
            for k in range(moves.shape[1]):
                cell, share, fee = np.uint32(moves[i, k, CELL]), moves[i, k, SHARE], moves[i, k, START_COST]
                made, burnt, low, high = moves[i, k, ENERGY], moves[i, k, BURNT], after[cell], after[cell + 1]
                for p in range(paths):
                    cash = made * margin[p] - burnt * cost[p] - fee
                    best[p] = max(best[p], low[p] + share * (high[p] - low[p]) + cash)
            for p in range(paths):
                best[p] *= discount
        after, before = before, after
    return after


def best_plan(
    plant: Plant, temperature: float, power: ArrayLike, gas: ArrayLike,
    step_hours: float = 1.0, hourly_rate: float = 0.0,
) -> Plan:  # fmt: skip
    """The best operation on one path of prices, each held for `step_hours`, as the real boiler runs it."""
    per_hour = np.clip(8 * crossings_per_hour(plant), *_PLAN_STEPS_PER_HOUR)
    parts = math.ceil(step_hours * per_hour - 1e-9)
    hours = step_hours / parts
    powers, gases = (np.repeat(np.asarray(price, float), parts) for price in np.broadcast_arrays(power, gas))
    margins, costs = powers - plant.variable_cost, gases + plant.carbon_cost

    grid = temperature_grid(plant, hours, _PLAN_CELLS if per_hour < 8 else _PLAN_CELLS // 2)
    layout = (plant, grid.nodes, grid.first_running, hours)
    ends, burnt, made, starts = _plan(
        Boiler.of(plant), moves_from(grid.nodes, grid.first_running, *layout), move_table(*layout),
        margins, costs, math.exp(-hourly_rate * hours), float(temperature), hours,
    )  # fmt: skip
    discounts = np.exp(-hourly_rate * hours * (np.arange(len(powers)) + 0.5))
    cash = discounts * (made * margins - burnt * costs - starts * plant.start_cost)
    burnt, made, starts, cash = np.reshape([burnt, made, starts, cash], (4, len(cash) // parts, parts)).sum(2)
    temperatures = np.append(temperature, ends[parts - 1 :: parts])
    return Plan(temperatures, burnt / step_hours, made / step_hours, starts, cash)


@kernel
def _plan(
    boiler: Boiler, node_moves: Floats, moves: Floats, margins: Floats, costs: Floats,
    discount: float, temperature: float, hours: float,
) -> Floats:  # fmt: skip
    """Works V back from the end, then follows it. Returns rows of end temperature, MMBtu, MWh and starts."""
    steps, nodes = len(margins), len(node_moves)
    after = np.zeros((steps, nodes), np.float32)
    for step in range(steps - 1, 0, -1):
        values, coldest = after[step], 0.0
        for i in range(nodes):
            worth = best_move(node_moves, i, values, margins[step], costs[step])[1]
            # Measured from the coldest node, so that float32 keeps V's differences over a year of steps.
            coldest = coldest if i else worth
            after[step - 1, i] = discount * (worth - coldest)

    out = np.empty((4, steps))
    running = temperature >= boiler.threshold
    for step in range(steps):
        point = lattice_point(boiler, temperature, running)
        move = moves[point, best_move(moves, point, after[step], margins[step], costs[step])[0]]
        temperature, running, out[1, step], out[2, step], out[3, step] = advance(
            boiler, temperature, running, move[FUEL], move[TARGET], move[RUN] > 0, hours
        )
        out[0, step] = temperature
    return out
