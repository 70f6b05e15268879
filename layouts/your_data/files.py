"""A file's card: its drop zone, what was read, and the controls that change the reading."""

import re
from collections.abc import Mapping, Sequence
from typing import get_args
from zoneinfo import available_timezones

import dash_mantine_components as dmc
import numpy as np
from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.charts import Figure, axis
from layouts.state import Updates
from layouts.your_data.parts import notes, option_control, option_key, time_line
from layouts.your_data.pointing import pointing_body
from marketdata.portable import StoredSeries
from marketdata.reading import KNOWN_UNITS, MARKET_ZONES, MAX_FILE_BYTES, ReadOptions
from marketdata.reading.sheets import TOO_LARGE
from marketdata.reading.steps import DAY
from solver.text import ENCODINGS

# In place of an upload's token.
SAMPLE = "sample"
# A file's own options.
OPTIONS = tuple(name for name in ReadOptions.model_fields if name != "timezone")
_RARE_OPTIONS = ("clock", "stamps", "date_order", "decimal_mark", "duplicates", "placeholders", "encoding")
_FEW_BUTTONS = 4
_MOST_BUTTONS = 18
_MOST_SERIES = 5000
_ABOUT = {
    "power": ("Power prices", "a power price file", "Hourly or finer, such as a day-ahead market's."),
    "gas": ("Gas prices", "a gas price file", "Daily or finer, per MMBtu, MWh, GJ, therm or kWh."),
}
# What was chosen for one file may not suit the next.
_DAYS = ("my_from", "my_to", "my_test_from", "my_test_to")
_DEPENDENT = {"power": ("my_timezone", "my_exchange_rate", *_DAYS), "gas": ("my_exchange_rate", *_DAYS)}


def cleared(role: str) -> dict[str, str | None]:
    """The change of view that forgets a file."""
    own = (option_key(role, option) for option in ("name", *OPTIONS))
    return dict.fromkeys([f"my_{role}", *own, *_DEPENDENT[role]])


def file_card(role: str) -> Component:
    read = [
        html.P("The prices as the file gives them, thinned to highs and lows if many.", className="hint"),
        ui.graph(f"my-{role}-graph", 150),
        html.Dl(id=f"my-{role}-description", className="my-description"),
        html.Ul(id=f"my-{role}-notes", className="my-notes"),
    ]
    body = [
        html.Div(_controls(role), id=f"my-{role}-controls", hidden=True),
        html.Div(read, id=f"my-{role}-read", hidden=True),
    ]
    title, wanted, about = _ABOUT[role]
    return drop_card(role, title, wanted, about, cleared(role), body)


def drop_card(
    role: str, title: str, wanted: str, about: str, clears: dict[str, str | None], body: Sequence[Component]
) -> Component:
    """The panel `my-ROLE`, which takes a file and puts its token in the view as `my_ROLE`.

    `wanted` and `about` word the drop zone, and `clears` is the change of view that forgets the file.
    """
    choose = html.Button(
        [html.Strong(f"Drop {wanted} here, or choose one"), html.Span(about, className="hint")],
        id=f"my-{role}-drop", type="button", className="my-drop", **ui.attributes(data_upload=role),
    )  # fmt: skip
    tools = [
        ui.button("Replace", "quiet", data_upload=role, aria_label=f"Replace {wanted}"),
        ui.button("Remove", "quiet", data_view=clears, aria_label=f"Remove {wanted}"),
    ]
    heading = [
        html.H3([title, html.Span(id=f"my-{role}-name", className="my-file-name")]),
        html.Div(tools, id=f"my-{role}-tools", className="tools", hidden=True),
    ]
    parts = [
        html.Div(heading, className="card-head"),
        html.Div(className="warning my-sending", role="status"),
        choose,
        html.Div(id=f"my-{role}-problem", className="warning my-problem", role="status"),
        *body,
    ]
    settings = ui.attributes(
        data_drop=role, data_clears=clears, data_sample=SAMPLE, data_most_bytes=MAX_FILE_BYTES, data_too_large=TOO_LARGE
    )
    return ui.panel(f"my-{role}", [html.Div(parts, className="card my-file", **settings)])


def _controls(role: str) -> list[Component]:
    def control(option: str, choices: Sequence[str], **props: object) -> Component:
        name = f"{ReadOptions.model_fields[option].title} of {_ABOUT[role][0].lower()}"
        labels = {choice: choice for choice in choices}
        return option_control(option, ui.view_select(option_key(role, option), name, labels, w="100%", **props))

    usual = [
        control("series", [], searchable=True, limit=100, placeholder="Choose…"),
        control("unit", KNOWN_UNITS, searchable=True, placeholder="Choose…"),
    ]
    rare = [
        control(option, _choices(option), placeholder="From the file", allowDeselect=True) for option in _RARE_OPTIONS
    ]
    more = html.Details([html.Summary("Clock, dates, numbers and text"), html.Div(rare, className="my-rare")])
    afresh = dict.fromkeys(option_key(role, option) for option in OPTIONS)
    forget = ui.button("Forget my choices", "quiet", id=f"my-{role}-forget", data_view=afresh, hidden=True)
    return [html.Div(usual, className="my-usual"), pointing_body(role), more, forget]


