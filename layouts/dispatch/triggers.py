"""Trigger prices for any plant: in each of its states, the power prices at which the best action changes."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from layouts.charts import Figure, Trace, axis, line
from layouts.dispatch.table import Cell, Column, Table
from layouts.theme import ACCENT, BLUE, translucent
from layouts.wording import plain
from solver.analysis.triggers import Triggers
from solver.arrays import Floats
from solver.model.scenario import Scenario
from solver.plants.states import StateAxis

# By a trigger's side: 1 for what happens above a price, and −1 for what happens below.
_COLOURS = {1: ACCENT, -1: BLUE}
# A cold plant's triggers can lie very far off. The chart leaves out those over this many times the median.
_FARTHEST = 3
# The room above and below the lines, as shares of their span.
_HEADROOM = 0.15
_FOOTROOM = 0.3
_BRIEF_ROWS = 12


@dataclass(frozen=True)
class TriggerCard:
    figure: Figure
    hint: str
    # Every state, for export; and a few to read, among them the nearest to the present one.
    table: Table
    brief: Table


def trigger_card(triggers: Triggers, scenario: Scenario, span: tuple[float, float] | None = None) -> TriggerCard:
    """A plant's first two triggers are its main ones, one for each side. Any others are drawn dotted.

    `span` is the ends of the price axis, if they are not to fit the triggers.
    """
    span = span or price_range(triggers, scenario.start.power_price)
    upper, lower, *others = scenario.plant.triggers().values()
    dotted = " or ".join(other.label.rpartition(" ")[0].lower() for other in others)
    hint = f"{upper.label} the orange line, {lower.label.lower()} the blue. Past a dotted line: {dotted}."
    table = _table(triggers, scenario)
    return TriggerCard(_figure(triggers, scenario, span), hint, table, _brief(table, triggers, scenario.state))


def _figure(triggers: Triggers, scenario: Scenario, span: tuple[float, float]) -> Figure:
    state = scenario.plant.state_axis
    unit = f"{scenario.currency}/MWh"
    low, high = span
    states = triggers.states
    if state.whole:
        # Each state is a step, as wide as the gap to its neighbours.
        edges = [states[0] - 0.5, *(states[:-1] + states[1:]) / 2, states[-1] + 0.5]
        states = np.repeat(edges, 2)[1:-1]

    def zone(prices: Floats, side: int, name: str) -> Trace:
        around = np.append(states, states[[-1, 0]])
        outline = np.append(prices.clip(low, high), [high if side > 0 else low] * 2)
        fill = {"fill": "toself", "fillcolor": translucent(_COLOURS[side], 0.16), "hoverinfo": "skip"}
        return line(around, outline, name, _COLOURS[side], line={"width": 0}, **fill)

    traces = []
    for index, (key, trigger) in enumerate(scenario.plant.triggers().items()):
        prices = np.repeat(triggers.prices[key], len(states) // len(triggers.states))
        style: dict[str, Any] = {"dash": "dot", "width": 1.5}
        if index < len(_COLOURS):
            traces.append(zone(prices, trigger.side, trigger.label.rpartition(" ")[0]))
            style = {}
        finite = np.where(np.isfinite(prices), prices, np.nan)
        look = {"line": style, "hovertemplate": f"%{{y:,.2f}} {plain(unit)}", "showlegend": False}
        traces.append(line(states, finite, trigger.label, _COLOURS[trigger.side], **look))

    now = {
        "type": "scatter",
        "mode": "markers",
        "name": "Now",
        "x": [float(np.clip(scenario.state, triggers.states[0], triggers.states[-1]))],
        "y": [scenario.start.power_price],
        "marker": {"size": 10, "color": "#ffffff", "line": {"color": "#111111", "width": 2}},
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    layout = {
        "xaxis": axis(_state_column(state).heading, range=[states[0], states[-1]], hoverformat=".0f"),
        "yaxis": axis(f"Power price ({unit})", range=[low, high]),
        "hovermode": "x unified",
        "legend": {"traceorder": "normal"},
    }
    return {"data": [*traces, now], "layout": layout}


def price_range(triggers: Triggers, now: float) -> tuple[float, float]:
    """The ends of a price axis that shows the triggers and the price `now`."""
    prices = np.concatenate(list(triggers.prices.values()))
    finite = np.append(prices[np.isfinite(prices)], now)
    near = finite[np.abs(finite) <= _FARTHEST * np.median(np.abs(finite))]
    shown = np.append(near, [0, now])
    span = max(np.ptp(shown), 1)
    return float(shown.min() - _FOOTROOM * span), float(shown.max() + _HEADROOM * span)


def _brief(table: Table, triggers: Triggers, state: float) -> Table:
    rows = table.shown
    distances = np.abs(triggers.states[::-1] - state)
    nearest = int(distances.argmin())
    rows[nearest][0] += " (nearest now)" if distances[nearest] else " (now)"
    kept = {nearest, *range(0, len(rows), math.ceil(len(rows) / _BRIEF_ROWS))}
    return Table(table.columns, [rows[index] for index in sorted(kept)])


def _state_column(state: StateAxis) -> Column:
    return Column(state.label, "" if state.unit in state.label.lower() else state.unit)


def _table(triggers: Triggers, scenario: Scenario) -> Table:
    """The hottest or longest-running state comes first, because that is where the plant earns."""
    state = scenario.plant.state_axis
    columns: dict[Column, list[Cell]] = {_state_column(state): triggers.states[::-1].tolist()}
    for key, trigger in scenario.plant.triggers().items():
        words = {trigger.side * np.inf: "Never", -trigger.side * np.inf: "Always"}
        prices = triggers.prices[key][::-1].tolist()
        columns[Column(trigger.label, f"{scenario.currency}/MWh", 2)] = [words.get(price, price) for price in prices]
    return Table.of_columns(columns)
