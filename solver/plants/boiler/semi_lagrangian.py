"""The semi-Lagrangian temperature step: at fixed prices, the best move from each node L into a neighbouring cell.

    V(L) ← max over c of  δ (H̄ × margin − c × fuel cost) + V(L'),    L' = L + κ (L̄(c) − L)

H̄ is the mean output on the way. `docs/model.md` derives κ and the table of moves.

Values are laid out as [temperature, column]. A column is a node of the price grid, or a whole price path.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Integers
from solver.compiled import kernel
from solver.plants.backward import BackwardStep
from solver.plants.boiler.fuel import best_fuel
from solver.plants.boiler.grid import TemperatureGrid, minmod
from solver.plants.boiler.physics import BoilerPhysics

# The columns of a move. For c from LEAST to MOST it crosses the share θ = PEAK − CURVE × (c − b2)² of its cell, at
# most FURTHEST, and makes ENERGY + θ × EXTRA_ENERGY MWh.
LEAST, MOST, PEAK, CURVE, FURTHEST, ENERGY, EXTRA_ENERGY = range(7)
COOLING, HEATING = range(2)


class Tables(NamedTuple):
    """All that the kernel needs besides values and prices."""

    # [node, cooling or heating], and the same by a move's columns.
    neighbours: Integers
    moves: Floats
    # For each cell, the centres and weights of two three-node estimates of ½ V_LL × width².
    centres: Integers
    weights: Floats
    first_running: int
    substeps: int
    move_hours: np.float32
    b2: np.float32
    start_cost: np.float32


class SemiLagrangianStep(BackwardStep):
    def __init__(self, boiler: BoilerPhysics, grid: TemperatureGrid, columns: int) -> None:
        self.states = grid.nodes
        self.tables = Tables(
            *_moves(boiler, grid),
            *_stencils(grid),
            first_running=grid.first_running,
            substeps=grid.substeps,
            move_hours=np.float32(grid.move_hours),
            b2=np.float32(boiler.equilibrium.b2),
            start_cost=np.float32(boiler.start_cost),
        )
        self._work = np.zeros((2, len(grid.nodes), columns), "f4")

    def __call__(self, after: Floats, out: Floats, margin: Floats, fuel_cost: Floats, hour: int) -> None:
        _step(self.tables, after, out, margin, fuel_cost, self._work)


def _moves(boiler: BoilerPhysics, grid: TemperatureGrid) -> tuple[Integers, Floats]:
    """For each node, the neighbour and the move for cooling and for heating."""
    nodes = grid.nodes[:, None]
    hours = grid.move_hours
    curve = boiler.equilibrium
    index = np.arange(len(nodes))[:, None]
    running = index >= grid.first_running
    # A move stays on its side of the generation temperature; `cross_threshold` joins the sides.
    lowest = np.where(running, grid.first_running, 0)
    highest = np.where(running, len(nodes) - 1, grid.first_running - 1)
    neighbours = np.clip(index + np.array([-1, 1]), lowest, highest)
    widths = grid.nodes[neighbours] - nodes

    lag = _mean_progress(boiler, nodes, hours)
    decay = boiler.response_rate * hours
    kappa = decay / (1 + lag * decay)
    reach = np.sign(widths) * np.minimum(np.abs(widths), boiler.ramp_limit * hours)
    cells_per_degree = np.divide(kappa, widths, out=np.zeros_like(widths), where=widths != 0)
    output = np.where(running[:, 0], boiler.output(grid.nodes), 0)

    moves = np.empty((*widths.shape, 7))
    moves[..., LEAST] = boiler.holding_fuel(nodes + np.minimum(reach, 0) / kappa)
    moves[..., MOST] = boiler.holding_fuel(nodes + np.maximum(reach, 0) / kappa)
    moves[..., PEAK] = cells_per_degree * (curve.b0 - nodes)
    moves[..., CURVE] = cells_per_degree * curve.b1
    shares = cells_per_degree * (curve.temperature([moves[..., LEAST], moves[..., MOST]]) - nodes)
    moves[..., FURTHEST] = shares.max(axis=0)
    moves[..., ENERGY] = hours * output[:, None]
    moves[..., EXTRA_ENERGY] = hours * lag * (output[neighbours] - output[:, None])

    # Where the boiler cannot go one way, that move repeats the other. Where it can go neither, both take the shorter.
    possible = (widths != 0) & (shares.min(axis=0) > -1e-9)
    shorter = np.argmin(np.abs(widths), axis=1)[:, None]
    side = np.where(possible, [COOLING, HEATING], np.where(possible[:, ::-1], [HEATING, COOLING], shorter))
    return neighbours[index, side], moves[index, side].astype("f4")


def _mean_progress(boiler: BoilerPhysics, nodes: Floats, hours: float) -> Floats:
    """How far along a move the boiler is on average: a half on a straight ramp, and more on an exponential."""
    decay = boiler.response_rate * hours
    extremes = boiler.equilibrium.temperature([0, boiler.max_fuel])
    ramp_limited = np.abs(extremes - nodes) * -np.expm1(-decay) > boiler.ramp_limit * hours
    # For a slow decay the two terms cancel in rounding, and their limit is a half.
    exponential = -1 / np.expm1(-decay) - 1 / decay if decay > 1e-4 else 0.5
    return np.where(ramp_limited, 0.5, exponential)


def _stencils(grid: TemperatureGrid) -> tuple[Integers, Floats]:
    """Both of a cell's estimates stay on its side of the threshold. A side of under three cells has none."""
    widths = np.diff(grid.nodes)
    centres = np.ones((len(widths), 2), int)
    weights = np.zeros((len(widths), 2, 2), "f4")
    for first, last in ((0, grid.first_running - 1), (grid.first_running, len(widths))):
        if last - first < 3:
            continue
        cells = np.arange(first, last)
        centres[cells] = np.clip(cells, first + 1, last - 2)[:, None] + np.array([0, 1])
        below = widths[centres[cells] - 1]
        above = widths[centres[cells]]
        scale = widths[cells, None] ** 2 / (below + above)
        weights[cells] = np.stack([scale / below, scale / above], axis=-1)
    return centres, weights


