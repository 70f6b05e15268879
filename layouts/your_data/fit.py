"""The fit: its window, the carbon price, how far to trust it, and how the model compares with the real prices."""

from zoneinfo import available_timezones

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.state import Updates
from layouts.units import GasUnit, gas_price
from layouts.wording import number
from layouts.your_data import fit_figures
from layouts.your_data.estimates import estimates_table, statistics_table
from layouts.your_data.parts import day_input, notes, open_link
from layouts.your_data.trust import trust_cards, trust_updates
from marketdata.reading import MARKET_ZONES
from solver.history.fitting import Fit
from solver.model.calendar import Calendar
from solver.model.scenario import CARBON_CURRENCIES, NO_CARBON_PRICE, Scenario

_REGIMES = {"auto": "As the prices show", "1": "One", "2": "Two"}
_PAIR_HEIGHT = 220


def fit_body() -> list[Component]:
    controls = [
        day_input("my_from", "From", "First day of the fit"),
        day_input("my_to", "To", "Last day of the fit"),
        ui.labelled("The last", html.Div(id="my-windows", className="button-row")),
        ui.labelled("Regimes", ui.view_segments("my_regimes", "Regimes to fit", _REGIMES)),
        *_carbon_prompt(),
    ]
    results = html.Div(_results(), id="my-fit-results", className="stack my-results", hidden=True)
    return [html.Div(controls, className="toolbar card"), ui.panel("my-fit", [results], "my-step")]


def _carbon_prompt() -> list[Component]:
    box = dmc.NumberInput(
        id=ui.control_id("view", "my_carbon_price"), size="xs", w=150, min=0, hideControls=True, debounce=True,
        **ui.attributes(aria_label="Carbon price in this market"),
    )  # fmt: skip
    return [
        ui.labelled(html.Span(id="my-carbon-label"), box, id="my-carbon", hidden=True),
        html.P(id="my-carbon-ask", className="warning my-aside", role="status"),
    ]


def carbon_updates(currency: str, typed: float | None, sidebar: Scenario) -> Updates:
    asked = currency in CARBON_CURRENCIES
    price = sidebar.plant.carbon_price if typed is None else typed
    doubt = ""
    if not price:
        doubt = "At 0, the fit's and the back-test's earnings are too high."
    elif typed is None and sidebar.currency != currency:
        doubt = f"Until you say, the sidebar's {number(price)} {sidebar.currency} is taken as {currency}."
    return {
        "my-carbon": {"hidden": not asked},
        "my-carbon-label": {"children": f"Carbon price, {currency}/tonne"},
        "my-carbon-ask": {"children": f"What does carbon cost in this market? {doubt}" if asked and doubt else ""},
        "view:my_carbon_price": {"value": price},
    }


def _results() -> list[Component]:
    use = [
        html.Div([html.H3(id="my-fit-name"), html.P(id="my-fit-start", className="hint")]),
        ui.button("Save the scenario", data_download="my-scenario"),
        open_link("my-fit-open", "Value my plant in this market"),
    ]
    paths = "The observed prices, and one path of the model on the same scale. They should look alike, not match."
    gas = "Three paths of the model, from its mean price."
    duration = "The power price passed in this share of hours. The far tails are cut off."
    shape_tools = [_zone_select(), ui.csv_button("my-shape")]
    pairs = [
        ui.chart_card("my-fit-gas", "Gas", gas, _PAIR_HEIGHT, [ui.csv_button("my-prices")]),
        ui.chart_card("my-fit-shape", "Daily shape", "", _PAIR_HEIGHT, shape_tools),
        ui.chart_card("my-fit-duration", "Duration curve", duration, _PAIR_HEIGHT, [ui.csv_button("my-duration")]),
        _table_card("compared", "Observed and simulated", "Over the hours fitted."),
    ]
    doubt = (
        "± is one standard error if the model is true, so the real doubt is larger. "
        "A level leaves out the lift that spikes give."
    )
    caveats = [html.Ul(id="my-fit-caveats", className="my-notes plain")]
    details = [html.Ul(id="my-fit-notes", className="my-notes plain")]
    return [
        html.Div(use, className="card my-use"),
        ui.caveats("my-fit-warnings"),
        *trust_cards(),
        ui.card("my-fit-caveats", "Caveats", "They are saved with the scenario, and shown beside its value.", caveats),
        ui.chart_card("my-fit-power", "Power", paths, 320, [ui.csv_button("my-prices")]),
        html.Div(pairs, className="columns my-pairs"),
        _table_card("estimates", "Estimates", doubt),
        ui.card("my-fit-notes", "What the prices cannot tell", "Where a simpler model stands in.", details),
    ]


def _zone_select() -> Component:
    zones = {zone: zone for zone in (*MARKET_ZONES, *sorted(available_timezones()))}
    props = {"searchable": True, "limit": 40, "w": 170}
    return ui.select(ui.control_id("twin", "my_timezone"), "Time zone of the daily shape", zones, **props)


def _table_card(name: str, title: str, hint: str) -> Component:
    return ui.card(f"my-{name}", title, hint, [html.Div(id=f"my-{name}")], [ui.csv_button(f"my-{name}")])


def window_buttons(windows: dict[str, tuple[str, str]]) -> list[Component]:
    return [ui.button(label, data_view={"my_from": first, "my_to": last}) for label, (first, last) in windows.items()]


def _warnings(scenario: Scenario) -> list[Component]:
    """The carbon price is asked for just above."""
    others = (text for text in scenario.warnings.values() if text != NO_CARBON_PRICE)
    return [html.P(text, className="warning", role="status") for text in others]


def fit_updates(fit: Fit, name: str, link: str, gas_unit: GasUnit) -> Updates:
    scenario = fit.scenario
    comparison = fit.window.comparison
    currency = scenario.currency
    zone = str(scenario.timezone)
    gas = gas_price(currency, gas_unit)
    regimes = ("one regime", "two regimes")[len(scenario.regimes) - 1]
    begins = (
        f"{fit.window.hours:,} hours, {regimes}. Starts on {Calendar.of(scenario).label(0)}, from "
        f"{number(scenario.start.power_price, 4)} {currency}/MWh and "
        f"{number(scenario.start.gas_price * gas.factor, 4)} {gas.unit}."
    )
    clock = "in UTC. Choose the market's zone to see its own clock" if zone == "UTC" else f"on the clock of {zone}"
    return trust_updates(fit) | {
        "my-fit-results": {"hidden": False},
        "my-fit-name": {"children": name},
        "my-fit-start": {"children": begins},
        "my-fit-open": {"href": link},
        "my-fit-warnings": {"children": _warnings(scenario)},
        "my-fit-caveats": {"children": notes(scenario.notes)},
        "my-fit-power": {"figure": fit_figures.power_paths(comparison, currency)},
        "my-fit-gas": {"figure": fit_figures.gas_paths(comparison, gas)},
        "my-fit-shape": {"figure": fit_figures.daily_shape(comparison, currency, zone)},
        "my-fit-shape-hint": {"children": f"The mean power price in each hour, {clock}."},
        "my-fit-duration": {"figure": fit_figures.duration_curve(comparison, currency)},
        "my-compared": {"children": statistics_table(fit)},
        "my-estimates": {"children": estimates_table(fit)},
        "my-fit-notes": {"children": notes(fit.window.details or ["Nothing was simplified."])},
    }
