"""The figures at the top of the Surfaces page."""

from dash import html
from dash.development.base_component import Component

from layouts.components import stat
from layouts.wording import money, number, percent, signed, whole
from solver.model.scenario import Scenario
from solver.model.window import ordinary_ranges
from solver.schemes.solution import Operation

# °C per hour: slower than this counts as holding.
_STILL = 0.5
_LARGE_ERROR = 0.005


def action(now: Operation, scenario: Scenario) -> str:
    still = min(_STILL, 0.05 * scenario.plant.ramp_limit)
    return "Heat" if now.heating > still else "Cool" if now.heating < -still else "Hold"


def value_change(value: float, baseline: float) -> str:
    share = f" ({signed(percent((value - baseline) / abs(baseline)))})" if abs(baseline) >= 1 else ""
    return f"{signed(money(value - baseline, 4))}{share} on the baseline"


def operation_stats(now: Operation, scenario: Scenario, baseline: Operation | None) -> list[Component]:
    plant, start = scenario.plant, scenario.start
    burn, output = float(now.burn), float(now.output)
    cash = float(plant.cash(output, burn, start.power_price, start.gas_price))
    burn_detail = f"may be {whole(float(now.least_burn))} to {whole(float(now.most_burn))}"
    output_detail = f"cash now {whole(cash)} {scenario.currency}/h"
    if baseline:
        burn_detail = f"{signed(whole(burn - float(baseline.burn)))} on the baseline"
    word, heating = action(now, scenario), float(now.heating)
    return [
        stat("Burn now", whole(burn), "MMBtu/h", burn_detail),
        stat("Output", whole(output), "MW", output_detail),
        stat(
            "Boiler",
            html.Span(word, className=f"action action-{word.lower()}"),
            "" if word == "Hold" else f"{signed(number(heating, 2))} °C/h",
            f"now at {number(start.temperature, 4)} °C",
        ),
    ]


def error_is_large(error: float, value: float, scenario: Scenario) -> bool:
    """Against the value; but a value near 0 is measured against what the plant could turn over."""
    turnover = scenario.plant.max_output * ordinary_ranges(scenario)[0].typical * scenario.horizon
    return error > _LARGE_ERROR * max(abs(value), 0.005 * turnover)