def _choices(option: str) -> tuple[str, ...]:
    if option == "encoding":
        return ENCODINGS
    return get_args(get_args(ReadOptions.model_fields[option].annotation)[0])


def zone_choices() -> dict[str, str]:
    return {zone: zone for zone in (*MARKET_ZONES, *sorted(available_timezones()))}


def timezone_select() -> Component:
    zones = zone_choices()
    props = {"searchable": True, "limit": 40, "allowDeselect": True, "placeholder": "From the files", "w": 180}
    return ui.labelled("Market's time zone", ui.view_select("my_timezone", "Market's time zone", zones, **props))


def exchange_rate_box() -> Component:
    box = dmc.NumberInput(
        id=ui.control_id("view", "my_exchange_rate"), size="xs", w=110, min=0, hideControls=True, debounce=True,
        **ui.attributes(aria_label="Exchange rate"),
    )  # fmt: skip
    return ui.labelled(html.Span(id="my-exchange-label"), box, id="my-exchange", hidden=True)


def question(role: str, text: str, option: str | None = None, choices: Sequence[str] = ()) -> list[Component]:
    """A fault, or a question with a button for each choice."""
    if option is None:
        return [html.P(text)]
    key = option_key(role, option)
    shown = choices[:_MOST_BUTTONS]
    buttons = [ui.button(label, data_view={key: choice}) for choice, label in zip(shown, _labels(shown), strict=True)]
    if option == "date":
        buttons.append(html.Span("You can type it under Date, below.", className="hint"))
    elif option in ("unit", "timezone") or len(choices) > _MOST_BUTTONS:
        title = str(ReadOptions.model_fields[option].title).lower()
        buttons.append(html.Span(f"The list for the {title} has more.", className="hint"))
    return [html.P(text), html.Div(buttons, className="button-row")]


def _labels(choices: Sequence[str]) -> Sequence[str]:
    """Without what follows in brackets, if that is not needed to tell them apart."""
    short = [re.split(r" [\[(]", choice)[0] for choice in choices]
    return short if len(set(short)) == len(choices) > _FEW_BUTTONS else choices


def card_updates(role: str, name: str | None, problem: Sequence[Component] = (), usable: bool = True) -> Updates:
    """`name` is None without a file. One that is not `usable` has to be sent again."""
    held = name is not None and usable
    return {
        f"my-{role}-name": {"children": name or "", "title": name or ""},
        f"my-{role}-tools": {"hidden": name is None},
        f"my-{role}-drop": {"hidden": held},
        f"my-{role}-problem": {"children": list(problem)},
        f"my-{role}-controls": {"hidden": not held},
        f"my-{role}-read": {"hidden": True},
    }


def control_updates(role: str, chosen: ReadOptions, series: StoredSeries | None, offered: Sequence[str]) -> Updates:
    """`offered` are the series to choose from, where none has been read."""
    names = [series.name, *series.available] if series else [*offered] or [chosen.series or ""]
    names = [name for name in dict.fromkeys(names) if name][:_MOST_SERIES]
    unit = series.unit if series else chosen.unit
    values = chosen.model_dump() | {"series": series.name if series else None if offered else chosen.series}
    updates: Updates = {
        f"view:{option_key(role, option)}": {"value": values[option]} for option in ("series", *_RARE_OPTIONS)
    }
    updates[f"view:my_{role}_series"] |= {"data": sorted(names)}
    updates[f"my-{role}-forget"] = {"hidden": not any(getattr(chosen, name) not in (None, "") for name in OPTIONS)}
    units = list(dict.fromkeys(filter(None, [*KNOWN_UNITS, unit])))
    return updates | {f"view:my_{role}_unit": {"value": unit, "data": units}}


def reading_updates(role: str, series: StoredSeries, description: Mapping[str, str], colour: str) -> Updates:
    shown = {label: text for label, text in description.items() if label not in ("Series", "Unit")}
    return {
        f"my-{role}-read": {"hidden": False},
        f"my-{role}-graph": {"figure": _figure(series, colour)},
        f"my-{role}-description": {
            "children": [part for label, text in shown.items() for part in (html.Dt(label), html.Dd(text))]
        },
        f"my-{role}-notes": {"children": notes(series.notes)},
    }


def _figure(series: StoredSeries, colour: str) -> Figure:
    times = series.restored().times.tz_localize(None).to_numpy()
    # The line breaks at a gap, but not over a long weekend.
    longest = np.timedelta64(
        max(3 * series.resolution_minutes, 5 * DAY if series.resolution_minutes >= DAY else 180), "m"
    )
    breaks = np.flatnonzero(np.diff(times) > longest) + 1
    times, prices = np.insert(times, breaks, times[breaks - 1]), np.insert(series.prices, breaks, np.nan)
    trace = time_line(times, prices, "", colour, hovertemplate="%{x}: %{y:,.4~r}<extra></extra>")
    if len(prices) < 50:
        trace["mode"] = "lines+markers"
    layout = {"xaxis": {"type": "date"}, "yaxis": axis(series.unit or "Unit not stated"), "showlegend": False}
    return {"data": [trace], "layout": layout}
