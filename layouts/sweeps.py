"""What every chart of many valued points says about itself: how far it has got, what it left out, and its method."""

from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from layouts.components import attributes
from layouts.state import Updates
from solver.analysis.sweeps import Point
from solver.model.catalogue import Entry
from solver.schemes.settings import Settings

# A header and rows, for a CSV file.
Table = tuple[list[str], list[list[Any]]]


def point_count(name: str) -> Component:
    """The status bar of a panel knows only the jobs in the queue. This one counts every point."""
    bar = html.Progress(id=f"{name}-bar", value="0", max="1", **attributes(aria_label="Points valued"))
    return html.Span([html.Span(id=f"{name}-count"), bar], className="point-count")


def point_count_updates(name: str, points: Sequence[Point], settings: Settings) -> Updates:
    """Fills in `point_count(name)`, and the warning whose id is `NAME-notes`."""
    refusals = [point.refusal for point in points if point.refusal]
    valued = sum(point.value is not None for point in points)
    possible = len(points) - len(refusals)
    notes = []
    if refusals:
        reason = "For example:" if len(set(refusals)) > 1 else "The reason:"
        notes.append(f"Left out: {len(refusals)} of {len(points)} points. {reason} {refusals[0]}")
    if points and settings.method != "fast":
        notes.append("These values come from the fast method, not from the paper's that the sidebar names.")
    return {
        f"{name}-count": {"children": f"{valued} of {possible} points" if valued < possible else ""},
        f"{name}-bar": {"value": str(valued), "max": str(max(possible, 1)), "hidden": valued == possible},
        f"{name}-notes": {"children": " ".join(notes)},
    }


def name_of(entry: Entry) -> str:
    return entry.full_label + ", assumed" * entry.parameter.assumed


def message_figure(text: str) -> dict[str, Any]:
    """In place of a chart that has nothing to draw."""
    note = {"text": text, "showarrow": False, "xref": "paper", "yref": "paper", "font": {"size": 13}}
    hidden = {"visible": False}
    return {"data": [], "layout": {"xaxis": hidden, "yaxis": hidden, "annotations": [note]}}
