"""Times the fit and the back-test, and shows what the policy earns beside a simple rule.

python -m benchmarks.history                      # generated prices
python -m benchmarks.history POWER GAS --from 2022-01-01 --to 2022-12-31 --timezone America/Chicago
"""

import argparse
import time
from collections.abc import Callable
from typing import TypeVar

from threadpoolctl import threadpool_limits

from marketdata.hourly import combine
from marketdata.reading import ReadOptions, read_price_file, read_prices
from marketdata.sample import sample_files
from solver.history.backtest import backtest
from solver.history.fitting import calibrate
from solver.history.market import MarketHistory

Result = TypeVar("Result")
_FIT_TARGET, _BACKTEST_TARGET = 10, 60


def _timed(work: Callable[[], Result]) -> tuple[Result, float]:
    started = time.process_time()
    return work(), time.process_time() - started


def _generated(days: int) -> MarketHistory:
    power, gas = (read_prices(file.content, file.name) for file in sample_files(days=days))
    return combine(power, gas)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="*", metavar="FILE", help="a power file and a gas file")
    parser.add_argument("--from", dest="first_day", help="the back-test's first day")
    parser.add_argument("--to", dest="last_day", help="the back-test's last day")
    parser.add_argument("--timezone")
    args = parser.parse_args()
    if len(args.files) not in (0, 2):
        parser.error("give a power file and a gas file, or neither")
    if args.files:
        power = read_price_file(args.files[0], ReadOptions(timezone=args.timezone))
        history = combine(power, read_price_file(args.files[1]), args.timezone)
    else:
        history = _generated(730)
    first_day = args.first_day or history.prices.index[-8760:][0].date()

    # Compiling is not timed.
    warm_up = _generated(28)
    calibrate(warm_up, regimes=2)
    backtest(warm_up)

    fit, seconds = _timed(lambda: calibrate(history))
    real, model = fit.comparison.real, fit.comparison.simulated
    print(f"Fit of {fit.hours:,} hours: {seconds:.1f} s of CPU (target: {_FIT_TARGET} s for two years)")
    for figure in ("power_mean", "power_std", "spark_spread", "positive_spark_spread"):
        print(f"  {figure:22} real {getattr(real, figure):8.2f}   model {getattr(model, figure):8.2f}")

    result, seconds = _timed(lambda: backtest(history, None, first_day, args.last_day))
    print(f"Back-test of {len(result.times):,} hours: {seconds:.1f} s of CPU (target: {_BACKTEST_TARGET} s a year)")
    for run in result.runs:
        share = result.share(run)
        print(f"  {run.name:22} {run.total:14,.0f} {result.currency}", "" if share is None else f"{share:7.1%}")


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
