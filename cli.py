"""The `stoker` command: parses, calls, prints. Commands import what they need late, so that each starts quickly."""

import argparse
import json
import os
import sys
from collections.abc import Sequence
from importlib import import_module

ACCURACIES = ("draft", "standard", "fine")
METHODS = ("fast", "paper", "paper-as-printed")
SCENARIO_HELP = "a scenario file, or a preset such as paper-two-regimes"


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="stoker", description="Values a gas-fired power plant.")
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
    value.add_argument("--accuracy", choices=ACCURACIES, default="standard")
    value.add_argument("--method", choices=METHODS, default="fast")
    value.add_argument("--cells", metavar="NE,NG,NL", help="the grid, for the paper's methods")
    value.add_argument(
        "--at",
        action="append",
        default=[],
        metavar="REGIME,POWER,GAS,TEMPERATURE",
        help="another state to read",
    )
    value.add_argument("--no-cache", action="store_true", help="neither read nor write the result cache")

    simulate = command("simulate", "check the value by running its policy on simulated prices")
    simulate.add_argument("scenario", metavar="SCENARIO", help=SCENARIO_HELP)
    simulate.add_argument("--paths", type=int, default=2000, help="default: %(default)s")
    simulate.add_argument("--seed", type=int, default=0, help="default: %(default)s")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    options = build_parser().parse_args(argv)
    # Before NumPy loads: small products gain nothing from threads, and a fork during one deadlocks.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ[name] = "1"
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
