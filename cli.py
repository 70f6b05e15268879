"""The `stoker` command: parses, calls, prints. Commands import what they need late, so that each starts quickly."""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any

ACCURACIES = ("draft", "standard", "fine")
METHODS = ("fast", "paper", "paper-as-printed")
SCENARIO_HELP = "a scenario file, or a preset such as paper-two-regimes"
# How to read a price file, where it does not say: the arguments of each flag.
READING: dict[str, dict[str, Any]] = {
    "series": {"metavar": "NAME", "help": "a column, hub or node: its name or a unique part of it"},
    "unit": {"metavar": "UNIT", "help": "such as EUR/MWh, USD/MMBtu or p/therm"},
    "sheet": {"metavar": "NAME", "help": "a workbook's sheet or an archive's file: its name, or a part of it"},
    "header-row": {"metavar": "N", "type": int, "help": "the row that names the columns, from 1; 0 for none"},
    "time-columns": {"metavar": "A,B", "help": "their names or numbers: the date's, then the hour's"},
    "price-column": {"metavar": "COLUMN", "help": "its name or number"},
    "where": {"metavar": "COLUMN=VALUE", "action": "append", "help": "read only these rows; also A|B, and !="},
    "date": {"metavar": "DATE", "help": "the day of a table whose rows give only hours"},
    "encoding": {"metavar": "NAME", "help": "of a text file, such as utf-8, cp1251 or shift-jis"},
    "date-order": {"choices": ("day-first", "month-first", "year-first"), "help": "how to read 01/02/2024"},
    "decimal-mark": {"choices": ("point", "comma"), "help": "how to read 1.234"},
    "clock": {
        "choices": ("local", "standard", "utc"),
        "help": "local time with daylight saving, standard time all year, or UTC",
    },
    "stamps": {"choices": ("start", "end"), "help": "whether a time is the start or the end of its interval"},
    "duplicates": {"choices": ("first", "last", "mean"), "help": "which price counts where one time has several"},
    "placeholders": {"choices": ("drop", "keep"), "help": "every exact zero and figure such as -9999"},
}
# These mean nothing for a table of contracts.
HISTORY_ONLY = ("time-columns", "clock", "stamps", "duplicates", "placeholders")


