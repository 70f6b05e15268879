"""What goes beyond the paper's market: how far power follows gas, and how its risk varies through the day."""

import numpy as np

from layouts.charts import Figure, axis, line, packed
from layouts.sweeps import Table
from layouts.theme import ACCENT, GREY, POWER, PURPLE, translucent
from layouts.units import Measure
from layouts.wording import number
from solver.analysis.market import risk_by_hour, surprises
from solver.model.calendar import Calendar
from solver.model.scenario import Scenario

# The axes leave out this share of dots at each end, since one spike would flatten the rest.
_TRIMMED = 0.015
# The last hour is drawn to midnight.
_STEPS = [*range(24), 23]


def link_hint(scenario: Scenario) -> str:
    if not scenario.pass_through:
        return "Each dot is one moment. With a pass-through of 0, only correlation and joint spikes tie power to gas."
    return (
        f"Each dot is one moment. Power follows gas at {number(scenario.pass_through)} MMBtu/MWh, and this plant "
        f"burns {number(scenario.plant.full_load_heat_rate)}: the closer the lines, the less gas moves its margin."
    )


def link_figure(scenario: Scenario, gas_unit: Measure) -> Figure:
    power, gas = surprises(scenario)
    dots = {
        "type": "scatter",
        "mode": "markers",
        "x": packed(gas * gas_unit.factor),
        "y": packed(power),
        "marker": {"color": translucent(POWER, 0.45), "size": 4},
        "hoverinfo": "skip",
        "showlegend": False,
    }
    ends = np.quantile(gas, [_TRIMMED, 1 - _TRIMMED])
    across = ends * gas_unit.factor
    market = line(across, scenario.pass_through * ends, "Pass-through (h)", ACCENT, hoverinfo="skip")
    cost = scenario.plant.full_load_heat_rate * ends
    plant = line(across, cost, "The plant's fuel cost", GREY, line={"dash": "dash"}, hoverinfo="skip")
    heights = [*np.quantile(power, [_TRIMMED, 1 - _TRIMMED]), *cost, *(scenario.pass_through * ends)]
    layout = {
        "xaxis": axis(f"Gas above its mean ({gas_unit.unit})", range=_padded(across.tolist())),
        "yaxis": axis(f"Power above mean ({scenario.currency}/MWh)", range=_padded(heights)),
    }
    return {"data": [dots, market, plant], "layout": layout}


def _padded(values: list[float]) -> list[float]:
    room = 0.08 * (max(values) - min(values)) or 1.0
    return [float(min(values) - room), float(max(values) + room)]


def risk_figure(scenario: Scenario) -> Figure:
    weekdays, weekend = risk_by_hour(scenario)
    alike = np.allclose(weekdays, weekend)
    hours = np.arange(25)
    steps = {"line": {"shape": "hv"}, "hovertemplate": "× %{y:.2f}"}
    fill = {"fill": "tozeroy", "fillcolor": translucent(POWER, 0.15)}
    traces = [line(hours, weekdays[_STEPS], "Risk" if alike else "Weekdays", POWER, **steps | fill)]
    if not alike:
        traces.append(line(hours, weekend[_STEPS], "Weekends", PURPLE, **steps))
    level = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": 1, "y1": 1}
    layout = {
        "xaxis": axis(_hour_title(scenario), range=[0, 24], dtick=3, ticksuffix=":00"),
        "yaxis": axis("Multiplier (m)", rangemode="tozero"),
        "shapes": [level | {"line": {"color": GREY, "width": 1, "dash": "dot"}}],
        "hovermode": "x unified",
        "showlegend": not alike,
    }
    return {"data": traces, "layout": layout}


def risk_table(scenario: Scenario) -> Table:
    header = [_hour_title(scenario), "Multiplier on weekdays", "Multiplier at weekends"]
    return header, [list(row) for row in zip(range(24), *risk_by_hour(scenario), strict=True)]


def _hour_title(scenario: Scenario) -> str:
    zone = Calendar.of(scenario).zone
    return f"Local hour ({zone})" if zone else "Hour of the day"
