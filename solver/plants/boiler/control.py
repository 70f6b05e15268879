"""Reads the value and the best fuel rate at any temperature from V at the temperature nodes.

    c* = argmax over c of  η (L̄(c) − L) V_L − c × fuel cost

The control jumps, so it is never interpolated: V is, and the maximum is taken at each point.
"""

import math

import numpy as np

from solver.arrays import Floats, Integers
from solver.compiled import kernel
from solver.plants.backward import Operation, Reading
from solver.plants.boiler.fuel import best_fuel
from solver.plants.boiler.grid import first_running, minmod
from solver.plants.boiler.motion import Constants, steady_temperature
from solver.plants.boiler.physics import BoilerPhysics

LEAST_FUEL, IN_BETWEEN, MOST_FUEL = range(3)
# A fuel rate within this share of its range from a bound counts as at that bound.
_AT_BOUND = 1e-3


def best_operation(boiler: BoilerPhysics, reading: Reading) -> Operation:
    temperature = reading.state
    least, most = boiler.fuel_bounds(temperature)
    output = boiler.output(temperature)
    revenue = output * boiler.margin(reading.power_price)
    inputs = (temperature, least, boiler.holding_fuel(temperature), most, revenue, boiler.fuel_cost(reading.gas_price))
    points = np.stack(np.broadcast_arrays(*inputs), axis=-1)
    shape = points.shape[:-1]

    *price_shape, node_count = reading.values.shape
    column_of = np.arange(math.prod(price_shape)).reshape(price_shape)
    value, burn = _read_points(
        Constants.of(boiler),
        reading.values.reshape(-1, node_count),
        np.broadcast_to(column_of, shape).flatten(),
        np.array(reading.nodes),
        points.reshape(-1, len(inputs)),
        reading.step_hours,
    ).reshape(2, *shape)

    # Far out of the money, a spline of V can dip under what doing nothing is worth.
    value = np.where(_can_idle(boiler, temperature, least), np.maximum(value, 0), value)

    tolerance = _AT_BOUND * (most - least)
    region = np.select([burn <= least + tolerance, burn >= most - tolerance], [LEAST_FUEL, MOST_FUEL], IN_BETWEEN)
    fields = np.broadcast_arrays(value, burn, least, most, output, boiler.heating(burn, temperature), region)
    return Operation(*(field[()] for field in fields))


def _can_idle(boiler: BoilerPhysics, temperature: Floats, least_fuel: Floats) -> np.ndarray:
    """Whether it is off, and may burn nothing from now on."""
    rests_at = float(boiler.equilibrium.temperature(0))
    may_rest = boiler.min_temperature <= rests_at < boiler.generation_temperature
    return may_rest & (temperature < boiler.generation_temperature) & (least_fuel == 0)


@kernel
def _read_points(
    boiler: Constants, columns: Floats, column_of: Integers, nodes: Floats, points: Floats, step_hours: float
) -> Floats:
    """Value and fuel for each point: a row of temperature, least, holding and most fuel, revenue and fuel cost."""
    out = np.empty((2, len(points)))
    off_nodes = first_running(nodes)
    for point in range(len(points)):
        temperature, least, hold, most, revenue, cost = points[point]
        column = columns[column_of[point]]
        running = temperature >= boiler.threshold or off_nodes == 0
        span = (off_nodes, len(nodes) - 1) if running else (0, off_nodes - 1)
        value, slope_up = interpolate(column, nodes, span, temperature, True)
        slope_down = interpolate(column, nodes, span, temperature, False)[1]
        forgone = 0.0
        if off_nodes > 0 and temperature == boiler.threshold:
            # Cooling from here stops the plant: it loses its revenue, and what a restart would cost.
            stopped, slope_down = interpolate(column, nodes, (0, off_nodes - 1), temperature, False)
            forgone = revenue + max(value - stopped, 0) / step_hours
        heating_fuel, heating_gain = _hamiltonian(boiler, temperature, hold, most, slope_up, cost)
        cooling_fuel, cooling_gain = _hamiltonian(boiler, temperature, least, hold, slope_down, cost)
        out[0, point] = value
        out[1, point] = heating_fuel if heating_gain > cooling_gain - forgone else cooling_fuel
    return out


@kernel
def _hamiltonian(
    boiler: Constants, temperature: float, least: float, most: float, slope: float, cost: float
) -> tuple[float, float]:
    """The best fuel rate between two bounds when V_L is `slope`, and what it gains an hour."""
    worth = boiler.response * slope
    fuel = best_fuel(least, most, worth * boiler.b1, cost, boiler.b2)
    return fuel, worth * (steady_temperature(boiler, fuel) - temperature) - fuel * cost


@kernel
def interpolate(
    column: Floats, nodes: Floats, span: tuple[int, int], temperature: float, upward: bool
) -> tuple[float, float]:
    """V and V_L on the solver's own minmod parabolas, from the first to the last node of `span`.

    At a node, `upward` chooses the cell above it rather than the one below.
    """
    first, last = span
    cell = first
    while cell < last - 1 and (temperature > nodes[cell + 1] or (upward and temperature == nodes[cell + 1])):
        cell += 1
    curvature = 0.0
    if last - first >= 3:
        centre = min(max(cell, first + 1), last - 2)
        curvature = minmod(_half_curvature(column, nodes, centre), _half_curvature(column, nodes, centre + 1))
    chord = (column[cell + 1] - column[cell]) / (nodes[cell + 1] - nodes[cell])
    from_below = temperature - nodes[cell]
    from_above = temperature - nodes[cell + 1]
    value = column[cell] + from_below * (chord + curvature * from_above)
    return value, chord + curvature * (from_below + from_above)


@kernel
def _half_curvature(column: Floats, nodes: Floats, node: int) -> float:
    above = (column[node + 1] - column[node]) / (nodes[node + 1] - nodes[node])
    below = (column[node] - column[node - 1]) / (nodes[node] - nodes[node - 1])
    return (above - below) / (nodes[node + 1] - nodes[node - 1])
