"""The Paper page's components: a figure by the paper's equations beside the corrected one, then its claims."""

from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from teaching.paper.catalogue import CITATION, FIGURES, MOST_PANELS, PAPER_URL
from teaching.paper.verdict import RULE

PRINTED = "paper-printed"
CORRECTED = "paper-corrected"
# The two charts by id, with their titles.
SIDES = {PRINTED: "As the paper computed it", CORRECTED: "Corrected"}


def paper_page() -> Component:
    prices = [
        ui.chart_card(f"paper-{name}", title, "One simulated month. Grey spells are regime 1.", 260)
        for name, title in (("power", "(a) Power, simulated"), ("gas", "(b) Gas, simulated"))
    ]
    pair = [html.P(id="paper-difference"), html.Div([_side(name) for name in SIDES], className="columns")]
    figure = [
        _toolbar(),
        html.Div(prices, id="paper-prices", className="columns", hidden=True),
        html.Div(pair, id="paper-pair", className="stack"),
    ]
    return html.Div([ui.panel("paper-figure", figure), _claims(), _convergence()], className="stack")


def _side(name: str) -> Component:
    """The buttons are part of the layout, so that the keyboard's focus stays on them from panel to panel."""
    buttons = [
        html.Button(id=f"{name}-panel-{index}", type="button", className="paper-thumbnail", hidden=True)
        for index in range(MOST_PANELS)
    ]
    link = ui.link("Open in Surfaces", id=f"{name}-link", className="button quiet")
    card = ui.chart_card(name, SIDES[name], "", "var(--paper-height)", [link])
    panels = html.Div(buttons, className="paper-panels", role="group", **ui.attributes(aria_label="Panels"))
    return html.Div([card, panels], className="paper-side")


def _toolbar() -> Component:
    titles = {str(index): f"Figure {index}: {figure.title}" for index, figure in FIGURES.items()}
    chooser = [
        ui.button("‹", id="paper-previous", aria_label="Previous figure"),
        ui.view_select("paper_figure", "Figure", titles, maxDropdownHeight=480),
        ui.button("›", id="paper-next", aria_label="Next figure"),
    ]
    schemes = ui.view_segments("paper_scheme", "Corrected, and solved by", {"fast": "Stoker's", "paper": "The paper's"})
    controls = [
        ui.labelled(citation(), chooser, "paper-chooser"),
        ui.labelled("Scheme of the corrected figure", schemes),
        html.Div(ui.view_switch("paper_flat", "2-D maps"), className="switches"),
    ]
    return html.Div(controls, className="toolbar card")


def citation() -> Component:
    return html.A(CITATION, href=PAPER_URL, target="_blank", rel="noreferrer", className="citation")


def _claims() -> Component:
    body = [html.Div(id="paper-verdicts"), html.P(id="paper-note", className="hint"), html.P(RULE, className="hint")]
    hint = "Each claim is put in our words, and no more strongly than the paper puts it."
    return ui.panel("paper-claims", [ui.card("paper-claims", "What the paper says", hint, body)])


def _convergence() -> Component:
    slow = ui.button("Add the paper's fine grid (slow)", id="paper-slow", data_view={"my_paper_slow": True})
    hint = (
        "Lower and further left is better. Each point is a real solve of the paper's single regime on this server. "
        "Its error is the mean over 27 states, against the fast scheme on a finer grid still."
    )
    card = ui.chart_card("paper-convergence", "Error against solve time", hint, 300, [slow])
    return ui.panel("paper-convergence", [card], "growing")
