"""Small parts that the page's sections share."""

import base64
from collections.abc import Iterable, Sequence
from typing import Any

import dash_mantine_components as dmc
import numpy as np
from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.charts import Trace, line
from marketdata.reading import ReadOptions
from solver.arrays import Floats, Integers

_STRETCHES = 700


def section(title: str, summary: str, body: Sequence[Component], tools: Sequence[Component] = ()) -> Component:
    words = html.Div([html.H2(title), html.P(summary, className="hint")])
    return html.Section([html.Div([words, *tools], className="my-heading"), *body], className="stack my-section")


def option_key(role: str, option: str) -> str:
    """The view key of a file's `ReadOptions` field. The time zone is the market's, and so is shared."""
    return "my_timezone" if option == "timezone" else f"my_{role}_{option}"


def option_control(option: str, control: Component, **props: Any) -> Component:
    field = ReadOptions.model_fields[option]
    return ui.labelled(field.title, control, title=field.description, **props)


def notes(sentences: Iterable[str]) -> list[Component]:
    return [html.Li(sentence) for sentence in sentences]


def day_input(key: str, label: str, name: str) -> Component:
    box = dmc.DateInput(
        id=ui.control_id("view", key), valueFormat="YYYY-MM-DD", size="xs", w=110, debounce=True,
        **ui.attributes(aria_label=name),
    )  # fmt: skip
    return ui.labelled(label, box)


def open_link(identity: str, label: str) -> Component:
    """Makes a scenario the study's, once a panel has set the `href`."""
    return ui.link(label, id=identity, className="button primary my-open")


def outline(values: Floats) -> Integers:
    """The indices of each stretch's lowest and highest value, so that a long series keeps its spikes."""
    size = -(-len(values) // _STRETCHES)
    if size <= 2:
        return np.arange(len(values))
    stretches = np.pad(values, (0, -len(values) % size), "edge").reshape(-1, size)
    missing, starts = np.isnan(stretches), size * np.arange(len(stretches))
    lowest = np.where(missing, np.inf, stretches).argmin(axis=1)
    highest = np.where(missing, -np.inf, stretches).argmax(axis=1)
    return np.unique([0, *(starts + lowest), *(starts + highest), len(values) - 1])


def time_line(times: np.ndarray, values: Floats, name: str, colour: str, **options: Any) -> Trace:
    """For an axis of type `date`. Times go as doubles: in `packed` they would be out by minutes."""
    kept = outline(values)
    milliseconds = times[kept].astype("datetime64[ms]").astype("<f8")
    x = {"dtype": "f8", "bdata": base64.b64encode(milliseconds.tobytes()).decode()}
    return line([], values[kept], name, colour, **{"line": {"width": 1}} | options) | {"x": x}
