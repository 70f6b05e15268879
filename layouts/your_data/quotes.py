"""Where forward quotes come in: a file for power, a file for gas, and a table to type or paste into."""

import json
from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.state import Updates
from layouts.units import Measure
from layouts.your_data.files import SAMPLE, drop_card
from layouts.your_data.parts import notes, option_control, option_key
from marketdata.curves.reader import QuoteList
from marketdata.reading import KNOWN_UNITS, ReadOptions
from solver.model.calendar import days_text
from solver.model.forward_curve import COMMODITIES, MAX_QUOTES, Commodity
from solver.text import counted

# The options that a file of quotes can be asked for.
CURVE_OPTIONS = ("series", "unit", "date_order", "decimal_mark", "encoding", "sheet", "price_column", "date")
MOST_ROWS = 2 * MAX_QUOTES
_MOST_SERIES = 5000
# What was chosen for one file may not suit the next.
_DEPENDENT = {"power": ("my_curve_currency",), "gas": ("my_curve_rate",)}
_PERIOD = ("my_curve_from", "my_curve_to")
_CHOICES = (
    "my_quotes",
    "my_quotes_per",
    "my_curve_on",
    "my_curve_zone",
    "my_peak_from",
    "my_peak_to",
    "my_curve_carbon",
)


def role_of(commodity: Commodity) -> str:
    return f"{commodity}_curve"


def _cleared(commodity: Commodity) -> dict[str, str | None]:
    role = role_of(commodity)
    own = (option_key(role, option) for option in ("name", *CURVE_OPTIONS))
    return dict.fromkeys([f"my_{role}", *own, *_DEPENDENT[commodity], *_PERIOD])


# The changes of view that forget all quotes, and that bring the made-up ones.
NO_QUOTES = _cleared("power") | _cleared("gas") | dict.fromkeys(_CHOICES)
SAMPLE_QUOTES = NO_QUOTES | {f"my_{role_of(commodity)}": SAMPLE for commodity in COMMODITIES}


def quote_sources() -> Component:
    cards = html.Div([_file_card(commodity) for commodity in COMMODITIES], className="stack my-curve-files")
    return html.Div([cards, _table_card()], className="columns")


def _file_card(commodity: Commodity) -> Component:
    role = role_of(commodity)

    def control(option: str, choices: Sequence[str]) -> Component:
        name = f"{option.capitalize()} of the {commodity} curve"
        props = {"searchable": True, "limit": 100, "placeholder": "Choose…", "w": "100%"}
        box = ui.view_select(option_key(role, option), name, {one: one for one in choices}, **props)
        return option_control(option, box)

    read = [html.P(id=f"my-{role}-summary"), html.Ul(id=f"my-{role}-notes", className="my-notes")]
    controls = html.Div([control("series", []), control("unit", KNOWN_UNITS)], className="my-usual")
    body = [
        html.Div(controls, id=f"my-{role}-controls", hidden=True),
        html.Div(read, id=f"my-{role}-read", hidden=True),
    ]
    about = "Contracts by name, such as Q2-27, or by delivery dates." + " Base and peak." * (commodity == "power")
    return drop_card(role, f"{commodity.capitalize()} curve", f"a {commodity} curve", about, _cleared(commodity), body)


def _table_card() -> Component:
    """`assets/scripts/pages/quotes.js` fills the table's body with boxes."""
    per = {unit: f"Gas per {unit}" for unit in ("MWh", "MMBtu", "therm")}
    tools = [
        ui.view_select("my_quotes_per", "Unit of the table's gas prices", per, w=135),
        ui.button("Clear", "quiet", data_view={"my_quotes": "[]"}, aria_label="Clear the table of quotes"),
    ]
    titles = {"Contract": "", "Power base": "my-quotes-base", "Power peak": "my-quotes-peak", "Gas": "my-quotes-gas"}
    head = [html.Th([title, html.Small(id=unit) if unit else None], scope="col") for title, unit in titles.items()]
    table = html.Table([html.Thead(html.Tr(head)), html.Tbody(id="my-quotes-rows")])
    hint = "Write Jan-27, Q2-27, Sum-27, Cal-27 or 2027-01-04 to 2027-01-10. A row here wins over a file's."
    return ui.card("my-quotes", "Or type or paste quotes", hint, [html.Div(table, className="table my-quotes")], tools)


def file_updates(role: str, chosen: ReadOptions, read: QuoteList | None, offered: Sequence[str]) -> Updates:
    """`offered` are the series to choose from, where none has been read."""
    series = (read.series if read else None if offered else chosen.series) or None
    names = [name for name in dict.fromkeys([series, *(read.available if read else offered)]) if name][:_MOST_SERIES]
    unit = str(read.unit) if read and read.unit else chosen.unit
    units = list(dict.fromkeys(filter(None, [*KNOWN_UNITS, unit])))
    placeholder = "Choose…" if names else "The only one"
    updates: Updates = {
        f"view:my_{role}_series": {"value": series, "data": names, "disabled": not names, "placeholder": placeholder},
        f"view:my_{role}_unit": {"value": unit, "data": units},
    }
    if read:
        days = days_text(min(one.first_day for one in read.quotes), max(one.last_day for one in read.quotes))
        unstated = ["It states no unit, so its prices are taken to be in the market's currency for a MWh."]
        updates[f"my-{role}-read"] = {"hidden": False}
        updates[f"my-{role}-summary"] = {"children": f"{counted(len(read.quotes), 'quote')}, for {days}."}
        updates[f"my-{role}-notes"] = {"children": notes([*read.notes, *unstated * (read.unit is None)])}
    return updates


def table_updates(rows: Sequence[Sequence[str]], currency: str, gas: Measure) -> Updates:
    return {
        "my-quotes-rows": {"data-rows": json.dumps(rows)},
        "my-quotes-base": {"children": f"{currency}/MWh"},
        "my-quotes-peak": {"children": f"{currency}/MWh"},
        "my-quotes-gas": {"children": gas.unit},
    }
