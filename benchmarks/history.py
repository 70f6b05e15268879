"""Times the fit and the back-test, and shows how near each comes to perfect foresight on the real prices.

python -m benchmarks.history                      # a generated year
python -m benchmarks.history POWER GAS --from 2022-01-01 --to 2022-12-31 --timezone America/Chicago

Files are read as `stoker backtest` reads them, and it takes the same options. Each plant gives a row of the tables in
docs/fitting.md and docs/backtest.md.
"""

import sys
import time
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from threadpoolctl import threadpool_limits

from benchmarks.measure import machine, print_table
from cli import build_parser
from commands.history import read_inputs
from commands.output import load_scenario
from marketdata import backtest, calibrate, read_history
from marketdata.sample import sample_files
from solver import Scenario
from solver.history.fitting import fit_window, judge
from solver.history.fitting.window import Day
from solver.history.market import MarketHistory, in_currency
from solver.schemes.settings import silent

Result = TypeVar("Result")
PLANTS = ("paper-boiler", "h-class", "frame-peaker")
# Seconds of CPU for a year.
_FIT_TARGET = 10
_BACKTEST_TARGET = 60


def _timed(work: Callable[[], Result]) -> tuple[Result, float]:
    started = time.process_time()
    return work(), time.process_time() - started


def _generated(days: int) -> MarketHistory:
    power, gas = sample_files(days=days)
    return read_history(power.content, gas.content)


def _shown(ratio: float | None, style: str) -> str:
    return "–" if ratio is None else format(ratio, style)


def measure(
    history: MarketHistory, owners: dict[str, Scenario], days: tuple[Day, Day], carbon_price: float | None
) -> None:
    fits = []
    tests = []
    # The market is the same for every plant, so it is fitted once and counted in each row.
    window, fitting = _timed(partial(fit_window, history, *days, None, silent))
    for name, owner in owners.items():
        fit, judging = _timed(partial(judge, window, in_currency(owner, history.currency, carbon_price)))
        ratios = [_shown(earned.ratio if earned else None, ".2f") for earned in (fit.in_sample, fit.out_of_sample)]
        fits.append([name, *ratios, f"{fitting + judging:.1f}"])
        test, seconds = _timed(partial(backtest, history, owner, *days, carbon_price=carbon_price))
        shares = [_shown(test.share(run), ".1%") for run in (test.policy, test.simple_rule)]
        tests.append([name, f"{test.perfect_foresight.total:,.0f}", *shares, f"{seconds:.1f}"])
    print(f"Fit: perfect foresight on fitted paths over that on real prices (target: {_FIT_TARGET} s a year)")
    print_table(["Plant", "In sample", "Out of sample", "CPU s"], fits)
    print(f"Back-test: shares of perfect foresight (target: {_BACKTEST_TARGET} s a year)")
    print_table(["Plant", f"Perfect foresight ({history.currency})", "Policy", "Simple rule", "CPU s"], tests)


def main(arguments: list[str]) -> None:
    options = build_parser().parse_args(["backtest", *arguments]) if arguments else None
    owners = {name: load_scenario(None, name) for name in PLANTS}
    # Compiling is not timed.
    for owner in owners.values():
        calibrate(_generated(8), owner)
        backtest(_generated(2), owner)
    print(machine(), end="\n\n")
    if options is None:
        measure(_generated(365), owners, (None, None), None)
        return
    history, given = read_inputs(options)
    if name := options.plant or options.scenario:
        owners = {name: given}
    measure(history, owners, (options.first_day, options.last_day), options.carbon_price)


if __name__ == "__main__":
    with threadpool_limits(1):
        main(sys.argv[1:])
