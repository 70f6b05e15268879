"""The top of a price file, in which the user points at the header row, the time columns and the price column."""

from dataclasses import replace

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.state import Updates
from layouts.your_data.parts import option_control, option_key
from marketdata.reading import Preview, ReadOptions

# Choices that name columns, which another sheet or header row would not have.
_BY_COLUMN = ("series", "time_columns", "price_column")
_TYPED = {"where": "Type=Actual", "date": "2024-01-31"}


def pointing_body(role: str) -> Component:
    def box(option: str) -> Component:
        identity = ui.control_id("view", option_key(role, option))
        name = ui.attributes(aria_label=f"{ReadOptions.model_fields[option].title} of {role} prices")
        return dmc.TextInput(
            id=identity, size="xs", w="100%", debounce=True, placeholder=f"Such as {_TYPED[option]}", **name
        )

    sheet = ui.view_select(
        option_key(role, "sheet"), f"Sheet of {role} prices", {}, w="100%", placeholder="All", allowDeselect=True
    )
    controls = [
        option_control("sheet", sheet, id=f"my-{role}-sheets", hidden=True),
        *(option_control(option, box(option)) for option in _TYPED),
    ]
    parts = [
        html.P("Press a row's number to make it the header, and Time or Price over a column.", className="hint"),
        html.Div(id=f"my-{role}-top", className="my-top"),
        html.Div(controls, className="my-rare"),
    ]
    return html.Details([html.Summary("Show the file, and point at the prices"), *parts], id=f"my-{role}-pointing")


def pointing_updates(role: str, preview: Preview | None, chosen: ReadOptions, wanted: bool) -> Updates:
    """`wanted` unfolds it. It is never folded for the user, who may be in the middle of pointing."""
    if preview is None:
        return {f"my-{role}-pointing": {"hidden": True}}
    pointed = (chosen.time_columns or "").split(",")
    if all(map(str.isdecimal, pointed)):
        # They stay pressed even if they make no time yet.
        preview = replace(preview, time_columns=tuple(map(int, pointed)))
    updates: Updates = {
        f"my-{role}-pointing": {"hidden": False} | ({"open": True} if wanted else {}),
        f"my-{role}-top": {"children": _table(role, preview)},
        f"my-{role}-sheets": {"hidden": len(preview.sheets) < 2},
        f"view:{option_key(role, 'sheet')}": {"value": chosen.sheet, "data": sorted(set(preview.sheets) - {""})},
    }
    return updates | {f"view:{option_key(role, name)}": {"value": getattr(chosen, name) or ""} for name in _TYPED}


def _toggle(text: str, name: str, pressed: bool, role: str, **choices: object) -> Component:
    view = {option_key(role, option): choice for option, choice in choices.items()}
    return ui.button(text, "my-point", data_view=view, aria_label=name, aria_pressed=str(pressed).lower())


def _column_head(role: str, preview: Preview, number: int) -> Component:
    if number not in preview.columns:
        return html.Td()
    times = ",".join(map(str, sorted(set(preview.time_columns) ^ {number}))) or None
    is_time = number in preview.time_columns
    is_price = number == preview.price_column
    buttons = [
        _toggle("Time", f"Column {number} holds the time", is_time, role, time_columns=times),
        _toggle("Price", f"Column {number} holds the price", is_price, role, price_column=str(number), series=None),
    ]
    return html.Td(buttons)


def _row(role: str, preview: Preview, line: int, cells: tuple[str, ...]) -> Component:
    is_header = line in preview.header_lines
    # Pressing the header's own row says that there is none.
    header_row = 0 if preview.header_lines == (line,) else line
    afresh = dict.fromkeys(_BY_COLUMN)
    number = _toggle(str(line), f"Row {line} is the header", is_header, role, header_row=header_row, **afresh)
    is_title = bool(preview.header_lines) and line < preview.header_lines[0]
    used = () if is_title else (*preview.time_columns, preview.price_column)
    shown = [html.Td(cell, title=cell, className="used" if at in used else "") for at, cell in enumerate(cells, 1)]
    if not is_header and not any(cells[1:]):
        shown = [html.Td(cells[0], title=cells[0], colSpan=len(cells))]
    kind = "my-header" if is_header else "my-title" if is_title else ""
    return html.Tr([html.Th(number, scope="row"), *shown], className=kind)


def _table(role: str, preview: Preview) -> Component:
    width = max(map(len, preview.rows), default=0)
    heads = html.Tr([html.Td(), *(_column_head(role, preview, number) for number in range(1, width + 1))])
    rows = [_row(role, preview, line, cells) for line, cells in zip(preview.lines, preview.rows, strict=True)]
    return html.Table([html.Thead(heads), html.Tbody(rows)], **ui.attributes(aria_label=f"The top of the {role} file"))
