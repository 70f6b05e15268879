"""The Dispatch page."""

import json
from collections.abc import Callable
from functools import partial
from typing import Annotated

from pydantic import BeforeValidator, Field

from callbacks.downloads import File, csv_file
from callbacks.panels import LAYOUTS, PanelContext, View, download, panel
from jobs.kinds.simulating import BumpJob, Outlook, OutlookJob, SimulationJob
from layouts.components import options
from layouts.dispatch import figures, readings, tables
from layouts.dispatch.captions import CAPTIONS
from layouts.dispatch.check import verdict
from layouts.dispatch.page import (
    BUMP,
    MOST_SEED,
    OUTLOOK,
    PATH,
    SIMULATION,
    dispatch_page,
    number_table,
    reading_list,
    reading_stat,
)
from layouts.dispatch.readings import Reading
from layouts.dispatch.series import fans_figure, path_figure
from layouts.dispatch.tables import Table
from layouts.state import Updates
from layouts.wording import whole
from solver.analysis.outcomes import Simulation
from solver.analysis.simulation import check_simulation
from solver.analysis.tally import SAMPLE_PATHS
from solver.model.scenario import Scenario

LAYOUTS["dispatch"] = dispatch_page

PATH_CHOICES = (500, 2_000, 5_000, 10_000, 20_000)


class Draw(View):
    dispatch_paths: Annotated[int, Field(ge=100, le=max(PATH_CHOICES))] = 2_000
    # An emptied box means the default.
    dispatch_seed: Annotated[int, Field(ge=0, le=MOST_SEED), BeforeValidator(lambda seed: seed or 0)] = 0

    def job(self, context: PanelContext) -> SimulationJob:
        paths, seed = self.dispatch_paths, self.dispatch_seed
        check_simulation(context.scenario, paths, seed)
        return SimulationJob(scenario=context.scenario, settings=context.study.settings, paths=paths, seed=seed)


class PathView(Draw):
    dispatch_path: Annotated[int, Field(ge=1, le=SAMPLE_PATHS)] = 1


class BumpView(Draw):
    # Counted from 1; 0 is the whole horizon.
    dispatch_day: Annotated[int, Field(ge=0)] = 0

    def day_in(self, scenario: Scenario) -> int:
        return self.dispatch_day if self.dispatch_day < len(tables.periods(scenario.horizon)) else 0


class DispatchView(PathView, BumpView):
    pass


def need_outlook(context: PanelContext) -> Outlook:
    # The solve first, or each job that needs it would make its own.
    context.need(context.solve())
    return context.need(OutlookJob(scenario=context.scenario, settings=context.study.settings))


def need_simulation(context: PanelContext, view: Draw) -> Simulation:
    job = view.job(context)
    context.need(context.solve())
    return context.need(job)


def need_bump_table(context: PanelContext, view: BumpView) -> Table:
    need_simulation(context, view)
    day = view.day_in(context.scenario)
    check = context.need(BumpJob(simulating=view.job(context), day=day - 1 if day else None))
    return tables.bump_table(check, tables.periods(context.scenario.horizon)[day])


@panel("dispatch-controls", page="dispatch", view=BumpView)
def controls(context: PanelContext, view: BumpView) -> Updates:
    """Waits for no job, so that a run that is slow or refused can still be made smaller."""
    scenario = context.scenario
    counts = {str(count): whole(count) for count in sorted({*PATH_CHOICES, view.dispatch_paths})}
    days = {str(day): period for day, period in enumerate(tables.periods(scenario.horizon))}
    return {
        "view:dispatch_paths": {"data": options(counts), "value": str(view.dispatch_paths)},
        "view:dispatch_seed": {"value": view.dispatch_seed},
        "view:dispatch_day": {"data": options(days), "value": str(view.day_in(scenario))},
        "dispatch-reproduction": {"children": context.study.settings.notice},
    }


