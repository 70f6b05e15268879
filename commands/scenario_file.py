"""Writes the scenario that a command makes."""

import os
import shutil
from pathlib import Path

from solver.errors import InputError
from solver.model.scenario import Scenario


def check_target(target: Path, *sources: Path) -> None:
    if os.path.isdir(target):  # noqa: PTH112 (`is_dir` raises on a name that is too long)
        raise InputError(f"-o {target} is a folder. Name a file, such as my-market.json.")
    if os.path.realpath(target) in map(os.path.realpath, sources):
        raise InputError(f"-o {target} is one of the price files. Name another, such as my-market.json.")


def write_scenario(target: Path, scenario: Scenario) -> None:
    """A file that is already there is replaced whole or not at all."""
    text = scenario.to_json()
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
