"""From the Dispatch page's view keys to its jobs and their results. The report and the workbook use them too."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from callbacks.panels import PanelContext, View
from jobs.kinds.simulating import BumpJob, Overview, OverviewJob, SimulationJob
from layouts.charts import TimeAxis
from layouts.dispatch.page import MOST_SEED
from layouts.dispatch.series import Window
from layouts.dispatch.table import Table
from layouts.dispatch.tables import bump_table
from solver.analysis.accumulator import SAMPLE_PATHS
from solver.analysis.outcomes import Simulation
from solver.analysis.simulation import LONG_HORIZON, check_simulation, usual_paths
from solver.model.calendar import Calendar, Period
from solver.model.scenario import Scenario

PATH_CHOICES = (200, 500, 2_000, 5_000, 10_000, 20_000)
# Counted from 1, and standing for the period that holds that day. 0 is the whole horizon.
_Day = Annotated[int, Field(ge=0)]


class DrawView(View):
    dispatch_paths: Annotated[int, Field(ge=100, le=max(PATH_CHOICES))] | None = None
    # An emptied box means the default.
    dispatch_seed: Annotated[int, Field(ge=0, le=MOST_SEED), BeforeValidator(lambda seed: seed or 0)] = 0

    def paths(self, scenario: Scenario) -> int:
        return self.dispatch_paths or usual_paths(scenario)

    def job(self, context: PanelContext) -> SimulationJob:
        scenario = context.scenario
        paths = self.paths(scenario)
        check_simulation(scenario, paths, self.dispatch_seed)
        return SimulationJob(scenario=scenario, settings=context.study.settings, paths=paths, seed=self.dispatch_seed)


class WindowView(DrawView):
    dispatch_window: _Day = 0

    def window(self, scenario: Scenario) -> Window:
        choices = period_choices(scenario)
        return Window(TimeAxis.of(scenario), choices[chosen_day(self.dispatch_window, scenario)])


class PathView(WindowView):
    dispatch_path: Annotated[int, Field(ge=1, le=SAMPLE_PATHS)] | None = None

    def path(self, result: Simulation) -> int:
        """Counted from 0. Unless one is chosen, it is the first on which the plant runs."""
        return self.dispatch_path - 1 if self.dispatch_path else int(result.samples.output.any(axis=1).argmax())


class BumpView(DrawView):
    dispatch_day: _Day = 0
    # Six more solves of a long horizon are made only when asked for.
    dispatch_bump: bool = False


class DispatchView(PathView, BumpView):
    pass


def period_choices(scenario: Scenario) -> dict[int, Period]:
    """The whole horizon under 0, and each period under the number of its first day."""
    calendar = Calendar.of(scenario)
    days = {day.first: number for number, day in enumerate(calendar.periods("day"), 1)}
    whole = Period("Whole period", 0, scenario.horizon)
    return {0: whole} | {days[period.first]: period for period in calendar.periods()}


def chosen_day(day: int, scenario: Scenario) -> int:
    """The key in `period_choices` of the period that holds a day, or 0 if none does."""
    if day > len(Calendar.of(scenario).periods("day")):
        return 0
    return max(first for first in period_choices(scenario) if first <= day)


def need_overview(context: PanelContext) -> Overview:
    # The solve first, or each job that needs it would make its own.
    context.need(context.solve())
    return context.need(OverviewJob(scenario=context.scenario, settings=context.study.settings))


def need_simulation(context: PanelContext, view: DrawView) -> Simulation:
    job = view.job(context)
    context.need(context.solve())
    return context.need(job)


def bump_is_wanted(scenario: Scenario, view: BumpView) -> bool:
    return view.dispatch_bump or scenario.horizon <= LONG_HORIZON


def need_bump_table(context: PanelContext, view: BumpView) -> Table:
    periods = [row.period for row in need_simulation(context, view).periods]
    day = chosen_day(view.dispatch_day, context.scenario)
    period = period_choices(context.scenario)[day]
    check = context.need(BumpJob(simulating=view.job(context), period=periods.index(period) if day else None))
    return bump_table(check, period.label, context.study)