@panel(OUTLOOK, page="dispatch")
def outlook(context: PanelContext, view: View) -> Updates:
    found, currency = need_outlook(context), context.scenario.currency
    makeup = readings.makeup_readings(found.value, found.intrinsic, currency)
    return {
        "dispatch-value": {"children": [reading_stat(one) for one in makeup]},
        "dispatch-triggers": {"figure": figures.trigger_figure(found.triggers, context.scenario)},
        **_listed("deltas", readings.sensitivity_readings(found.sensitivities, currency)),
        **_tabled("trigger-list", tables.trigger_table(found.triggers, currency)),
    }


@panel(SIMULATION, page="dispatch", view=Draw)
def simulation(context: PanelContext, view: Draw) -> Updates:
    result, scenario, currency = need_simulation(context, view), context.scenario, context.scenario.currency
    found = verdict(result, context.study.settings)
    return {
        "dispatch-ceiling": {"children": reading_stat(readings.foresight_reading(result, currency))},
        "dispatch-verdict": {"children": found.word, "className": f"dispatch-badge dispatch-{found.style}"},
        "dispatch-reason": {"children": found.reason},
        "dispatch-makeup": {"figure": figures.makeup_figure(result, currency)},
        "dispatch-fans": {"figure": fans_figure(result, scenario)},
        "dispatch-cash": {"figure": figures.cash_figure(result, currency)},
        "dispatch-volumes": {"figure": figures.volumes_figure(result, scenario.horizon)},
        **_listed("check", readings.check_readings(result, currency)),
        **_listed("risk", readings.risk_readings(result, currency)),
        **_listed("operation", readings.operation_readings(result)),
        **_tabled("daily", tables.daily_table(result, scenario.horizon)),
    }


@panel(PATH, page="dispatch", view=PathView)
def one_path(context: PanelContext, view: PathView) -> Updates:
    result, path = need_simulation(context, view), view.dispatch_path
    return {
        "dispatch-path": {"figure": path_figure(result, context.scenario, path - 1)},
        "dispatch-path-title": {"children": f"Path {path} of {whole(result.paths)}"},
        "dispatch-another": {"data-view": json.dumps({"dispatch_path": path % SAMPLE_PATHS + 1})},
    }


@panel(BUMP, page="dispatch", view=BumpView)
def bump(context: PanelContext, view: BumpView) -> Updates:
    return _tabled("bump", need_bump_table(context, view))


def _listed(name: str, found: list[Reading]) -> Updates:
    return {f"dispatch-{name}": {"children": reading_list(found, CAPTIONS[name].title)}}


def _tabled(name: str, table: Table) -> Updates:
    return {f"dispatch-{name}": {"children": number_table(table, CAPTIONS[name].title)}}


def _card_table(name: str, context: PanelContext, view: DispatchView) -> Table:
    """The numbers behind a card."""
    scenario, currency = context.scenario, context.scenario.currency
    result = partial(need_simulation, context, view)
    makers: dict[str, Callable[[], Table | list[Reading]]] = {
        "makeup": lambda: readings.value_readings(result(), currency),
        "check": lambda: tables.check_table(result(), currency, verdict(result(), context.study.settings).word),
        "path": lambda: tables.path_table(result(), scenario, view.dispatch_path - 1),
        "fans": lambda: tables.fans_table(result(), scenario),
        "cash": lambda: Table(["Path", f"Discounted cash ({currency})"], list(enumerate(result().cash, 1))),
        "risk": lambda: readings.risk_readings(result(), currency),
        "operation": lambda: readings.operation_readings(result()),
        "volumes": lambda: tables.hourly_table(result()),
        "daily": lambda: tables.daily_table(result(), scenario.horizon),
        "deltas": lambda: readings.sensitivity_readings(need_outlook(context).sensitivities, currency),
        "bump": lambda: need_bump_table(context, view),
        "triggers": lambda: tables.trigger_table(need_outlook(context).triggers, currency),
    }
    makers["trigger-list"] = makers["triggers"]
    made = makers[name]()
    return made if isinstance(made, Table) else tables.readings_table(made)


def card_csv(name: str, context: PanelContext, view: DispatchView) -> File:
    table = _card_table(name, context, view)
    return csv_file(
        context.study, name, ["Scenario", *table.header], ([context.scenario.name, *row] for row in table.rows)
    )


for _name in CAPTIONS:
    download(f"dispatch-{_name}-csv", DispatchView)(partial(card_csv, _name))