@kernel
def _step(tables: Tables, after: Floats, out: Floats, margin: Floats, fuel_cost: Floats, work: Floats) -> None:
    source = after
    curvature = work[1]
    cross_threshold(source, tables.first_running, tables.start_cost)
    for substep in range(tables.substeps):
        # The two buffers take turns, so that the last move lands in `out`.
        target = out if (tables.substeps - substep) % 2 else work[0]
        _minmod_curvature(source, tables.centres, tables.weights, curvature)
        _move(tables, source, curvature, margin, fuel_cost, target)
        cross_threshold(target, tables.first_running, tables.start_cost)
        source = target


@kernel
def _minmod_curvature(values: Floats, centres: Integers, weights: Floats, out: Floats) -> None:
    for cell in range(len(centres)):
        lower = centres[cell, 0]
        upper = centres[cell, 1]
        below = lower - 1
        above = min(upper + 1, len(values) - 1)
        lower_down, lower_up = weights[cell, 0, 0], weights[cell, 0, 1]
        upper_down, upper_up = weights[cell, 1, 0], weights[cell, 1, 1]
        for column in range(values.shape[1]):
            rise = values[upper, column] - values[lower, column]
            at_lower = lower_up * rise - lower_down * (values[lower, column] - values[below, column])
            at_upper = upper_up * (values[above, column] - values[upper, column]) - upper_down * rise
            out[cell, column] = minmod(at_lower, at_upper)


@kernel
def _move(tables: Tables, values: Floats, curvature: Floats, margin: Floats, fuel_cost: Floats, out: Floats) -> None:
    for node in range(len(values)):
        colder = tables.neighbours[node, COOLING]
        hotter = tables.neighbours[node, HEATING]
        cooling = _as_tuple(tables.moves[node, COOLING])
        heating = _as_tuple(tables.moves[node, HEATING])
        # A cell is numbered by its lower node. The top node's own number is no cell, and then nothing moves.
        cooling_cell = min(node, colder)
        heating_cell = min(node, hotter)
        for column in range(values.shape[1]):
            here = values[node, column]
            prices = (margin[column], tables.move_hours * fuel_cost[column])
            down = _gain(cooling, values[colder, column] - here, curvature[cooling_cell, column], prices, tables.b2)
            up = _gain(heating, values[hotter, column] - here, curvature[heating_cell, column], prices, tables.b2)
            out[node, column] = here + max(down, up)


@kernel
def _as_tuple(move: Floats) -> tuple[np.float32, ...]:
    """A tuple stays in registers while the loop over columns runs."""
    return move[0], move[1], move[2], move[3], move[4], move[5], move[6]


@kernel
def _gain(
    move: tuple[np.float32, ...],
    rise: np.float32,
    curvature: np.float32,
    prices: tuple[np.float32, ...],
    b2: np.float32,
) -> np.float32:
    """What one move adds to V at its best fuel rate. `rise` is V at the neighbour less V here."""
    one = np.float32(1)
    margin, fuel_price = prices
    rise += move[EXTRA_ENERGY] * margin
    # The chord over the part of the cell that the move can reach.
    slope = rise - (one - move[FURTHEST]) * curvature
    fuel = best_fuel(move[LEAST], move[MOST], slope * move[CURVE], fuel_price, b2)
    share = move[PEAK] - move[CURVE] * (fuel - b2) * (fuel - b2)
    return move[ENERGY] * margin - fuel_price * fuel + share * (rise - (one - share) * curvature)


@kernel
def cross_threshold(values: Floats, first_running: int, start_cost: np.float32) -> None:
    """At the generation temperature the plant may stop for nothing, or start at its start cost."""
    if not first_running:
        return
    for column in range(values.shape[1]):
        off = values[first_running - 1, column]
        running = values[first_running, column]
        values[first_running - 1, column] = max(off, running - start_cost)
        values[first_running, column] = max(running, off)
