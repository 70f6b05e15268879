from functools import cache

import numpy as np
import pytest

from layouts.surfaces.axes import view_of
from layouts.surfaces.plant_view import Layer
from layouts.surfaces.scenes import surface_figure
from layouts.surfaces.sheets import sheets
from solver import Scenario, solve
from solver.plants.library import PLANTS
from solver.schemes.slices import plane, start_point


@cache
def solved(preset, plant):
    return solve(Scenario.load(preset).with_plant(PLANTS[plant].plant), "draft")


def facing(sheet, eye):
    """For each cell, the cosine between its normal and the line of sight, in a cube. Edge-on is 0."""
    heights = sheet.heights / np.ptp(sheet.limits)
    along_y, along_x = np.gradient(heights, *(1 / (count - 1) for count in heights.shape))
    normals = np.stack([-along_x, -along_y, np.ones_like(heights)], axis=-1)
    sight = np.array([eye[name] for name in "xyz"])
    return normals @ sight / np.linalg.norm(normals, axis=-1) / np.linalg.norm(sight)


# In the fitted markets power follows gas, and the value can rise with gas. In the paper's it falls.
@pytest.mark.parametrize("preset", ["paper-single-regime", "ercot-2022", "great-britain-2018"])
@pytest.mark.parametrize("plant", ["paper-boiler", "h-class"])
def test_no_slicing_shows_the_value_edge_on(preset, plant):
    solution = solved(preset, plant)
    scenario = solution.scenario
    ranges = view_of(scenario).ranges(scenario)
    for held, position in start_point(scenario).items():
        _, value = sheets(plane(scenario, held, position, ranges, 15), Layer(solution, scenario.start.regime))
        eye = surface_figure(value)["layout"]["scene"]["camera"]["eye"]
        assert np.median(facing(value, eye)) > 0.4, held
