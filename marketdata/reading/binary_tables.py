"""Workbooks and Parquet files as sheets of text, read within a limit on memory."""

import json
import os
import re
import subprocess
import sys
from typing import Literal

from marketdata.reading import typed_cells
from marketdata.reading.archives import DAMAGED
from marketdata.reading.grid import Sheet, refuse_vast
from solver.errors import InputError

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]{0,80}?\br=["']([A-Z]{1,7})(\d{1,10})["'][^<>/]{0,200}>""")
_REFUSALS = {
    "too large": (
        "The file holds too many cells, or too much text, to unpack. "
        "Delete stray cells and unused columns, or save the prices as CSV."
    ),
    "no library": "Reading Parquet needs pyarrow or fastparquet. Install one with pip, or save the prices as CSV.",
    "damaged": DAMAGED,
}
# Threads and Arrow's own allocator reserve memory that they do not use, and that would count against the cap.
_FRUGAL = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "ARROW_DEFAULT_MEMORY_POOL": "system"}


def refuse_sprawl(sheet_xml: bytes) -> None:
    """Calamine fills the rectangle round a sheet's cells, so one stray cell could take all memory."""
    columns = set()
    height = 0
    for cell in _FILLED_CELL.finditer(sheet_xml):
        columns.add(cell[1])
        height = max(height, int(cell[2]))
    last = max(columns, key=lambda letters: (len(letters), letters), default=b"")
    width = sum((letter - ord("@")) * 26**place for place, letter in enumerate(last[::-1]))
    refuse_vast(height, width)


def read_binary(kind: Literal["workbook", "parquet"], content: bytes) -> list[Sheet]:
    # -P keeps this folder off the import path, where numbers.py would hide the standard library's.
    command = [sys.executable, "-P", typed_cells.__file__, kind]
    output = subprocess.run(command, input=content, capture_output=True, env=os.environ | _FRUGAL, check=False).stdout
    *lines, last = output.splitlines() or [b""]
    # Native code that is refused memory ends the process without a word.
    outcome = json.loads(last)["outcome"] if last.startswith(b"{") else "too large"
    if outcome != "done":
        raise InputError(_REFUSALS[outcome])
    sheets: list[tuple[str, list[list[str]]]] = []
    for item in map(json.loads, lines):
        if isinstance(item, str):
            sheets.append((item, []))
        else:
            sheets[-1][1].extend(item)
    return [Sheet(name, rows) for name, rows in sheets]
