"""The Paper page."""

from functools import cache
from typing import Annotated, Literal, get_args

from pydantic import Field

from callbacks.link import link_to
from callbacks.panels import LAYOUTS, PanelContext, View, panel
from jobs.kinds.paper import PaperPricesJob, RaceReferenceJob, TimedSolveJob
from layouts.paper.catalogue import AXES, FIGURES, PRICES_FIGURE, Cut, PaperFigure
from layouts.paper.charts import panel_figures, price_figure, prices_remark, race_figure
from layouts.paper.claims import CLAIMS
from layouts.paper.claims.evidence import Evidence
from layouts.paper.page import SLOTS, paper_page, slot_updates, toolbar_updates, verdict_updates
from layouts.state import Study, Updates
from solver.model.scenario import Scenario
from solver.schemes.settings import Accuracy
from solver.schemes.solution import Solution

LAYOUTS["paper"] = paper_page

_preset = cache(Scenario.load)


class FigureView(View):
    paper_figure: Annotated[int, Field(ge=min(FIGURES), le=max(FIGURES))] = 2
    paper_flat: bool = False


@panel("paper-figure", page="paper", view=FigureView)
def paper_figure(context: PanelContext, view: FigureView) -> Updates:
    number, flat, settings = view.paper_figure, view.paper_flat or not context.webgl, context.study.settings
    scenario, simulated = _preset(FIGURES[number].preset), number == PRICES_FIGURE
    return {
        **(_prices(context, scenario) if simulated else _surfaces(context, number, flat)),
        **toolbar_updates(number, scenario, settings),
        "paper-prices": {"hidden": not simulated},
        "paper-slots": {"hidden": simulated, "data-panels": len(FIGURES[number].cuts)},
        "paper-reproduction": {"children": "" if simulated else settings.notice},
        "switch:paper_flat": {"checked": flat, "disabled": simulated or not context.webgl},
    }


def _prices(context: PanelContext, scenario: Scenario) -> Updates:
    path = context.need(PaperPricesJob(scenario=scenario))
    return {
        "paper-power": {"figure": price_figure("power", path.power, path.regimes)},
        "paper-gas": {"figure": price_figure("gas", path.gas, path.regimes)},
        **verdict_updates(PRICES_FIGURE, [prices_remark(scenario, path.power, path.gas)]),
    }


def _surfaces(context: PanelContext, number: int, flat: bool) -> Updates:
    @cache
    def solved(preset: str) -> Solution:
        return context.need(context.solve(_preset(preset)))

    figure = FIGURES[number]
    solution = solved(figure.preset)
    updates = verdict_updates(number, list(CLAIMS[number](Evidence(solved))))
    updates |= {f"{slot}-box": {"hidden": index >= len(figure.cuts)} for index, slot in enumerate(SLOTS)}
    drawn = panel_figures(solution, figure.cuts, flat)
    for slot, (letter, cut), chart in zip(SLOTS, figure.panels.items(), drawn, strict=False):
        updates |= slot_updates(slot, letter if len(drawn) > 1 else "", cut, solution.scenario, flat)
        updates |= {slot: {"figure": chart}, f"{slot}-link": {"href": _in_surfaces(context, figure, cut, flat)}}
    return updates


def _in_surfaces(context: PanelContext, figure: PaperFigure, cut: Cut, flat: bool) -> str:
    study = Study(scenario=_preset(figure.preset), settings=context.study.settings, preset=figure.preset)
    view = {"slice": cut.held, cut.held: cut.position, "regime": cut.regime, "flat": flat}
    return link_to(study, view=view | {"power_max": AXES["power"][1], "gas_max": AXES["gas"][1]})


class RaceView(View):
    # Kept out of links, so that opening one never starts the slowest solve.
    my_paper_slow: bool = False


@panel("paper-race", page="paper", view=RaceView)
def race(context: PanelContext, view: RaceView) -> Updates:
    methods: tuple[Literal["fast", "paper"], ...] = ("fast", "paper")
    timed = {
        (method, accuracy): context.have(TimedSolveJob(method=method, accuracy=accuracy))
        for method in methods
        for accuracy in get_args(Accuracy)
        if view.my_paper_slow or (method, accuracy) != ("paper", "fine")
    }
    reference = context.need(RaceReferenceJob()).values
    results: dict[str, dict[str, tuple[float, float]]] = {method: {} for method in methods}
    for (method, accuracy), result in timed.items():
        if result:
            results[method][accuracy] = result.seconds, result.error(reference)
    return {"paper-race": {"figure": race_figure(results)}, "paper-slow": {"disabled": view.my_paper_slow}}
