"""The Dispatch page."""

import json
from collections.abc import Callable
from datetime import date
from functools import partial

from callbacks.dispatching import (
    PATH_CHOICES,
    BumpView,
    DispatchView,
    DrawView,
    PathView,
    WindowView,
    bump_is_wanted,
    chosen_day,
    need_bump_table,
    need_overview,
    need_simulation,
    period_choices,
)
from callbacks.downloads import File, csv_file
from callbacks.panels import LAYOUTS, PanelContext, View, download, panel
from layouts.components import caveat_items, options
from layouts.dispatch import figures, page, readings, series, tables
from layouts.dispatch.captions import CAPTIONS
from layouts.dispatch.check import verdict
from layouts.dispatch.readings import Reading
from layouts.dispatch.risks import risks_left_out
from layouts.dispatch.table import Table
from layouts.dispatch.triggers import trigger_card
from layouts.state import Updates
from layouts.wording import whole
from solver.analysis.accumulator import SAMPLE_PATHS
from solver.model.calendar import Calendar

LAYOUTS["dispatch"] = page.dispatch_page

# A table by period also has its total, and a heading as tall as a row and a half.
_OTHER_ROWS = 2.5


class ControlsView(WindowView, BumpView):
    pass


@panel("dispatch-controls", page="dispatch", view=ControlsView)
def controls(context: PanelContext, view: ControlsView) -> Updates:
    """Waits for no job, so that a run that is slow or refused can still be made smaller."""
    scenario = context.scenario
    calendar = Calendar.of(scenario)
    paths = view.paths(scenario)
    counts = {str(count): whole(count) for count in sorted({*PATH_CHOICES, paths})}
    periods = options({str(day): period.label for day, period in period_choices(scenario).items()})
    room = {"style": {"--rows": len(calendar.periods()) + _OTHER_ROWS}}
    return {
        "view:dispatch_paths": {"data": options(counts), "value": str(paths)},
        "view:dispatch_seed": {"value": view.dispatch_seed},
        "view:dispatch_day": {"data": periods, "value": str(chosen_day(view.dispatch_day, scenario))},
        "view:dispatch_window": {"data": periods, "value": str(chosen_day(view.dispatch_window, scenario))},
        "dispatch-reproduction": {"children": context.study.settings.notice},
        "dispatch-caveats": {"children": caveat_items(scenario)},
        "dispatch-dates": {"children": calendar.describe()},
        "dispatch-terms": {"children": tables.ticket_terms(scenario)},
        "dispatch-now": {"children": f"{calendar.label(0)}; {scenario.plant.state_axis.describe(scenario.state)}"},
        "dispatch-periods-title": {"children": f"Value by {calendar.span}"},
        "dispatch-periods": room,
        "dispatch-ticket": room,
    }


@panel(page.OVERVIEW, page="dispatch")
def overview(context: PanelContext, view: View) -> Updates:
    found = need_overview(context)
    headline = readings.headline_readings(found.value, found.intrinsic, context.scenario)
    triggers = trigger_card(found.triggers, context.scenario)
    return {
        "dispatch-value": {"children": [page.reading_stat(one) for one in headline]},
        "dispatch-triggers": {"figure": triggers.figure},
        "dispatch-triggers-hint": {"children": triggers.hint},
        **_tabled("trigger-list", triggers.brief),
        **_listed("spot", readings.spot_readings(found.sensitivities, context.study)),
    }


@panel(page.SIMULATION, page="dispatch", view=DrawView)
def simulation(context: PanelContext, view: DrawView) -> Updates:
    result = need_simulation(context, view)
    study = context.study
    currency = study.scenario.currency
    found = verdict(result, study.settings)
    return {
        "dispatch-ceiling": {"children": page.reading_stat(readings.foresight_reading(result, currency))},
        "dispatch-verdict": {"children": found.word, "className": f"dispatch-badge dispatch-{found.style}"},
        "dispatch-reason": {"children": found.reason},
        "dispatch-period-bars": {"figure": figures.period_figure(result, currency)},
        "dispatch-makeup": {"figure": figures.makeup_figure(result, currency)},
        "dispatch-cash": {"figure": figures.cash_figure(result, currency)},
        "dispatch-left-out": {"children": page.sentence_list(risks_left_out(result, study.scenario))},
        **_tabled("periods", tables.period_table(result, currency)),
        **_tabled("ticket", tables.ticket_table(result, study)),
        **_tabled("risk", tables.risk_table(result, currency).transposed()),
        **_listed("check", readings.check_readings(result, currency)),
        **_listed("operation", readings.operation_readings(result, study)),
    }


