"""The temperature step: at fixed prices, the best move from each node L to some L' in a neighbouring cell.

    V(L) ← max over c of  δ (H̄ × margin − c × cost) + V(L'),    L' = L + κ (L̄(c) − L)

H̄ is the mean output on the way. Within a cell the gain is linear in L', with slope s, and L̄ is a parabola, so
the best fuel rate is b2 − δ cost / (2 κ b1 s), clipped; if s ≤ 0 it is at a bound.

Values are laid out as [temperature, column]. A column is a node of the price grid, or a whole price path.
"""

import numpy as np

from solver.arrays import Floats, Integers
from solver.compiled import kernel
from solver.plants.boiler import Boiler as Plant
from solver.schemes.fast.temperature_grid import TemperatureGrid

# The columns of a move. Its share θ of the cell is PEAK − BEND × (c − b2)², for c from LEAST to MOST.
LEAST, MOST, PEAK, BEND, FAR, ENERGY, EXTRA_ENERGY = range(7)


class TemperatureStep:
    """Steps float32 values back through one time step of `grid`."""

    def __init__(self, plant: Plant, grid: TemperatureGrid, columns: int) -> None:
        self.plant, self.grid = plant, grid
        running = np.arange(len(grid.nodes)) >= grid.first_running
        output = np.where(running, plant.output(grid.nodes), 0)
        self.neighbours, self.moves = _moves(plant, grid, output)
        self.stencils, self.stencil_weights = _stencils(grid)
        self.constants = np.array([plant.equilibrium.b2, plant.start_cost, grid.move_hours], "f4")
        self._work = np.zeros((2, len(grid.nodes), columns), "f4")

    def __call__(self, values: Floats, out: Floats, margin: Floats, cost: Floats) -> None:
        """`margin` is the cash from each MWh and `cost` the price of each MMBtu, by column."""
        _step(
            values, out, margin, cost, self.grid.substeps, self.grid.first_running, self.neighbours,
            self.moves, self.stencils, self.stencil_weights, self.constants, self._work,
        )  # fmt: skip


def _moves(plant: Plant, grid: TemperatureGrid, output: Floats) -> tuple[Integers, Floats]:
    """For each node, the neighbour and the move for cooling and for heating."""
    nodes, hours, curve = grid.nodes[:, None], grid.move_hours, plant.equilibrium
    index = np.arange(len(nodes))[:, None]
    running = index >= grid.first_running
    neighbours = np.clip(
        index + np.array([-1, 1]),
        np.where(running, grid.first_running, 0),
        np.where(running, len(nodes) - 1, grid.first_running - 1),
    )
    widths = grid.nodes[neighbours] - nodes

    # At the ramp limit the path is straight; at a steady fuel rate it is exponential.
    x = plant.response_rate * hours
    coldest, hottest = curve.temperature([0, plant.max_fuel])
    ramp_limited = np.abs([coldest, hottest] - nodes) * -np.expm1(-x) > plant.ramp_limit * hours
    lag = np.where(ramp_limited, 0.5, -1 / np.expm1(-x) - 1 / x if x > 1e-4 else 0.5)
    kappa = x / (1 + lag * x)
    reach = np.sign(widths) * np.minimum(np.abs(widths), plant.ramp_limit * hours)
    least = plant.holding_fuel(nodes + np.minimum(reach, 0) / kappa)
    most = plant.holding_fuel(nodes + np.maximum(reach, 0) / kappa)

    per_width = np.divide(kappa, widths, out=np.zeros_like(widths), where=widths != 0)
    shares = per_width * (curve.temperature([least, most]) - nodes)
    extra_energy = hours * lag * (output[neighbours] - output[:, None])
    energy = np.broadcast_to(hours * output[:, None], widths.shape)
    columns = [least, most, per_width * (curve.b0 - nodes), per_width * curve.b1, shares.max(axis=0)]
    moves = np.stack([*columns, energy, extra_energy], axis=-1)

    # Where the boiler cannot go one way, that move repeats the other.
    possible = (widths != 0) & (shares.min(axis=0) > -1e-9)
    side = np.where(possible, [0, 1], np.where(possible[:, ::-1], [1, 0], np.argmin(np.abs(widths), axis=1)[:, None]))
    return neighbours[index, side], moves[index, side].astype("f4")


