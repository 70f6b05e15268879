"""`stoker simulate`."""

import argparse
from dataclasses import asdict
from typing import Any

from commands.output import Output, load_scenario, progress, table
from commands.value import keep_or_warn, solved
from jobs.cache import ResultCache
from jobs.config import Config
from jobs.kinds.simulating import SimulationJob
from layouts.dispatch import tables
from layouts.dispatch.check import verdict
from layouts.dispatch.readings import Reading, operation_readings, value_readings
from layouts.dispatch.table import Table
from layouts.state import Study
from solver.analysis.outcomes import Simulation
from solver.analysis.periods import PeriodResult
from solver.analysis.simulation import check_simulation, simulate, usual_paths
from solver.model.calendar import Calendar
from solver.text import printable


def run(options: argparse.Namespace) -> Output:
    scenario = load_scenario(options.scenario, options.plant)
    paths = usual_paths(scenario) if options.paths is None else options.paths
    check_simulation(scenario, paths, options.seed)
    job = SimulationJob(scenario=scenario, paths=paths, seed=options.seed)
    result, cached = _simulated(job, ResultCache(Config.from_environment()))
    calendar = Calendar.of(scenario)
    data = result.summary() | {
        "extrinsic": result.extrinsic,
        "agrees": result.agrees,
        "paths": result.paths,
        "seed": result.seed,
        "periods": [_period_data(row, calendar) for row in result.periods],
        "total": _period_data(result.total, calendar),
        "starts_by_kind": result.starts_by_kind,
        "broken_hours": result.broken_hours,
        "risk": asdict(result.risk),
        "hedged_risk": asdict(result.hedged_risk),
        "cached": cached,
    }
    return Output(data, _describe(result, Study(scenario=scenario))).about(scenario)


def _simulated(job: SimulationJob, cache: ResultCache) -> tuple[Simulation, bool]:
    """The simulation, and whether the cache had it."""
    if result := job.cached(cache):
        return result, True
    solution, _ = solved(job.scenario, job.settings, cache)
    with progress(job.activity) as show:
        result = simulate(solution, job.paths, job.seed, show)
    keep_or_warn(job, result, cache)
    return result, False


def _period_data(row: PeriodResult, calendar: Calendar) -> dict[str, Any]:
    start = calendar.time_at(row.period.first).isoformat(timespec="minutes") if calendar.dated else None
    return row.summary() | {"start": start}


def _describe(result: Simulation, study: Study) -> str:
    scenario = study.scenario
    found = verdict(result, study.settings)
    parts = [
        f"{printable(scenario.name)}: {result.paths:,} paths, seed {result.seed}",
        _readings_text(value_readings(result, scenario.currency)),
        _table_text(tables.period_table(result, scenario.currency)),
        f"{_table_text(tables.ticket_table(result, study))}\n{tables.ticket_terms(scenario)}",
        _table_text(tables.risk_table(result, scenario.currency).transposed()),
        _readings_text(operation_readings(result, study)),
        f"{found.word}. {found.reason}",
    ]
    return "\n\n".join(parts)


def _readings_text(readings: list[Reading]) -> str:
    return table([(f"{one.label:<28}", f"{one.shown:>20} {one.unit}") for one in readings], text_columns=2)


def _table_text(numbers: Table) -> str:
    names = [column.name for column in numbers.columns]
    units = [column.unit for column in numbers.columns]
    return table([names, *([units] if any(units) else []), *numbers.shown])
