"""The sidebar's part for the paper's boiler."""

from dataclasses import replace

import numpy as np

from layouts.sidebar.form import Control, Form
from layouts.sidebar.plant_form import PlantForm
from layouts.wording import number, percent
from solver.arrays import Floats
from solver.plants.boiler import Boiler
from solver.plants.plant import Plant, efficiency

_FEATURED = ("plant.ramp_limit", "plant.start_cost")
# Towards no output the heat rate has no bound, and would flatten the rest of its curve.
_LEAST_LOAD_SHOWN = 0.02


class BoilerForm(PlantForm):
    own_title = "Your own boiler"

    def arrange(self, title: str, controls: list[Control], form: Form) -> list[Control]:
        heat_rate = form.scenario.plant.full_load_heat_rate
        implied = f"A heat rate of {number(heat_rate)}, or {percent(efficiency(heat_rate))} efficient (HHV)."
        # More MW from the same burners is a more efficient plant, which must not go unsaid.
        changes = {name: {"featured": True} for name in _FEATURED} | {"plant.max_output": {"note": implied}}
        return [replace(control, **changes.get(control.name, {})) for control in controls]

    def heat_rates(self, plant: Plant) -> tuple[Floats, Floats]:
        assert isinstance(plant, Boiler)
        temperatures = np.linspace(plant.generation_temperature, plant.max_temperature, 40)
        output = plant.output(temperatures)
        coldest, hottest = plant.equilibrium.temperature([0, plant.max_fuel])
        held = (output > _LEAST_LOAD_SHOWN * plant.max_output) & (temperatures >= coldest) & (temperatures <= hottest)
        return output[held], plant.holding_fuel(temperatures[held]) / output[held]
