"""Gives each table its dates and its time columns: those that the user points at, or else those found."""

from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from marketdata.reading import words
from marketdata.reading.columns import mostly
from marketdata.reading.day_reports import REPORT_DATE, with_date
from marketdata.reading.matrices import HOUR_COLUMN
from marketdata.reading.options import ReadOptions
from marketdata.reading.pointing import find_columns
from marketdata.reading.report import Report
from marketdata.reading.stamps import parse_stamp
from marketdata.reading.tables import SHEET, Table
from marketdata.reading.time_columns import (
    TimeColumns,
    dates_the_record,
    find_date,
    find_time_columns,
    tells_time,
    use_time_columns,
)
from marketdata.reading.zones import find_clock
from solver.errors import InputError
from solver.text import quoted

_ROWS_TO_JUDGE = 500


class TimedTable(NamedTuple):
    table: Table
    times: TimeColumns

    @property
    def holds_a_history(self) -> bool:
        """A contents page can have a date or two with a number beside them."""
        dates = self.table.cells[self.times.date[0]][:50]
        share_dated = dates.map(lambda text: bool(self.times.parse(text))).mean()
        return len(self.times.date) > 1 or self.times.time is not None or share_dated > 0.7


def _pointed_at(table: Table, options: ReadOptions) -> list[str]:
    return find_columns(table, options.time_columns, "time columns") if options.time_columns else []


def dated(table: Table, options: ReadOptions) -> Table | None:
    """The table, with a column for the date added if its rows give only the hour; None if they give neither."""
    pointed = _pointed_at(table, options)
    head = table.cells[:_ROWS_TO_JUDGE]
    own = find_date(head[pointed], trusted=True) if pointed else find_date(head)
    if own and not options.date:
        return table
    if own and len(table.cells[list(own.date)].drop_duplicates()) > 1:
        raise InputError(f"The rows have dates of their own, in {quoted(own.date[0])}. Do not set the date.")
    names = pointed or head.columns
    if HOUR_COLUMN in head or any(tells_time(name, head[name], trusted=bool(pointed)) for name in names):
        return with_date(table, options.date)
    if pointed:
        raise InputError(f"No dates can be read in {quoted(', '.join(pointed))}. Check the time columns.")
    return None


def timed(table: Table, options: ReadOptions) -> TimedTable | None:
    cells = table.cells
    if pointed := _pointed_at(table, options):
        added = [name for name in (REPORT_DATE, HOUR_COLUMN) if name in cells and name not in pointed]
        times = use_time_columns(cells, added + pointed)
    elif not (found := find_time_columns(cells, TimeColumns((REPORT_DATE,)) if REPORT_DATE in cells else None)):
        return None
    else:
        times = found
    if times.time:
        # Merged cells give the date only beside the day's first hour.
        dates = cells[times.date[0]]
        cells = cells.assign(**{times.date[0]: dates.mask(dates == "").ffill().fillna("")})
    return TimedTable(replace(table, cells=cells), times)


def _has_a_rival(cells: pd.DataFrame, date: str) -> bool:
    """Whether another column holds dates, and the names do not say which is that of delivery."""
    if words.says(date, words.DELIVERY | words.START) or find_clock(date):
        return False
    head = cells[:_ROWS_TO_JUDGE].drop(columns=[date, SHEET], errors="ignore")
    named_otherwise = words.END | words.TRADING
    others = (name for name in head.columns if not dates_the_record(name) and not words.says(name, named_otherwise))
    return any(mostly(head[name], parse_stamp) for name in others)


def note_times(cells: pd.DataFrame, times: TimeColumns, options: ReadOptions, report: Report) -> None:
    date = times.date[0]
    sources = [quoted(name) for name in times.names]
    if date == REPORT_DATE:
        one_day = f"the date {quoted(cells[date].iloc[0])}" + ("" if options.date else " in a title")
        sources[0] = one_day if cells[date].nunique() == 1 else "the date in each day's title"
    report.note(f"Times come from {' and '.join(sources)}.")
    if options.time_columns:
        return
    if dates_the_record(date) or _has_a_rival(cells, date):
        report.note(f"{quoted(date)} is taken as the time of delivery. If it is not, set the time columns.")
