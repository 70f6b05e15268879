"""Reads the control and the value over a plane, from a solution or from the difference of two."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from layouts.surfaces.axes import Axis, axes_of, view_of
from layouts.surfaces.mesh import Mesh, cut_mesh
from layouts.surfaces.plant_view import Counterpart, Layer, PlantView, Quantity
from layouts.units import GasUnit
from solver.arrays import Floats, Integers
from solver.schemes.slices import Plane, Variable, start_point

# A height axis spans at least one unit, and this share of its size: less would draw the solver's rounding as relief.
_LEAST_SPAN_SHARE = 1e-4
# Half the thickness of the wall between two whole states, which is too thin to see.
_HALF_WALL = 0.001


@dataclass(frozen=True)
class Marker:
    x: float
    y: float
    z: float
    # False if the state is on another slice, and this is only its shadow.
    on_slice: bool


@dataclass(frozen=True)
class Ghost:
    """The control in another state of the plant, over the same prices."""

    counterpart: Counterpart
    mesh: Mesh
    # Of the counterpart's action, as rows of (x, y, the height of the sheet that it is drawn on).
    border: Floats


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
    marker: Marker | None
    ghost: Ghost | None


def sheets(plane: Plane, layer: Layer, less: Layer | None = None, gas_unit: GasUnit = "MMBtu") -> tuple[Sheet, Sheet]:
    """The control and the value of `layer`, or their difference from those of `less`."""
    scenario = layer.scenario
    view = view_of(scenario)
    quantities: tuple[Quantity, ...] = (view.control, "value")

    def probe(x: ArrayLike, y: ArrayLike) -> tuple[Floats, Integers]:
        best = plane.read(layer.solution, layer.regime, layer.hour, x, y)
        heights = np.stack([getattr(best, quantity) for quantity in quantities], axis=-1)
        if less is None:
            return heights, best.region
        other = plane.read(less.solution, less.regime, less.hour, x, y)
        heights = heights - np.stack([getattr(other, quantity) for quantity in quantities], axis=-1)
        # A difference has a cliff wherever either side has.
        return heights, best.region * len(view.actions) + other.region

    heights, regions = probe(plane.x[None], plane.y[:, None])
    state = scenario.plant.state_axis
    if state.whole and state.key in plane.free:
        rows = _with_steps(plane.y, regions)
        mesh = cut_mesh(plane.x, rows, *probe(plane.x[None], rows[:, None]), probe)
    else:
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
            marker=Marker(dot[0] * floor[0], dot[1] * floor[1], dot_heights[index] * factor, on_slice),
            ghost=_ghost(plane, layer, np.append(floor, factor)) if is_control else None,
        )

    return sheet(0), sheet(1)


def _fitted(heights: Floats) -> tuple[float, float]:
    low = float(heights.min())
    high = float(heights.max())
    wanting = max(1.0, _LEAST_SPAN_SHARE * max(-low, high)) - (high - low)
    return (low - wanting / 2, high + wanting / 2) if wanting > 0 else (low, high)


def _with_steps(states: Floats, regions: Integers) -> Floats:
    """Whole states, and a close pair halfway between any two whose policies differ, so that the step is square."""
    differs = (regions[1:] != regions[:-1]).any(axis=1)
    halfway = (states[1:] + states[:-1])[differs] / 2
    return np.sort(np.concatenate([states, halfway - _HALF_WALL, halfway + _HALF_WALL]))


def _ghost(plane: Plane, layer: Layer, factors: Floats) -> Ghost | None:
    """`factors` put x, y and the control into the units on show."""
    scenario = layer.scenario
    view = view_of(scenario)
    other = view.counterpart(scenario, plane.position) if plane.held == scenario.plant.state_axis.key else None
    if other is None:
        return None

    def probe(x: ArrayLike, y: ArrayLike) -> tuple[Floats, Integers]:
        best = replace(plane, position=other.state).read(layer.solution, layer.regime, layer.hour, x, y)
        return getattr(best, view.control)[..., None], best.region

    mesh = cut_mesh(plane.x, plane.y, *probe(plane.x[None], plane.y[:, None]), probe)
    floor = mesh.frontier(other.region)
    border = np.column_stack([floor, floor[:, 0]])
    drawn = ~np.isnan(floor[:, 0])
    if drawn.any():
        border[drawn, 2] = getattr(plane.read(layer.solution, layer.regime, layer.hour, *floor[drawn].T), view.control)
    return Ghost(other, replace(mesh, vertices=mesh.vertices * factors), border * factors)
