import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from layouts.surfaces.mesh import cut_mesh

SIDE = np.linspace(-1, 1, 21)
CELL = 0.1


def mesh_of(region_at):
    """Each region is a terrace as high as its number."""

    def probe(x, y):
        regions = region_at(*np.broadcast_arrays(x, y)).astype(int)
        return regions[..., None].astype(float), regions

    return cut_mesh(SIDE, SIDE, *probe(SIDE[None], SIDE[:, None]), probe)


def floor_areas(mesh):
    a, b, c = mesh.vertices[mesh.triangles, :2].transpose(1, 2, 0)
    return ((b - a)[0] * (c - a)[1] - (b - a)[1] * (c - a)[0]) / 2


def enclosed(loops):
    x, y = loops.T
    return np.nansum(x[:-1] * y[1:] - x[1:] * y[:-1]) / 2


def test_a_round_cliff_is_a_wall_on_its_circle():
    mesh = mesh_of(lambda x, y: np.hypot(x, y) < 0.63)
    border = mesh.border_lines([0, 1])
    radii = np.hypot(*border[~np.isnan(border[:, 0]), :2].T)
    assert radii == pytest.approx(0.63, abs=CELL / 40)
    # What is not level stands upright, where a plain grid would slope across whole cells.
    slopes = np.ptp(mesh.vertices[mesh.triangles, 2], axis=1) > 0
    assert floor_areas(mesh)[slopes].sum() < 2 * np.pi * 0.63 * CELL / 40
    assert enclosed(mesh.outline(1)) == pytest.approx(np.pi * 0.63**2, rel=0.01)
    assert enclosed(mesh.outline(0)) == pytest.approx(4 - np.pi * 0.63**2, rel=0.01)


def test_a_region_thinner_than_a_cell_is_found():
    mesh = mesh_of(lambda x, y: np.digitize(x, [0.12, 0.16]))
    assert enclosed(mesh.outline(1)) == pytest.approx(2 * 0.04, rel=0.1)


def test_a_frontier_leaves_out_the_edges_of_the_plane():
    points = mesh_of(lambda x, y: x > 0.33).frontier(1)
    x, y = points[~np.isnan(points[:, 0])].T
    assert x == pytest.approx(0.33, abs=CELL / 40)
    assert (y.min(), y.max()) == (-1, 1)


@given(st.integers(0, 2**32 - 1), st.integers(1, 5))
def test_the_triangles_and_the_outlines_both_tile_the_plane(seed, count):
    centres = np.random.default_rng(seed).uniform(-1, 1, (count, 2))
    mesh = mesh_of(lambda x, y: np.argmin([np.hypot(x - a, y - b) for a, b in centres], axis=0))
    areas = floor_areas(mesh)
    assert areas.min() > -1e-12
    assert areas.sum() == pytest.approx(4)
    for region in np.unique(mesh.regions):
        assert enclosed(mesh.outline(region)) == pytest.approx(areas[mesh.regions == region].sum())
