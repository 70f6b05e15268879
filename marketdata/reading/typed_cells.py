"""Writes the typed cells of a workbook, a Parquet file or a DataFrame as text.

A few bytes of a workbook or Parquet file can stand for gigabytes of cells, and their libraries set no limit. So
`binary_tables` runs this file as a program, in a process that caps its own memory. It imports nothing of Stoker's,
so as to start quickly. It takes the file on standard input, and prints lines of JSON: a sheet's name, then its rows
in batches, and last of all {"outcome": ...}.
"""

import io
import json
import sys
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from itertools import islice
from typing import Any

MAX_MEMORY_BYTES = 640 * 2**20
MAX_TEXT_BYTES = 100 * 2**20

Rows = Iterator[list[str]]

# Workbooks count days from 1900 or from 1904, and a date up to then is a time of day.
_LAST_EPOCH_YEAR = 1904
_BATCH_ROWS = 1000


def _number_text(number: float) -> str:
    if number.is_integer():
        return str(int(number))
    # A fourth decimal keeps 1.234 from looking like a number with a thousands point.
    text = repr(number)
    return text + "0" if text[-4:-3] == "." and "e" not in text else text


def cell_text(cell: object) -> str:
    """A typed cell, written so that it can be read in only one way."""
    if isinstance(cell, float):
        return _number_text(float(cell))
    if isinstance(cell, date) and cell.year <= _LAST_EPOCH_YEAR:
        # A time of 24:00 is stored as the calendar's first day.
        return f"{cell:%H:%M:%S}" if isinstance(cell, datetime) and cell.time() != time() else "24:00"
    if isinstance(cell, timedelta):
        return "{}:{:02}".format(*divmod(round(cell / timedelta(minutes=1)), 60))
    if hasattr(cell, "as_tuple"):  # a Decimal
        return _number_text(float(str(cell)))
    return str(cell).strip()


def frame_rows(frame: Any) -> Rows:
    """A DataFrame's header and rows."""
    yield [cell_text(name) for name in frame.columns]
    for start in range(0, len(frame), _BATCH_ROWS):
        batch = frame.iloc[start : start + _BATCH_ROWS]
        for row in batch.astype(object).where(batch.notna(), "").to_numpy().tolist():
            yield [cell_text(cell) for cell in row]


def _workbook(content: bytes) -> Iterator[tuple[str, Rows]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            rows = workbook.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
            yield about.name, ([cell_text(cell) for cell in row] for row in rows)


def _parquet(content: bytes) -> Iterator[tuple[str, Rows]]:
    import pandas as pd

    frame = pd.read_parquet(io.BytesIO(content))
    yield "", frame_rows(frame.reset_index(drop=frame.index.dtype.kind in "iu" and frame.index.name is None))


def _lines(kind: str, content: bytes) -> Iterator[str]:
    for name, rows in {"workbook": _workbook, "parquet": _parquet}[kind](content):
        yield json.dumps(name)
        while batch := list(islice(rows, _BATCH_ROWS)):
            yield json.dumps(batch, separators=(",", ":"))


def _cap_memory() -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has such limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (MAX_MEMORY_BYTES, MAX_MEMORY_BYTES))


def _convert(kind: str, content: bytes) -> str:
    written = 0
    try:
        for line in _lines(kind, content):
            if (written := written + len(line)) > MAX_TEXT_BYTES:
                return "too large"
            print(line)
    except MemoryError:
        return "too large"
    except ImportError:
        return "no library"
    except BaseException:  # a panic in calamine's Rust code is not an Exception
        return "damaged"
    return "done"


if __name__ == "__main__":
    _cap_memory()
    print(json.dumps({"outcome": _convert(sys.argv[1], sys.stdin.buffer.read())}))
