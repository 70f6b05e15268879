"""Compiled kernels are kept exactly as long as they are right, whatever happens to their folder."""

import errno
import importlib
import os
import sys
import tempfile
from pathlib import Path

import pytest

from solver import compiled, kernel_cache

SOURCES = {
    "constants": "RATE = 2.0\n",
    "inner": "from constants import RATE\nfrom solver.compiled import kernel\n@kernel\ndef f(x): return RATE * x\n",
    "outer": "from inner import f\nfrom solver.compiled import kernel\n@kernel\ndef g(x): return f(x) + 1\n",
}


class Program:
    """Kernels in three modules, which each `run` imports afresh, as a new process would."""

    def __init__(self, folder):
        self.folder = folder
        self.kernels = folder / "kernels"
        for name, source in SOURCES.items():
            self.write(name, source)

    def write(self, name, source):
        (self.folder / f"{name}.py").write_text(source)

    def run(self):
        """The kernel's answer, and how often compiling was announced."""
        self.forget()
        notices = []
        with compiled.before_compiling(lambda: notices.append("compiling")):
            return importlib.import_module("outer").g(10.0), len(notices)

    def forget(self):
        for name in SOURCES:
            sys.modules.pop(name, None)
        compiled._version.cache_clear()
        kernel_cache.version_folder.cache_clear()
        kernel_cache._temporary_folder.cache_clear()


@pytest.fixture
def program(tmp_path, monkeypatch):
    program = Program(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(program.kernels))
    assert program.run() == (21, 1)
    yield program
    program.forget()


def refuse_writes(monkeypatch, under):
    """As a read-only mount does. Permissions would not stop root."""
    open_file = os.open

    def guarded(path, flags, *rest, **options):
        if Path(path).is_relative_to(under) and flags & (os.O_WRONLY | os.O_RDWR):
            raise OSError(errno.EROFS, "Read-only file system")
        return open_file(path, flags, *rest, **options)

    monkeypatch.setattr(os, "open", guarded)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*.nb?")}


def test_an_edit_to_a_called_kernel_or_an_imported_constant_compiles_again_and_nothing_else_does(program):
    program.write("constants", "RATE = 2.0\ndef unrelated(): pass\n")
    assert program.run() == (21, 0)
    program.write("constants", "RATE = 3.0\n")
    assert program.run() == (31, 1)
    program.write("inner", SOURCES["inner"].replace("*", "+"))
    assert program.run() == (14, 1)


@pytest.mark.parametrize(
    ("files", "damage"),
    [("*.nb?", lambda _: b""), ("*.nbc", lambda whole: whole[:99]), ("*.nbi", lambda whole: bytes(len(whole)))],
    ids=["empty", "short", "zeros"],
)
def test_files_that_a_power_cut_damaged_are_compiled_again(program, files, damage):
    for path in program.kernels.rglob(files):
        path.write_bytes(damage(path.read_bytes()))
    assert program.run() == (21, 1)
    assert program.run() == (21, 0)


def test_a_read_only_folder_is_read_and_what_it_lacks_is_compiled(program, monkeypatch):
    refuse_writes(monkeypatch, program.kernels)
    assert program.run() == (21, 0)
    for path in program.kernels.rglob("outer*"):
        path.write_bytes(b"")
    before = contents(program.kernels)
    assert program.run() == (21, 1)
    assert contents(program.kernels) == before


def test_kernels_work_with_nowhere_to_write(program, monkeypatch):
    refuse_writes(monkeypatch, program.kernels)
    refuse_writes(monkeypatch, tempfile.gettempdir())
    assert program.run() == (21, 1)


def test_old_versions_go_and_other_programs_files_stay(program, monkeypatch):
    monkeypatch.setattr(kernel_cache, "MOST_VERSIONS", 4)
    old = [program.kernels / f"{index:016x}" for index in range(6)]
    for age, folder in enumerate([*old, program.kernels / "not-ours"]):
        folder.mkdir()
        os.utime(folder, (0, 1000 - age))
    program.write("outer", SOURCES["outer"] + "\n")
    assert program.run() == (21, 1)
    assert [folder.exists() for folder in old] == [True, False, False, False, False, False]
    assert (program.kernels / "not-ours").exists()
    assert program.run() == (21, 0)
