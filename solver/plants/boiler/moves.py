"""The boiler's choices for one step forward, and the best of them given what each temperature is worth afterwards.

    best = argmax over moves of  MWh × margin − MMBtu × fuel cost − starts × start_cost + V(L')

As the step shrinks this is the HJB equation's own maximum over c. Looking a step ahead also settles when to start
and stop, and suits a boiler that crosses its whole range within the step, where the slope V_L says little.
What each move would do is worked out once, from a fine lattice of temperatures.
"""

import numpy as np

from solver.arrays import Floats
from solver.compiled import kernel
from solver.plants.boiler.grid import first_running
from solver.plants.boiler.motion import Constants, advance
from solver.plants.boiler.physics import BoilerPhysics

# The columns of a move: the order given to the boiler, what it yields, and where it ends among V's nodes.
FUEL, TARGET, RUN, ENERGY, BURNT, START_COST, CELL, SHARE = range(8)
# The first moves make straight for the generation temperature, to sit there off or running. The rest burn at a rate.
_SIT_OFF, _SIT_RUNNING, _FIRST_RATE = range(3)
# Lattice points on each side of the generation temperature: about two degrees apart for the paper's boiler.
_SIDE = 160
# Fuel rates on each side of holding: a few, and more for each crossing of the running range that a move can make.
_FEWEST_RATES = 8
_RATES_PER_CROSSING = 30
_MOST_RATES = 20


def lattice_moves(boiler: BoilerPhysics, nodes: Floats, hours: float) -> Floats:
    """Moves that last `hours`, as [lattice point, move, column], for values given at `nodes`."""
    off = np.linspace(boiler.min_temperature, boiler.generation_temperature, _SIDE)
    running = np.linspace(boiler.generation_temperature, boiler.max_temperature, _SIDE)
    return _moves_from(np.concatenate([off, running]), _SIDE, boiler, nodes, hours)


def node_moves(boiler: BoilerPhysics, nodes: Floats, hours: float) -> Floats:
    """The same from the nodes themselves."""
    return _moves_from(nodes, first_running(nodes), boiler, nodes, hours)


def _moves_from(origins: Floats, origins_off: int, boiler: BoilerPhysics, nodes: Floats, hours: float) -> Floats:
    """The plant is off at the first `origins_off` of the origins."""
    rates = _fuel_rates(boiler, origins, hours)
    table = np.zeros((len(origins), _FIRST_RATE + rates.shape[1], 8))
    table[:, _FIRST_RATE:, FUEL] = rates
    table[:, :_FIRST_RATE, TARGET] = boiler.generation_temperature
    table[:, _SIT_RUNNING, RUN] = 1
    table[:origins_off, :_FIRST_RATE, FUEL] = boiler.max_fuel
    ends, ends_running = _try_moves(Constants.of(boiler), origins, origins_off, hours, table)

    off_nodes = first_running(nodes)
    running = ends_running | (off_nodes == 0)
    first_cell = np.where(running, off_nodes, 0)
    last_cell = np.where(running, len(nodes), off_nodes) - 2
    cells = np.clip(np.searchsorted(nodes, ends) - 1, first_cell, last_cell)
    table[..., CELL] = cells
    table[..., SHARE] = (ends - nodes[cells]) / np.diff(nodes)[cells]
    return table


def _fuel_rates(boiler: BoilerPhysics, origins: Floats, hours: float) -> Floats:
    """For each temperature, rates from a full ramp down, through holding in the middle, to a full ramp up."""
    reach = boiler.top_speed * hours
    lead = boiler.ramp_limit / boiler.response_rate
    count = int(min(_FEWEST_RATES + _RATES_PER_CROSSING * boiler.crossings_per_hour * hours, _MOST_RATES))
    lowest = np.maximum(origins - reach, boiler.min_temperature) - lead
    highest = np.minimum(origins + reach, boiler.max_temperature) + lead
    least, hold, most = boiler.holding_fuel([lowest, origins, highest])
    rates = np.vstack([np.linspace(least, hold, count, endpoint=False), np.linspace(hold, most, count + 1)])
    rates[0] = 0
    rates[-1] = boiler.max_fuel
    return rates.T


@kernel
def _try_moves(
    boiler: Constants, origins: Floats, origins_off: int, hours: float, table: Floats
) -> tuple[Floats, np.ndarray]:
    """Fills in the rest of each order and what it yields. Returns where each ends, and whether it is running."""
    count = table.shape[1]
    holding = _FIRST_RATE + (count - _FIRST_RATE) // 2
    ends = np.empty((len(origins), count))
    ends_running = np.empty((len(origins), count), np.bool_)
    for point, origin in enumerate(origins):
        running = point >= origins_off
        for index in range(count):
            move = table[point, index]
            if index >= _FIRST_RATE:
                limit = boiler.max_temperature if index > holding else boiler.min_temperature
                move[TARGET] = origin if index == holding else limit
                move[RUN] = running
            end, runs, burnt, made, starts = follow(boiler, origin, running, move, hours)
            ends[point, index] = end
            ends_running[point, index] = runs
            move[BURNT] = burnt
            move[ENERGY] = made
            move[START_COST] = starts * boiler.start_cost
            # The real boiler is a little off the lattice, and must not start or stop by accident.
            towards_threshold = index <= holding if running else index >= holding
            if index >= _FIRST_RATE and runs == running and towards_threshold:
                move[TARGET] = boiler.threshold
    return ends, ends_running


@kernel
def follow(
    boiler: Constants, temperature: float, running: bool, move: Floats, hours: float
) -> tuple[float, bool, float, float, int]:
    """`advance`, with the order that a move holds."""
    return advance(boiler, temperature, running, move[FUEL], move[TARGET], move[RUN] > 0, hours)


@kernel
def lattice_point(boiler: Constants, temperature: float, running: bool) -> int:
    low = boiler.threshold if running else boiler.min_temperature
    high = boiler.max_temperature if running else boiler.threshold
    return int((temperature - low) / (high - low) * (_SIDE - 1) + 0.5) + (_SIDE if running else 0)


@kernel
def best_move(table: Floats, point: int, values: Floats, margin: float, fuel_cost: float) -> tuple[int, float]:
    """Its index and worth. `values` is V at the nodes after the step."""
    best = 0
    best_worth = -1e300
    for move in range(table.shape[1]):
        # Unsigned, to spare numba's check for a negative index.
        cell = np.uint32(table[point, move, CELL])
        worth = values[cell] + table[point, move, SHARE] * (values[cell + np.uint32(1)] - values[cell])
        worth += table[point, move, ENERGY] * margin - table[point, move, BURNT] * fuel_cost
        worth -= table[point, move, START_COST]
        if worth > best_worth:
            best = move
            best_worth = worth
    return best, best_worth
