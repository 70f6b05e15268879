"""A picture that only lessons have: the trigger prices of two plants in one market, side by side."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.dispatch.triggers import price_range, trigger_card
from layouts.state import Updates
from solver.analysis.triggers import Triggers
from solver.model.scenario import Scenario

_CHARTS = ("lesson-plant", "lesson-other-plant")


def two_plants() -> Component:
    """While it shows, it takes the place of the page."""
    cards = [ui.chart_card(name, "", "", "340px") for name in _CHARTS]
    return html.Div(cards, id="lesson-plants", className="columns", hidden=True)


def two_plants_updates(plants: Mapping[str, tuple[Triggers, Scenario]]) -> Updates:
    """`plants` holds the two by their titles. The charts share a price axis."""
    ends = [end for triggers, scenario in plants.values() for end in price_range(triggers, scenario.start.power_price)]
    cards = [trigger_card(triggers, scenario, (min(ends), max(ends))) for triggers, scenario in plants.values()]
    updates: Updates = {"lesson-plants": {"hidden": False}}
    for name, title, card in zip(_CHARTS, plants, cards, strict=True):
        updates[name] = {"figure": card.figure}
        updates[f"{name}-title"] = {"children": title}
        updates[f"{name}-hint"] = {"children": card.hint}
    return updates
