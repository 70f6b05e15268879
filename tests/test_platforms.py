"""What runs where."""

import json
import platform
import runpy
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.specifiers import SpecifierSet

from solver import Scenario, solve

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())
# Libraries see which system they are on, so they are loaded before it is disguised.
WITHOUT_UNIX = """
import os, select, signal, socket, sys
import diskcache, filelock, numba, pandas, scipy.linalg
for name in ("getuid", "geteuid", "fork", "nice", "setpgid", "killpg", "sched_getaffinity", "sysconf"):
    delattr(os, name)
del socket.AF_UNIX, signal.SIGKILL, signal.SIGHUP, select.poll
sys.modules.update(dict.fromkeys(["fcntl", "resource", "pwd", "grp", "gunicorn"]))
import solver
from cli import main
[getattr(solver, name) for name in solver.__all__]
print([main(["value", sys.argv[1], "--json"]), main(["value", sys.argv[1], "--json"]), main(["serve"])])
"""


def test_value_and_the_python_api_need_no_unix_call_and_serve_says_that_it_does(tmp_path):
    (tmp_path / "day.json").write_text('{"horizon": 7}')
    command = [sys.executable, "-c", WITHOUT_UNIX, str(tmp_path / "day.json")]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.stdout.endswith("[0, 0, 2]\n"), done.stderr
    again = json.loads(done.stdout.splitlines()[1])
    assert again["value"] == pytest.approx(solve(Scenario.from_dict({"horizon": 7})).value)
    assert again["cached"]
    assert "WSL" in done.stderr


@pytest.mark.parametrize(
    ("python", "system", "machine", "library", "message"),
    [
        ((3, 11), "Linux", "x86_64", ("glibc", "2.36"), ""),
        ((3, 14), "Linux", "aarch64", ("glibc", "2.28"), ""),
        ((3, 13), "Darwin", "arm64", ("", ""), ""),
        ((3, 10), "Linux", "x86_64", ("glibc", "2.36"), "3.11 to 3.14"),
        ((3, 15), "Linux", "x86_64", ("glibc", "2.36"), "3.11 to 3.14"),
        ((3, 12), "Darwin", "x86_64", ("", ""), "Intel Mac"),
        ((3, 12), "Linux", "x86_64", ("glibc", "2.17"), "glibc 2.28"),
        ((3, 12), "Linux", "x86_64", ("", ""), "Alpine"),
    ],
)
def test_make_stops_where_the_pins_have_no_wheels(monkeypatch, python, system, machine, library, message):
    problem = runpy.run_path(str(ROOT / ".ci" / "supported.py"))["problem"]
    with monkeypatch.context() as patch:
        patch.setattr(sys, "version_info", python)
        patch.setattr(platform, "system", lambda: system)
        patch.setattr(platform, "machine", lambda: machine)
        patch.setattr(platform, "libc_ver", lambda: library)
        found = problem()
    assert message in found
    assert bool(found) == bool(message)
    assert SpecifierSet(PROJECT["project"]["requires-python"]).contains("{}.{}".format(*python)) == ("3.1" not in found)
