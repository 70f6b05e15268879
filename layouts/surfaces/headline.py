"""The figures at the top of the Surfaces page."""

from layouts.state import Updates
from layouts.surfaces.axes import axes_of, view_of
from layouts.surfaces.plant_view import Layer
from layouts.units import GasUnit
from layouts.wording import money, percent, signed
from solver.model.scenario import Scenario
from solver.model.window import ordinary_ranges
from solver.text import counted

_LARGE_ERROR = 0.005


def headline_updates(layer: Layer, baseline: Layer | None, gas_unit: GasUnit) -> Updates:
    scenario = layer.scenario
    value = float(layer.at_start().value)
    before = baseline.at_start() if baseline else None
    axes = axes_of(scenario, gas_unit)
    start = scenario.start
    prices = f"power {axes['power'].describe(start.power_price)}, gas {axes['gas'].describe(start.gas_price)}"
    regime = f", in {scenario.regimes[layer.regime].name}" if len(scenario.regimes) > 1 else ""
    return {
        "value": {"children": money(value)},
        "value-unit": {"children": scenario.currency},
        "value-label": {"children": f"Value over {counted(scenario.horizon - layer.hour, 'hour')}{regime}"},
        "value-detail": {"children": value_change(value, float(before.value)) if before else prices},
        "operation": {"children": view_of(scenario).stats(layer, before, gas_unit)},
    }


def value_change(value: float, baseline: float) -> str:
    share = f" ({signed(percent((value - baseline) / abs(baseline)))})" if abs(baseline) >= 1 else ""
    return f"{signed(money(value - baseline, 4))}{share} on the baseline"


def error_is_large(error: float, value: float, scenario: Scenario) -> bool:
    """Against the value; but a value near 0 is measured against what the plant could turn over."""
    turnover = scenario.plant.max_output * ordinary_ranges(scenario)[0].typical * scenario.horizon
    return error > _LARGE_ERROR * max(abs(value), _LARGE_ERROR * turnover)
