"""What the benchmarks share: naming the machine, and printing a table."""

import os
import platform
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_info

from commands.output import table


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    model = next((line.split(": ")[1] for line in lines if line.startswith("model name")), platform.machine())
    kernels = {f"{one['internal_api']} {one.get('architecture', '')}".strip() for one in threadpool_info()}
    return f"{model}, {os.cpu_count()} cores; NumPy {np.__version__}, BLAS kernel: {', '.join(sorted(kernels))}"


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    print(table([header, *rows]), end="\n\n", flush=True)
