"""The best that the boiler can do when its prices are known in advance, by dynamic programming.

    V_k(L) = max over moves of  cash in step k + exp(−r δ) V_k+1(L'),    V = 0 after the last step

On expected prices this is the intrinsic value, and on each sampled or real path it is perfect foresight.
"""

import math

import numpy as np

from solver.arrays import Floats
from solver.compiled import kernel
from solver.plants.boiler.control import interpolate
from solver.plants.boiler.grid import temperature_grid
from solver.plants.boiler.motion import Constants
from solver.plants.boiler.moves import (
    BURNT,
    CELL,
    ENERGY,
    SHARE,
    START_COST,
    best_move,
    follow,
    lattice_moves,
    lattice_point,
    node_moves,
)
from solver.plants.boiler.physics import BoilerPhysics
from solver.plants.boiler.semi_lagrangian import SemiLagrangianStep
from solver.plants.forward import KnownPrices, Plan

# Past so many crossings an hour, one long move is cheaper than the solver's many moves of one cell.
QUICK = 0.5
_COARSE_CELLS = 36
_FINE_CELLS = 72
# On many paths, a quick boiler makes this many moves for each crossing of its range, up to a limit an hour.
_MOVES_PER_CROSSING = 4
_MOST_MOVES_PER_HOUR = 12
# On one path it can afford twice as many.
_PLAN_MOVES_PER_CROSSING = 8
_PLAN_MOVES_PER_HOUR = (4, 24)
# So many paths at a time stay in the processor's cache.
_COLUMNS = 256


def best_cash(boiler: BoilerPhysics, temperature: float, prices: KnownPrices) -> Floats:
    quick = boiler.crossings_per_hour > QUICK
    moves_per_hour = min(_MOVES_PER_CROSSING * boiler.crossings_per_hour, _MOST_MOVES_PER_HOUR)
    parts = math.ceil(prices.step_hours * moves_per_hour - 1e-9) if quick else 1
    hours = prices.step_hours / parts
    # Short steps need more cells, or a full ramp would end between nodes and smear V.
    grid = temperature_grid(boiler, hours, _FINE_CELLS if hours < 0.5 and not quick else _COARSE_CELLS)
    discount = np.float32(math.exp(-prices.hourly_rate * hours))
    running = temperature >= boiler.generation_temperature or not grid.first_running
    span = (grid.first_running, len(grid.nodes) - 1) if running else (0, grid.first_running - 1)
    moves = node_moves(boiler, grid.nodes, hours).astype("f4")

    cash: list[float] = []
    for first in range(0, prices.power.shape[1], _COLUMNS):
        paths = np.s_[:, first : first + _COLUMNS]
        margins = np.ascontiguousarray(boiler.margin(prices.power[paths]), "f4")
        fuel_costs = np.ascontiguousarray(boiler.fuel_cost(prices.gas[paths]), "f4")
        if quick:
            values = _back_by_moves(moves, margins, fuel_costs, parts, discount)
        else:
            values = _back_by_cells(SemiLagrangianStep(boiler, grid, margins.shape[1]), margins, fuel_costs, discount)
        columns = np.ascontiguousarray(values.T, float)
        cash += [interpolate(column, grid.nodes, span, float(temperature), True)[0] for column in columns]
    # Each step's cash falls at its middle.
    return np.array(cash) * math.exp(prices.hourly_rate * hours / 2)


def _back_by_cells(step: SemiLagrangianStep, margins: Floats, fuel_costs: Floats, discount: np.float32) -> Floats:
    """V before the first step, as [node, path], by the solver's own step."""
    values, spare = np.zeros((2, len(step.states), margins.shape[1]), "f4")
    for margin, fuel_cost in zip(margins[::-1], fuel_costs[::-1], strict=True):
        step(values, spare, margin, fuel_cost, hour=0)
        np.multiply(spare, discount, out=values)
    return values


