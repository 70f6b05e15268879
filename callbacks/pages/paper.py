"""The Paper page."""

from functools import cache, partial
from typing import Annotated, Literal, get_args

from pydantic import Field

from callbacks.link import link_to
from callbacks.panels import LAYOUTS, PanelContext, View, panel
from jobs.kinds.paper import PaperPricesJob, ReferenceSolveJob, TimedSolveJob
from jobs.kinds.solving import SolveJob
from layouts.paper import captions
from layouts.paper.charts import convergence_figure, panel_figure, price_figure
from layouts.paper.page import CORRECTED, PRINTED, SIDES, paper_page
from layouts.paper.thumbnails import thumbnails
from layouts.state import Study, Updates
from solver.model.scenario import Scenario
from solver.schemes.settings import Accuracy, Settings
from solver.schemes.solution import Solution
from teaching.paper.catalogue import AXES, FIGURES, PRICES_FIGURE, FigurePanel, PaperFigure
from teaching.paper.claims import judge
from teaching.paper.claims.prices import prices_spike
from teaching.paper.surface import Surface, figures_from

LAYOUTS["paper"] = paper_page

Scheme = Literal["fast", "paper"]
_preset = cache(Scenario.load)


class ClaimsView(View):
    paper_figure: Annotated[int, Field(ge=min(FIGURES), le=max(FIGURES))] = 2
    # What solves the corrected equations. By default, the sidebar's method if it is one of these.
    paper_scheme: Scheme | None = None

    def settings(self, study: Study) -> dict[str, Settings]:
        """How each side is solved."""
        accuracy = study.settings.accuracy
        scheme = self.paper_scheme or ("paper" if study.settings.method == "paper" else "fast")
        return {
            PRINTED: Settings(accuracy=accuracy, method="paper-as-printed"),
            CORRECTED: Settings(accuracy=accuracy, method=scheme),
        }


class FigureView(ClaimsView):
    # A letter that the figure on show lacks stands for its first panel.
    paper_panel: Annotated[str, Field(pattern="^[a-z]$")] = "a"
    paper_flat: bool = False


@panel("paper-figure", page="paper", view=FigureView)
def paper_figure(context: PanelContext, view: FigureView) -> Updates:
    figure = FIGURES[view.paper_figure]
    flat = view.paper_flat or not context.webgl
    simulated = view.paper_figure == PRICES_FIGURE
    return {
        **(_prices(context, figure) if simulated else _pair(context, view, flat)),
        **captions.chooser_updates(view.paper_figure),
        "paper-prices": {"hidden": not simulated},
        "paper-pair": {"hidden": simulated, "data-panels": len(figure.panels)},
        "view:paper_scheme": {"value": view.settings(context.study)[CORRECTED].method, "disabled": simulated},
        "switch:paper_flat": {"checked": flat, "disabled": simulated or not context.webgl},
    }


def _prices(context: PanelContext, figure: PaperFigure) -> Updates:
    path = context.need(PaperPricesJob(scenario=_preset(figure.preset)))
    return {
        "paper-power": {"figure": price_figure("power", path.power, path.regimes)},
        "paper-gas": {"figure": price_figure("gas", path.gas, path.regimes)},
    }


def _pair(context: PanelContext, view: FigureView, flat: bool) -> Updates:
    figure = FIGURES[view.paper_figure]
    letter = view.paper_panel if view.paper_panel in figure.lettered else "a"
    shown = figure.lettered[letter]
    sides = view.settings(context.study)
    solutions = context.need_all(SolveJob(scenario=_preset(figure.preset), settings=one) for one in sides.values())
    updates: Updates = {"paper-difference": {"children": captions.difference(figure)}}
    for side, solution in zip(sides, solutions, strict=True):
        surfaces = [Surface(solution, one) for one in figure.panels]
        updates |= captions.thumbnail_updates(side, figure, letter, thumbnails(surfaces) if surfaces[1:] else [])
        updates[side] = {"figure": panel_figure(solution, figure.panels, shown, flat)}
        updates[f"{side}-hint"] = {"children": captions.panel_hint(side, figure, letter, flat)}
        updates[f"{side}-link"] = {"href": _in_surfaces(figure.preset, sides[side], shown, flat)}
    return updates


def _in_surfaces(preset: str, settings: Settings, shown: FigurePanel, flat: bool) -> str:
    study = Study(scenario=_preset(preset), settings=settings, preset=preset)
    view = {"slice": shown.held, shown.held: shown.position, "regime": shown.regime, "flat": flat}
    return link_to(study, view=view | {"power_max": AXES["power"][1], "gas_max": AXES["gas"][1]})


@panel("paper-claims", page="paper", view=ClaimsView)
def paper_claims(context: PanelContext, view: ClaimsView) -> Updates:
    @cache
    def solved(settings: Settings, preset: str) -> Solution:
        return context.need(SolveJob(scenario=_preset(preset), settings=settings))

    number = view.paper_figure
    scenario = _preset(FIGURES[number].preset)
    if number == PRICES_FIGURE:
        path = context.need(PaperPricesJob(scenario=scenario))
        columns = {"Verdict": [prices_spike(scenario.regimes[0], path.power, path.gas)]}
    else:
        sides = view.settings(context.study)
        columns = {SIDES[side]: judge(number, figures_from(partial(solved, one))) for side, one in sides.items()}
    return {
        "paper-claims-title": {"children": f"What the paper says of Figure {number}"},
        "paper-verdicts": {"children": captions.verdict_table(columns)},
        "paper-note": {"children": captions.setting(FIGURES[number], scenario, context.study.settings)},
    }


class ConvergenceView(View):
    # Kept out of links, so that opening one never starts the slowest solve.
    my_paper_slow: bool = False


@panel("paper-convergence", page="paper", view=ConvergenceView)
def convergence(context: PanelContext, view: ConvergenceView) -> Updates:
    timed = {
        (scheme, accuracy): context.have(TimedSolveJob(method=scheme, accuracy=accuracy))
        for scheme in get_args(Scheme)
        for accuracy in get_args(Accuracy)
        if view.my_paper_slow or (scheme, accuracy) != ("paper", "fine")
    }
    reference = context.need(ReferenceSolveJob()).values
    results: dict[str, dict[str, tuple[float, float]]] = {scheme: {} for scheme in get_args(Scheme)}
    for (scheme, accuracy), result in timed.items():
        if result:
            results[scheme][accuracy] = (result.seconds, result.error(reference))
    return {
        "paper-convergence": {"figure": convergence_figure(results)},
        "paper-slow": {"disabled": view.my_paper_slow},
    }
