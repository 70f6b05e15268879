"""The scenario on its forward curves: the period and other choices, and the hourly curve over the quotes."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import dash_mantine_components as dmc
import numpy as np
from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.charts import Figure, TimeAxis, Trace, axis, line
from layouts.state import Study, Updates
from layouts.sweeps import Table
from layouts.theme import ACCENT, GAS, GREEN, GREY, POWER, PURPLE, translucent
from layouts.units import Measure, gas_price
from layouts.wording import MINUS, plain
from layouts.your_data.files import zone_choices
from layouts.your_data.parts import day_input, open_link
from layouts.your_data.quotes import quote_sources
from solver.analysis.expected import expected_settlement_prices
from solver.analysis.forward import curve_notes
from solver.analysis.quoted import ContractMean, contract_means
from solver.model.calendar import NAMED_PERIODS, Calendar, days_text, named_period
from solver.model.forward_curve import COMMODITIES, Commodity

_ROWS = {"power": ("y", (0.36, 1), POWER), "gas": ("y2", (0, 0.3), GAS)}
_QUOTE_STYLES = {"base": ("Base quote", GREEN), "peak": ("Peak quote", PURPLE), "off-peak": ("Off-peak quote", GREY)}
_MOST_LISTED = 100
# With more, the line is drawn faint, so that the quotes show over it.
_MOST_BOLD_STEPS = 1000


def forward_body() -> list[Component]:
    buttons = [
        open_link("my-forward-open", "Value my plant on this curve"),
        ui.link("See its table and hedge", id="my-forward-dispatch", className="button my-open"),
        ui.button("Save as a scenario file", data_download="my-forward-scenario"),
    ]
    contracts = [html.Summary(id="my-forward-count"), html.Div(id="my-forward-contracts")]
    results = [
        ui.graph("my-forward", 380),
        ui.caveats("my-forward-caveats"),
        html.Details(contracts, className="my-contracts"),
        html.Div(buttons, className="button-row"),
    ]
    outcome = [
        html.Div(id="my-forward-problem", className="warning my-problem", role="status"),
        html.Div(results, id="my-forward-results", className="stack my-results", hidden=True),
    ]
    hint = "The expected price keeps the market's daily and weekly shape, and meets each contract's mean. Drag to zoom."
    tools = [
        ui.csv_button("my-forward-hours"),
        ui.icon_button("image", "Save this chart as an image", data_image="my-forward"),
        ui.expand_button(),
    ]
    body = [_toolbar(), ui.panel("my-forward", outcome, "my-step")]
    card = ui.card("my-forward", "The hourly curve over the quotes", hint, body, tools)
    return [quote_sources(), ui.panel("my-curve-choices", []), html.Div(card, id="my-forward-card", hidden=True)]


def _toolbar() -> Component:
    def box(key: str, label: str, width: int, **props: Any) -> Component:
        fixed = {"size": "xs", "hideControls": True, "debounce": True, "min": 0} | ui.attributes(aria_label=label)
        return dmc.NumberInput(id=ui.control_id("view", key), w=width, **fixed | props)

    markets = {"fit": "Fitted above", "sidebar": "The sidebar's"}
    peak = [
        box("my_peak_from", "Peak begins at", 44, max=23, allowDecimal=False),
        html.Span("to", className="hint"),
        box("my_peak_to", "Peak ends at", 44, max=24, allowDecimal=False),
    ]
    zone = ui.view_select("my_curve_zone", "Time zone of the curve", zone_choices(), searchable=True, limit=40, w=145)
    market = ui.view_segments("my_curve_on", "Market that takes the curve", markets)
    rate = box("my_curve_rate", "Exchange rate of the gas curve", 90)
    controls = [
        ui.labelled("Market", market, id="my-forward-market", hidden=True),
        day_input("my_curve_from", "From", "First day on the curve"),
        day_input("my_curve_to", "To", "Last day on the curve"),
        ui.labelled("Or next", html.Div(id="my-forward-periods", className="button-row")),
        ui.labelled("Time zone", zone),
        ui.labelled("Peak hours", peak, title="On weekdays"),
        ui.labelled(html.Span(id="my-forward-rate-label"), rate, id="my-forward-rate", hidden=True),
        ui.labelled(html.Span(id="my-forward-carbon-label"), box("my_curve_carbon", "Carbon price on the curve", 80)),
    ]
    return html.Div(controls, className="toolbar")


def choice_updates(currency: str, gas_currency: str, has_history: bool) -> Updates:
    """`gas_currency` is empty unless the gas curve needs an exchange rate."""
    periods = []
    for name in NAMED_PERIODS:
        first, last = named_period(name, date.today())
        days = {"my_curve_from": str(first), "my_curve_to": str(last)}
        label = name.removeprefix("next ").capitalize()
        periods.append(ui.button(label, data_view=days, title=days_text(first, last), aria_label=name.capitalize()))
    return {
        "my-forward-market": {"hidden": not has_history},
        "my-forward-periods": {"children": periods},
        "my-forward-rate": {"hidden": not gas_currency},
        "my-forward-rate-label": {"children": f"{currency} for one {gas_currency}"},
        "my-forward-carbon-label": {"children": f"Carbon, {currency}/t"},
    }


def problem_updates(message: str, currency: str = "") -> Updates:
    """With a currency, it offers to read the scenario's money as that."""
    parts: list[Component] = [html.P(message)] if message else []
    if currency:
        button = ui.button(f"Read its money as {currency}", data_view={"my_curve_currency": currency})
        parts.append(html.Div(button, className="button-row"))
    return {"my-forward-problem": {"children": parts}, "my-forward-results": {"hidden": True}}


