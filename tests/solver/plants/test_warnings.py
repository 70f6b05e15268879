"""Plants that cannot exist are valued, with a warning that names the likely slip."""

import pytest

from solver import InputError, Scenario
from solver.plants.library import PLANTS, assumed_paths, library_plant, origin
from solver.plants.unit import Unit


def unit(**numbers):
    return {"kind": "unit"} | numbers


@pytest.mark.parametrize(
    ("plant", "path", "words"),
    [
        ({"max_output": 1200}, "max_output", "136% efficient"),
        ({"emission_factor": 0.37}, "emission_factor", "per MWh"),
        ({"max_fuel": 880}, "max_fuel", "can never start"),
        (unit(emission_factor=0.37), "emission_factor", "per MWh"),
        (unit(heat_rate=0.55), "heat_rate", "an efficiency, the heat rate is 6.2"),
        (unit(heat_rate=55), "heat_rate", "in per cent, the heat rate is 6.2"),
        (unit(heat_rate=1.9), "heat_rate", "MWh of gas for each MWh of power, the heat rate is 6.48"),
        (unit(heat_rate=6700), "heat_rate", "Btu/kWh, the heat rate is 6.7"),
        (unit(heat_rate=7, heat_rate_at_min=16), "heat_rate_at_min", "more power than that fuel holds"),
        (unit(starts=[{"cost": 55}]), "starts.0.cost", "the whole start costs 22,000"),
        (unit(starts=[{"cost": 9000}, {"after": 8, "cost": 4000}]), "starts.1.cost", "wrong order"),
    ],
)
def test_each_slip_gets_one_warning_at_its_own_number(plant, path, words):
    warnings = Scenario.from_dict({"plant": plant}).warnings
    assert list(warnings) == [f"plant.{path}"]
    assert words in warnings[f"plant.{path}"]


@pytest.mark.parametrize(
    ("currency", "carbon_price", "warned"), [("EUR", 0, True), ("GBP", 30, False), ("USD", 0, False)]
)
def test_a_european_plant_with_no_carbon_price_is_warned(currency, carbon_price, warned):
    scenario = Scenario.from_dict({"currency": currency, "plant": {"carbon_price": carbon_price}})
    assert ("plant.carbon_price" in scenario.warnings) == warned


@pytest.mark.parametrize("name", PLANTS)
def test_a_library_plant_is_sound_and_says_what_is_assumed(name):
    entry = library_plant(name)
    assert entry.plant.warnings() == {}
    assert entry.sources
    assert origin(entry.plant) == name
    scenario = Scenario().with_plant(entry.plant)
    assert assumed_paths(entry.plant) == {path for path in entry.assumed if scenario.get(f"plant.{path}")}


def test_a_users_own_plant_and_numbers_are_not_assumed():
    assert assumed_paths(Unit(max_output=450, heat_rate=6.7)) == set()
    entry = next(entry for entry in PLANTS.values() if "heat_rate_at_min" in entry.assumed)
    assert "heat_rate_at_min" not in assumed_paths(entry.plant.model_copy(update={"heat_rate_at_min": 7.123}))


def test_an_unknown_library_plant_is_refused_with_the_nearest_name():
    with pytest.raises(InputError, match="paper-boiler"):
        library_plant("paper-boyler")
