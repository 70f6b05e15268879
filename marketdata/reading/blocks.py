"""Tables that share a sheet: side by side, each with its own dates, or in sections under headings."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from marketdata.reading import words
from marketdata.reading.columns import mostly
from marketdata.reading.day_reports import day_named
from marketdata.reading.hours import parse_time_of_day
from marketdata.reading.numbers import is_missing, is_number
from marketdata.reading.stamps import parse_stamp
from marketdata.reading.tables import Table

SECTION = "Section of the file"
_ROWS_TO_JUDGE = 200


def side_by_side(table: Table) -> list[Table]:
    """A later column of dates starts another table if it follows a blank column or repeats an earlier name."""
    head = table.cells[:_ROWS_TO_JUDGE]
    names = list(head.columns)
    dates = [at for at, name in enumerate(names) if mostly(head[name], parse_stamp)]

    def label(at: int) -> tuple[str, ...]:
        return table.headings.get(names[at], ())[-1:]

    def holds_figures(first: int, end: int | None) -> bool:
        return any(mostly(head[name], is_number) for name in names[first:end])

    starts = [0]
    for earlier, later in pairwise(dates):
        after_a_blank = not label(later - 1) and head[names[later - 1]].eq("").all()
        set_apart = after_a_blank or (label(later) and label(later) in map(label, dates[: dates.index(later)]))
        if set_apart and holds_figures(earlier, later) and holds_figures(later, None):
            starts.append(later)
    if len(starts) == 1:
        return [table]
    parts = (table.cells.iloc[:, first:end] for first, end in pairwise([*starts, len(names)]))
    return [replace(table, cells=cells[cells.ne("").any(axis=1)]) for cells in parts]


def with_sections(table: Table) -> Table:
    """Adds a column for headings between the rows, such as "Forecast", so that they mark the rows under them."""
    # Remarks under the last figures head nothing.
    last = table.cells.index.difference(list(table.remarks)).max()
    above = {line: text for line, text in table.remarks.items() if line < last and _is_heading(text)}
    headings = pd.Series(above, dtype=object)
    if headings.empty:
        return table
    labels = np.array([f"Before {headings.iloc[0]}", *headings], dtype=object)
    sections = labels[headings.index.searchsorted(table.cells.index, side="right")]
    return replace(table, cells=table.cells.assign(**{SECTION: sections}).astype(object))


def _is_heading(text: str) -> bool:
    """As a date, an hour without its price or a page's number is not."""
    if is_missing(text) or parse_stamp(text) or parse_time_of_day(text) or day_named(text):
        return False
    return text[0].isalpha() and words.words(text) not in (("page",), ("page", "of"))
