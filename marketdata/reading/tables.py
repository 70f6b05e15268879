"""Finds the table in a sheet, and joins sheets that continue one another."""

from dataclasses import dataclass, field, replace
from itertools import chain, takewhile

import numpy as np
import pandas as pd

from marketdata.reading import words
from marketdata.reading.data_start import find_start, first_figures, turned
from marketdata.reading.grid import Sheet
from marketdata.reading.headers import read_header
from marketdata.reading.matrices import stack_hours
from marketdata.reading.numbers import is_number
from marketdata.reading.stamps import parse_stamp
from solver.errors import InputError
from solver.text import quoted

SHEET = "Sheet name"
_MOST_FOOTNOTES = 30


@dataclass(frozen=True, eq=False)
class Table:
    """Text cells under distinct column names. The index holds the rows' numbers in the file."""

    cells: pd.DataFrame
    #: The name of each of the file's columns, in order, with the header's cells that it is made of.
    headings: dict[str, tuple[str, ...]]
    header_lines: tuple[int, ...]
    titles: tuple[str, ...]
    sheet: str
    separator: str
    #: Its columns are the file's rows.
    turned: bool
    #: The rows among or under the figures that hold just one text, by their number.
    remarks: dict[int, str] = field(default_factory=dict)
    #: The remarks under the last figures.
    footnotes: tuple[str, ...] = ()

    @property
    def captions(self) -> tuple[str, ...]:
        return (*self.titles, *self.footnotes)


def _second_header(cells: pd.DataFrame, header: list[list[str]]) -> int | None:
    """The number of the row, if any, from which on rows would be read under the wrong names."""
    names = {cell for row in header for cell in row if words.says(cell, words.WHEN)}
    suspects = cells[cells.isin(names).any(axis=1)] if names else cells[:0]
    for line, row in zip(suspects.index, suspects.to_numpy().tolist(), strict=True):
        if not any(map(is_number, row)) and not any(map(parse_stamp, row)) and sum(map(bool, row)) > 1:
            return int(line)
    return None


def _refuse_long_rows(body: dict[int, list[str]], width: int, separator: str) -> None:
    for line, row in body.items():
        if len(row) > width and any(map(is_number, row[width:])):
            raise InputError(
                f"Row {line} has more fields than the header: {quoted(separator.join(row))}. If its numbers contain "
                "commas, put them in quotes or part the fields with semicolons. Otherwise, set the header row."
            )


def _remarks(cells: pd.DataFrame) -> dict[int, str]:
    lone = cells[(cells.to_numpy() != "").sum(axis=1) == 1]
    texts = zip(lone.index, map("".join, lone.to_numpy()), strict=True)
    return {line: text for line, text in texts if not is_number(text)}


def _footnotes(cells: pd.DataFrame, remarks: dict[int, str]) -> tuple[str, ...]:
    texts = [remarks[line] for line in takewhile(remarks.__contains__, cells.index[::-1][:_MOST_FOOTNOTES])]
    return tuple(text for text in reversed(texts) if not parse_stamp(text))


def find_table(sheet: Sheet, header_row: int | None) -> Table | None:
    """`header_row` is the user's choice, if any: a row's number from 1, or 0 for no header."""
    if header_row is not None and header_row >= len(sheet.rows):
        return None
    upright = turned(sheet.rows, header_row)
    rows = upright or sheet.rows
    start = first_figures(rows, header_row) if header_row else find_start(rows)
    if start is None and header_row == 0:
        start = first_figures(rows, 0)
    if start is None:
        return None
    above = {line: row for line, row in enumerate(rows[:start], 1) if any(row)}
    # Above a header that the user chose, there may be another table with some of the same rows.
    repeats = {tuple(row) for line, row in above.items() if line >= (header_row or 0)}
    body = {line: row for line, row in enumerate(rows[start:], start + 1) if any(row) and tuple(row) not in repeats}
    width = max(map(len, body.values()), default=0)
    if width < 2:
        return None
    padded = (row if len(row) == width else row + [""] * (width - len(row)) for row in body.values())
    grid = np.fromiter(chain.from_iterable(padded), dtype=object).reshape(-1, width)
    header = read_header(above, np.flatnonzero((grid != "").any(axis=0)).tolist(), width, header_row)
    cells = pd.DataFrame(grid, index=list(body), columns=list(header.headings), dtype=object)

    if line := _second_header(cells, list(above.values())[-4:]):
        if header_row is None:
            raise InputError(
                f"Row {line} starts a second table, with other columns: {quoted(', '.join(body[line]))}. "
                "To choose one of them, set the header row."
            )
        cells = cells.loc[: line - 1]
    _refuse_long_rows({line: body[line] for line in cells.index}, header.width, sheet.separator)
    remarks = _remarks(cells)
    return Table(
        cells=stack_hours(cells, header.headings),
        headings=header.headings,
        header_lines=header.lines,
        titles=tuple(header.titles),
        remarks=remarks,
        footnotes=_footnotes(cells, remarks),
        sheet=sheet.name,
        separator=sheet.separator,
        turned=upright is not None,
    )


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


def join_tables(tables: list[Table]) -> list[Table]:
    """One table for each layout among them."""
    layouts: list[list[Table]] = []
    for table in tables:
        if layout := next((layout for layout in layouts if _continues(layout[0], table)), None):
            layout.append(table)
        else:
            layouts.append([table])
    return [_join(layout) for layout in layouts]
