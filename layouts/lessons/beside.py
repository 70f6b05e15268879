"""A picture that only lessons have: the trigger prices of two plants in one market, side by side."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.dispatch.triggers import trigger_card
from layouts.state import Updates
from solver.analysis.triggers import trigger_prices
from solver.schemes.solution import Solution

_CHARTS = ("lesson-plant", "lesson-other-plant")


def two_plants() -> Component:
    """While it shows, it takes the place of the page."""
    cards = [ui.chart_card(name, "", "", "340px") for name in _CHARTS]
    return html.Div(cards, id="lesson-plants", className="columns", hidden=True)


def two_plants_updates(solutions: Mapping[str, Solution]) -> Updates:
    """`solutions` holds the two by their titles. The charts share a price axis."""
    cards = [trigger_card(trigger_prices(solution), solution.scenario) for solution in solutions.values()]
    axes = [card.figure["layout"]["yaxis"] for card in cards]
    ends = [end for axis in axes for end in axis["range"]]
    for axis in axes:
        axis["range"] = [min(ends), max(ends)]
    updates: Updates = {"lesson-plants": {"hidden": False}}
    for name, title, card in zip(_CHARTS, solutions, cards, strict=True):
        updates[name] = {"figure": card.figure}
        updates[f"{name}-title"] = {"children": title}
        updates[f"{name}-hint"] = {"children": card.hint}
    return updates
