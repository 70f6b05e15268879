"""The sidebar's components. They are built once; `values.py` fills them in."""

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from layouts.components import attributes, button, control_id, graph, icon_button, select
from layouts.sidebar.fields import CHOICES, GROUPS, TEXTS, example_entries
from solver.model.catalogue import Entry
from solver.model.presets import PRESETS
from solver.model.scenario import Scenario

_OPEN = ("Current state", "Power")
_PER_REGIME = ("Power", "Gas", "Copula", "Regimes")


def element_id(part: str, name: str) -> str:
    """Dash keeps dots out of plain ids."""
    return f"{part}-{name}".replace(".", "-").replace(" ", "-").lower()


def sidebar() -> Component:
    entries = example_entries()
    extras = {"Plant": _heat_rate(), "Regimes": [_regime_buttons()]}
    groups = {
        title: html.Details(
            [
                html.Summary([title, html.Span(id=element_id("badge", title), className="badge")]),
                *(_field(name, entries.get(name)) for name in names),
                *extras.get(title, []),
            ],
            open=title in _OPEN,
            id=element_id("group", title),
        )
        for title, names in GROUPS.items()
    }
    market = html.Div([_regime_tabs(), *(groups.pop(title) for title in _PER_REGIME)])
    state, plant, *rest = groups.values()
    return html.Aside([_scenario(), state, plant, market, *rest], id="sidebar", **attributes(aria_label="Scenario"))


def _scenario() -> Component:
    presets = {name: Scenario.load(name).name for name in PRESETS}
    files = [
        button("Load", data_load="scenario", title="Open a scenario file"),
        button("Save", data_download="scenario", title="Save this scenario as JSON"),
        button("Pin", id="pin", data_action={"do": "pin"}, title="Compare later changes with this scenario"),
        button("Reset", id="reset-all", data_action={"do": "reset_all"}, title="Undo every change"),
    ]
    return html.Div(
        [
            select(control_id("choice", "preset"), "Preset", presets, size="sm", maxDropdownHeight=320),
            html.P(id="preset-hint", className="hint"),
            html.Div(files, className="button-row"),
            html.Div(
                [html.Span(id="baseline-text"), button("Unpin", "quiet", data_action={"do": "unpin"})],
                id="baseline-note",
                hidden=True,
            ),
        ],
        className="scenario",
    )


def _regime_tabs() -> Component:
    named = attributes(aria_label="The regime whose market is edited below")
    tabs = dmc.SegmentedControl(id=control_id("choice", "editing"), data=[], size="xs", fullWidth=True, **named)
    return html.Div([html.Span("Market in"), tabs], className="regime-tabs")


def _regime_buttons() -> Component:
    add = button("Add a regime", id="add-regime", data_action={"do": "add_regime"})
    remove = button("Remove this one", id="remove-regime", data_action={"do": "remove_regime"})
    return html.Div([add, remove], className="button-row")


def _heat_rate() -> list[Component]:
    hint = "The heat rate that these numbers imply: fuel for each MWh when held at that output. Lower is better."
    return [html.P(hint, className="hint"), graph("heat-rate", 150)]


def _field(name: str, entry: Entry | None) -> Component:
    label = entry.label if entry else CHOICES[name][0] if name in CHOICES else TEXTS[name]
    marks: list[Component] = []
    below: list[Component] = []
    if entry:
        control, below = _box(name, label), [_slider(name, label)]
        marks = [html.Span("assumed", className="assumed")] * entry.parameter.assumed + [_help(entry)]
    elif name in CHOICES:
        control = select(control_id("choice", name), label, CHOICES[name][1])
    else:
        hint = "Offsets: 0, 5, −2" if name.endswith("profile") else ""
        named = attributes(aria_label=label)
        control = dmc.TextInput(id=control_id("box", name), size="xs", debounce=True, placeholder=hint, **named)
    reset = icon_button("reset", f"Reset {label}", data_action={"do": "reset", "name": name})
    title = html.Div([html.Span(label, id=element_id("label", name)), *marks, reset], className="field-label")
    error = html.Div(id=element_id("error", name), className="field-error", role="alert")
    return html.Div([title, control, *below, error], id=element_id("field", name), className="field")


def _box(name: str, label: str) -> Component:
    named = attributes(aria_label=label)
    return dmc.NumberInput(id=control_id("box", name), size="xs", debounce=True, hideControls=True, **named)


def _slider(name: str, label: str) -> Component:
    return dmc.Slider(id=control_id("slider", name), thumbLabel=label, size="xs", thumbSize=14, min=0, step=1)


def _help(entry: Entry) -> Component:
    text = entry.parameter.help + " The paper gives no value for this." * entry.parameter.assumed
    return button("?", "help", aria_label=f"{entry.label}: {text}", data_help=text)
