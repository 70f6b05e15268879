"""The fast scheme: sets up the grid and the price step, runs the induction, and keeps what it can of V.

A year of layers would take gigabytes. So a long solve keeps only checkpoints, and `Replay` steps again from the next
one for any hour that is read.
"""

import math

import numpy as np

from solver.arrays import Floats
from solver.errors import InputError
from solver.model.scenario import Scenario
from solver.schemes.fast.induction import Induction, induction_for
from solver.schemes.fast.price_grid import PriceGrid, price_grid
from solver.schemes.fast.price_step import price_matrices
from solver.schemes.fast.resolution import Resolution
from solver.schemes.settings import Progress, silent
from solver.schemes.table import Table

# Up to a month, every hour is kept if that fits the first budget. All else keeps checkpoints within the second.
_MONTH = 744
_WHOLE_TABLE_BYTES = 200_000_000
CHECKPOINT_BYTES = 50_000_000
# Checkpoints are whole days apart, and without them work goes a few days at a time, between reports of progress.
_DAY = 24
_BYTES_BETWEEN_REPORTS = 16_000_000
# Multiplications and additions: about a minute on one core.
MAX_OPERATIONS = 4e12


def solve_fast(scenario: Scenario, resolution: Resolution, progress: Progress = silent) -> Table:
    horizon = scenario.horizon
    grid = price_grid(scenario, resolution)
    induction = induction_for(scenario, grid, resolution.steps_per_hour, resolution.state_cells)
    _check_work(induction)
    price_steps, finish = price_matrices(scenario, grid, induction.step_hours)

    layer_bytes = 4 * math.prod(induction.shape)
    stride = _stride(layer_bytes, horizon)
    stored = np.empty((math.ceil(horizon / stride) + 1, *induction.shape), "f4")
    stored[-1] = 0
    if stride == 1:
        span = max(_BYTES_BETWEEN_REPORTS // layer_bytes, 1)
        for first in reversed(range(0, horizon, span)):
            induction.fill(stored[first : first + span + 1], first, price_steps)
            progress(1 - first / horizon)
    else:
        segment = np.empty((stride + 1, *induction.shape), "f4")
        for index in reversed(range(len(stored) - 1)):
            layers = segment[: horizon - index * stride + 1]
            layers[-1] = stored[index + 1]
            induction.fill(layers, index * stride, price_steps)
            stored[index] = layers[0]
            progress(1 - index * stride / horizon)

    return Table(
        power_nodes=np.array([spline.nodes for spline in grid.power]),
        gas_nodes=np.array([spline.nodes for spline in grid.gas]),
        deviations=True,
        states=induction.states,
        step_hours=induction.step_hours,
        values=stored.reshape(*stored.shape[:-1], *grid.shape),
        finish=finish,
        stride=stride,
        price_steps=price_steps if stride > 1 else None,
        state_cells=resolution.state_cells,
    )


class Replay:
    """The layers between a table's checkpoints. It keeps the last stretch that was stepped through."""

    def __init__(self, scenario: Scenario, table: Table, grid: PriceGrid) -> None:
        self._table = table
        self._horizon = scenario.horizon
        self._induction = induction_for(scenario, grid, round(1 / table.step_hours), table.state_cells)
        self._kept: tuple[int, Floats] | None = None

    def layer(self, hour: int) -> Floats:
        table = self._table
        index, offset = divmod(hour, table.stride)
        if not self._kept or self._kept[0] != index:
            first_hour = index * table.stride
            hours = min(table.stride, self._horizon - first_hour)
            layers = np.empty((hours + 1, *self._induction.shape), "f4")
            layers[-1] = table.values[index + 1].reshape(self._induction.shape)
            self._induction.fill(layers, first_hour, np.asarray(table.price_steps))
            self._kept = index, layers
        return self._kept[1][offset].reshape(table.values.shape[1:])


def _stride(layer_bytes: int, horizon: int) -> int:
    """The hours from one stored layer to the next."""
    whole = layer_bytes * (horizon + 1)
    if whole <= (_WHOLE_TABLE_BYTES if horizon <= _MONTH else CHECKPOINT_BYTES):
        return 1
    return _DAY * math.ceil(whole / CHECKPOINT_BYTES / _DAY)


def _check_work(induction: Induction) -> None:
    steps = induction.scenario.horizon * induction.steps_per_hour
    if (work := 2 * math.prod(induction.shape) * induction.grid.columns * steps) > MAX_OPERATIONS:
        raise InputError(
            f"This grid would take {work:.1e} operations, over the work limit of {MAX_OPERATIONS:.0e}. "
            "Choose a lower accuracy or a shorter horizon."
        )
