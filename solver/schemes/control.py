"""Reads the value and the best fuel rate at any temperature from V at the temperature nodes.

    c* = argmax over c of  η (L̄(c) − L) V_L − c × cost

The control jumps, so it is never interpolated: V is, and the maximum is taken at each point.
"""

import numpy as np

from solver.arrays import Floats, Integers
from solver.compiled import kernel


@kernel
def read_points(
    columns: Floats, column_of: Integers, nodes: Floats, first_running: int, points: Floats,
    response: float, b0: float, b1: float, b2: float, threshold: float, step_hours: float,
) -> Floats:  # fmt: skip
    """Value and fuel for each point: a row of temperature, least, holding and most fuel, revenue and cost."""
    out = np.empty((2, len(points)))
    for p in range(len(points)):
        temperature, least, hold, most, revenue, cost = points[p]
        column = columns[column_of[p]]
        running = temperature >= threshold or first_running == 0
        first, last = (first_running, len(nodes) - 1) if running else (0, first_running - 1)
        value, slope_up = interpolate(column, nodes, first, last, temperature, True)
        slope_down = interpolate(column, nodes, first, last, temperature, False)[1]
        forgone = 0.0
        if first_running > 0 and temperature == threshold:
            # Cooling from here stops the plant: it loses its revenue, and what a restart would cost.
            stopped, slope_down = interpolate(column, nodes, 0, first_running - 1, temperature, False)
            forgone = revenue + max(value - stopped, 0) / step_hours
        up = best_fuel(hold, most, response * slope_up, cost, b1, b2)
        down = best_fuel(least, hold, response * slope_down, cost, b1, b2)
        gain_up = response * (b0 - b1 * (up - b2) ** 2 - temperature) * slope_up - up * cost
        gain_down = response * (b0 - b1 * (down - b2) ** 2 - temperature) * slope_down - down * cost
        out[0, p], out[1, p] = value, up if gain_up > gain_down - forgone else down
    return out


@kernel
def best_fuel(least: float, most: float, worth: float, cost: float, b1: float, b2: float) -> float:
    """Maximises worth × L̄(c) − cost × c over [least, most], where worth is η V_L."""
    if worth > 0:
        return min(max(b2 - cost / (2 * b1 * worth), least), most)
    return most if worth * b1 * (2 * b2 - least - most) > cost else least


@kernel
def interpolate(
    column: Floats, nodes: Floats, first: int, last: int, temperature: float, upward: bool
) -> tuple[float, float]:
    """V and V_L from the nodes `first` to `last`, on the solver's own limited parabolas.

    At a node, `upward` chooses the cell above it rather than the one below.
    """
    i = first
    while i < last - 1 and (temperature > nodes[i + 1] or (upward and temperature == nodes[i + 1])):
        i += 1
    bend = 0.0
    if last - first >= 3:
        centre = min(max(i, first + 1), last - 2)
        below, above = _half_curvature(column, nodes, centre), _half_curvature(column, nodes, centre + 1)
        bend = max(min(below, above), min(max(below, above), 0.0))
    chord = (column[i + 1] - column[i]) / (nodes[i + 1] - nodes[i])
    past, short = temperature - nodes[i], temperature - nodes[i + 1]
    return column[i] + past * (chord + bend * short), chord + bend * (past + short)


@kernel
def _half_curvature(column: Floats, nodes: Floats, i: int) -> float:
    above = (column[i + 1] - column[i]) / (nodes[i + 1] - nodes[i])
    below = (column[i] - column[i - 1]) / (nodes[i] - nodes[i - 1])
    return (above - below) / (nodes[i + 1] - nodes[i - 1])
