import numpy as np
import pytest

from solver.plants.boiler import Boiler
from solver.plants.boiler.fuel import best_fuel


def test_the_fuel_bounds_are_the_papers():
    temperatures = np.array([100, 300, 420, 490])
    least, most = Boiler().fuel_bounds(temperatures)
    assert least == pytest.approx(np.maximum(0, 4200 - 100 * np.sqrt((800 - temperatures) / 0.3571)))
    assert most == pytest.approx(np.minimum(3017, 4200 - 100 * np.sqrt((500 - temperatures) / 0.3571)))
    assert Boiler().fuel_bounds(550)[1] == 3017


def test_the_bounds_keep_the_boiler_in_its_range():
    plant = Boiler(min_temperature=200, max_temperature=500)
    assert plant.heating(plant.fuel_bounds(200)[0], 200) == pytest.approx(0, abs=1e-9)
    assert plant.heating(plant.fuel_bounds(500)[1], 500) == pytest.approx(0, abs=1e-9)


def test_output_starts_at_the_generation_temperature():
    assert Boiler().output([299.9, 300, 420, 600]) == pytest.approx([0, 150, 250, 400])


@pytest.mark.parametrize("max_fuel", [3017, 4200])
def test_the_heat_rate_is_of_the_fuel_that_holds_full_output(max_fuel):
    assert Boiler(max_fuel=max_fuel).full_load_heat_rate == pytest.approx(7.54, abs=0.005)


def test_the_best_fuel_rate_beats_every_other():
    rates = np.linspace(500, 2800, 2301)
    for concavity, price in np.random.default_rng(2).normal(0, [1e-3, 5], (200, 2)):
        gains = -concavity * (rates - 4200) ** 2 - price * rates
        assert best_fuel(500.0, 2800.0, concavity, price, 4200.0) == pytest.approx(rates[gains.argmax()], abs=1)
