"""`stoker calibrate`."""

import argparse
from pathlib import Path

from commands.history import read_inputs
from commands.output import Output, progress, table
from commands.price_files import listed
from commands.scenario_file import check_target, write_scenario
from solver.history.fitting import Earnings, Estimate, Fit, calibrate
from solver.text import printable


def run(options: argparse.Namespace) -> Output:
    target = Path(options.output)
    check_target(target, Path(options.power), Path(options.gas))
    history, scenario = read_inputs(options)
    days = options.first_day, options.last_day
    with progress("Fitting") as show:
        fit = calibrate(
            history, scenario, *days, carbon_price=options.carbon_price, regimes=options.regimes, progress=show
        )
    write_scenario(target, fit.scenario)

    header = ("Regime", "Parameter", "Unit", "From", "Estimate", "± 1 s.e.", "")
    parts = [
        f"{fit.scenario.name}: {fit.window.hours:,} hours",
        table([header, *map(_estimate_row, fit.window.estimates)], text_columns=4),
        listed([*history.notes, *fit.window.details]),
        _options(fit),
        _earnings(fit),
        printable(f"Wrote {target}. Value it with `stoker value`, or load it in the dashboard."),
    ]
    data = fit.summary() | {"file": str(target), "notes": [*history.notes, *fit.notes]}
    return Output(data, "\n\n".join(parts)).about(fit.scenario)


def _estimate_row(estimate: Estimate) -> tuple[str, ...]:
    return (
        estimate.regime,
        estimate.label,
        estimate.unit,
        estimate.evidence,
        f"{estimate.value:.4g}",
        f"{float(f'{estimate.error:.2g}'):g}",
        "" if estimate.identified else "not identified",
    )


def _options(fit: Fit) -> str:
    rows = [
        (
            f"{row['heat_rate']:g}",
            f"{row['real']:,.2f}",
            f"{row['fitted']:,.2f}",
            f"{row['low']:,.2f} to {row['high']:,.2f}",
        )
        for row in fit.window.comparison.options()
    ]
    header = ("Heat rate", "Real", "Fitted", "9 paths in 10")
    title = f"The mean of max(power − heat rate × gas, 0), in {fit.scenario.currency}/MWh"
    return f"{title}\n{table([header, *rows])}"


def _earnings(fit: Fit) -> str:
    def row(name: str, earned: Earnings) -> tuple[str, ...]:
        return (
            name,
            f"{earned.first_day} to {earned.last_day}",
            f"{round(earned.real):,}",
            f"{round(earned.fitted):,}",
            f"{round(earned.low):,} to {round(earned.high):,}",
            "" if earned.ratio is None else f"{earned.ratio:.2f}",
        )

    header = ("", "Days", "Real", "Fitted", "9 paths in 10", "Fitted / real")
    title = f"The plant's earnings with perfect foresight and no outages, in {fit.scenario.currency}"
    return f"{title}\n{table([header, *(row(*check) for check in fit.checks.items())], text_columns=2)}"
