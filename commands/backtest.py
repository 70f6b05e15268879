"""`stoker backtest`."""

import argparse

from commands.history import read_inputs
from commands.output import Output, progress, table
from commands.price_files import listed
from solver.history.backtest import Backtest, backtest


def run(options: argparse.Namespace) -> Output:
    history, scenario = read_inputs(options)
    days = options.first_day, options.last_day
    with progress("Back-testing") as show:
        result = backtest(history, scenario, *days, carbon_price=options.carbon_price, progress=show)
    notes = [*history.notes, *result.notes]
    first, last = result.times[[0, -1]].astype("datetime64[D]")
    parts = [
        f"Back-test of {first} to {last}: {len(result.times):,} hours, with no outages, maintenance or discounting",
        _totals(result),
        _months(result),
        listed(
            [
                *notes,
                f"Simple rule: {result.simple_rule_summary}",
                *(f"Warning: {warning}" for warning in result.warnings),
            ]
        ),
    ]
    return Output(result.summary() | {"notes": notes}, "\n\n".join(parts))


def _totals(result: Backtest) -> str:
    rows = [("", f"Cash ({result.currency})", "Of perfect foresight", "Starts", "Running hours")]
    for one in result.runs:
        share = "" if (ratio := result.share(one)) is None else f"{ratio:.1%}"
        rows.append((one.name, f"{round(one.total):,}", share, f"{one.starts:,}", f"{one.running_hours:,}"))
    return table(rows)


def _months(result: Backtest) -> str:
    header = ["Month", *(f"{one.name} ({result.currency})" for one in result.runs)]
    policy = result.policy
    columns = (*(one.monthly_cash for one in result.runs), policy.monthly_starts, policy.monthly_running_hours)
    rows = [
        [month, *(f"{round(figure):,}" for figure in figures)]
        for month, *figures in zip(result.months, *columns, strict=True)
    ]
    return table([[*header, "Policy starts", "Policy running hours"], *rows])
