"""The Report and Excel buttons."""

from typing import Any

from callbacks.dispatching import DispatchView, bump_is_wanted, need_bump_table, need_overview, need_simulation
from callbacks.downloads import File, file_name
from callbacks.my_fit import BacktestView, backtest_of
from callbacks.pages.surfaces import Moment, SurfacesView, error_estimate, surface_cards
from callbacks.panels import PanelContext, download
from jobs.job import Job
from jobs.kinds.solving import ErrorJob
from layouts.dispatch.readings import spot_readings
from layouts.dispatch.triggers import trigger_card
from layouts.report import chapters
from layouts.report.chapters import Card, Chapter
from layouts.report.document import report_html
from layouts.report.findings import Findings
from layouts.report.workbook import MEDIA_TYPE, workbook
from layouts.surfaces.headline import value_change
from solver.errors import InputError
from solver.history.backtest import Backtest

_SURFACE_HEIGHT = 340


class WorkbookView(DispatchView, BacktestView):
    pass


class ReportView(WorkbookView, SurfacesView):
    pass


@download("report", ReportView)
def report(context: PanelContext, view: ReportView) -> File:
    study = context.study
    # What may have to wait comes before what takes time to draw.
    found = _findings(context, view)
    change = value_change(found.value, context.need(context.solve(study.baseline)).value) if study.baseline else ""
    policy = _policy_chapter(context, view)
    contents = chapters.main_chapters(found, change)
    if found.simulation:
        window = view.window(study.scenario)
        contents.append(chapters.running_chapter(found.simulation, study, window, view.path(found.simulation)))
    return File(file_name(study, "-report.html"), report_html(study, found.warnings, [*contents, policy]), "text/html")


@download("workbook", WorkbookView)
def excel(context: PanelContext, view: WorkbookView) -> File:
    return File(file_name(context.study, ".xlsx"), workbook(_findings(context, view)), MEDIA_TYPE)


def _findings(context: PanelContext, view: WorkbookView) -> Findings:
    """At hour 0 and the start state, whatever the surfaces show."""
    scenario = context.scenario
    settings = context.study.settings
    context.need(context.solve())
    # Started together, so that they run side by side.
    checking = ErrorJob(scenario=scenario, settings=settings)
    refusal = _refusal(context, view)
    needed: list[Job[Any]] = [checking] if refusal else [view.job(context), checking]
    context.need_all(needed)

    overview = need_overview(context)
    backtest, no_backtest = _backtest(context, view)
    inaccuracy = error_estimate(context, Moment())["accuracy-warning"]["children"]
    return Findings(
        study=context.study,
        value=overview.value,
        intrinsic=overview.intrinsic,
        grid_error=float(context.need(checking).estimates[0, scenario.start.regime]),
        warnings=[warning for warning in (settings.notice, *scenario.warnings.values(), inaccuracy) if warning],
        simulation=None if refusal else need_simulation(context, view),
        refusal=refusal,
        bump=need_bump_table(context, view) if not refusal and bump_is_wanted(scenario, view) else None,
        backtest=backtest,
        no_backtest=no_backtest,
    )


def _refusal(context: PanelContext, view: DispatchView) -> str:
    """Why there can be no simulation, if there cannot. The rest is still worth having."""
    try:
        view.job(context)
    except InputError as refusal:
        return str(refusal)
    return ""


def _backtest(context: PanelContext, view: BacktestView) -> tuple[Backtest | None, str]:
    """The back-test on the price files of this session, or else why there is none."""
    try:
        backtest = backtest_of(context, view)
    except InputError as refusal:
        return None, str(refusal)
    return backtest, "" if backtest else "No price history was loaded when this was written."


def _policy_chapter(context: PanelContext, view: SurfacesView) -> Chapter:
    """Its surfaces are those that the screen shows."""
    overview = need_overview(context)
    where, solid = surface_cards(context, view, flat=view.flat)
    _, flat = surface_cards(context, view, flat=True)
    surfaces = [
        Card(title, hint, figure, _SURFACE_HEIGHT, flat=without_webgl)
        for (title, hint, figure), (_, _, without_webgl) in zip(solid, flat, strict=True)
    ]
    triggers = trigger_card(overview.triggers, context.scenario)
    return chapters.policy_chapter(triggers, spot_readings(overview.sensitivities, context.study), surfaces, where)
