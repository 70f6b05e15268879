"""The project's dependencies, and the project installed as a user would install it, outside the checkout."""

import ast
import json
import re
import subprocess
import sys
import tomllib
from importlib.metadata import distribution, packages_distributions, requires
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.client import Tab, get, post, shown_value
from tests.server import Server

ROOT = Path(__file__).parents[1]
PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
RUNTIME = PYPROJECT["project"]["dependencies"]
CELERY = PYPROJECT["project"]["optional-dependencies"]["celery"]
DECLARED = {
    "requirements.txt": RUNTIME,
    "requirements-celery.txt": CELERY,
    "requirements-dev.txt": PYPROJECT["dependency-groups"]["dev"],
}
PACKAGES = sorted({path.parent.name for path in ROOT.glob("*/__init__.py")} - {"benchmarks"})
# A kind of job whose kernel, having its own path in it, has never been compiled.
NEW_KERNEL = "from solver.compiled import kernel\n@kernel\ndef warm_up(): return 1  # {}\n"


def needed_by(lines):
    """These requirements, and all of theirs."""
    found = set()
    pending = set(map(Requirement, lines))
    while pending:
        found.add(needed := pending.pop())
        for further in set(map(Requirement, requires(needed.name) or [])) - found:
            if not further.marker or any(further.marker.evaluate({"extra": extra}) for extra in ["", *needed.extras]):
                pending.add(further)
    return found


def test_the_pins_meet_every_requirement_since_make_resolves_none():
    pinned = {}
    for file, declared in DECLARED.items():
        pins = [Requirement(line) for line in (ROOT / file).read_text().splitlines() if line[0] not in "#-"]
        pinned |= {canonicalize_name(pin.name): next(iter(pin.specifier)).version for pin in pins}
        for needed in needed_by(declared):
            assert canonicalize_name(needed.name) in pinned, f"{file} lacks {needed}"
            assert pinned[canonicalize_name(needed.name)] in needed.specifier, needed


def test_every_library_that_is_imported_is_declared():
    paths = [*ROOT.glob("*.py"), *(path for package in PACKAGES for path in (ROOT / package).rglob("*.py"))]
    # An import inside a function may be optional.
    nodes = [node for path in paths for node in ast.parse(path.read_text()).body]
    modules = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    modules += [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    libraries = {name.split(".")[0] for name in modules} - {*PACKAGES, "app", "cli", *sys.stdlib_module_names}
    declared = {canonicalize_name(Requirement(line).name) for line in RUNTIME + CELERY}
    providers = packages_distributions()
    assert "jinja2" in libraries
    assert [name for name in libraries if not declared & set(map(canonicalize_name, providers[name]))] == []


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


class Environment:
    """A new one with the declared dependencies alone. They are linked from this one, which spares a download."""

    def __init__(self, folder):
        self.folder = folder
        self.stoker = folder / "venv/bin/stoker"
        run(sys.executable, "-m", "venv", "--without-pip", folder / "venv")
        self.site = next(folder.glob("venv/lib/*/site-packages"))
        for name in {needed.name for needed in needed_by([*RUNTIME, "setuptools"])}:
            library = distribution(name)
            for top in {file.parts[0] for file in library.files} - {"..", "__pycache__"}:
                if not (self.site / top).exists():
                    (self.site / top).symlink_to(library.locate_file(top))

    def pip(self, *arguments):
        run(sys.executable, "-m", "pip", "--python", self.folder / "venv", *arguments, cwd=self.folder)

    def install(self, source):
        self.pip("install", "--no-index", "--no-build-isolation", "--no-compile", source)
        tracked = run("git", "ls-tree", "-r", "--name-only", "HEAD", *PACKAGES, cwd=ROOT).splitlines()
        assert [name for name in tracked if not (self.site / name).exists() and not name.endswith(".d.ts")] == []
        assert not (self.site / "celery").exists()


@pytest.mark.packaging
def test_an_installed_wheel_values_and_serves(tmp_path):
    environment = Environment(tmp_path)
    # From a copy, so that files left by an earlier build cannot stand in for missing ones.
    run("git", "clone", "--quiet", ROOT, tmp_path / "clone")
    environment.pip("wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", "dist", tmp_path / "clone")
    environment.install(next(tmp_path.glob("dist/stoker-*.whl")))
    (environment.site / "jobs/kinds/new.py").write_text(NEW_KERNEL.format(tmp_path))

    with Server(tmp_path / "elsewhere", stoker=environment.stoker) as server:
        assets = re.findall(r'"/?(assets/[^"]+)"', get(server.url)[2].decode())
        assert len(assets) > 10
        assert {get(server.url + asset)[0] for asset in assets} == {200}
        tab = Tab(server.url)
        preset = post(server.url + "ask/editor", {"actions": []})[2]["editor"]["study"]["scenario"]
        value = shown_value(tab.ask("surfaces", preset))
        assert "spark spread" in json.dumps(tab.ask("lesson", preset, {"lesson": "menu"})).lower()
    printed = run(environment.stoker, "value", "paper-two-regimes", "--json", cwd=tmp_path, env=server.environment)
    assert json.loads(printed)["value"] == pytest.approx(value, rel=2e-4)
    assert json.loads(printed)["cached"]
    assert server.log.read_text().count("Compiling the solver") == 1


@pytest.mark.packaging
def test_it_installs_from_a_git_url(tmp_path):
    environment = Environment(tmp_path)
    environment.install(f"git+{ROOT.as_uri()}")
    assert run(environment.stoker, "--version", cwd=tmp_path) == f"stoker {PYPROJECT['project']['version']}\n"


def test_the_dockerfile_passes_its_linter():
    assert run(Path(sys.executable).with_name("hadolint"), ROOT / "Dockerfile") == ""
