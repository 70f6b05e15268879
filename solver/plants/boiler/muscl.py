"""The paper's own temperature step: explicit, upwind, and second order by the MUSCL scheme with a minmod limiter.

In one step the boiler moves ζ = a Δτ / ΔL = peak − curve × (c − b2)² cells, where a is dL/dt.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats
from solver.compiled import kernel
from solver.plants.boiler.fuel import best_fuel
from solver.plants.boiler.grid import minmod
from solver.plants.boiler.physics import BoilerPhysics


class Tables(NamedTuple):
    # By temperature.
    output: Floats
    least: Floats
    hold: Floats
    most: Floats
    peak: Floats
    curve: np.float32
    b2: np.float32
    # By power price and by gas price, for the whole step.
    margins: Floats
    fuel_costs: Floats


class MusclStep:
    """Cash and the boiler's motion over one time step, on uniform nodes, for values as [power, gas, temperature]."""

    def __init__(self, boiler: BoilerPhysics, nodes: Floats, power: Floats, gas: Floats, step_hours: float) -> None:
        curve = boiler.equilibrium
        cells_per_degree = boiler.response_rate * step_hours / (nodes[1] - nodes[0])
        least, most = boiler.fuel_bounds(nodes)
        self._tables = Tables(
            # Rounding must not push a node that is meant to be at the generation temperature below it.
            output=boiler.output(nodes + 1e-9).astype("f4"),
            least=least.astype("f4"),
            hold=boiler.holding_fuel(nodes).astype("f4"),
            most=most.astype("f4"),
            peak=(cells_per_degree * (curve.b0 - nodes)).astype("f4"),
            curve=np.float32(cells_per_degree * curve.b1),
            b2=np.float32(curve.b2),
            margins=(step_hours * boiler.margin(power)).astype("f4"),
            fuel_costs=(step_hours * boiler.fuel_cost(gas)).astype("f4"),
        )

    def add(self, values: Floats, out: Floats) -> None:
        add_terms(self._tables, values, out)


@kernel
def add_terms(tables: Tables, values: Floats, out: Floats) -> None:
    output, least, hold, most, peak, curve, b2, margins, fuel_costs = tables
    count = values.shape[2]
    # Each is a view one node further on, so that no loop indexes at an offset. They continue past both ends.
    rise_below = np.empty(count + 1, np.float32)
    rise_above = rise_below[1:]
    slope_below = np.zeros(count + 2, np.float32)
    slope_here = slope_below[1:]
    slope_above = slope_below[2:]
    for i, margin in enumerate(margins):
        for j, cost in enumerate(fuel_costs):
            column = values[i, j]
            upper = values[i, j, 1:]
            target = out[i, j]
            for u in range(count - 1):
                rise_above[u] = upper[u] - column[u]
            rise_below[0] = rise_below[1]
            rise_below[count] = rise_below[count - 1]
            for u in range(count):
                slope_here[u] = minmod(rise_below[u], rise_above[u])
            slope_below[0] = slope_below[1]
            slope_below[count + 1] = slope_below[count]
            for u in range(count):
                up = best_fuel(hold[u], most[u], curve * rise_above[u], cost, b2)
                down = best_fuel(least[u], hold[u], curve * rise_below[u], cost, b2)
                zeta_up = peak[u] - curve * (up - b2) ** 2
                zeta_down = peak[u] - curve * (down - b2) ** 2
                heats = zeta_up * rise_above[u] - cost * up > zeta_down * rise_below[u] - cost * down
                fuel = up if heats else down
                zeta = zeta_up if heats else zeta_down
                rise = rise_above[u] if zeta > np.float32(0) else rise_below[u]
                change = slope_above[u] - slope_here[u] if zeta > np.float32(0) else slope_here[u] - slope_below[u]
                moved = zeta * rise - np.float32(0.5) * abs(zeta) * (np.float32(1) - abs(zeta)) * change
                target[u] += output[u] * margin - cost * fuel + moved


def split_at_threshold(boiler: BoilerPhysics, nodes: Floats) -> tuple[Floats, Floats]:
    """Nodes with the generation temperature twice, as the boiler is read; and the matrix from uniform nodes to them."""
    threshold = boiler.generation_temperature
    clearance = 1e-3 * (nodes[1] - nodes[0])
    below = nodes[nodes < threshold - clearance]
    off = np.append(below, threshold) if len(below) else below
    inner = nodes[:-1]
    temperatures = np.concatenate([off, [threshold], inner[inner > threshold + clearance], nodes[-1:]])
    return temperatures, np.array([np.interp(temperatures, nodes, unit) for unit in np.eye(len(nodes))], "f4")
