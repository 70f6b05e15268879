"""The Surfaces page for a unit: when to start, stay and stop."""

import math
from typing import Any, ClassVar

import numpy as np
from dash import html
from dash.development.base_component import Component

from layouts.components import stat
from layouts.sidebar.stops import round_step
from layouts.surfaces.plant_view import Counterpart, Layer, PlantView
from layouts.theme import GREEN, REGION_COLOURS
from layouts.units import GasUnit
from layouts.wording import number, signed, whole
from solver.analysis.triggers import trigger_prices
from solver.model.scenario import Scenario
from solver.model.window import PriceRange, ordinary_ranges
from solver.plants.unit import Unit
from solver.plants.unit.control import FULL_LOAD, LEAST_LOAD, START, STAY_OFF, STOP
from solver.schemes.slices import Ranges
from solver.schemes.solution import Operation
from solver.text import counted

# A unit decides near its running cost, so the price axes keep to that: these are multiples of it, and of usual gas.
_POWER_SHOWN = (-0.5, 2.75)
_GAS_SHOWN = 2.25
_TICKS = 7


class UnitView(PlantView):
    control = "output"
    control_title = "Best action and output"
    state_title = "Status"
    state_choice = "Hours on/off"
    # More along the price axis than for a boiler, or the hours of a minimum run would hide where it stops.
    azimuths: ClassVar = {"gas": -153, "power": -27, "status": 142}
    # Its actions are the colours of level terraces, which only show from above.
    elevation = 36
    actions = ("Stay off", "Stop", "Start", "Least load", "Full load")
    colours = ("#b4bdcb", REGION_COLOURS[0], GREEN, *REGION_COLOURS[1:])
    outlined = (STAY_OFF, STOP, START, LEAST_LOAD, FULL_LOAD)
    coloured_by_action = True
    surface_hint = "Colour is what to do. Height is output this hour: 0 in a lead time."
    map_hint = "Between its stop and start prices it stays as it is. The dot is now."
    more = "it makes more"

    def stats(self, layer: Layer, baseline: Operation | None, gas_unit: GasUnit) -> list[Component]:
        scenario = layer.scenario
        unit = _unit(scenario)
        now = layer.at_start()
        region = int(now.region)
        status = unit.state_axis.describe(scenario.state)
        word = html.Span(self.actions[region], className={START: "rising", STOP: "falling"}.get(region))
        return [
            stat("Do now", word, "", status),
            stat("Output", whole(float(now.output)), "MW", _output_detail(scenario, now, baseline)),
            _trigger_stat(layer),
        ]

    def greatest_control(self, scenario: Scenario) -> float:
        return scenario.plant.max_output

    def ranges(self, scenario: Scenario) -> Ranges:
        power, gas = ordinary_ranges(scenario)
        start = scenario.start
        gas = PriceRange(gas.low, _GAS_SHOWN * gas.typical, gas.typical).including(start.gas_price)
        cost = max(scenario.plant.break_even_power(max(gas.typical, start.gas_price)), power.typical / _POWER_SHOWN[1])
        power = PriceRange(_POWER_SHOWN[0] * cost, _POWER_SHOWN[1] * cost, cost).including(start.power_price)
        axis = scenario.plant.state_axis
        # The running side gets a third of the axis, though a unit counts far fewer hours on than off.
        return {"power": power.rounded(), "gas": gas.rounded(), axis.key: (axis.low, max(axis.high, -axis.low // 2))}

    def state_ticks(self, low: float, high: float) -> dict[str, Any]:
        step = max(round_step(max(high - low, 1), _TICKS), 1)
        hours = [hour for hour in (step * np.arange(math.ceil(low / step), high // step + 1)).tolist() if hour]
        return {"tickvals": hours, "ticktext": [f"{abs(hour):g} {'on' if hour > 0 else 'off'}" for hour in hours]}

    def counterpart(self, scenario: Scenario, state: float) -> Counterpart:
        unit = _unit(scenario)
        if state > 0:
            return Counterpart(-unit.min_down, START, "Restart, if off", "If off")
        return Counterpart(unit.min_up, STOP, "Stop, if running", "Output, if running")


def _unit(scenario: Scenario) -> Unit:
    assert isinstance(scenario.plant, Unit)
    return scenario.plant


def _output_detail(scenario: Scenario, now: Operation, baseline: Operation | None) -> str:
    unit = _unit(scenario)
    if now.region == START and not now.output:
        start = [start for start in unit.starts if start.after <= -scenario.state][-1]
        return f"first power in {counted(start.hours, 'hour')}"
    if baseline:
        return f"{signed(whole(float(now.output - baseline.output)))} on the baseline"
    spread = float(unit.spark_spread(scenario.start.power_price, scenario.start.gas_price))
    return f"spark spread {number(spread)} a MWh"


def _trigger_stat(layer: Layer) -> Component:
    """The power price at which the action would change."""
    scenario = layer.scenario
    unit = _unit(scenario)
    status = scenario.state
    prices = trigger_prices(layer.solution, [status, unit.min_up], regime=layer.regime, hour=layer.hour).prices
    start, stop, full_load = (float(prices[name][0]) for name in ("start_above", "stop_below", "full_load_above"))
    price_unit = f"{scenario.currency}/MWh"
    if unit.in_maintenance(layer.hour):
        return stat("Start above", "No price", "", "it is in maintenance")
    if status < 0:
        if (waiting := unit.min_down + round(status)) > 0:
            return stat("Start above", "No price", "", f"must stay off {counted(waiting, 'more hour')}")
        if not math.isfinite(start):
            return stat(
                "Start above", "Any price" if start < 0 else "No price", "", "that this market is likely to see"
            )
        stop_later = float(prices["stop_below"][1])
        detail = f"then stop below {number(stop_later)}" if math.isfinite(stop_later) else "then run on"
        return stat("Start above", number(start), price_unit, detail)
    has_two_loads = math.isfinite(full_load) and unit.min_output < unit.max_output
    if math.isfinite(stop):
        detail = (
            f"full load above {number(full_load)}" if has_two_loads and full_load > stop + 0.01 else "else full load"
        )
        return stat("Stop below", number(stop), price_unit, detail)
    bound = unit.min_up - round(status)
    reason = f"must run {counted(bound, 'more hour')}" if bound > 0 else "no likely price changes that"
    if has_two_loads:
        return stat("Full load above", number(full_load), price_unit, reason.replace("changes that", "stops it"))
    return stat("Stop below", "Any price" if stop > 0 else "No price", "", reason)
