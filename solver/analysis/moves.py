"""The plant's choices for one step, and the best of them given what each temperature is worth afterwards.

    best = argmax over moves of  MWh × margin − MMBtu × cost − starts × start_cost + V(L')

As the step shrinks this is the equation's own maximum over c. Looking a step ahead also settles when to start
and stop, and suits a boiler that crosses its whole range within the step, where the slope V_L says little.
What each move would do is worked out once, from a fine lattice of temperatures.
"""

import numpy as np

from solver.analysis.boiler import Boiler, advance
from solver.arrays import Floats
from solver.compiled import kernel
from solver.plants.boiler import Boiler as Plant
from solver.schemes.fast.temperature_grid import top_speed

# The columns of a move: the order given to the boiler, what it yields, and where it ends among V's nodes.
FUEL, TARGET, RUN, ENERGY, BURNT, START_COST, CELL, SHARE = range(8)
# Lattice points on each side of the generation temperature.
_SIDE = 160


def crossings_per_hour(plant: Plant) -> float:
    """How quick the plant is: its top speed over its running range. The paper's plant has 0.05."""
    return top_speed(plant) / (plant.max_temperature - plant.generation_temperature)


def move_table(plant: Plant, nodes: Floats, first_running: int, hours: float) -> Floats:
    """Moves that last `hours`, as [lattice point, move, column], for values given at `nodes`."""
    coldest, threshold, hottest = plant.min_temperature, plant.generation_temperature, plant.max_temperature
    lattice = np.concatenate([np.linspace(coldest, threshold, _SIDE), np.linspace(threshold, hottest, _SIDE)])
    return moves_from(lattice, _SIDE, plant, nodes, first_running, hours)


def moves_from(
    origins: Floats, origins_off: int, plant: Plant, nodes: Floats, first_running: int, hours: float
) -> Floats:
    """As `move_table`, from any temperatures. The plant is off at the first `origins_off` of them."""
    rates = _fuel_rates(plant, origins, hours)
    table = np.zeros((len(origins), rates.shape[1] + 2, 8))
    table[:, 2:, FUEL] = rates
    # The first two moves make straight for the generation temperature, to sit there off or running.
    table[:, :2, TARGET], table[:, 1, RUN] = plant.generation_temperature, 1
    table[:origins_off, :2, FUEL] = plant.max_fuel
    ends = np.empty((2, *table.shape[:2]))
    _try_moves(Boiler.of(plant), origins, origins_off, hours, table, ends)

    temperatures, running = ends[0], (ends[1] > 0) | (first_running == 0)
    first, last = np.where(running, first_running, 0), np.where(running, len(nodes), first_running) - 2
    cells = np.clip(np.searchsorted(nodes, temperatures) - 1, first, last)
    table[..., CELL], table[..., SHARE] = cells, (temperatures - nodes[cells]) / np.diff(nodes)[cells]
    return table


def _fuel_rates(plant: Plant, origins: Floats, hours: float) -> Floats:
    """For each temperature, rates from a full ramp down, through holding in the middle, to a full ramp up."""
    reach, lead = top_speed(plant) * hours, plant.ramp_limit / plant.response_rate
    levels = int(min(8 + 30 * crossings_per_hour(plant) * hours, 20))
    lowest = np.maximum(origins - reach, plant.min_temperature) - lead
    highest = np.minimum(origins + reach, plant.max_temperature) + lead
    least, hold, most = plant.holding_fuel([lowest, origins, highest])
    rates = np.vstack([np.linspace(least, hold, levels, endpoint=False), np.linspace(hold, most, levels + 1)])
    rates[0], rates[-1] = 0, plant.max_fuel
    return rates.T


@kernel
def _try_moves(boiler: Boiler, origins: Floats, origins_off: int, hours: float, table: Floats, ends: Floats) -> None:
    """Fills in the rest of each order, what it yields, and its last temperature and running flag."""
    count = table.shape[1]
    holding = 2 + (count - 2) // 2
    for i in range(len(origins)):
        running = i >= origins_off
        for k in range(count):
            move = table[i, k]
            if k >= 2:
                limit = boiler.max_temperature if k > holding else boiler.min_temperature
                move[TARGET], move[RUN] = origins[i] if k == holding else limit, running
            ends[0, i, k], runs, move[BURNT], move[ENERGY], starts = advance(
                boiler, origins[i], running, move[FUEL], move[TARGET], move[RUN] > 0, hours
            )
            ends[1, i, k], move[START_COST] = runs, starts * boiler.start_cost
            # The real boiler is a little off the lattice, and must not start or stop by accident.
            if k >= 2 and runs == running and (k <= holding if running else k >= holding):
                move[TARGET] = boiler.threshold


@kernel
def lattice_point(boiler: Boiler, temperature: float, running: bool) -> int:
    low = boiler.threshold if running else boiler.min_temperature
    high = boiler.max_temperature if running else boiler.threshold
    return int((temperature - low) / (high - low) * (_SIDE - 1) + 0.5) + (_SIDE if running else 0)


@kernel
def best_move(table: Floats, point: int, values: Floats, margin: float, cost: float) -> tuple[int, float]:
    """Its index and worth. `values` is V after the step; `margin` is for a MWh, and `cost` for an MMBtu."""
    best, best_worth = 0, -1e300
    for k in range(table.shape[1]):
        # Unsigned, to spare numba's check for a negative index.
        cell = np.uint32(table[point, k, CELL])
        worth = values[cell] + table[point, k, SHARE] * (values[cell + np.uint32(1)] - values[cell])
        worth += table[point, k, ENERGY] * margin - table[point, k, BURNT] * cost - table[point, k, START_COST]
        if worth > best_worth:
            best, best_worth = k, worth
    return best, best_worth
