"""The project, installed as a user would install it: in a new environment outside the checkout."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.client import Tab, get, post, shown_value
from tests.server import Server

pytestmark = pytest.mark.packaging

ROOT = Path(__file__).parents[1]
PACKAGES = ("assets", "callbacks", "commands", "layouts", "solver")


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    run(sys.executable, "-m", "venv", folder / "venv")
    return folder


def wheel(folder):
    # From a copy, so that files left by an earlier build cannot stand in for missing ones.
    run("git", "clone", "--quiet", ROOT, folder / "clone")
    run(folder / "venv/bin/pip", "wheel", "--no-deps", "--wheel-dir", folder / "dist", folder / "clone")
    return next((folder / "dist").glob("stoker-*.whl"))


@pytest.mark.parametrize("source", [wheel, lambda _: f"git+{ROOT.as_uri()}"], ids=["wheel", "git URL"])
def test_an_installed_stoker_values_and_serves(environment, source):
    pip, stoker = environment / "venv/bin/pip", environment / "venv/bin/stoker"
    run(pip, "uninstall", "--yes", "stoker")
    run(pip, "install", "--no-compile", "--constraint", ROOT / "requirements.txt", source(environment))
    site = next(environment.glob("venv/lib/*/site-packages"))
    tracked = run("git", "ls-tree", "-r", "--name-only", "HEAD", *PACKAGES, cwd=ROOT).splitlines()
    assert [name for name in tracked if not (site / name).exists()] == []
    assert not (site / "celery").exists()

    kernels = {"NUMBA_CACHE_DIR": str(environment / "kernels")}
    with Server(environment / "elsewhere", stoker=stoker, **kernels) as server:
        assets = re.findall(r'"/?(assets/[^"]+)"', get(server.url)[2].decode())
        assert len(assets) > 10
        assert {get(server.url + asset)[0] for asset in assets} == {200}
        tab, preset = Tab(server.url), post(server.url + "ask/editor", {"actions": []})[2]["desk"]["origin"]
        value = shown_value(tab.ask("surfaces", preset))
        assert "spark spread" in json.dumps(tab.ask("lesson", preset, {"lesson": "menu"})).lower()
    printed = run(stoker, "value", "paper-two-regimes", "--json", cwd=environment, env=server.environment)
    assert json.loads(printed)["value"] == pytest.approx(value, abs=5)
    assert json.loads(printed)["cached"]
    assert "Compiling the solver" in "".join(log.read_text() for log in server.folder.glob("*.log"))


def test_the_dockerfile_passes_its_linter():
    assert run(Path(sys.executable).with_name("hadolint"), ROOT / "Dockerfile") == ""
