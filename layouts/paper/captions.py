"""The words and buttons around the Paper page's figure, and its table of verdicts."""

from collections.abc import Mapping, Sequence

from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.paper.page import PRINTED
from layouts.state import Updates
from layouts.surfaces.axes import axes_of
from layouts.wording import number
from solver.model.copulas import SkewedClayton
from solver.model.scenario import Scenario
from solver.schemes.settings import Settings
from teaching.paper.catalogue import FIGURES, MOST_PANELS, TWO_REGIMES, FigurePanel, PaperFigure
from teaching.paper.verdict import Verdict

_HELD = {"power": "power", "gas": "gas", "temperature": "boiler"}
_SYMBOLS = {"power": "Se", "gas": "Sg", "temperature": "L"}
# By quantity, and whether the chart is flat.
_HINTS = {
    ("burn", False): "Higher burns more. Drag to turn.",
    ("value", False): "Higher is worth more. Drag to turn.",
    ("burn", True): "Where to burn the least or the most allowed.",
    ("value", True): "Brighter is worth more.",
}


def chooser_updates(shown: int) -> Updates:
    """The select box of figures, and the arrows beside it."""
    updates: Updates = {"view:paper_figure": {"value": str(shown)}}
    for arrow, target in (("paper-previous", shown - 1), ("paper-next", shown + 1)):
        exists = target in FIGURES
        view = {"paper_figure": target if exists else shown}
        updates[arrow] = ui.attributes(data_view=view, aria_disabled=str(not exists).lower())
    return updates


def difference(figure: PaperFigure) -> list[Component | str]:
    return [html.Strong("Why they differ. "), figure.difference]


def panel_hint(side: str, figure: PaperFigure, letter: str, flat: bool) -> str:
    """Which panel a chart shows, and how to read it."""
    panel = figure.lettered[letter]
    regime = f"regime {panel.regime}, " if figure.preset == TWO_REGIMES else ""
    where = f"{regime}{_HELD[panel.held]} at {axes_of(Scenario())[panel.held].describe(panel.position)}"
    label = f"({letter}) " if len(figure.panels) > 1 else ""
    reading = "A reproduction, not a valuation." if side == PRINTED else _HINTS[panel.quantity, flat]
    return f"{label}{where[0].upper()}{where[1:]}. {reading}"


def thumbnail_updates(side: str, figure: PaperFigure, shown: str, pictures: Sequence[str]) -> Updates:
    """The buttons that choose a panel. With no `pictures`, there are none."""
    updates: Updates = {f"{side}-panel-{index}": {"hidden": True} for index in range(MOST_PANELS)}
    for index, (picture, (letter, panel)) in enumerate(zip(pictures, figure.lettered.items(), strict=False)):
        updates[f"{side}-panel-{index}"] = {
            "hidden": False,
            "children": [html.Img(src=picture, alt=""), _short_label(figure, letter, panel)],
            **ui.attributes(data_view={"paper_panel": letter}, aria_pressed=str(letter == shown).lower()),
        }
    return updates


def _short_label(figure: PaperFigure, letter: str, panel: FigurePanel) -> str:
    if len({one.position for one in figure.panels}) == 1:
        return f"({letter}) Regime {panel.regime}"
    return f"({letter}) {_SYMBOLS[panel.held]} = {number(panel.position)}"


def verdict_table(columns: Mapping[str, Sequence[Verdict]]) -> Component:
    """A row for each claim. `columns` holds the verdicts on them by the title of the solution judged."""
    rows = [[verdicts[0].claim, *map(_verdict, verdicts)] for verdicts in zip(*columns.values(), strict=True)]
    return ui.table(["Claim", *columns], rows, "The paper's claims, and the verdicts on them")


def _verdict(verdict: Verdict) -> list[Component | str]:
    outcome = html.Strong(f"{verdict.outcome.value}.", className=f"paper-{verdict.outcome.name.lower()}")
    return [outcome, " ", html.Span(verdict.evidence, className="hint")]


def setting(figure: PaperFigure, scenario: Scenario, settings: Settings) -> str:
    """What was solved, and what had to be assumed."""
    assumed = ["the grid", "interest per year"]
    copula = scenario.regimes[0].copula
    if isinstance(copula, SkewedClayton):
        assumed.append(f"θ = {copula.theta:g}, α = {copula.alpha:g}, β = {copula.beta:g}")
    if rates := [f"{rate:g}" for regime in scenario.regimes for rate in regime.switch_rates if rate]:
        assumed.append(f"switch rates of {' and '.join(rates)} per hour")
    return (
        f"{figure.note} This is the paper's own scenario, whatever the sidebar's is: “{scenario.name}”, at hour 0 and "
        f"{settings.accuracy} accuracy. Assumed, where the paper is silent: {'; '.join(assumed)}."
    )
