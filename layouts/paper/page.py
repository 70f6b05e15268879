"""The Paper page's components, and the words around each figure."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.paper.catalogue import FIGURES, MOST_PANELS, Cut
from layouts.paper.claims.evidence import RULE, Verdict
from layouts.sidebar.fields import CHOICES
from layouts.state import Updates
from layouts.surfaces.figures import unit_of
from layouts.wording import number
from solver.model.copulas import SkewedClayton
from solver.model.scenario import Scenario
from solver.schemes.settings import Settings

METHODS = CHOICES["settings.method"][1]
SLOTS = [f"paper-slot-{index}" for index in range(MOST_PANELS)]

_HELD = {"power": "power", "gas": "gas", "temperature": "boiler"}
_OUTCOMES = {True: ("Holds", "holds"), False: ("Does not hold", "fails"), None: ("Not tested", "untested")}
_HINTS = {
    ("burn", False): "Higher and brighter burns more. Drag to turn.",
    ("value", False): "Higher and brighter is worth more. Drag to turn.",
    ("burn", True): "Where to burn the least or the most allowed.",
    ("value", True): "Brighter is worth more. Lines divide fuel regions.",
}


def paper_page() -> Component:
    prices = [
        ui.chart_card(f"paper-{name}", title, "One simulated month. Grey spells are regime 1.", 230)
        for name, title in (("power", "(a) Power, simulated"), ("gas", "(b) Gas, simulated"))
    ]
    charts = [
        html.Div(prices, id="paper-prices", className="stack", hidden=True),
        html.Div([_slot(name) for name in SLOTS], id="paper-slots", className="paper-slots"),
    ]
    verdicts = [html.Ul(id="paper-verdicts"), html.P(id="paper-note"), html.P(RULE, className="hint")]
    claims = ui.card("paper-claims", "What the paper says", "", verdicts)
    body = [
        _toolbar(),
        html.Div(id="paper-reproduction", className="warning"),
        html.Div([html.Div(charts), claims], className="paper-figure"),
    ]
    return html.Div([ui.panel("paper-figure", body), _race()], className="stack")


def _slot(name: str) -> Component:
    """The slots are never unmounted, because WebGL graphs leak."""
    link = ui.link("Open in Surfaces", id=f"{name}-link", className="button quiet")
    card = ui.chart_card(name, "", "", "var(--paper-height)", [link])
    return html.Div(card, id=f"{name}-box", hidden=name != SLOTS[0])


def _toolbar() -> Component:
    titles = {str(index): f"Figure {index}: {figure.title}" for index, figure in FIGURES.items()}
    chooser = [
        ui.button("‹", id="paper-previous", aria_label="Previous figure"),
        ui.view_select("paper_figure", "Figure", titles, maxDropdownHeight=480),
        ui.button("›", id="paper-next", aria_label="Next figure"),
    ]
    methods = [
        ui.button(
            label, id=f"paper-method-{method}", data_action={"do": "set", "name": "settings.method", "value": method}
        )
        for method, label in METHODS.items()
    ]
    controls = [
        ui.labelled("Safarov and Atkinson's figure", chooser, "paper-chooser"),
        ui.labelled("Solved by", methods, role="group", **ui.attributes(aria_label="Solved by")),
        html.Div(ui.view_switch("paper_flat", "2-D maps"), className="switches"),
        html.P(id="paper-setting", className="hint"),
    ]
    return html.Div(controls, className="toolbar card")


def _race() -> Component:
    slow = ui.button("Add the paper's fine grid (slow)", id="paper-slow", data_view={"my_paper_slow": True})
    hint = (
        "Lower and further left is better. Each point is a real solve of the paper's single regime on this server. "
        "Its error is the mean over 27 states, against the fast scheme on a finer grid still."
    )
    card = ui.chart_card("paper-race", "Error against solve time", hint, 300, [slow])
    return ui.panel("paper-race", [card], "growing")


def toolbar_updates(shown: int, scenario: Scenario, settings: Settings) -> Updates:
    steps = {"paper-previous": shown - 1, "paper-next": shown + 1}
    setting = (
        f"The paper's own scenario, whatever the sidebar's is: “{scenario.name}”, at hour 0 and {settings.accuracy} "
        f"accuracy. Assumed, where the paper is silent: {_assumptions(scenario)}."
    )
    return {
        "view:paper_figure": {"value": str(shown)},
        "paper-setting": {"children": setting},
        **{
            name: ui.attributes(
                data_view={"paper_figure": to if to in FIGURES else shown}, aria_disabled=str(to not in FIGURES).lower()
            )
            for name, to in steps.items()
        },
        **{f"paper-method-{name}": {"aria-pressed": str(name == settings.method).lower()} for name in METHODS},
    }


def _assumptions(scenario: Scenario) -> str:
    assumed, copula = ["interest per year"], scenario.regimes[0].copula
    if isinstance(copula, SkewedClayton):
        assumed.append(f"θ = {copula.theta:g}, α = {copula.alpha:g}, β = {copula.beta:g}")
    if rates := [f"{rate:g}" for regime in scenario.regimes for rate in regime.switch_rates if rate]:
        assumed.append(f"switch rates of {' and '.join(rates)} per hour")
    return "; ".join(assumed)


def slot_updates(slot: str, letter: str, cut: Cut, scenario: Scenario, flat: bool) -> Updates:
    regime = f"Regime {cut.regime}, " * (len(scenario.regimes) > 1)
    where = f"{regime}{_HELD[cut.held]} at {number(cut.position)} {unit_of(cut.held, scenario.currency)}"
    return {
        f"{slot}-title": {"children": f"({letter}) " * bool(letter) + where[0].upper() + where[1:]},
        f"{slot}-hint": {"children": _HINTS[cut.quantity, flat]},
    }


def verdict_updates(shown: int, verdicts: Sequence[Verdict]) -> Updates:
    tested = [verdict.holds for verdict in verdicts if verdict.holds is not None]
    tally = f"Borne out by the solution on show: {sum(tested)} of {len(tested)}." if tested else ""
    return {
        "paper-claims-title": {"children": f"What the paper says of Figure {shown}"},
        "paper-claims-hint": {"children": f"In our words. {tally}"},
        "paper-verdicts": {"children": [_verdict(verdict) for verdict in verdicts]},
        "paper-note": {"children": FIGURES[shown].note},
    }


def _verdict(verdict: Verdict) -> Component:
    word, style = _OUTCOMES[verdict.holds]
    outcome: list[Component | str] = [html.Strong(f"{word}.", className=f"paper-{style}"), f" {verdict.numbers}"]
    return html.Li([html.P(verdict.claim), html.P(outcome, className="hint")])
