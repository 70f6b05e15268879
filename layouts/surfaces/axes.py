"""The names and units of what the surfaces show."""

from dataclasses import dataclass, field
from typing import Any

from layouts.surfaces.boiler_view import BoilerView
from layouts.surfaces.plant_view import PlantView
from layouts.surfaces.unit_view import UnitView
from layouts.units import GasUnit, Measure, fuel_rate, gas_price
from layouts.wording import number
from solver.model.scenario import Scenario
from solver.schemes.slices import Ranges

_VIEWS: dict[str, PlantView] = {"boiler": BoilerView(), "unit": UnitView()}


@dataclass(frozen=True)
class Axis:
    name: str
    short_name: str
    measure: Measure
    # Plotly's options for its ticks.
    ticks: dict[str, Any] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return f"{self.short_name} ({self.measure.unit})"

    @property
    def heading(self) -> str:
        """For a column of an export."""
        return f"{self.name} ({self.measure.unit})"

    def describe(self, value: float) -> str:
        """A value as a scenario holds it, in this axis's unit."""
        return f"{number(value * self.measure.factor, 4)} {self.measure.unit}"


def view_of(scenario: Scenario) -> PlantView:
    return _VIEWS[scenario.plant.kind]


def axes_of(scenario: Scenario, gas_unit: GasUnit = "MMBtu", ranges: Ranges | None = None) -> dict[str, Axis]:
    """By variable or quantity. With `ranges`, the state's axis has its ticks."""
    currency = scenario.currency
    state = scenario.plant.state_axis
    view = view_of(scenario)
    ticks = view.state_ticks(*ranges[state.key]) if ranges else {}
    return {
        "power": Axis("Power price", "Power", Measure(f"{currency}/MWh")),
        "gas": Axis("Gas price", "Gas", gas_price(currency, gas_unit)),
        state.key: Axis(state.label, view.state_title, Measure(state.unit), ticks),
        "burn": Axis("Fuel", "Fuel", fuel_rate(gas_unit)),
        "output": Axis("Output", "Output", Measure("MW")),
        "value": Axis("Value", "Value", Measure(currency)),
    }
