"""The Your data page's tables and charts, as files."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple
from typing import Any, TypeVar

import numpy as np

from callbacks import my_fit
from callbacks import my_market as mine
from callbacks.downloads import File, csv_file, file_name
from callbacks.panels import PanelContext, download
from layouts.state import Study
from layouts.your_data.estimates import statistics
from layouts.your_data.files import SAMPLE
from solver.errors import InputError
from solver.history.fitting.comparison import DURATION_SHARES
from solver.model.scenario import Scenario

Found = TypeVar("Found")
_SIDES = ("Real", "Fitted mean", "Fitted P5", "Fitted P95")


def ready(found: Found | None) -> Found:
    if found is None:
        raise InputError("The files have expired, or have a question open. Add them again, or answer it.")
    return found


def _rows(view: mine.BothFiles, what: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> File:
    # These come from the files, whatever scenario and method the sidebar holds.
    name = "generated sample" if SAMPLE in (view.my_power, view.my_gas) else "my market"
    return csv_file(Study(scenario=Scenario(name=name)), what, header, rows)


def columns_csv(view: mine.BothFiles, what: str, columns: Mapping[str, Any]) -> File:
    lists = (np.asarray(column).tolist() for column in columns.values())
    return _rows(view, what, list(columns), zip(*lists, strict=True))


def _hours(times: np.ndarray) -> dict[str, Any]:
    return {"Hour starting (market's clock)": np.char.replace(times.astype(str), "T", " ")}


@download("my-scenario", my_fit.FitView)
def scenario_json(context: PanelContext, view: my_fit.FitView) -> File:
    scenario = my_fit.fitted_scenario(context, view, ready(my_fit.fit_of(context, view)))
    return File(file_name(Study(scenario=scenario), ".json"), scenario.to_json(), "application/json")


@download("my-estimates", my_fit.FitView)
def estimates_csv(context: PanelContext, view: my_fit.FitView) -> File:
    header = ["Regime", "Parameter", "Unit", "Estimate", "Standard error", "Count", "Of", "Identified"]
    rows = (
        [
            one.regime,
            one.label,
            one.unit,
            one.value,
            one.error,
            one.count,
            one.counted,
            "yes" if one.identified else "no",
        ]
        for one in ready(my_fit.fit_of(context, view)).window.estimates
    )
    return _rows(view, "estimates", header, rows)


@download("my-earnings", my_fit.FitView)
def earnings_csv(context: PanelContext, view: my_fit.FitView) -> File:
    fit = ready(my_fit.fit_of(context, view))
    header = ["Check", "First day", "Last day", *(f"{side} ({fit.scenario.currency})" for side in _SIDES)]
    return _rows(view, "earnings", header, ([name, *astuple(earned)] for name, earned in fit.checks.items()))


@download("my-options", my_fit.FitView)
def options_csv(context: PanelContext, view: my_fit.FitView) -> File:
    fit = ready(my_fit.fit_of(context, view))
    header = ["Heat rate (MMBtu/MWh)", *(f"{side} ({fit.scenario.currency}/MWh)" for side in _SIDES)]
    return _rows(view, "option-values", header, (list(row.values()) for row in fit.window.comparison.options()))


@download("my-compared", my_fit.FitView)
def compared_csv(context: PanelContext, view: my_fit.FitView) -> File:
    rows = statistics(ready(my_fit.fit_of(context, view)))
    return _rows(view, "observed-and-simulated", ["Figure", "Unit", "Observed", "Simulated"], rows)


@download("my-prices", my_fit.FitView)
def prices_csv(context: PanelContext, view: my_fit.FitView) -> File:
    fit = ready(my_fit.fit_of(context, view))
    compared = fit.window.comparison
    currency = fit.scenario.currency
    names = np.array([*(regime.name for regime in fit.scenario.regimes), "Left out"])
    columns = {
        f"Power ({currency}/MWh)": compared.power,
        f"Gas ({currency}/MMBtu)": compared.gas,
        "Likeliest regime": names[compared.regimes],
        f"Simulated power ({currency}/MWh)": compared.simulated_power[0].astype(float).round(3),
        f"Simulated gas ({currency}/MMBtu)": compared.simulated_gas[0].astype(float).round(4),
    }
    return columns_csv(view, "prices", _hours(compared.times) | columns)


def _both_sides(context: PanelContext, view: my_fit.FitView, curve: str) -> dict[str, Any]:
    fit = ready(my_fit.fit_of(context, view))
    sides = {"Observed": fit.window.comparison.real, "Simulated": fit.window.comparison.simulated}
    return {f"{name} power ({fit.scenario.currency}/MWh)": getattr(side, curve) for name, side in sides.items()}


@download("my-shape", my_fit.FitView)
def shape_csv(context: PanelContext, view: my_fit.FitView) -> File:
    zone = ready(my_fit.fit_of(context, view)).scenario.timezone
    return columns_csv(view, "daily-shape", {f"Hour ({zone})": range(24)} | _both_sides(context, view, "daily_shape"))


@download("my-duration", my_fit.FitView)
def duration_csv(context: PanelContext, view: my_fit.FitView) -> File:
    shares = {"Share of hours (%)": 100 * DURATION_SHARES}
    return columns_csv(view, "duration-curve", shares | _both_sides(context, view, "duration_curve"))


@download("my-months", my_fit.BacktestView)
def months_csv(context: PanelContext, view: my_fit.BacktestView) -> File:
    result = ready(my_fit.backtest_of(context, view))
    columns: dict[str, Any] = {"Month": result.months}
    for run in result.runs:
        columns[f"{run.name}: cash ({result.currency})"] = run.monthly_cash.round(2)
        columns[f"{run.name}: starts"] = run.monthly_starts
        columns[f"{run.name}: running (hours)"] = run.monthly_running_hours
    return columns_csv(view, "backtest-months", columns)


@download("my-hours", my_fit.BacktestView)
def hours_csv(context: PanelContext, view: my_fit.BacktestView) -> File:
    result = ready(my_fit.backtest_of(context, view))
    currency = result.currency
    columns = _hours(result.times) | {f"Power ({currency}/MWh)": result.power, f"Gas ({currency}/MMBtu)": result.gas}
    for run in result.runs:
        columns[f"{run.name}: output (MWh)"] = run.output.round(3)
        columns[f"{run.name}: fuel (MMBtu)"] = run.fuel.round(3)
        columns[f"{run.name}: cash to date ({currency})"] = run.cumulative_cash.round(2)
    return columns_csv(view, "backtest-hours", columns)
