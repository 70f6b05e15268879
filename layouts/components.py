"""The building blocks of every page. `docs/architecture.md` explains the ids and data attributes."""

import json
from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from layouts.charts import BLANK
from solver.model.scenario import Scenario

GRAPH_CONFIG: Any = {"displayModeBar": False, "showSendToCloud": False, "scrollZoom": "gl3d"}


def control_id(role: str, name: Any) -> dict[str, Any]:
    """The id of a control that the scripts follow. Updates address it as `role:name`."""
    return {"role": role, "name": name}


def attributes(**named: Any) -> dict[str, Any]:
    """HTML attributes with hyphens in their names: `data_view={"hour": 0}` gives `data-view='{"hour": 0}'`."""
    return {
        name.replace("_", "-"): json.dumps(value) if isinstance(value, dict) else value for name, value in named.items()
    }


def button(label: str, className: str = "", **named: Any) -> Component:
    """Does what its `data_action`, `data_view` or `data_download` says."""
    return html.Button(label, className=f"button {className}".strip(), type="button", **attributes(**named))


def icon_button(icon: str, label: str, **named: Any) -> Component:
    return button("", f"icon icon-{icon}", title=label, aria_label=label, **named)


def link(label: Any, **props: Any) -> Component:
    """Opens its `href`, made by `link_to`, without a reload."""
    return html.A(label, **props, **attributes(data_link=""))


def panel(name: str, children: Sequence[Component], className: str = "") -> Component:
    """What one callback fills in. It fades while out of date, and shows progress, errors, Cancel and Retry."""
    return html.Div([status(name), *children], className=f"panel {className}", **attributes(data_panel=name))


def status(name: str) -> Component:
    parts = [
        html.Span(className="status-text", role="status"),
        html.Span(className="status-bar"),
        button("Cancel", "status-cancel", data_cancel=name),
        button("Retry", "status-retry", data_retry=name),
    ]
    return html.Div(parts, className="status", **attributes(data_status=name))


def graph(name: str, height: int | str) -> Component:
    return dcc.Graph(id=name, figure=BLANK, config=GRAPH_CONFIG, responsive=True, style={"height": height})


def card(name: str, title: str, hint: str, body: Sequence[Component], tools: Sequence[Component] = ()) -> Component:
    """Its title and its line on how to read it can be updated as `NAME-title` and `NAME-hint`."""
    heading = html.Div([html.H2(title, id=f"{name}-title"), html.Div(tools, className="tools")], className="card-head")
    return html.Section([heading, html.P(hint, id=f"{name}-hint", className="hint"), *body], className="card")


def chart_card(name: str, title: str, hint: str, height: int | str = 280, tools: Sequence[Component] = ()) -> Component:
    """A card around the graph whose id is `name`."""
    save = icon_button("image", "Save this chart as an image", data_image=name)
    return card(name, title, hint, [graph(name, height)], [*tools, save, expand_button()])


def expand_button() -> Component:
    """Among a card's tools, it lets the card fill the window."""
    return icon_button("expand", "Fill the window with this chart", data_expand="card", aria_pressed="false")


def caveats(name: str) -> Component:
    """The place, beside a value, for what `caveat_items` gives. It takes no room while it is empty."""
    return html.Div(id=name, className="caveats")


def caveat_items(scenario: Scenario) -> list[Component]:
    """What a reader of the scenario's value should know: its warnings in full, and its notes folded to one line."""
    items: list[Component] = [html.P(text, className="warning", role="status") for text in scenario.warnings.values()]
    if notes := scenario.notes:
        title = html.B("Note" if len(notes) == 1 else f"{len(notes)} notes")
        summary = html.Summary([title, html.Span(notes[0])])
        items.append(html.Details([summary, html.Ul([html.Li(note) for note in notes])], className="notes"))
    return items


def csv_button(download: str) -> Component:
    return button("CSV", "quiet", data_download=download, title="Download these numbers as CSV")


def stat(label: str, value: Any, unit: str = "", detail: Any = "") -> Component:
    """One headline figure. Put a row of them in a `stats` div."""
    figure = html.Div([html.Span(value, className="stat-value"), html.Span(unit, className="stat-unit")])
    parts = [html.Div(label, className="stat-label"), figure, html.Div(detail, className="stat-detail")]
    return html.Div(parts, className="stat")


def table(header: Sequence[Any], rows: Sequence[Sequence[Any]], label: str) -> Component:
    head = html.Thead(html.Tr([html.Th(title, scope="col") for title in header]))
    body = html.Tbody([html.Tr([html.Td(cell) for cell in row]) for row in rows])
    return html.Div(
        html.Table([head, body]), className="table", tabIndex=0, role="group", **attributes(aria_label=label)
    )


def labelled(label: Any, control: Component | Sequence[Component], className: str = "", **props: Any) -> Component:
    """A control in a toolbar."""
    row = html.Div(control, className="labelled-row")
    return html.Div([html.Div(label, className="labelled-label"), row], className=f"labelled {className}", **props)


def options(labels: dict[str, str]) -> list[dict[str, str]]:
    return [{"value": value, "label": label} for value, label in labels.items()]


def view_segments(key: str, label: str, labels: dict[str, str]) -> Component:
    """A few choices side by side, kept in the link under `key`."""
    named = attributes(aria_label=label)
    return dmc.SegmentedControl(id=control_id("view", key), data=options(labels), size="xs", **named)


def select(identity: dict[str, str], label: str, labels: dict[str, str], **props: Any) -> Component:
    fixed = {"size": "xs", "allowDeselect": False, "checkIconPosition": "right"} | attributes(aria_label=label)
    return dmc.Select(id=identity, data=options(labels), comboboxProps={"keepMounted": False}, **fixed | props)


def view_select(key: str, label: str, labels: dict[str, str], **props: Any) -> Component:
    return select(control_id("view", key), label, labels, **props)


def view_slider(key: str, label: str) -> Component:
    return dmc.Slider(id=control_id("view", key), thumbLabel=label, label=None, size="sm", updatemode="drag")


def view_switch(key: str, label: str) -> Component:
    return dmc.Switch(id=control_id("switch", key), label=label, size="sm", checked=False)
