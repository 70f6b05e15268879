"""What the benchmarks share: a reference solution, naming the machine, and printing a table."""

import os
import platform
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_info

from commands.output import table
from solver import Scenario, Solution
from solver.schemes.fast.resolution import Resolution, suited
from solver.schemes.fast.scheme import solve_fast
from solver.schemes.settings import Settings


def finest(scenario: Scenario) -> Solution:
    """On a grid far finer than any accuracy level."""
    steps = suited(Resolution(40, 32, 144, 4), scenario).steps_per_hour
    return Solution(scenario, Settings(), solve_fast(scenario, Resolution(40, 32, 144, steps)), 0)


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    model = next((line.split(": ")[1] for line in lines if line.startswith("model name")), platform.machine())
    kernels = {f"{one['internal_api']} {one.get('architecture', '')}".strip() for one in threadpool_info()}
    return f"{model}, {os.cpu_count()} cores; NumPy {np.__version__}, BLAS kernel: {', '.join(sorted(kernels))}"


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    print(table([header, *rows]), end="\n\n", flush=True)
