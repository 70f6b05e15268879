"""Finds the table in each sheet, and joins sheets that continue one another."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import chain, islice, zip_longest

import numpy as np
import pandas as pd

from marketdata.reading import words
from marketdata.reading.dates import YEARS
from marketdata.reading.grid import Sheet
from marketdata.reading.headers import read_header
from marketdata.reading.matrices import are_hours, stack_hours
from marketdata.reading.numbers import is_number
from marketdata.reading.stamps import parse_coded_stamp, parse_stamp
from solver.errors import InputError
from solver.text import quoted

SHEET = "Sheet name"
_SAMPLE_ROWS = 400
_SAMPLE_COLUMNS = 60


@dataclass(frozen=True, eq=False)
class Table:
    """Text cells under distinct column names. The index holds the rows' numbers in the file."""

    cells: pd.DataFrame
    titles: tuple[str, ...]
    sheet: str
    separator: str


def _is_year(text: str) -> bool:
    return len(text) == 4 and text.isdecimal() and int(text) in YEARS


def _first_row_with(rows: list[list[str]], is_date: Callable[[str], object]) -> int | None:
    """Where the data starts: at the first number beside a date, in the column that has the most dates."""
    dated = [{at for at, cell in enumerate(row[:_SAMPLE_COLUMNS]) if is_date(cell)} for row in rows]
    numbered = [
        bool(dates) and any(is_number(cell) for at, cell in enumerate(row) if at not in dates)
        for row, dates in zip(rows, dated, strict=True)
    ]
    counts = Counter(at for dates in dated for at in sorted(dates))
    if not counts:
        return None
    column, count = counts.most_common(1)[0]
    first = next((at for at in range(len(rows)) if numbered[at] and column in dated[at]), None)
    if first is None:
        # Prices may begin only far down a long list of dates.
        return next(at for at, dates in enumerate(dated) if column in dates) if count > len(rows) / 2 else None
    while first and column in dated[first - 1] and len(rows[first - 1]) > 1:
        first -= 1
    return first


def _upright(rows: list[list[str]]) -> list[list[str]]:
    """Turns a table whose dates run across the top, so that they run down the side."""
    for at, row in enumerate(rows[:20]):
        dates = {cell for cell in row if parse_stamp(cell)}
        across = len(dates) > 1 and len(dates) >= sum(map(bool, row)) / 2 and not any(map(is_number, row))
        if across and not any(parse_stamp(cell) for below in rows[at + 1 : at + 4] for cell in below):
            turned = [list(column) for column in zip_longest(*rows[at:], fillvalue="")]
            return [[" ".join(title)] for title in rows[:at]] + turned if at + 1 < len(rows) else rows
    return rows


def _date_from_title(rows: list[list[str]]) -> list[list[str]]:
    """Gives a date column to a report on one day, which has hours across and its date in the title."""
    header = next((at for at, row in enumerate(rows[:20]) if are_hours(row)), 0)
    dates = {cell for row in rows[:header] for cell in row if parse_stamp(cell)}
    if len(dates) != 1:
        return rows
    day = dates.pop()
    titles = [[cell for cell in row if cell != day] for row in rows[:header]]
    return [*titles, ["Date", *rows[header]], *([day, *row] if any(row) else [] for row in rows[header + 1 :])]


def _data_start(rows: list[list[str]]) -> int | None:
    lines = list(islice((at for at, row in enumerate(rows) if any(row)), _SAMPLE_ROWS))
    for is_date in (parse_stamp, parse_coded_stamp, _is_year):
        if (first := _first_row_with([rows[at] for at in lines], is_date)) is not None:
            return lines[first]
    return None


def _refuse_other_header(cells: pd.DataFrame, header: list[list[str]]) -> None:
    """Rows under a second, different header would be read under the wrong names."""
    names = {cell for row in header for cell in row if words.says(cell, words.WHEN)}
    suspects = cells[cells.isin(names).any(axis=1)] if names else cells[:0]
    for line, row in zip(suspects.index, suspects.to_numpy().tolist(), strict=True):
        if not any(map(is_number, row)) and not any(map(parse_stamp, row)) and sum(map(bool, row)) > 1:
            raise InputError(
                f"Row {line} starts a second table, with other columns: {quoted(', '.join(row))}. "
                "Put each table in a file or sheet of its own."
            )


def _find_table(sheet: Sheet) -> Table | None:
    rows = _upright(sheet.rows)
    if (start := _data_start(rows)) is None and (start := _data_start(rows := _date_from_title(rows))) is None:
        return None
    above = [row for row in rows[:start] if any(row)]
    repeats = {tuple(row) for row in above}
    body = {at: row for at, row in enumerate(rows[start:], start + 1) if any(row) and tuple(row) not in repeats}
    width = max(map(len, body.values()), default=0)
    if width < 2:
        return None
    padded = (row if len(row) == width else row + [""] * (width - len(row)) for row in body.values())
    grid = np.fromiter(chain.from_iterable(padded), dtype=object).reshape(-1, width)
    filled = np.flatnonzero((grid != "").any(axis=0)).tolist()
    names, titles, header_width = read_header(above, filled, width)
    for line, row in body.items():
        if len(row) > header_width and any(map(is_number, row[header_width:])):
            raise InputError(
                f"Row {line} has more fields than the header: {quoted(sheet.separator.join(row))}. "
                "If its numbers contain commas, put them in quotes or part the fields with semicolons."
            )
    cells = pd.DataFrame(grid, index=list(body), columns=names, dtype=object)
    _refuse_other_header(cells, above[-4:])
    titles += [" ".join(cell for cell in row[width:]) for row in above[-1:] if any(row[width:])]
    return Table(stack_hours(cells), tuple(titles), sheet.name, sheet.separator)


def _continues(table: Table, other: Table) -> bool:
    names, other_names = ({name.casefold() for name in each.cells.columns} for each in (table, other))
    return names <= other_names or names >= other_names


def _join(tables: list[Table]) -> Table:
    if len(tables) == 1:
        return tables[0]
    spelling = {name.casefold(): name for table in reversed(tables) for name in table.cells.columns}
    parts = [
        table.cells.rename(columns=lambda name: spelling[name.casefold()]).assign(**{SHEET: table.sheet})
        for table in tables
    ]
    titles = dict.fromkeys(title for table in tables for title in table.titles)
    return replace(tables[0], cells=pd.concat(parts).astype(object).fillna(""), titles=tuple(titles))


def find_tables(sheets: list[Sheet]) -> tuple[list[Table], list[str]]:
    """One table for each layout among the sheets, and the names of the sheets that hold none."""
    layouts: list[list[Table]] = []
    skipped = []
    for sheet in sheets:
        if (table := _find_table(sheet)) is None:
            skipped.append(sheet.name)
        elif layout := next((layout for layout in layouts if _continues(layout[0], table)), None):
            layout.append(table)
        else:
            layouts.append([table])
    return [_join(layout) for layout in layouts], skipped