@kernel
def _back_by_moves(moves: Floats, margins: Floats, fuel_costs: Floats, parts: int, discount: np.float32) -> Floats:
    """The same by `best_move`'s rule, with the paths innermost so that it vectorises."""
    paths = margins.shape[1]
    after = np.zeros((len(moves), paths), np.float32)
    before = np.zeros_like(after)
    for part in range(len(margins) * parts - 1, -1, -1):
        margin = margins[part // parts]
        fuel_cost = fuel_costs[part // parts]
        for node in range(len(moves)):
            best = before[node]
            best[:] = np.finfo(np.float32).min
            for move in moves[node]:
                low = after[np.uint32(move[CELL])]
                high = after[np.uint32(move[CELL]) + 1]
                share, made, burnt, fee = move[SHARE], move[ENERGY], move[BURNT], move[START_COST]
                for path in range(paths):
                    cash = made * margin[path] - burnt * fuel_cost[path] - fee
                    best[path] = max(best[path], low[path] + share * (high[path] - low[path]) + cash)
            for path in range(paths):
                best[path] *= discount
        after, before = before, after
    return after


def best_plan(boiler: BoilerPhysics, temperature: float, prices: KnownPrices) -> Plan:
    per_hour = np.clip(_PLAN_MOVES_PER_CROSSING * boiler.crossings_per_hour, *_PLAN_MOVES_PER_HOUR)
    parts = math.ceil(prices.step_hours * per_hour - 1e-9)
    hours = prices.step_hours / parts
    power = np.repeat(np.asarray(prices.power, float), parts)
    gas = np.repeat(np.asarray(prices.gas, float), parts)
    rates = boiler.margin(power), boiler.fuel_cost(gas)

    nodes = temperature_grid(boiler, hours, _FINE_CELLS if boiler.crossings_per_hour < 1 else _COARSE_CELLS).nodes
    after = _values_after(node_moves(boiler, nodes, hours), rates, math.exp(-prices.hourly_rate * hours))
    moves = lattice_moves(boiler, nodes, hours)
    ends, burnt, made, starts = _follow_values(Constants.of(boiler), moves, after, rates, float(temperature), hours)

    discounts = np.exp(-prices.hourly_rate * hours * (np.arange(len(power)) + 0.5))
    cash = discounts * (boiler.cash(made, burnt, power, gas) - starts * boiler.start_cost)
    burnt, made, starts, cash = np.reshape([burnt, made, starts, cash], (4, -1, parts)).sum(axis=2)
    temperatures = np.append(temperature, ends[parts - 1 :: parts])
    return Plan(temperatures, burnt / prices.step_hours, made / prices.step_hours, starts, cash)


@kernel
def _values_after(moves: Floats, rates: tuple[Floats, Floats], discount: float) -> Floats:
    """V after each step, as [step, node]. `rates` are each step's margin and fuel cost."""
    margins, fuel_costs = rates
    after = np.zeros((len(margins), len(moves)), np.float32)
    for step in range(len(margins) - 1, 0, -1):
        values = after[step]
        # Measured from the coldest node, so that float32 keeps V's differences over a year of steps.
        coldest = best_move(moves, 0, values, margins[step], fuel_costs[step])[1]
        for node in range(1, len(moves)):
            worth = best_move(moves, node, values, margins[step], fuel_costs[step])[1]
            after[step - 1, node] = discount * (worth - coldest)
    return after


@kernel
def _follow_values(
    boiler: Constants, moves: Floats, after: Floats, rates: tuple[Floats, Floats], temperature: float, hours: float
) -> Floats:
    """Rows of each step's end temperature, MMBtu, MWh and starts."""
    margins, fuel_costs = rates
    out = np.empty((4, len(after)))
    running = temperature >= boiler.threshold
    for step in range(len(after)):
        point = lattice_point(boiler, temperature, running)
        move = moves[point, best_move(moves, point, after[step], margins[step], fuel_costs[step])[0]]
        temperature, running, burnt, made, starts = follow(boiler, temperature, running, move, hours)
        out[:, step] = (temperature, burnt, made, float(starts))
    return out
