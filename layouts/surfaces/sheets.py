"""Reads the control and value sheets that the figures draw from a solution, or from the difference of two."""

from dataclasses import dataclass, replace

import numpy as np

from layouts.surfaces.figures import Marker, Sheet
from solver.schemes.slices import FREE, Plane, Ranges, start_point
from solver.schemes.solution import Operation, Solution


@dataclass(frozen=True)
class Layer:
    solution: Solution
    regime: int
    hour: int = 0

    def at_start(self) -> Operation:
        return self.solution.at(regime=self.regime, hour=self.hour)

    def on(self, plane: Plane) -> Operation:
        """A baseline's boiler may have a narrower range than the plane: beyond it, its nearest end is read."""
        plant = self.solution.scenario.plant
        limits = plant.min_temperature, plant.max_temperature
        if plane.held == "temperature":
            plane = replace(plane, position=float(np.clip(plane.position, *limits)))
        else:
            plane = replace(plane, y=np.clip(plane.y, *limits))
        return plane.read(self.solution, self.regime, self.hour)


def sheets(plane: Plane, ranges: Ranges, layer: Layer, less: Layer | None = None) -> tuple[Sheet, Sheet]:
    """The control and the value, each with the start state marked."""
    scenario = layer.solution.scenario
    start = start_point(scenario)
    x, y = (start[variable] for variable in FREE[plane.held])
    dot = replace(plane, x=np.array([x]), y=np.array([y]))
    on_slice = abs(plane.position - start[plane.held]) < 1e-9
    whole, point = layer.on(plane), layer.on(dot)
    burn, value, dot_burn, dot_value = whole.burn, whole.value, point.burn, point.value
    if less:
        other, its_point = less.on(plane), less.on(dot)
        burn, value = burn - other.burn, value - other.value
        dot_burn, dot_value = dot_burn - its_point.burn, dot_value - its_point.value
        burn_limits, value_limits = _span(burn, -1, 1), _span(value, -1, 1)
    else:
        burn_limits, value_limits = ((0.0, scenario.plant.max_fuel), _span(value, *_corner_values(layer, ranges)))
    regions = None if less else whole.region
    return (
        Sheet(plane, "burn", burn, scenario.currency, burn_limits, regions, Marker(x, y, dot_burn.item(), on_slice)),
        Sheet(
            plane, "value", value, scenario.currency, value_limits, regions, Marker(x, y, dot_value.item(), on_slice)
        ),
    )


def _span(heights: np.ndarray, *also: float) -> tuple[float, float]:
    return min(float(heights.min()), *also), max(float(heights.max()), *also)


def _corner_values(layer: Layer, ranges: Ranges) -> list[float]:
    """The extremes of the value at hour 0 over every slice and regime."""
    power, gas, temperature = np.meshgrid(ranges["power"], ranges["gas"], ranges["temperature"], sparse=True)
    regimes = range(len(layer.solution.scenario.regimes))
    corners = [
        layer.solution.at(regime=r, power_price=power, gas_price=gas, temperature=temperature).value for r in regimes
    ]
    return [float(np.min(corners)), float(np.max(corners))]
