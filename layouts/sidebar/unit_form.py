"""The sidebar's part for a unit: its data sheet in a trader's words."""

import re
from dataclasses import replace

import numpy as np

from layouts.sidebar.form import Control, Form, button
from layouts.sidebar.plant_form import PlantForm
from layouts.sidebar.typed import as_text
from layouts.units import LOWER_HEATING_SHARE, efficiency_or_heat_rate
from solver.arrays import Floats
from solver.model.calendar import Calendar
from solver.plants.plant import Plant
from solver.plants.unit import Unit
from solver.plants.unit.data_sheet import MAX_STARTS

EFFICIENCIES = {
    "plant.heat_rate.efficiency": "Efficiency",
    "plant.heat_rate_at_min.efficiency": "Efficiency at least load",
}
_EFFICIENCY_HELP = (
    "The same number as the heat rate, on the lower heating value (LHV) that European data sheets use. "
    f"That is taken as {LOWER_HEATING_SHARE} of the higher, on which gas is traded."
)
_FEATURED = re.compile(r"plant\.(max_output|min_output|heat_rate(\.efficiency)?|min_up|starts\.\d\.cost)")


class UnitForm(PlantForm):
    own_title = "Your own unit"

    def arrange(self, title: str, controls: list[Control], form: Form) -> list[Control]:
        unit = form.scenario.plant
        assert isinstance(unit, Unit)
        if title == "Plant":
            controls = [one for control in controls for one in (control, *_efficiency(control, form))]
            controls += _maintenance(unit, form)
        elif title == "Starts":
            controls = _starts(controls, unit)
        return [replace(one, featured=True) if _FEATURED.fullmatch(one.name) else one for one in controls]

    def heat_rates(self, plant: Plant) -> tuple[Floats, Floats]:
        assert isinstance(plant, Unit)
        output = np.linspace(plant.min_output, plant.max_output, 40)
        fuel = np.linspace(plant.min_fuel, plant.max_fuel, 40)
        return output[output > 0], fuel[output > 0] / output[output > 0]


def _efficiency(heat_rate: Control, form: Form) -> list[Control]:
    name = f"{heat_rate.name}.efficiency"
    if name not in EFFICIENCIES:
        return []
    share = efficiency_or_heat_rate(form.values[heat_rate.name])
    return [form.with_refusal(Control(name, "number", EFFICIENCIES[name], f"{share:.1f}", "% LHV", _EFFICIENCY_HELP))]


def _starts(controls: list[Control], unit: Unit) -> list[Control]:
    named = []
    for control in controls:
        _, _, index, key = control.name.split(".")
        kind = unit.start_names[int(index)]
        label = f"{kind} {control.label.lower().removeprefix('start ')}"
        # The hottest start applies as soon as the unit is off.
        if (index, key) != ("0", "after"):
            named.append(replace(control, label=label))
    if len(unit.starts) < MAX_STARTS:
        named.append(button("Add a colder start", "add", "start"))
    if len(unit.starts) > 1:
        named.append(button("Remove the coldest start", "remove", "start"))
    return named


def _maintenance(unit: Unit, form: Form) -> list[Control]:
    calendar = Calendar.of(form.scenario)
    controls = []
    for index, spell in enumerate(unit.maintenance):
        path = f"plant.maintenance.{index}"
        title = f"Maintenance {index + 1}" if unit.maintenance[1:] else "Maintenance"
        for end, word in enumerate(("first day", "last day") if calendar.dated else ("from hour", "until hour")):
            name = f"{path}.{end}"
            value = str(calendar.days_of(*spell)[end]) if calendar.dated else spell[end]
            control = Control(name, "date" if calendar.dated else "number", f"{title}, {word}", as_text(value))
            controls.append(replace(form.with_refusal(control), featured=True))
        controls.append(replace(button(f"Remove {title.lower()}", "remove", path), featured=True))
    return [*controls, button("Add maintenance", "add", "maintenance")]
