"""`stoker value`."""

import argparse
import sys
from typing import Any

from commands.output import Output, progress, table
from jobs.cache import CacheUnwritable, ResultCache
from jobs.codec import Result
from jobs.config import Config
from jobs.job import Job
from jobs.kinds.solving import ErrorJob, Errors, SolveJob, warm_up
from solver.errors import InputError
from solver.model.scenario import Scenario
from solver.schemes.settings import Settings
from solver.schemes.solution import Solution, check_state
from solver.schemes.solve import error_table, solve
from solver.text import printable

Point = tuple[int, float, float, float]


def run(options: argparse.Namespace) -> Output:
    scenario = Scenario.load(options.scenario)
    cells = options.cells and _numbers(options.cells, "--cells", "60,40,116")
    settings = Settings.from_dict({"accuracy": options.accuracy, "method": options.method, "cells": cells})
    points = [_point(text, scenario) for text in options.at]
    cache = None if options.no_cache else ResultCache(Config.from_environment())
    solution, cached = solved(scenario, settings, cache)
    data = {
        "value": solution.value,
        "burn": solution.burn,
        "error_estimate": _error(solution, cache),
        "seconds": solution.seconds,
        "cached": cached,
        "points": [_read(solution, *point) for point in points],
    }
    if settings.notice:
        data["notice"] = settings.notice
    return Output(data, _describe(solution, data))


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
            errors = Errors(error_table(solution, range(solution.scenario.horizon if cache else 1), show))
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
    regime, power, gas, temperature = _numbers(text, "--at", "0,27,3.5,420")
    try:
        check_state(scenario, regime, power, gas, temperature)
    except InputError as error:
        raise InputError(f"--at {text}: {error}") from None
    return int(regime), power, gas, temperature


def _read(solution: Solution, regime: int, power: float, gas: float, temperature: float) -> dict[str, Any]:
    state: dict[str, Any] = {"regime": regime, "power_price": power, "gas_price": gas, "temperature": temperature}
    operation = solution.at(**state)
    extrapolated = not solution.covers(regime, power, gas)
    return state | {"value": float(operation.value), "burn": float(operation.burn), "extrapolated": extrapolated}


def _describe(solution: Solution, data: dict[str, Any]) -> str:
    scenario, settings = solution.scenario, solution.settings
    start, currency = scenario.start, scenario.currency
    source = "from the cache" if data["cached"] else f"in {solution.seconds:.2f} s"
    grid = " × ".join(map(str, settings.cells)) + " cells" if settings.cells else settings.accuracy
    state = f"{start.power_price:g} {currency}/MWh, {start.gas_price:g} {currency}/MMBtu, {start.temperature:g} °C"
    rows = [
        ("Value", f"{data['value']:,.0f} ± {data['error_estimate']:,.0f} {currency} over {scenario.horizon} hours"),
        ("Burn now", f"{data['burn']:,.0f} MMBtu/h"),
        ("State", f"{scenario.regimes[start.regime].name}, {state}"),
        ("Solved", f"{source} ({settings.method}, {grid})"),
    ]
    parts = [printable(scenario.name), table(rows, text_columns=2)]
    if points := data["points"]:
        header = ("Regime", f"Power ({currency}/MWh)", f"Gas ({currency}/MMBtu)", "Boiler (°C)")
        lines = [(*header, f"Value ({currency})", "Burn (MMBtu/h)", ""), *(_row(scenario, one) for one in points)]
        parts.append(table(lines))
    return "\n\n".join(parts + ([data["notice"]] if "notice" in data else []))


def _row(scenario: Scenario, point: dict[str, Any]) -> tuple[str, ...]:
    state = (f"{point[key]:g}" for key in ("power_price", "gas_price", "temperature"))
    note = "beyond the grid: extrapolated" if point["extrapolated"] else ""
    return (scenario.regimes[point["regime"]].name, *state, f"{point['value']:,.0f}", f"{point['burn']:,.0f}", note)
