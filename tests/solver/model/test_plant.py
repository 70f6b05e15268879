import numpy as np
import pytest

from solver import Scenario
from solver.model.catalogue import catalogue
from solver.plants.boiler import Boiler as Plant
from solver.schemes.slices import shown_ranges


def test_the_fuel_bounds_are_the_papers():
    temperatures = np.array([100, 300, 420, 490])
    least, most = Plant().fuel_bounds(temperatures)
    assert least == pytest.approx(np.maximum(0, 4200 - 100 * np.sqrt((800 - temperatures) / 0.3571)))
    assert most == pytest.approx(np.minimum(3017, 4200 - 100 * np.sqrt((500 - temperatures) / 0.3571)))
    assert Plant().fuel_bounds(550)[1] == 3017


def test_the_bounds_keep_the_boiler_in_its_range():
    plant = Plant(min_temperature=200, max_temperature=500)
    assert plant.heating(plant.fuel_bounds(200)[0], 200) == pytest.approx(0, abs=1e-9)
    assert plant.heating(plant.fuel_bounds(500)[1], 500) == pytest.approx(0, abs=1e-9)


def test_output_starts_at_the_generation_temperature():
    assert Plant().output([299.9, 300, 420, 600]) == pytest.approx([0, 150, 250, 400])


def test_charts_and_sliders_follow_the_markets_scale():
    paper = Scenario.load("paper-two-regimes")
    assert shown_ranges(paper) == {"power": (0, 150), "gas": (0, 20), "temperature": (20, 600)}
    assert shown_ranges(paper.replace({"start.power_price": -30}))["power"][0] <= -30
    yen = paper.replace({"regimes.0.power.level": 12_000, "regimes.0.gas.level": 1500})
    assert 30_000 < shown_ranges(yen)["power"][1] < 60_000
    low, high = catalogue(yen)["regimes.0.gas.level"].parameter.slider
    assert low < 1500 < high / 3
