"""`stoker backtest`."""

import argparse

from commands.history import read_inputs
from commands.output import Output, progress, table
from commands.price_files import listed
from solver.history.backtest import Backtest, backtest
from solver.history.market import in_currency


def run(options: argparse.Namespace) -> Output:
    history, scenario = read_inputs(options)
    owner = in_currency(scenario, history.currency, options.carbon_price)
    with progress("Back-testing") as show:
        result = backtest(history, owner, options.first_day, options.last_day, show)
    notes = [*history.notes, *result.notes]
    first, last = result.times[[0, -1]].astype("datetime64[D]")
    title = f"Back-test of {first} to {last}: {len(result.times):,} hours, cash not discounted"
    parts = [title, _totals(result), _months(result), listed(notes)]
    return Output(result.summary() | {"notes": notes}, "\n\n".join(parts)).about(owner)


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
