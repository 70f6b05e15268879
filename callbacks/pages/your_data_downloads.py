"""The Your data page's tables and charts, as files."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from callbacks import my_market as mine
from callbacks.downloads import File, csv_file, file_name
from callbacks.panels import Ask, download
from layouts.state import Study
from layouts.your_data.files import SAMPLE
from layouts.your_data.fit import statistics
from solver.errors import InputError
from solver.history.market import MODEL_ENERGY
from solver.model.scenario import Scenario

Found = TypeVar("Found")


def _ready(found: Found | None) -> Found:
    if found is None:
        raise InputError("The files have expired, or have a question open. Add them again, or answer it.")
    return found


def _rows(view: mine.BothFiles, what: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> File:
    # These come from the files, whatever scenario and method the sidebar holds.
    name = "generated sample" if SAMPLE in (view.my_power, view.my_gas) else "my market"
    return csv_file(Study(scenario=Scenario(name=name)), what, header, rows)


def _columns(view: mine.BothFiles, what: str, columns: Mapping[str, Any]) -> File:
    lists = (np.asarray(column).tolist() for column in columns.values())
    return _rows(view, what, list(columns), zip(*lists, strict=True))


def _hours(times: np.ndarray) -> dict[str, Any]:
    return {"Hour starting (market's clock)": np.char.replace(times.astype(str), "T", " ")}


@download("my-scenario", mine.FitView)
def scenario_json(ask: Ask, view: mine.FitView) -> File:
    scenario = mine.fitted_scenario(ask, view, _ready(mine.fit_of(ask, view)))
    return File(file_name(Study(scenario=scenario), ".json"), scenario.to_json(), "application/json")


@download("my-estimates", mine.FitView)
def estimates_csv(ask: Ask, view: mine.FitView) -> File:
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
        for one in _ready(mine.fit_of(ask, view)).estimates
    )
    return _rows(view, "estimates", header, rows)


@download("my-compared", mine.FitView)
def compared_csv(ask: Ask, view: mine.FitView) -> File:
    rows = statistics(_ready(mine.fit_of(ask, view)))
    return _rows(view, "observed-and-simulated", ["Figure", "Unit", "Observed", "Simulated"], rows)


@download("my-prices", mine.FitView)
def prices_csv(ask: Ask, view: mine.FitView) -> File:
    fit = _ready(mine.fit_of(ask, view))
    compared, currency = fit.comparison, fit.scenario.currency
    names = np.array([*(regime.name for regime in fit.scenario.regimes), "Left out"])
    columns = {
        f"Power ({currency}/MWh)": compared.power,
        f"Gas ({currency}/MMBtu)": compared.gas,
        "Likeliest regime": names[compared.regimes],
        f"Simulated power ({currency}/MWh)": compared.simulated_power[0].astype(float).round(3),
        f"Simulated gas ({currency}/MMBtu)": compared.simulated_gas[0].astype(float).round(4),
    }
    return _columns(view, "prices", _hours(compared.times) | columns)


def _both_sides(ask: Ask, view: mine.FitView, curve: str) -> dict[str, Any]:
    fit = _ready(mine.fit_of(ask, view))
    sides = {"Observed": fit.comparison.real, "Simulated": fit.comparison.simulated}
    return {f"{name} power ({fit.scenario.currency}/MWh)": getattr(side, curve) for name, side in sides.items()}


@download("my-shape", mine.FitView)
def shape_csv(ask: Ask, view: mine.FitView) -> File:
    return _columns(view, "daily-shape", {"Local hour": range(24)} | _both_sides(ask, view, "daily_shape"))


@download("my-duration", mine.FitView)
def duration_csv(ask: Ask, view: mine.FitView) -> File:
    shares = {"Share of hours (%)": 100 * _ready(mine.fit_of(ask, view)).comparison.duration_shares}
    return _columns(view, "duration-curve", shares | _both_sides(ask, view, "duration_curve"))


@download("my-months", mine.BacktestView)
def months_csv(ask: Ask, view: mine.BacktestView) -> File:
    result = _ready(mine.backtest_of(ask, view))
    columns: dict[str, Any] = {"Month": result.months}
    for run in result.runs:
        columns[f"{run.name}: cash ({result.currency})"] = run.monthly_cash.round(2)
        columns[f"{run.name}: starts"] = run.monthly_starts
        columns[f"{run.name}: running (hours)"] = run.monthly_running_hours
    return _columns(view, "backtest-months", columns)


@download("my-hours", mine.BacktestView)
def hours_csv(ask: Ask, view: mine.BacktestView) -> File:
    result = _ready(mine.backtest_of(ask, view))
    currency = result.currency
    columns = _hours(result.times) | {f"Power ({currency}/MWh)": result.power, f"Gas ({currency}/MMBtu)": result.gas}
    for run in result.runs:
        columns[f"{run.name}: output (MWh)"] = run.output.round(3)
        columns[f"{run.name}: fuel (MMBtu)"] = run.fuel.round(3)
        columns[f"{run.name}: cash to date ({currency})"] = run.cumulative_cash.round(2)
    return _columns(view, "backtest-hours", columns)


@download("my-forward-hours", mine.ForwardView)
def forward_csv(ask: Ask, view: mine.ForwardView) -> File:
    forward = _ready(mine.forward_of(ask, view))[0]
    unit = f"{forward.scenario.currency}/{MODEL_ENERGY[view.my_curve_of]}"
    columns = {
        f"Hours from {forward.start_time}": range(len(forward.curve)),
        f"Curve ({unit})": forward.curve,
        f"Expected price without it ({unit})": forward.before,
        f"Expected price with it ({unit})": forward.after,
    }
    return _columns(view, "forward-curve", columns)
