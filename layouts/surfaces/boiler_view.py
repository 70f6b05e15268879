"""The Surfaces page for the paper's boiler: how hard to burn."""

from typing import ClassVar, SupportsFloat

from dash import html
from dash.development.base_component import Component

from layouts.components import stat
from layouts.surfaces.plant_view import Layer, PlantView
from layouts.theme import REGION_COLOURS
from layouts.units import GasUnit, fuel_rate
from layouts.wording import number, signed, whole
from solver.model.scenario import Scenario
from solver.plants.boiler import Boiler
from solver.schemes.solution import Operation

# Slower than this many °C an hour, and than this share of the ramp limit, counts as holding.
_STILL = 0.5
_STILL_SHARE = 0.05


def _action(now: Operation, scenario: Scenario) -> str:
    assert isinstance(scenario.plant, Boiler)
    still = min(_STILL, _STILL_SHARE * scenario.plant.ramp_limit)
    return "Heat" if now.heating > still else "Cool" if now.heating < -still else "Hold"


class BoilerView(PlantView):
    control = "burn"
    control_title = "Best fuel rate"
    state_title = "Boiler"
    state_choice = "Boiler L"
    azimuths: ClassVar = {"gas": -128, "power": -52, "temperature": 142}
    elevation = 28
    actions = Boiler.actions
    colours = tuple(REGION_COLOURS)
    # The least fuel and the most. The band between them is often as thin as the cliff that it lies on.
    outlined = (0, 2)
    coloured_by_action = False
    surface_hint = "Black lines mark where it reaches its fuel limits."
    map_hint = "Where to burn the least or the most allowed. The dot is now."
    more = "it burns more"

    def stats(self, layer: Layer, baseline: Operation | None, gas_unit: GasUnit) -> list[Component]:
        scenario = layer.scenario
        now = layer.at_start()
        measure = fuel_rate(gas_unit)

        def fuel(rate: SupportsFloat) -> str:
            return whole(measure.factor * float(rate))

        limits = f"limits: {fuel(now.least_burn)} to {fuel(now.most_burn)}"
        change = baseline and f"{signed(fuel(now.burn - baseline.burn))} on the baseline"
        cash = scenario.plant.cash(now.output, now.burn, scenario.start.power_price, scenario.start.gas_price)
        word = _action(now, scenario)
        return [
            stat("Burn now", fuel(now.burn), measure.unit, change or limits),
            stat("Output", whole(float(now.output)), "MW", f"cash now {whole(float(cash))} {scenario.currency}/h"),
            stat(
                "Boiler",
                html.Span(word, className={"Heat": "rising", "Cool": "falling"}.get(word)),
                "" if word == "Hold" else f"{signed(number(float(now.heating), 2))} °C/h",
                f"now at {number(scenario.state, 4)} °C",
            ),
        ]

    def greatest_control(self, scenario: Scenario) -> float:
        assert isinstance(scenario.plant, Boiler)
        return scenario.plant.max_fuel
