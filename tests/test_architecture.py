"""What the architecture page says of jump laws and of the browser tests."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# Loads `jumps.py` with the law that is on standard input added to it.
PROGRAM = """
import sys
from importlib.machinery import SourceFileLoader

usual = SourceFileLoader.get_code

def get_code(loader, name):
    if name != "solver.model.jumps":
        return usual(loader, name)
    source = loader.get_source(name).replace("\\nLAWS", f"\\n{sys.stdin.read()}\\nLAWS", 1)
    return compile(source, loader.path, "exec")

SourceFileLoader.get_code = get_code
from solver import Scenario, solve

for size in ({"law": "exponential"}, {"law": "gamma", "order": 1}, {"law": "gamma", "order": 20}):
    power = {"jump_size": size | {"mean": 40}}
    print(solve(Scenario.from_dict({"horizon": 24, "regimes": [{"power": power}]})).value)
"""


def test_a_jump_law_is_one_class():
    section = (ROOT / "docs/architecture.md").read_text().split("## Adding a jump law")[1]
    law = re.search(r"^```py\n(.*?)^```", section, re.DOTALL | re.MULTILINE)[1]
    run = subprocess.run([sys.executable, "-c", PROGRAM], input=law, cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    exponential, gamma, even = map(float, run.stdout.split())
    assert gamma == pytest.approx(exponential, rel=1e-5)
    # An option gains from spread.
    assert even < 0.9999 * gamma


def test_the_files_that_the_page_names_exist():
    names = re.findall(r"`((?:\w+/)+[\w.]+)`", (ROOT / "docs/architecture.md").read_text())
    paths = set(names) - {"ask/NAME"}
    assert len(paths) > 10
    assert [
        path for path in paths if not (ROOT / path).exists() and not (ROOT / "assets/scripts" / path).exists()
    ] == []


def test_no_browser_test_waits_for_a_set_time():
    tests = list((ROOT / "tests/browser").glob("*.py"))
    assert tests
    assert [path.name for path in tests if re.search(r"wait_for_timeout|sleep\(|setTimeout", path.read_text())] == []
