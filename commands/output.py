"""What a command prints: a readable table or JSON on standard output, and progress on standard error."""

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from solver.schemes.settings import Progress
from solver.text import printable


@dataclass(frozen=True)
class Output:
    data: dict[str, Any]
    text: str


def table(rows: Sequence[Sequence[str]], text_columns: int = 1) -> str:
    """Aligns the first columns to the left, and the numbers after them to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join(f"{cell:{'<' if index < text_columns else '>'}{widths[index]}}" for index, cell in enumerate(row))
        for row in rows
    )
    return "\n".join(printable(line).rstrip() for line in lines)


@contextmanager
def progress(activity: str) -> Iterator[Progress]:
    """Shows a percentage once the work has taken a second."""
    terminal, due = sys.stderr.isatty(), time.monotonic() + 1

    def show(share: float) -> None:
        nonlocal due
        if time.monotonic() > due:
            print(f"{activity}: {share:.0%}", end="\r" if terminal else "\n", file=sys.stderr, flush=True)
            due = time.monotonic() + (0.1 if terminal else 5)

    try:
        yield show
    finally:
        if terminal:
            print("\x1b[K", end="", file=sys.stderr, flush=True)
