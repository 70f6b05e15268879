"""An edit drops the results that it could change, and no others."""

import ast
import importlib
import pkgutil

import pytest

from jobs import kinds, versions
from jobs.job import Job
from jobs.versions import ROOT, files_used, module_version

KINDS = [module.name for module in pkgutil.iter_modules(kinds.__path__, "jobs.kinds.")]


def changed_by(monkeypatch, name):
    """The modules of jobs whose version an edit to this file changes."""
    assert (ROOT / name).exists()
    before = {kind: module_version(kind) for kind in KINDS}
    monkeypatch.setattr(versions, "_content", lambda path: path.read_bytes() + b"\n" * (path == ROOT / name))
    return {kind.removeprefix("jobs.kinds.") for kind in KINDS if module_version(kind) != before[kind]}


def test_editing_the_file_reader_drops_readings_and_fits_but_no_solve(monkeypatch):
    changed = changed_by(monkeypatch, "marketdata/reading/dates.py")
    assert changed >= {"price_files", "history"}
    assert not changed & {"solving", "simulating", "sweeping"}


@pytest.mark.parametrize("kind", ["history", "price_files", "simulating", "sweeping", "paper", "curves"])
def test_editing_another_kind_of_job_drops_no_solve(monkeypatch, kind):
    changed = changed_by(monkeypatch, f"jobs/kinds/{kind}.py")
    assert kind in changed
    assert "solving" not in changed


@pytest.mark.parametrize("name", ["solver/schemes/solve.py", "solver/model/jumps.py", "jobs/codec.py"])
def test_editing_the_solver_drops_all_that_rests_on_a_solve(monkeypatch, name):
    assert changed_by(monkeypatch, name) >= {"solving", "simulating", "history"}


def test_each_kind_has_the_version_of_its_own_module():
    for kind in KINDS:
        importlib.import_module(kind)
    ours = [kind for kind in Job.kinds.values() if kind.__module__ in KINDS]
    assert len(ours) > 10
    assert all(kind.version == module_version(kind.__module__) for kind in ours)


def test_no_import_is_missed():
    """The pattern that finds imports agrees with Python's parser, and no file imports by a computed name."""
    for path in {path for kind in KINDS for path in files_used(kind) if path.suffix == ".py"}:
        source = path.read_text()
        assert "import_module" not in source, path
        nodes = list(ast.walk(ast.parse(source)))
        names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
        froms = [
            (node.module, alias.name) for node in nodes if isinstance(node, ast.ImportFrom) for alias in node.names
        ]
        names += [f"{package}.{name}" if file_of(f"{package}.{name}") else package for package, name in froms]
        assert set(filter(None, map(file_of, names))) <= versions._imports(path), path


def file_of(module):
    base = ROOT.joinpath(*module.split("."))
    return next((path for path in (base.with_suffix(".py"), base / "__init__.py") if path.exists()), None)
