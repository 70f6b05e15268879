"""`stoker simulate`."""

import argparse
from dataclasses import asdict

from commands.output import Output, progress, table
from commands.value import keep_or_warn, solved
from jobs.cache import ResultCache
from jobs.config import Config
from jobs.kinds.simulating import SimulationJob
from layouts.dispatch.check import verdict
from layouts.dispatch.readings import Reading, operation_readings, risk_readings, value_readings
from solver.analysis.outcomes import Simulation
from solver.analysis.simulation import check_simulation, simulate
from solver.model.scenario import Scenario
from solver.text import printable


def run(options: argparse.Namespace) -> Output:
    scenario = Scenario.load(options.scenario)
    check_simulation(scenario, options.paths, options.seed)
    job = SimulationJob(scenario=scenario, paths=options.paths, seed=options.seed)
    result, cached = _simulated(job, ResultCache(Config.from_environment()))
    data = result.summary() | {
        "extrinsic": result.extrinsic,
        "agrees": result.agrees,
        "paths": result.paths,
        "seed": result.seed,
        "risk": asdict(result.risk),
        "cached": cached,
    }
    return Output(data, _describe(job, result))


def _simulated(job: SimulationJob, cache: ResultCache) -> tuple[Simulation, bool]:
    """The simulation, and whether the cache had it."""
    if result := job.cached(cache):
        return result, True
    solution, _ = solved(job.scenario, job.settings, cache)
    with progress(job.activity) as show:
        result = simulate(solution, job.paths, job.seed, show)
    keep_or_warn(job, result, cache)
    return result, False


def _describe(job: SimulationJob, result: Simulation) -> str:
    currency, found = job.scenario.currency, verdict(result, job.settings)
    groups = [value_readings(result, currency), risk_readings(result, currency), operation_readings(result)]
    title = f"{printable(job.scenario.name)}: {result.paths:,} paths, seed {result.seed}"
    return "\n\n".join([title, *map(_lines, groups), f"{found.word}. {found.reason}"])


def _lines(readings: list[Reading]) -> str:
    return table([(f"{one.label:<28}", f"{one.shown:>20} {one.unit}") for one in readings], text_columns=2)
