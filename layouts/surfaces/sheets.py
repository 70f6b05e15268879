"""Reads the control and the value over a plane, from a solution or from the difference of two."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from layouts.surfaces.axes import Axis, axes_of, view_of
from layouts.surfaces.mesh import Mesh, cut_mesh
from layouts.surfaces.plant_view import Layer, PlantView, Quantity
from layouts.units import GasUnit
from solver.arrays import Floats, Integers
from solver.schemes.slices import Plane, Variable, start_point

# A height axis spans at least one unit, and this share of its size: less would draw the solver's rounding as relief.
_LEAST_SPAN_SHARE = 1e-4


@dataclass(frozen=True)
class Marker:
    x: float
    y: float
    z: float
    # False if the state is on another slice, and this is only its shadow.
    on_slice: bool


@dataclass(frozen=True)
class Sheet:
    """One quantity over a plane, all in the units of its axes."""

    quantity: Quantity
    held: Variable
    axes: tuple[Axis, Axis, Axis]
    x: Floats
    y: Floats
    # As [y, x]. A difference has no regions.
    heights: Floats
    regions: Integers | None
    # The same heights, cut along the borders between the plant's actions.
    mesh: Mesh
    limits: tuple[float, float]
    view: PlantView
    actions: tuple[str, ...]
    marker: Marker | None
    # For a map: the border of another state's action, by its label, as rows of (x, y).
    other_borders: Callable[[], dict[str, Floats]]


def sheets(plane: Plane, layer: Layer, less: Layer | None = None, gas_unit: GasUnit = "MMBtu") -> tuple[Sheet, Sheet]:
    """The control and the value of `layer`, or their difference from those of `less`."""
    scenario = layer.scenario
    view = view_of(scenario)
    actions = scenario.plant.actions
    quantities: tuple[Quantity, ...] = (view.control, "value")

    def probe(x: ArrayLike, y: ArrayLike) -> tuple[Floats, Integers]:
        best = plane.read(layer.solution, layer.regime, layer.hour, x, y)
        heights = np.stack([getattr(best, quantity) for quantity in quantities], axis=-1)
        if less is None:
            return heights, best.region
        other = plane.read(less.solution, less.regime, less.hour, x, y)
        heights = heights - np.stack([getattr(other, quantity) for quantity in quantities], axis=-1)
        # A difference has a cliff wherever either side has.
        return heights, best.region * len(actions) + other.region

    heights, regions = probe(plane.x[None], plane.y[:, None])
    mesh = cut_mesh(plane.x, plane.y, heights, regions, probe)
    ranges = {plane.held: (plane.position, plane.position), plane.free[1]: (plane.y[0], plane.y[-1])}
    named = axes_of(scenario, gas_unit, ranges)
    along_x, along_y = (named[variable] for variable in plane.free)
    floor = np.array([along_x.measure.factor, along_y.measure.factor])
    start = start_point(scenario)
    # A state beyond the axes, such as a unit that has been off for a month, acts as the one at their end does.
    dot = np.clip([start[variable] for variable in plane.free], [plane.x[0], plane.y[0]], [plane.x[-1], plane.y[-1]])
    dot_heights, _ = probe(*dot)
    on_slice = bool(np.isclose(plane.position, start[plane.held]))

    @cache
    def other_borders() -> dict[str, Floats]:
        return {label: border * floor for label, border in _counterpart_border(plane, layer).items()}

    def sheet(index: int) -> Sheet:
        quantity = quantities[index]
        axis = named[quantity]
        factor = axis.measure.factor
        vertices = mesh.vertices[:, [0, 1, 2 + index]] * [*floor, factor]
        is_control = quantity != "value" and less is None
        return Sheet(
            quantity=quantity,
            held=plane.held,
            axes=(along_x, along_y, replace(axis, short_name=f"Δ {axis.short_name}") if less else axis),
            x=plane.x * floor[0],
            y=plane.y * floor[1],
            heights=heights[..., index] * factor,
            regions=None if less else regions,
            mesh=replace(mesh, vertices=vertices),
            limits=(0.0, view.greatest_control(scenario) * factor) if is_control else _fitted(vertices[:, 2]),
            view=view,
            actions=actions,
            marker=Marker(dot[0] * floor[0], dot[1] * floor[1], dot_heights[index] * factor, on_slice),
            other_borders=other_borders,
        )

    return sheet(0), sheet(1)


def _fitted(heights: Floats) -> tuple[float, float]:
    low = float(heights.min())
    high = float(heights.max())
    wanting = max(1.0, _LEAST_SPAN_SHARE * max(-low, high)) - (high - low)
    return (low - wanting / 2, high + wanting / 2) if wanting > 0 else (low, high)


def _counterpart_border(plane: Plane, layer: Layer) -> dict[str, Floats]:
    scenario = layer.scenario
    holds_state = plane.held == scenario.plant.state_axis.key
    other = view_of(scenario).counterpart(scenario, plane.position) if holds_state else None
    if other is None:
        return {}

    def probe(x: ArrayLike, y: ArrayLike) -> tuple[Floats, Integers]:
        best = replace(plane, position=other.state).read(layer.solution, layer.regime, layer.hour, x, y)
        return best.value[..., None], (best.region == other.region).astype(int)

    mesh = cut_mesh(plane.x, plane.y, *probe(plane.x[None], plane.y[:, None]), probe)
    return {other.label: mesh.frontier(1)}
