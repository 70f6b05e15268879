"""Temperature nodes, spaced so that a full ramp takes the boiler from one node to the next."""

import math
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats
from solver.plants.boiler import Boiler as Plant


@dataclass(frozen=True)
class TemperatureGrid:
    # The generation temperature is there twice, off and then running, unless the plant cannot be off.
    nodes: Floats
    first_running: int
    # A time step is `substeps` moves of `move_hours`, each of at most one cell unless the plant is `quick`.
    substeps: int
    move_hours: float
    quick: bool


def temperature_grid(plant: Plant, step_hours: float, cells: int) -> TemperatureGrid:
    """`cells` is the least number over the plant's range. A slow boiler gets up to four times as many."""
    off_span = plant.generation_temperature - plant.min_temperature
    running_span = plant.max_temperature - plant.generation_temperature
    span = off_span + running_span
    widest = min(span / cells, max(3 * running_span / cells, span / (4 * cells)), running_span / 2)
    speed = top_speed(plant)
    needed = math.ceil(speed * step_hours / widest - 1e-9)
    quick = needed > 2 * cells
    substeps = cells // 3 if quick else max(needed, 1)
    spacing = widest if quick else speed * step_hours / substeps
    off = plant.generation_temperature - _offsets(off_span, spacing, 2 * cells)[::-1]
    running = plant.generation_temperature + _offsets(running_span, spacing, 2 * cells)
    return TemperatureGrid(np.concatenate([off, running]), len(off), substeps, step_hours / substeps, quick)


def top_speed(plant: Plant) -> float:
    """The fastest that the boiler can change temperature anywhere in its range, in °C per hour."""
    ends = np.array([plant.min_temperature, plant.max_temperature])
    return max(float(np.abs(plant.heating(plant.fuel_bounds(ends), ends)).max()), 1e-9)


def _offsets(span: float, spacing: float, most: int) -> Floats:
    """Distances from the generation temperature. The far cell takes up the remainder."""
    if span < 1e-6:
        return np.empty(0)
    count = max(math.floor(span / spacing + 1e-6), 1)
    if count > most:
        # Too slow for a node at every move: keep them near the threshold, where V has its kink.
        cells = np.arange(most + 1)
        return np.append(spacing * cells[:-1] + (span - spacing * most) * (cells[:-1] / most) ** 2.5, span)
    return np.append(spacing * np.arange(count), span)