@panel(page.PATH, page="dispatch", view=PathView)
def one_path(context: PanelContext, view: PathView) -> Updates:
    result = need_simulation(context, view)
    path = view.path(result)
    return {
        "dispatch-path": {"figure": series.path_figure(result, context.study, view.window(context.scenario), path)},
        "dispatch-path-title": {"children": f"Path {path + 1} of {whole(result.paths)}"},
        "dispatch-another": {"data-view": json.dumps({"dispatch_path": (path + 1) % SAMPLE_PATHS + 1})},
    }


@panel(page.HOURLY, page="dispatch", view=WindowView)
def hourly(context: PanelContext, view: WindowView) -> Updates:
    result = need_simulation(context, view)
    window = view.window(context.scenario)
    return {
        "dispatch-fans": {"figure": series.fans_figure(result, context.study, window)},
        "dispatch-volumes": {"figure": series.volumes_figure(result, context.study, window)},
    }


@panel(page.BUMP, page="dispatch", view=BumpView)
def bump(context: PanelContext, view: BumpView) -> Updates:
    if not bump_is_wanted(context.scenario, view):
        return {"dispatch-bump": {"children": page.bump_offer()}}
    return _tabled("bump", need_bump_table(context, view))


def _listed(name: str, found: list[Reading]) -> Updates:
    return {f"dispatch-{name}": {"children": page.reading_list(found, CAPTIONS[name].title)}}


def _tabled(name: str, table: Table) -> Updates:
    return {f"dispatch-{name}": {"children": page.number_table(table, CAPTIONS[name].title)}}


def _card_table(name: str, context: PanelContext, view: DispatchView) -> Table:
    """The numbers behind a card."""
    study = context.study
    currency = study.scenario.currency
    result = partial(need_simulation, context, view)
    makers: dict[str, Callable[[], Table]] = {
        "periods": lambda: tables.with_delivery(tables.period_table(result(), currency), result(), study.scenario),
        "makeup": lambda: Table.of_readings(readings.value_readings(result(), currency)),
        "ticket": lambda: tables.with_delivery(tables.ticket_table(result(), study), result(), study.scenario),
        "cash": lambda: tables.cash_table(result(), currency),
        "risk": lambda: tables.risk_table(result(), currency),
        "bump": lambda: need_bump_table(context, view),
        "path": lambda: tables.path_table(result(), study, view.path(result())),
        "fans": lambda: tables.fans_table(result(), study),
        "volumes": lambda: tables.volumes_table(result(), study),
        "operation": lambda: Table.of_readings(readings.operation_readings(result(), study)),
        "triggers": lambda: trigger_card(need_overview(context).triggers, context.scenario).table,
        "spot": lambda: Table.of_readings(readings.spot_readings(need_overview(context).sensitivities, study)),
        "check": lambda: tables.check_table(result(), currency, verdict(result(), study.settings).word),
    }
    makers["period-bars"] = makers["periods"]
    makers["trigger-list"] = makers["triggers"]
    return makers[name]()


def card_csv(name: str, context: PanelContext, view: DispatchView) -> File:
    table = _card_table(name, context, view)
    rows = (
        [context.scenario.name, *(str(cell) if isinstance(cell, date) else cell for cell in row)] for row in table.rows
    )
    return csv_file(context.study, name, ["Scenario", *table.header], rows)


for _name in CAPTIONS:
    download(f"dispatch-{_name}-csv", DispatchView)(partial(card_csv, _name))
