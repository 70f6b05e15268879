"""The version of a module: a hash of its source and of all that it imports, so nobody has to remember to raise it."""

import re
from functools import cache
from pathlib import Path

from solver.compiled import fingerprint

ROOT = Path(__file__).parents[1]
# All that a job may import of Stoker.
_PACKAGES = ("jobs", "marketdata", "solver")
# A pattern, because parsing every file would add a tenth of a second to each command.
_IMPORT = re.compile(r"^ *(?:import ([\w.]+)|from ([\w.]+) import (\([^)]*\)|.*))", re.MULTILINE)


def module_version(module: str) -> str:
    return fingerprint(_content(path) for path in sorted(files_used(module)))


def jobs_version() -> str:
    """Changes with any code that the dispatcher or a job runs."""
    modules = ["jobs.dispatcher", *(f"jobs.kinds.{path.stem}" for path in sorted(ROOT.glob("jobs/kinds/*.py")))]
    return fingerprint(module_version(module).encode() for module in modules)


def files_used(module: str) -> set[Path]:
    """The module's source, that of all it imports however indirectly, and the data files beside them."""
    found: set[Path] = set()
    pending = set(_source(module))
    while pending:
        found |= pending
        pending = {imported for path in pending for imported in _imports(path)} - found
    return found | {data for folder in {path.parent for path in found} for data in _data_files(folder)}


@cache
def _imports(path: Path) -> set[Path]:
    imported: set[Path] = set()
    for module, package, names in _IMPORT.findall(_content(path).decode()):
        # In `from a import b`, b is either a module or a name in a.
        for name in re.findall(r"\w+", names) if package else [""]:
            imported.update(_source(f"{package}.{name}") or _source(package or module))
    return imported


@cache
def _source(module: str) -> list[Path]:
    """The module's file, or nothing if it is not one of Stoker's."""
    parts = module.split(".")
    if parts[0] not in _PACKAGES:
        return []
    base = ROOT.joinpath(*parts)
    # By the folder's listing, since some file systems would take the class Scenario for scenario.py.
    return [path for path in (base.with_suffix(".py"), base / "__init__.py") if path in _listing(path.parent)]


def _data_files(folder: Path) -> list[Path]:
    return [path for path in _listing(folder) if path.suffix in (".json", ".toml", ".csv")]


@cache
def _listing(folder: Path) -> set[Path]:
    return set(folder.glob("*.*"))


@cache
def _content(path: Path) -> bytes:
    return path.read_bytes()
