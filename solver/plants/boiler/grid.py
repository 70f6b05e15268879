"""Temperature nodes, spaced so that a full ramp takes the boiler from one node to the next."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from solver.arrays import Floats
from solver.compiled import kernel
from solver.plants.boiler.physics import BoilerPhysics

# The running range gets at least a third of the cells, unless that would need over four times as many in all.
_RUNNING_SHARE = 1 / 3
_MOST_REFINEMENT = 4
# Each side of the generation temperature has at most this many times the cells asked for. A boiler that would
# need as many moves in one step is quick.
_MOST_PER_SIDE = 2
# The implicit step's error is its length, so a quick boiler takes one for every three cells.
_CELLS_PER_IMPLICIT_STEP = 3
# Where cells must be wider than a move, they widen with this power of their number, and so slowly at first.
_WIDENING = 2.5


@dataclass(frozen=True)
class TemperatureGrid:
    # The generation temperature is there twice, off and then running, unless the plant cannot be off.
    nodes: Floats
    first_running: int
    # A time step is `substeps` moves of `move_hours`, each of at most one cell unless the boiler is `quick`.
    substeps: int
    move_hours: float
    quick: bool


def temperature_grid(boiler: BoilerPhysics, step_hours: float, cells: int) -> TemperatureGrid:
    """`cells` is the least number over the boiler's range. A slow boiler gets up to four times as many."""
    threshold = boiler.generation_temperature
    off_span = threshold - boiler.min_temperature
    running_span = boiler.max_temperature - threshold
    span = off_span + running_span
    for_running = max(running_span / (_RUNNING_SHARE * cells), span / (_MOST_REFINEMENT * cells))
    widest = min(span / cells, for_running, running_span / 2)

    reach = boiler.top_speed * step_hours
    moves = max(math.ceil(reach / widest - 1e-9), 1)
    most = _MOST_PER_SIDE * cells
    quick = moves > most
    substeps = cells // _CELLS_PER_IMPLICIT_STEP if quick else moves
    spacing = widest if quick else reach / substeps
    off = threshold - _offsets(off_span, spacing, most)[::-1]
    running = threshold + _offsets(running_span, spacing, most)
    return TemperatureGrid(np.concatenate([off, running]), len(off), substeps, step_hours / substeps, quick)


def _offsets(span: float, spacing: float, most: int) -> Floats:
    """Distances from the generation temperature. The far cell takes up the remainder."""
    if span < 1e-6:
        return np.empty(0)
    count = max(math.floor(span / spacing + 1e-6), 1)
    if count <= most:
        return np.append(spacing * np.arange(count), span)
    # Too slow for a node at every move: keep them near the threshold, where V has its kink.
    cells = np.arange(most)
    uncovered = span - spacing * most
    return np.append(spacing * cells + uncovered * (cells / most) ** _WIDENING, span)


@kernel
def first_running(nodes: Floats) -> int:
    """The second of the two nodes at the generation temperature, or 0 if the plant cannot be off."""
    for node in range(1, len(nodes)):
        if nodes[node] == nodes[node - 1]:
            return node
    return 0


@kernel
def minmod(first: Any, second: Any) -> Any:
    """The smaller of two estimates, or 0 if their signs differ, so that a kink cannot ring."""
    return max(min(first, second), min(max(first, second), np.float32(0)))
