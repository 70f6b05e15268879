"""The Dispatch page's components. Each has its size before its numbers arrive, so nothing jumps."""

from collections.abc import Sequence

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.dispatch.captions import CAPTIONS, WINDING_DOWN
from layouts.dispatch.readings import Reading
from layouts.dispatch.tables import Table

MOST_SEED = 999_999_999
_MARKS = {"Agrees": "dispatch-passed", "Differs": "dispatch-failed"}
# The panels that wait for jobs. Only the first that has something to say shows its status.
SIMULATION, OUTLOOK, PATH, BUMP = PANELS = [f"dispatch-{name}" for name in ("simulation", "outlook", "path", "bump")]


def dispatch_page() -> Component:
    another = ui.button("Another path", id="dispatch-another")
    period = ui.view_select("dispatch_day", "Period of the check", {}, w=156)
    body = [
        html.Div([ui.status(name) for name in PANELS], className="dispatch-status"),
        html.Div(id="dispatch-reproduction", className="warning"),
        _headline(),
        _row(_chart(SIMULATION, "makeup", 204), _check()),
        _heading("How it runs", WINDING_DOWN),
        _row(_chart(PATH, "path", 600, another), _chart(SIMULATION, "fans", 600)),
        _heading("What it could earn"),
        _row(
            _chart(SIMULATION, "cash", 390), _stack(_table(SIMULATION, "risk", 5), _table(SIMULATION, "operation", 6))
        ),
        _heading("How to hedge it"),
        _row(
            _stack(_chart(SIMULATION, "volumes", 396), _table(OUTLOOK, "deltas", 2)),
            _stack(_table(SIMULATION, "daily", 11), _table(BUMP, "bump", 5, period)),
        ),
        _heading("When to heat and cool"),
        _row(_chart(OUTLOOK, "triggers", 336), _table(OUTLOOK, "trigger-list", 12)),
    ]
    return _stack(*body)


def reading_stat(reading: Reading) -> Component:
    figure, _, error = reading.shown.partition(" ")
    return ui.stat(reading.label, figure, f"{error} {reading.unit}".strip(), reading.meaning)


def reading_list(readings: Sequence[Reading], label: str) -> Component:
    rows = [
        html.Tr([html.Th(one.label, scope="row"), html.Td(one.meaning), html.Td(one.shown), html.Td(one.unit)])
        for one in readings
    ]
    table = html.Table(html.Tbody(rows), **ui.attributes(aria_label=label))
    return html.Div(table, className="table readings")


def number_table(table: Table, label: str) -> Component:
    rows = [
        [html.Strong(cell, className=_MARKS[cell]) if cell in _MARKS else cell for cell in row] for row in table.shown
    ]
    return ui.table(table.header, rows, label)


def _part(panel: str, child: Component) -> Component:
    """One of the places that a panel fills in."""
    return html.Div(child, className="panel dispatch-part", **ui.attributes(data_panel=panel))


def _headline() -> Component:
    def waiting(name: str, *labels: str) -> Component:
        return html.Div([ui.stat(label, "–") for label in labels], id=name, className="contents")

    parts = [
        _part(OUTLOOK, waiting("dispatch-value", "Value", "Intrinsic", "Extrinsic")),
        _part(SIMULATION, waiting("dispatch-ceiling", "Perfect foresight")),
    ]
    return html.Div(parts, className="stats dispatch-headline")


def _check() -> Component:
    seed = dmc.NumberInput(
        id=ui.control_id("view", "dispatch_seed"), size="xs", w=92, debounce=True, min=0, max=MOST_SEED,
        allowDecimal=False, allowNegative=False, clampBehavior="strict", **ui.attributes(aria_label="Seed"),
    )  # fmt: skip
    controls = [ui.labelled("Paths", ui.view_select("dispatch_paths", "Paths", {}, w=92)), ui.labelled("Seed", seed)]
    verdict = html.Div(
        [
            html.Strong("Not yet run", id="dispatch-verdict", className="dispatch-badge"),
            html.Span(id="dispatch-reason"),
        ],
        className="dispatch-verdict",
        role="status",
    )
    body = [verdict, _rows("check", 4), ui.panel("dispatch-controls", controls, "dispatch-controls")]
    return _part(SIMULATION, ui.card("dispatch-check", *CAPTIONS["check"], body, [_csv("check")]))


def _chart(panel: str, name: str, height: int, *tools: Component) -> Component:
    return _part(panel, ui.chart_card(f"dispatch-{name}", *CAPTIONS[name], height, [*tools, _csv(name)]))


def _table(panel: str, name: str, rows: int, *tools: Component) -> Component:
    return _part(panel, ui.card(f"dispatch-{name}", *CAPTIONS[name], [_rows(name, rows)], [*tools, _csv(name)]))


def _rows(name: str, count: int) -> Component:
    return html.Div(id=f"dispatch-{name}", className="dispatch-rows", style={"--rows": count})


def _csv(name: str) -> Component:
    return ui.csv_button(f"dispatch-{name}-csv")


def _row(*cards: Component) -> Component:
    return html.Div(cards, className="columns")


def _stack(*parts: Component) -> Component:
    return html.Div(parts, className="stack")


def _heading(title: str, note: str = "") -> Component:
    return html.Div([html.H2(title), html.P(note, className="hint")], className="dispatch-heading")
