import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.plants.boiler import Boiler
from solver.plants.boiler.motion import Constants, advance

PLANTS = [
    Boiler(),
    Boiler(response_rate=2, ramp_limit=100),
    Boiler(ramp_limit=1e9),
    Boiler(max_fuel=1500, ramp_limit=5),
    Boiler(generation_temperature=20),
]
PAPER = Constants.of(Boiler())


def small_steps(plant, temperature, fuel, hours):
    """Euler's method on the model's own fuel bounds."""
    step, burnt, made = hours / 500, 0, 0
    for _ in range(500):
        rate = np.clip(fuel, *plant.fuel_bounds(temperature))
        burnt, made = burnt + step * rate, made + step * plant.output(temperature)
        temperature += step * plant.heating(rate, temperature)
        temperature = min(max(temperature, plant.min_temperature), plant.max_temperature)
    return temperature, burnt, made


@pytest.mark.parametrize("plant", PLANTS)
@pytest.mark.parametrize(("start", "fuel"), [(280, 3017), (320, 0), (590, 0), (420, 2300), (25, 0), (595, 3017)])
def test_it_matches_small_steps_of_the_equation(plant, start, fuel):
    running = start >= plant.generation_temperature
    end, _, burnt, made, _ = advance(Constants.of(plant), float(start), running, float(fuel), -1e9, True, 3.0)
    expected = small_steps(plant, start, fuel, 3.0)
    assert end == pytest.approx(expected[0], abs=0.2)
    assert burnt == pytest.approx(expected[1], rel=3e-3, abs=3)
    assert made == pytest.approx(expected[2], abs=2)


@settings(derandomize=True, max_examples=300, deadline=None)
@given(
    st.sampled_from(PLANTS), st.floats(20, 600), st.floats(-100, 5000), st.floats(0, 700), st.booleans(),
    st.floats(0, 30), st.floats(0, 1),
)  # fmt: skip
def test_two_parts_of_an_interval_add_up_to_the_whole(plant, start, fuel, target, run, hours, share):
    boiler, running = Constants.of(plant), start >= plant.generation_temperature
    whole = advance(boiler, start, running, fuel, target, run, hours)
    first = advance(boiler, start, running, fuel, target, run, share * hours)
    second = advance(boiler, first[0], first[1], fuel, target, run, (1 - share) * hours)
    assert plant.min_temperature <= whole[0] <= plant.max_temperature
    assert second[0] == pytest.approx(whole[0], abs=1e-6)
    assert np.add(first[2:], second[2:]) == pytest.approx(whole[2:], abs=1e-4)


@pytest.mark.parametrize(("run", "made", "starts"), [(True, 150, 1), (False, 0, 0)])
def test_it_can_sit_at_the_generation_temperature_running_or_off(run, made, starts):
    end, running, _, *rest = advance(PAPER, 285.0, False, 3017.0, 300.0, run, 2.0)
    assert (end, running, rest) == (300, run, [pytest.approx(made), starts])


def test_cooling_from_the_generation_temperature_stops_it_at_once():
    end, running, _, made, starts = advance(PAPER, 300.0, True, 0.0, 20.0, True, 1.0)
    assert (end, running, made, starts) == (285, False, 0, 0)
