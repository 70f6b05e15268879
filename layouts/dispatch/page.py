"""The Dispatch page's components. Each has its size before its numbers arrive, so nothing jumps."""

from collections.abc import Sequence

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.dispatch.captions import CAPTIONS, LEFT_OUT, WINDING_DOWN
from layouts.dispatch.readings import Reading
from layouts.dispatch.table import Column, Table
from layouts.dispatch.tables import AGREES, DIFFERS

MOST_SEED = 999_999_999
# The panels that wait for jobs. Only the first that has something to say shows its status.
SIMULATION, OVERVIEW, PATH, HOURLY, BUMP = PANELS = [
    f"dispatch-{name}" for name in ("simulation", "overview", "path", "hourly", "bump")
]
_SECTIONS = {
    "dates": "What it is worth",
    "terms": "What to trade",
    "running": "How it runs",
    "now": "What to do now",
    "checks": "Checks",
}
_MARKS = {AGREES: "dispatch-passed", DIFFERS: "dispatch-failed"}


def dispatch_page() -> Component:
    another = ui.button("Another path", id="dispatch-another")
    checked = ui.view_select("dispatch_day", "Period of the check", {}, w=168)
    window = ui.labelled("Showing", ui.view_select("dispatch_window", "Period on show", {}, w=168))
    return _stack(
        html.Div([ui.status(name) for name in PANELS], className="dispatch-status"),
        html.Div(id="dispatch-reproduction", className="warning"),
        _headline(),
        ui.caveats("dispatch-caveats"),
        _contents(),
        _heading("dates", controls=ui.panel("dispatch-controls", _draw_controls())),
        _table(SIMULATION, "periods"),
        _row(_chart(SIMULATION, "period-bars", 220), _chart(SIMULATION, "makeup", 220)),
        _heading("terms"),
        _table(SIMULATION, "ticket"),
        _row(_chart(SIMULATION, "cash", 268), _table(SIMULATION, "risk", rows=9)),
        _left_out(),
        _heading("running", WINDING_DOWN, window),
        _row(_chart(PATH, "path", 600, another), _chart(HOURLY, "fans", 600)),
        _row(_chart(HOURLY, "volumes", 280), _table(SIMULATION, "operation", rows=10)),
        _heading("now"),
        _row(_chart(OVERVIEW, "triggers", 400), _table(OVERVIEW, "trigger-list", rows=15)),
        _table(OVERVIEW, "spot", rows=2),
        _heading("checks", "They test the solver against the paths, not the model against the market."),
        _row(_check(), _table(BUMP, "bump", checked, rows=6)),
    )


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
    shown = ui.table([_column_head(column) for column in table.columns], rows, label)
    return html.Div(shown, className="contents totalled" if table.totalled else "contents")


def sentence_list(sentences: Sequence[str]) -> list[Component]:
    """Each begins with its subject, which is set in bold."""
    parts = (sentence.partition(". ") for sentence in sentences)
    return [html.Li([html.B(f"{subject}. "), rest]) for subject, _, rest in parts]


def bump_offer() -> Component:
    run = ui.button("Run the check", data_view={"dispatch_bump": True})
    return html.Div([html.P("It solves the whole period six more times."), run], className="dispatch-offer")


def _column_head(column: Column) -> list[Component | str]:
    return [column.name, html.Small(column.unit)] if column.unit else [column.name]


def _part(panel: str, child: Component) -> Component:
    """One of the places that a panel fills in."""
    return html.Div(child, className="panel dispatch-part", **ui.attributes(data_panel=panel))


def _headline() -> Component:
    def waiting(name: str, *labels: str) -> Component:
        return html.Div([ui.stat(label, "–") for label in labels], id=name, className="contents")

    parts = [
        _part(OVERVIEW, waiting("dispatch-value", "Value", "Intrinsic", "Extrinsic", "Value per kW-year")),
        _part(SIMULATION, waiting("dispatch-ceiling", "Perfect foresight")),
    ]
    return html.Div(parts, className="stats dispatch-headline")


def _draw_controls() -> list[Component]:
    seed = dmc.NumberInput(
        id=ui.control_id("view", "dispatch_seed"),
        size="xs",
        w=84,
        debounce=True,
        min=0,
        max=MOST_SEED,
        allowDecimal=False,
        allowNegative=False,
        clampBehavior="strict",
        **ui.attributes(aria_label="Seed"),
    )
    return [ui.labelled("Paths", ui.view_select("dispatch_paths", "Paths", {}, w=92)), ui.labelled("Seed", seed)]


def _check() -> Component:
    badge = html.Strong("Not yet run", id="dispatch-verdict", className="dispatch-badge")
    verdict = html.Div([badge, html.Span(id="dispatch-reason")], className="dispatch-verdict", role="status")
    body = [verdict, _rows("check", 5)]
    return _part(SIMULATION, ui.card("dispatch-check", *CAPTIONS["check"], body, [_csv("check")]))


def _left_out() -> Component:
    body = html.Ul(id="dispatch-left-out", className="dispatch-sentences")
    return _part(SIMULATION, ui.card("dispatch-left-out", *LEFT_OUT, [body]))


def _chart(panel: str, name: str, height: int, *tools: Component) -> Component:
    return _part(panel, ui.chart_card(f"dispatch-{name}", *CAPTIONS[name], height, [*tools, _csv(name)]))


def _table(panel: str, name: str, *tools: Component, rows: int | None = None) -> Component:
    """Without `rows`, it has room for one for each period, which the page's `dispatch-controls` panel counts."""
    return _part(panel, ui.card(f"dispatch-{name}", *CAPTIONS[name], [_rows(name, rows)], [*tools, _csv(name)]))


def _rows(name: str, count: int | None) -> Component:
    return html.Div(id=f"dispatch-{name}", className="dispatch-rows", style={"--rows": count} if count else {})


def _csv(name: str) -> Component:
    return ui.csv_button(f"dispatch-{name}-csv")


def _row(*cards: Component) -> Component:
    return html.Div(cards, className="columns")


def _stack(*parts: Component) -> Component:
    return html.Div(parts, className="stack")


def _heading(section: str, note: str = "", controls: Component | None = None) -> Component:
    title = html.H2(_SECTIONS[section], id=f"dispatch-{section}-heading", tabIndex=-1)
    hint = html.P(note, id=f"dispatch-{section}", className="hint")
    return html.Div([title, hint, controls], className="dispatch-heading")


def _contents() -> Component:
    jumps = [ui.button(title, "quiet", data_jump=f"dispatch-{key}-heading") for key, title in _SECTIONS.items()]
    return html.Nav(jumps, className="dispatch-contents", **ui.attributes(aria_label="Sections"))
