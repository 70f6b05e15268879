"""`stoker value`."""

import argparse
import sys
from typing import Any

from commands.output import Output, load_scenario, progress, table
from jobs.cache import CacheUnwritable, ResultCache
from jobs.codec import Result
from jobs.config import Config
from jobs.job import Job
from jobs.kinds.solving import ErrorJob, Errors, SolveJob, warm_up
from solver.errors import InputError
from solver.model.calendar import Calendar
from solver.model.scenario import Scenario
from solver.schemes.grid_error import error_table
from solver.schemes.settings import Settings
from solver.schemes.solution import Solution, check_state
from solver.schemes.solve import solve
from solver.text import printable

Point = tuple[int, float, float, float]


def run(options: argparse.Namespace) -> Output:
    scenario = load_scenario(options.scenario, options.plant)
    cells = options.cells and _numbers(options.cells, "--cells", "60,40,116")
    settings = Settings.from_dict({"accuracy": options.accuracy, "method": options.method, "cells": cells})
    points = [_point(text, scenario) for text in options.at]
    cache = None if options.no_cache else ResultCache(Config.from_environment())
    solution, cached = solved(scenario, settings, cache)
    data = {
        "value": solution.value,
        "burn": solution.burn,
        "action": scenario.plant.actions[solution.at().region],
        "error_estimate": _error(solution, cache),
        "seconds": solution.seconds,
        "cached": cached,
        "points": [_read(solution, *point) for point in points],
    }
    if settings.notice:
        data["notice"] = settings.notice
    return Output(data, _describe(solution, data)).about(scenario)


def solved(scenario: Scenario, settings: Settings, cache: ResultCache | None) -> tuple[Solution, bool]:
    """The solution, and whether the cache had it."""
    job = SolveJob(scenario=scenario, settings=settings)
    if cache and (solution := job.cached(cache)):
        return solution, True
    # Loading the kernels is no part of the solve's time.
    warm_up((settings.method,))
    with progress("Solving") as show:
        solution = solve(scenario, settings.accuracy, settings.method, settings.cells, show)
    keep_or_warn(job, solution, cache)
    return solution, False


def _error(solution: Solution, cache: ResultCache | None) -> float:
    job = ErrorJob(scenario=solution.scenario, settings=solution.settings)
    errors = job.cached(cache) if cache else None
    if errors is None:
        with progress(job.activity) as show:
            errors = Errors(error_table(solution, show))
        keep_or_warn(job, errors, cache)
    return float(errors.estimates[0, solution.scenario.start.regime])


def keep_or_warn(job: Job[Result], result: Result, cache: ResultCache | None) -> None:
    try:
        if cache:
            job.keep(result, cache)
    except CacheUnwritable as error:
        print(f"stoker: {error}", file=sys.stderr)


def _numbers(text: str, flag: str, example: str) -> list[float]:
    try:
        numbers = [float(part) for part in text.split(",")]
    except ValueError:
        numbers = []
    if len(numbers) != (count := example.count(",") + 1):
        raise InputError(f"{flag} takes {count} numbers with commas between, such as {example}; not {text!r}.")
    return numbers


def _point(text: str, scenario: Scenario) -> Point:
    regime, power, gas, state = _numbers(text, "--at", f"0,27,3.5,{scenario.state:g}")
    try:
        check_state(scenario, regime, power, gas, state)
    except InputError as error:
        raise InputError(f"--at {text}: {error}") from None
    return int(regime), power, gas, state


def _read(solution: Solution, regime: int, power: float, gas: float, state: float) -> dict[str, Any]:
    plant = solution.scenario.plant
    point: dict[str, Any] = {"regime": regime, "power_price": power, "gas_price": gas, plant.state_axis.key: state}
    operation = solution.at(**point)
    return point | {
        "value": float(operation.value),
        "burn": float(operation.burn),
        "action": plant.actions[operation.region],
        "extrapolated": not solution.covers(regime, power, gas),
    }


def _describe(solution: Solution, data: dict[str, Any]) -> str:
    scenario = solution.scenario
    settings = solution.settings
    start = scenario.start
    currency = scenario.currency
    axis = scenario.plant.state_axis
    source = "from the cache" if data["cached"] else f"in {solution.seconds:.2f} s"
    grid = " × ".join(map(str, settings.cells)) + " cells" if settings.cells else settings.accuracy
    prices = f"{start.power_price:g} {currency}/MWh, {start.gas_price:g} {currency}/MMBtu"
    period = f"{scenario.horizon:,} hours" + (f", {Calendar.of(scenario).describe()}" if start.time else "")
    rows = [
        ("Value", f"{round(data['value']):,} ± {round(data['error_estimate']):,} {currency} over {period}"),
        ("Burn now", f"{data['burn']:,.0f} MMBtu/h ({data['action'].lower()})"),
        ("State", f"{scenario.regimes[start.regime].name}, {prices}, {axis.describe(scenario.state)}"),
        ("Solved", f"{source} ({settings.method}, {grid})"),
    ]
    parts = [printable(scenario.name), table(rows, text_columns=2)]
    if points := data["points"]:
        header = ("Regime", f"Power ({currency}/MWh)", f"Gas ({currency}/MMBtu)", "Plant", f"Value ({currency})")
        parts.append(table([(*header, "Burn (MMBtu/h)", "Action", ""), *(_row(scenario, one) for one in points)]))
    return "\n\n".join(parts + ([data["notice"]] if "notice" in data else []))


def _row(scenario: Scenario, point: dict[str, Any]) -> tuple[str, ...]:
    axis = scenario.plant.state_axis
    return (
        scenario.regimes[point["regime"]].name,
        f"{point['power_price']:g}",
        f"{point['gas_price']:g}",
        axis.describe(point[axis.key]),
        f"{round(point['value']):,}",
        f"{point['burn']:,.0f}",
        point["action"],
        "beyond the grid: extrapolated" if point["extrapolated"] else "",
    )
