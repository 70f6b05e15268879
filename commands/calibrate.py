"""`stoker calibrate`."""

import argparse
import math
import os
import shutil
from pathlib import Path

from commands.output import Output, progress, table
from commands.price_files import blaming, listed, read_history
from solver.errors import InputError
from solver.history.fitting import Estimate, calibrate
from solver.history.fitting.window import hours_between
from solver.model.scenario import Scenario
from solver.text import printable


def run(options: argparse.Namespace) -> Output:
    target = Path(options.output)
    _check_target(target, Path(options.power), Path(options.gas))
    base = Scenario.load(options.scenario) if options.scenario else None
    history = read_history(options)
    with blaming("--from and --to"):
        hours_between(history, options.first_day, options.last_day)
    with progress("Fitting") as show:
        fit = calibrate(history, options.first_day, options.last_day, options.regimes, base, show)
    _write(target, fit.scenario.to_json())

    notes = [*history.notes, *fit.notes]
    header = ("Regime", "Parameter", "Unit", "From", "Estimate", "± 1 s.e.", "")
    parts = [
        f"{fit.scenario.name}: {fit.hours:,} hours",
        table([header, *map(_row, fit.estimates)], text_columns=4),
        listed(notes),
        printable(f"Wrote {target}. Value it with `stoker value`, or load it in the dashboard."),
    ]
    return Output(fit.summary() | {"file": str(target), "notes": notes}, "\n\n".join(parts))


def _row(estimate: Estimate) -> tuple[str, ...]:
    return (
        *(estimate.regime, estimate.label, estimate.unit, f"{estimate.count:,} {estimate.counted}"),
        f"{estimate.value:.4g}",
        f"{float(f'{estimate.error:.2g}'):g}" if math.isfinite(estimate.error) else "",
        "" if estimate.identified else "not identified",
    )


def _check_target(target: Path, *sources: Path) -> None:
    if os.path.isdir(target):  # noqa: PTH112 (`is_dir` raises on a name that is too long)
        raise InputError(f"-o {target} is a folder. Name a file, such as my-market.json.")
    if os.path.realpath(target) in map(os.path.realpath, sources):
        raise InputError(f"-o {target} is one of the price files. Name another, such as my-market.json.")


def _write(target: Path, text: str) -> None:
    """A file that is already there is replaced whole or not at all."""
    try:
        if target.exists() and not target.is_file():
            # A pipe or a device, such as /dev/stdout.
            target.write_text(text, encoding="utf-8")
        else:
            _replace(Path(os.path.realpath(target)), text)
    except OSError as error:
        raise InputError(f"-o {target} cannot be written: {error.strerror}. Check its folder.") from None


def _replace(target: Path, text: str) -> None:
    draft = target.with_name(f".stoker-{os.getpid()}.json")
    try:
        draft.write_text(text, encoding="utf-8")
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
