"""The Report button: the study, its headline figures and the charts of the Surfaces and Dispatch pages in one file."""

from callbacks.downloads import File, file_name
from callbacks.pages.dispatch import DispatchView, need_bump_table, need_outlook, need_simulation
from callbacks.pages.surfaces import Moment, SurfacesView, error_estimate, surfaces
from callbacks.panels import PanelContext, download
from jobs.kinds.solving import ErrorJob
from layouts.dispatch.readings import Reading, makeup_readings
from layouts.report.cards import Card, Chapter, simulated_chapters, trigger_chapter
from layouts.report.document import report_html
from layouts.surfaces.headline import action, value_change
from layouts.wording import whole
from solver.errors import InputError


class ReportView(SurfacesView, DispatchView):
    pass


@download("report", ReportView)
def report(context: PanelContext, view: ReportView) -> File:
    # What may have to wait comes before what takes time to draw.
    headline, outlook, simulated = _headline(context), need_outlook(context), _simulated(context, view)
    chapters = [_surfaces(context, view), *simulated, trigger_chapter(outlook.triggers, context.scenario)]
    warning = error_estimate(context, Moment())["accuracy-warning"]["children"]
    content = report_html(context.study, headline, warning, chapters)
    return File(file_name(context.study, "-report.html"), content, "text/html")


def _headline(context: PanelContext) -> list[Reading]:
    """At hour 0 and the start state, whatever the surfaces show."""
    scenario, baseline, currency = context.scenario, context.study.baseline, context.scenario.currency
    solution, *pinned = context.need_all(context.solve(one) for one in (scenario, baseline) if one)
    errors = context.need(ErrorJob(scenario=scenario, settings=context.study.settings))
    error, now = max(float(errors.estimates[0, scenario.start.regime]), 1), solution.at()
    value, *parts = makeup_readings(solution.value, need_outlook(context).intrinsic, currency)
    change = value_change(solution.value, pinned[0].value) if pinned else value.meaning
    return [
        Reading(value.label, value.value, currency, change, beside=value.value),
        *parts,
        Reading("Error estimate", error, currency, "either way, from a second grid", digits=2),
        Reading("Burn now", round(float(now.burn)), "MMBtu/h", f"to {action(now, scenario).lower()} the boiler"),
        Reading("Output now", float(now.output), "MW", f"at {whole(scenario.start.temperature)} °C", digits=3),
    ]


def _surfaces(context: PanelContext, view: SurfacesView) -> Chapter:
    """Asks the page's own panel, so that the report shows what the screen does."""
    shown, flat = surfaces(context, view), surfaces(context, view.model_copy(update={"flat": True}))
    cards = [
        Card(title, shown[f"{name}-hint"]["children"], shown[name]["figure"], 400, flat[name]["figure"])
        for name, title in (("control-graph", "Best fuel rate"), ("value-graph", "Value"))
    ]
    regime = context.scenario.regimes[view.regimes(context.scenario)[0]].name
    where = [shown[f"{view.slice}-label"]["children"], shown["hour-label"]["children"], f"Regime: {regime}"]
    return Chapter("Surfaces", ". ".join(where) + ".", cards)


def _simulated(context: PanelContext, view: DispatchView) -> list[Chapter]:
    try:
        view.job(context)
    except InputError as refusal:
        return [Chapter("Not simulated", str(refusal))]
    result, bump = need_simulation(context, view), need_bump_table(context, view)
    return simulated_chapters(result, context.study, view.dispatch_path - 1, need_outlook(context).sensitivities, bump)
