"""The banner: the whole equation in symbols, then a row for each term with the scenario's numbers."""

from collections.abc import Iterable
from typing import Any

from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.equation import boiler, unit
from layouts.equation.market import derivatives, market_definitions, market_terms
from layouts.equation.term import Term
from layouts.formula import formula
from layouts.paper.page import citation
from layouts.state import Updates
from layouts.wording import regime_names
from solver.model.catalogue import catalogue
from solver.model.scenario import Scenario

# By kind of plant, the module with its INTRODUCTION and its `terms`.
_PLANTS: dict[str, Any] = {"boiler": boiler, "unit": unit}


def banner() -> Component:
    """An empty frame: what is in it, and MathJax, are fetched only when it is opened."""
    heading = [html.H2("The model's equation"), html.Span(["An HJB equation, after ", citation()], className="hint")]
    tools = [
        html.Div(ui.view_select("equation_regime", "Regime of the equation", {}, w=150), id="equation-regimes"),
        ui.icon_button("close", "Close the equation", data_view={"equation": None, "equation_regime": None}),
    ]
    parts = [
        html.Div([html.Div(heading), html.Div(tools, className="tools")], className="card-head"),
        html.P(id="equation-hint", className="hint"),
        html.Div(id="equation-whole"),
        html.Div(id="equation-terms"),
    ]
    named = ui.attributes(aria_label="The model's equation")
    card = html.Section(parts, id="equation", className="card", hidden=True, tabIndex=-1, **named)
    return ui.panel("equation", [card], "banner")


def terms_of(scenario: Scenario, regime: int) -> list[Term]:
    """The equation's terms in order, and then the definitions that they use."""
    plant_terms = _PLANTS[scenario.plant.kind].terms(scenario.plant)
    return [*market_terms(scenario, regime), *plant_terms, *market_definitions(scenario, regime)]


def sliders_of(term: Term, paths: Iterable[str]) -> list[str]:
    """Those of a scenario's `paths` that the term depends on."""
    prefixes = tuple(f"{parameter}." for parameter in term.parameters)
    return [path for path in paths if f"{path}.".startswith(prefixes)]


def equation_updates(scenario: Scenario, regime: int) -> Updates:
    terms = terms_of(scenario, regime)
    paths = catalogue(scenario)
    names = regime_names(scenario)
    # A term with no number to move, such as an independent copula, leads to its section of the sidebar.
    leads = [ui.attributes(data_reveal=" ".join(sliders_of(term, paths) or term.parameters)) for term in terms]
    whole = [_symbols(term, lead) for term, lead in zip(terms, leads, strict=True) if term.symbols]
    # The plant's terms share a bracket, so they move to a new line together.
    split = len(market_terms(scenario, regime))
    assumed = [path for path, entry in paths.items() if entry.parameter.assumed]
    if not scenario.plant.carbon_price:
        assumed = [path for path in assumed if path != "plant.emission_factor"]
    rows = [_row(term, lead, bool(sliders_of(term, assumed))) for term, lead in zip(terms, leads, strict=True)]
    introduction = _PLANTS[scenario.plant.kind].INTRODUCTION
    return {
        "equation-hint": {"children": f"{introduction} {derivatives(scenario)} Choose a term to see its sliders."},
        "equation-whole": {"children": [html.Div([formula(r"V_\tau ="), *whole[:split]]), html.Div(whole[split:])]},
        "equation-terms": {"children": rows},
        "equation-regimes": {"hidden": len(names) == 1},
        "view:equation_regime": {"data": ui.options(names), "value": str(regime)},
    }


def _symbols(term: Term, lead: dict[str, Any]) -> Component:
    return html.Button([formula(term.symbols), html.Span(term.name)], type="button", **lead)


def _row(term: Term, lead: dict[str, Any], assumed: bool) -> Component:
    mark = html.Span("assumed", className="assumed", title="No source gives one of its numbers.") if assumed else None
    cells = [html.Strong(term.name), formula(term.numbers), html.Span([term.meaning, " ", mark])]
    return html.Button(cells, type="button", className="term" if term.symbols else "term definition", **lead)