class _ShowVersion(argparse.Action):
    """argparse's own needs the version at once, which would cost every command a search of the installed packages."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"stoker {version('stoker')}")
        parser.exit()


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="stoker", description="Values a gas-fired power plant.")
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, prints: bool = True) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary.capitalize() + ".")
        if prints:
            added.add_argument("--json", action="store_true", help="print one JSON object")
        return added

    serve = command("serve", "run the dashboard", prints=False)
    serve.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
    serve.add_argument("--port", type=int, default=8050, help="default: %(default)s")

    command("worker", "run jobs for a server on another machine, through Redis", prints=False)

    value = command("value", "value the plant in a scenario")
    value.add_argument("scenario", metavar="SCENARIO", help=SCENARIO_HELP)
    _add_plant(value)
    value.add_argument("--accuracy", choices=ACCURACIES, default="standard")
    value.add_argument("--method", choices=METHODS, default="fast")
    value.add_argument("--cells", metavar="NE,NG,NL", help="the grid, for the paper's methods")
    value.add_argument(
        "--at",
        action="append",
        default=[],
        metavar="REGIME,POWER,GAS,STATE",
        help="another state to read; STATE is a boiler's temperature, or a unit's hours on (+) or off (−)",
    )
    value.add_argument("--no-cache", action="store_true", help="neither read nor write the result cache")

    simulate = command("simulate", "check the value by running its policy on simulated prices")
    simulate.add_argument("scenario", metavar="SCENARIO", help=SCENARIO_HELP)
    _add_plant(simulate)
    simulate.add_argument("--paths", type=int, help="default: 2000, or fewer beyond a month")
    simulate.add_argument("--seed", type=int, default=0, help="default: %(default)s")

    prices = command("prices", "read a price file, and say what is in it")
    prices.add_argument("file", metavar="FILE", help="CSV, a workbook or Parquet, packed or not, as downloaded")
    _add_reading(prices, "")

    calibrate = command("calibrate", "fit the market to power and gas prices, and write a scenario")
    _add_history(calibrate, days_required=False)
    calibrate.add_argument("--regimes", type=int, choices=(1, 2), help="default: as the prices show")
    calibrate.add_argument("-o", "--output", required=True, metavar="FILE", help="the scenario to write")

    backtest = command("backtest", "run the policy on real prices, knowing only the past")
    _add_history(backtest, days_required=True)

    curve = command("curve", "date a scenario, and put its expected prices on forward curves")
    curve.add_argument("scenario", metavar="SCENARIO", help=SCENARIO_HELP)
    _add_plant(curve)
    curve.add_argument("--currency", metavar="CODE", help="read the scenario's money as this currency, unconverted")
    curve.add_argument("--power", metavar="FILE", help="a file of forward power prices")
    curve.add_argument("--gas", metavar="FILE", help="a file of forward gas prices")
    curve.add_argument("--peak", metavar="HOURS", help="on weekdays (default: the scenario's, or else 8-20)")
    curve.add_argument("-o", "--output", required=True, metavar="FILE", help="the scenario to write")
    _add_days(curve, required=False)
    _add_money(curve)
    _add_reading(curve, "power-", "gas-", without=HISTORY_ONLY)
    return parser


def _add_plant(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--plant", metavar="NAME", help="a plant from the library, such as f-class")


def _add_days(parser: argparse.ArgumentParser, required: bool) -> None:
    for flag, end in (("--from", "first"), ("--to", "last")):
        summary = f"the {end} local day, such as 2022-01-31"
        parser.add_argument(flag, dest=f"{end}_day", metavar="DATE", required=required, help=summary)


def _add_money(parser: argparse.ArgumentParser) -> None:
    rate_help = "the power file's currency for one of the gas file's"
    parser.add_argument("--exchange-rate", type=float, metavar="X", help=rate_help)
    parser.add_argument("--carbon-price", type=float, metavar="X", help="for a tonne of CO₂, in power's currency")


def _add_history(parser: argparse.ArgumentParser, days_required: bool) -> None:
    parser.add_argument("power", metavar="POWER", help="a file of power prices")
    parser.add_argument("gas", metavar="GAS", help="a file of gas prices")
    parser.add_argument("--scenario", help=f"whose plant to use: {SCENARIO_HELP} (default: the paper's)")
    _add_plant(parser)
    _add_days(parser, days_required)
    _add_money(parser)
    _add_reading(parser, "power-", "gas-")


def _add_reading(parser: argparse.ArgumentParser, *prefixes: str, without: Sequence[str] = ()) -> None:
    parser.add_argument("--timezone", metavar="TZ", help="the market's, such as Europe/Berlin")
    for prefix in prefixes:
        group = parser.add_argument_group(f"reading the {prefix.replace('-', ' ')}file")
        for name, arguments in READING.items():
            if name not in without:
                group.add_argument(f"--{prefix}{name}", **arguments)


def main(argv: Sequence[str] | None = None) -> int:
    options = build_parser().parse_args(argv)
    # Before NumPy loads: small products gain nothing from threads, and a fork during one deadlocks.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ[name] = "1"
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A terminal or pipe that has no ± or ° still gets its numbers.
        sys.stdout.reconfigure(errors="replace")
    try:
        return _run(options)
    except KeyboardInterrupt:
        return 130


def _run(options: argparse.Namespace) -> int:
    from solver.errors import InputError

    try:
        output = import_module(f"commands.{options.command}").run(options)
    except InputError as error:
        print(f"stoker: {error}", file=sys.stderr)
        return 2
    if output is not None:
        print(json.dumps(output.data) if options.json else output.text)
    return 0


if __name__ == "__main__":
    sys.exit(main())
