"""Follows the user where they point: at a sheet, at columns, and at some of the rows."""

import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from marketdata.reading.columns import each
from marketdata.reading.grid import Sheet
from marketdata.reading.options import Question
from marketdata.reading.tables import Table
from marketdata.reading.words import folded
from solver.errors import InputError
from solver.text import quoted

_CONDITION = re.compile(r"(.+?)\s*(!?=)\s*(.*)", re.S)
_MOST_LISTED = 20


def _listed(names: Iterable[str]) -> str:
    shown = [quoted(name) for name in names]
    return ", ".join(shown[:_MOST_LISTED]) + (" and more" if len(shown) > _MOST_LISTED else "")


def choose_sheets(sheets: list[Sheet], wanted: str | None) -> list[Sheet]:
    """The sheet of that name, or else all whose names contain it."""
    if not wanted:
        return sheets
    named = [sheet for sheet in sheets if folded(sheet.name) == folded(wanted)]
    if found := named or [sheet for sheet in sheets if folded(wanted) in folded(sheet.name)]:
        return found
    if not any(sheet.name for sheet in sheets):
        raise InputError(f"The file has no sheets, and so none called {quoted(wanted)}. Do not set the sheet.")
    raise Question("sheet", f"No sheet is called {quoted(wanted)}.", (sheet.name for sheet in sheets))


def _matching_columns(table: Table, wanted: str) -> list[str]:
    in_file = list(table.headings)
    if wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= len(in_file):
        return [name for name in [in_file[int(wanted) - 1]] if name in table.cells]
    names = list(table.cells.columns)
    wanted = folded(wanted)
    return (
        [name for name in names if folded(name) == wanted]
        or [name for name in names if wanted in map(folded, table.headings.get(name, ()))]
        or [name for name in names if wanted in folded(name)]
    )


def find_column(table: Table, wanted: str, setting: str) -> str:
    """The column with that number from 1, that name, or that unique part of a name. `setting` is for messages."""
    found = _matching_columns(table, wanted.strip())
    if len(found) == 1:
        return found[0]
    fault = "Several columns match" if found else "No column is"
    raise InputError(
        f"{fault} {quoted(wanted)}: there are {_listed(found or table.cells.columns)}. Check the {setting}."
    )


def find_columns(table: Table, wanted: str, setting: str) -> list[str]:
    """The columns in a list parted by commas."""
    parts = [wanted] if wanted in table.cells else [part for part in wanted.split(",") if part.strip()]
    return list(dict.fromkeys(find_column(table, part, setting) for part in parts))


def filter_rows(table: Table, where: str | None) -> Table:
    """The rows that meet every condition, as in "Type=Actual; Zone=N|S; Status!=Test"."""
    for condition in filter(str.strip, (where or "").split(";")):
        if not (match := _CONDITION.fullmatch(condition.strip())):
            raise InputError(f"{quoted(condition)} is not a condition such as Type=Actual. Check the row filter.")
        column = table.cells[find_column(table, match[1], "row filter")]
        equal = np.isin(each(column, folded, object), [folded(value) for value in match[3].split("|")])
        kept = equal if match[2] == "=" else ~equal
        if not kept.any():
            held = _listed(column.unique()[: _MOST_LISTED + 1])
            raise InputError(f"No row has {quoted(condition.strip())}: there are {held}. Check the row filter.")
        table = replace(table, cells=table.cells[kept])
    return table
