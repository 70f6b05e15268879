"""Imports run one way."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# Each may import only what comes after it.
ORDER = [
    *("cli", "commands", "app", "callbacks.pages", "callbacks", "layouts", "teaching", "jobs", "marketdata"),
    *("solver.history", "solver.analysis", "solver.schemes", "solver.model", "solver.plants"),
]
# `python app.py` hands over to the command, and the wiring finds the pages.
ENTRY_POINTS = {("app", "cli"), ("callbacks.wiring", "callbacks.pages")}
PACKAGES = {name.partition(".")[0] for name in ORDER}
PATHS = [*ROOT.glob("*.py"), *(path for package in sorted(PACKAGES) for path in (ROOT / package).rglob("*.py"))]
MODULES = {".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in PATHS}


def imports(module):
    for node in ast.walk(ast.parse(MODULES[module].read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{module} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def layer(name):
    return max((one for one in ORDER if f"{name}.".startswith(f"{one}.")), key=len, default=None)


@pytest.mark.parametrize("name", ORDER)
def test_every_layer_exists(name):
    assert name in MODULES or f"{name}.__init__" in MODULES


def test_no_layer_imports_one_above_it():
    pairs = {(module, layer(name)) for module in MODULES if layer(module) for name in imports(module) if layer(name)}
    upward = {(module, used) for module, used in pairs if ORDER.index(used) < ORDER.index(layer(module))}
    assert upward == ENTRY_POINTS


@pytest.mark.parametrize("package", ["solver", "marketdata", "jobs", "teaching"])
def test_the_mathematics_and_the_jobs_know_nothing_of_the_web(package):
    used = {name.split(".")[0] for module in MODULES if module.startswith(f"{package}.") for name in imports(module)}
    assert "numpy" in used
    assert not used & {"dash", "dash_mantine_components", "plotly", "flask", "layouts", "commands"}