def result_updates(study: Study, link: str, dispatch_link: str) -> Updates:
    means = contract_means(study.scenario)
    missed = sum(one.missed for one in means)
    count = f"Contracts in the period: {len(means):,}" + f", of which {missed:,} cannot be met" * bool(missed)
    return {
        "my-forward-problem": {"children": []},
        "my-forward-results": {"hidden": False},
        "my-forward": {"figure": forward_figure(study, means)},
        "my-forward-caveats": {"children": _caveats(study)},
        "my-forward-count": {"children": count},
        "my-forward-contracts": {"children": _contracts(study, means[:_MOST_LISTED])},
        "my-forward-open": {"href": link},
        "my-forward-dispatch": {"href": dispatch_link},
    }


def _caveats(study: Study) -> list[Component]:
    """Here the curve's notes are the point, and are shown in full."""
    sentences = [*study.scenario.warnings.values(), *curve_notes(study.scenario)]
    return [html.P(sentence, className="warning", role="status") for sentence in sentences]


def _measures(study: Study) -> dict[Commodity, Measure]:
    currency = study.scenario.currency
    return {"power": Measure(f"{currency}/MWh"), "gas": gas_price(currency, study.gas_unit)}


def forward_figure(study: Study, means: Sequence[ContractMean]) -> Figure:
    time = TimeAxis.of(study.scenario)
    layout: dict[str, Any] = {"xaxis": time.layout(anchor="y2"), "hovermode": "closest", "margin": {"l": 56, "t": 26}}
    traces = []
    for commodity, prices in zip(COMMODITIES, expected_settlement_prices(study.scenario), strict=True):
        row, domain, colour = _ROWS[commodity]
        measure = _measures(study)[commodity]
        layout[row.replace("y", "yaxis")] = axis(
            f"{commodity.capitalize()} ({measure.unit})", domain=domain, fixedrange=True
        )
        shown = np.round(prices * measure.factor, 3)
        # Only the hours at which the price moves: gas is flat for weeks.
        hours = np.unique([0, *(np.flatnonzero(np.diff(shown)) + 1), len(shown) - 1])
        dense = len(hours) > _MOST_BOLD_STEPS
        style = {"width": 0.7 if dense else 1.5, "shape": "hv", "color": translucent(colour, 0.55 if dense else 1)}
        hover = f"%{{x}}<br>%{{y:,.2f}} {plain(measure.unit)}<extra></extra>"
        curve = line(time.at(hours), shown[hours], f"Expected {commodity}", colour, line=style, hovertemplate=hover)
        own = [one for one in means if one.commodity == commodity]
        traces += [trace | {"yaxis": row} for trace in (curve, *_quote_lines(own, time, measure))]
    named: set[str] = set()
    for trace in traces:
        trace |= {"legendgroup": trace["name"], "showlegend": trace["name"] not in named}
        named.add(trace["name"])
    return {"data": traces, "layout": layout}


def _quote_lines(means: Sequence[ContractMean], time: TimeAxis, measure: Measure) -> list[Trace]:
    """A level line for each contract, over its delivery."""
    groups: dict[tuple[str, str], list[ContractMean]] = {}
    for one in means:
        groups.setdefault(("Not met", ACCENT) if one.missed else _QUOTE_STYLES[one.quote.load], []).append(one)
    traces = []
    for (name, colour), group in groups.items():
        # Each has a mark at its middle to hover on, and then a gap.
        hours = [hour for one in group for hour in (one.first, (one.first + one.end) // 2, one.end, one.end)]
        prices = np.outer([one.quote.price * measure.factor for one in group], [1, 1, 1, np.nan]).ravel()
        texts = [plain(f"{one.quote.label}: {_price(one.quote.price, measure)} {measure.unit}") for one in group]
        style = {"width": 2.5, "dash": "dot" if name == "Not met" else "solid"}
        hover = {"hovertext": np.repeat(texts, 4).tolist(), "hoverinfo": "text"}
        traces.append(line(time.at(hours), prices, name, colour, line=style, **hover))
    return traces


def _price(price: float, measure: Measure) -> str:
    """To the tick: three decimals for gas per MMBtu, and otherwise two."""
    return f"{price * measure.factor:,.{3 if measure.unit.endswith('MMBtu') else 2}f}".replace("-", MINUS)


def _contracts(study: Study, means: Sequence[ContractMean]) -> Component:
    rows = []
    for one in means:
        measure = _measures(study)[one.commodity]
        prices = (_price(price, measure) for price in (one.quote.price, one.mean))
        rows.append([one.label, days_text(one.quote.first_day, one.quote.last_day), measure.unit, *prices, one.remark])
    header = ["Contract", "Delivery", "Unit", "Quote", "Expected in the period", "Remark"]
    return ui.table(header, rows, "Quotes and expected prices")


def hours_table(study: Study) -> Table:
    calendar = Calendar.of(study.scenario)
    columns: dict[str, Any] = dict(calendar.columns(range(calendar.horizon)))
    columns["Load"] = np.where(calendar.is_peak, "peak", "off-peak").tolist()
    for commodity, prices in zip(COMMODITIES, expected_settlement_prices(study.scenario), strict=True):
        measure = _measures(study)[commodity]
        columns[f"Expected {commodity} price ({measure.unit})"] = np.round(prices * measure.factor, 4).tolist()
    return list(columns), [list(row) for row in zip(*columns.values(), strict=True)]