def _stencils(grid: TemperatureGrid) -> tuple[Integers, Floats]:
    """For each cell, two three-node estimates of ½ V_LL × width², both on its side of the threshold."""
    nodes = grid.nodes
    centres, weights = np.ones((len(nodes) - 1, 2), int), np.zeros((len(nodes) - 1, 2, 2), "f4")
    widths = np.diff(nodes)
    for first, last in ((0, grid.first_running - 1), (grid.first_running, len(nodes) - 1)):
        if last - first < 3:
            continue
        cells = np.arange(first, last)
        centre = np.clip(cells, first + 1, last - 2)[:, None] + np.array([0, 1])
        below, above = widths[centre - 1], widths[centre]
        scale = widths[cells, None] ** 2 / (below + above)
        centres[cells], weights[cells] = centre, np.stack([scale / below, scale / above], axis=-1)
    return centres, weights


@kernel
def _step(
    values: Floats, out: Floats, margin: Floats, cost: Floats, substeps: int, first_running: int,
    neighbours: Integers, moves: Floats, stencils: Integers, stencil_weights: Floats,
    constants: Floats, work: Floats,
) -> None:  # fmt: skip
    b2, start_cost, hours = constants[0], constants[1], constants[2]
    source, bends = values, work[1]
    cross_threshold(source, first_running, start_cost)
    for substep in range(substeps):
        target = out if (substeps - substep) % 2 else work[0]
        _limit_bends(source, stencils, stencil_weights, bends)
        for i in range(len(source)):
            target[i] = -np.inf
            for side in range(2):
                j = neighbours[i, side]
                bend = bends[min(i, j)]
                _try_move(source[i], source[j], bend, margin, cost, moves[i, side], b2, hours, target[i])
        cross_threshold(target, first_running, start_cost)
        source = target


@kernel
def _limit_bends(v: Floats, stencils: Integers, weights: Floats, bends: Floats) -> None:
    """The smaller of each cell's two curvatures, or 0 if they disagree, so that a kink cannot ring."""
    zero = np.float32(0)
    for cell in range(len(stencils)):
        i, j, w = stencils[cell, 0], stencils[cell, 1], weights[cell]
        w0, w1, w2, w3 = w[0, 0], w[0, 1], w[1, 0], w[1, 1]
        a0, a1, a2, a3, out = v[i - 1], v[i], v[j], v[min(j + 1, len(v) - 1)], bends[cell]
        for p in range(len(out)):
            first = w0 * (a0[p] - a1[p]) + w1 * (a2[p] - a1[p])
            second = w2 * (a1[p] - a2[p]) + w3 * (a3[p] - a2[p])
            out[p] = max(min(first, second), min(max(first, second), zero))


@kernel
def _try_move(
    here: Floats, there: Floats, bend: Floats, margin: Floats, cost: Floats, move: Floats,
    b2: np.float32, hours: np.float32, best: Floats,
) -> None:  # fmt: skip
    one, zero = np.float32(1), np.float32(0)
    least, most, peak, curve = move[LEAST], move[MOST], move[PEAK], move[BEND]
    near, energy, extra_energy = one - move[FAR], move[ENERGY], move[EXTRA_ENERGY]
    chord = curve * (b2 + b2 - least - most)
    for p in range(len(best)):
        price = hours * cost[p]
        rise = there[p] - here[p] + extra_energy * margin[p]
        s = rise - near * bend[p]
        concavity = s * curve
        inner = min(max(b2 - price / (concavity + concavity), least), most)
        c = inner if concavity > zero else (most if s * chord > price else least)
        theta = peak - curve * (c - b2) * (c - b2)
        gain = energy * margin[p] - price * c + theta * (rise - (one - theta) * bend[p])
        best[p] = max(best[p], here[p] + gain)


@kernel
def cross_threshold(values: Floats, first_running: int, start_cost: np.float32) -> None:
    """At the generation temperature the plant may stop for nothing, or start at its start cost."""
    if first_running:
        off, running = values[first_running - 1], values[first_running]
        for p in range(len(off)):
            off[p], running[p] = max(off[p], running[p] - start_cost), max(running[p], off[p])
