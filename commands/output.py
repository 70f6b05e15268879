"""What a command prints: a readable table or JSON on standard output, and progress on standard error."""

import sys
import textwrap
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from solver.analysis.forward import after_edit
from solver.model.scenario import Scenario
from solver.plants.library import library_plant
from solver.schemes.settings import Progress
from solver.text import printable

_WIDTH = 110


@dataclass(frozen=True)
class Output:
    data: dict[str, Any]
    text: str

    def about(self, scenario: Scenario) -> "Output":
        """With the warnings and notes of the scenario that it comes from."""
        warnings = list(scenario.warnings.values())
        notes = list(dict.fromkeys([*self.data.get("notes", []), *scenario.notes]))
        remarks = [f"Warning: {warning}" for warning in warnings] + [f"Note: {note}" for note in scenario.notes]
        paragraphs = [textwrap.fill(printable(remark), _WIDTH, subsequent_indent="  ") for remark in remarks]
        text = "\n\n".join(filter(None, [self.text, "\n".join(paragraphs)]))
        return Output(self.data | {"warnings": warnings, "notes": notes}, text)


def load_scenario(source: str | None, plant_name: str | None = None) -> Scenario:
    """A file or a preset, or else the paper's scenario; with a plant from the library if one is named."""
    scenario = Scenario.load(source) if source else Scenario()
    return after_edit(scenario, scenario.with_plant(library_plant(plant_name).plant)) if plant_name else scenario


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
    """Shows a percentage on a terminal, once the work has taken a second."""
    terminal, due = sys.stderr.isatty(), time.monotonic() + 1

    def show(share: float) -> None:
        nonlocal due
        if terminal and time.monotonic() > due:
            print(f"{activity}: {share:.0%}", end="\r", file=sys.stderr, flush=True)
            due = time.monotonic() + 0.1

    try:
        yield show
    finally:
        if terminal:
            print("\x1b[K", end="", file=sys.stderr, flush=True)
