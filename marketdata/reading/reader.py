"""From a file or a pandas Series to one series of prices."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import pandas as pd

from marketdata.reading.blocks import side_by_side, with_sections
from marketdata.reading.candidates import SeriesCandidate, list_candidates
from marketdata.reading.choosing import choose
from marketdata.reading.frames import series_sheet
from marketdata.reading.grid import Sheet
from marketdata.reading.options import Question, ReadOptions
from marketdata.reading.plausibility import note_oddities, question_implausible
from marketdata.reading.pointing import choose_sheets, filter_rows, find_column
from marketdata.reading.preview import Preview, preview
from marketdata.reading.report import Report
from marketdata.reading.rows import read_series
from marketdata.reading.series import PriceSeries
from marketdata.reading.sheets import file_bytes, open_sheets
from marketdata.reading.tables import SHEET, Table, find_table, join_tables
from marketdata.reading.timed_tables import TimedTable, dated, note_times, timed
from marketdata.reading.zones import is_zone
from solver.errors import InputError
from solver.text import counted, quoted

Source = str | Path | bytes | pd.Series
_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_FROM_THE_FILE = ReadOptions()


def read_price_file(path: str | Path, options: ReadOptions = _FROM_THE_FILE) -> PriceSeries:
    return read_prices(path, options=options)


def read_prices(source: Source, name: str = "", options: ReadOptions = _FROM_THE_FILE) -> PriceSeries:
    """Reads one series of prices.

    Args:
        source: A file's path, its content, or a pandas Series whose index holds the start of each interval.
            A Series may state its unit in its name, such as "Price (EUR/MWh)".
        name: Labels the result and the messages. A path is labelled with its file's name.
        options: What the source does not say, or says wrongly.

    Raises:
        Question: It can be read in several ways.
        InputError: It can be read in none.
    """
    return PriceReader(source, name, options).read()


class PriceReader:
    """Reads as `read_prices` does, and can then show how far it came, whether or not that was all the way."""

    def __init__(self, source: Source, name: str = "", options: ReadOptions = _FROM_THE_FILE) -> None:
        if isinstance(source, str | Path):
            name = name or Path(source).name
            source = file_bytes(source)
        if not isinstance(source, bytes | pd.Series):
            raise InputError("Give the prices as a file's path, its content or one pandas Series, such as a column.")
        self._source = source
        self._name = name or ("The file" if isinstance(source, bytes) else "The series")
        self._options = options if isinstance(source, bytes) else _for_series(source, options)
        self._report = Report()
        self._sheets: list[Sheet] = []
        self._table: Table | None = None
        self._time_columns: list[str] = []
        self._price_column: str | None = None

    def read(self) -> PriceSeries:
        try:
            return self._read()
        except Question as asked:
            raise Question(asked.option, f"{self._name}: {asked.question}", asked.choices) from None
        except InputError as error:
            raise InputError(f"{self._name}: {error}") from error

    def preview(self) -> Preview | None:
        """None if the file could not be opened."""
        if not self._sheets:
            return None
        return preview(self._sheets, self._options.sheet, self._table, self._time_columns, self._price_column)

    def _read(self) -> PriceSeries:
        options, report = self._options, self._report
        candidates = self._candidates()
        chosen = choose(candidates, options.series, report)
        self._reach(TimedTable(chosen.table, chosen.times), chosen.column)
        note_times(chosen.cells, chosen.times, options, report)

        siblings = list(dict.fromkeys(other.column for other in candidates if other.table is chosen.table))
        series = read_series(chosen, siblings, options, report)
        question_implausible(series, chosen, siblings, options)
        note_oddities(series, report)
        available = tuple(other.name for other in candidates)
        return replace(series, file_name=self._name, available=available, notes=tuple(report.notes))

    def _reach(self, found: TimedTable, price_column: str | None = None) -> None:
        self._table = found.table
        self._time_columns = found.times.names
        self._price_column = price_column

    def _open(self) -> list[Sheet]:
        source, encoding = self._source, self._options.encoding
        self._sheets = open_sheets(source, encoding) if isinstance(source, bytes) else [series_sheet(source)]
        for sheet in self._sheets:
            if not encoding and sheet.encoding and not sheet.encoding.startswith("utf"):
                self._report.note(f"The text was read as {sheet.encoding}. If names look garbled, set the encoding.")
        return choose_sheets(self._sheets, self._options.sheet)

    def _timed_tables(self, sheets: list[Sheet]) -> list[TimedTable]:
        options = self._options
        if (options.header_row or 0) > max((len(sheet.rows) for sheet in sheets), default=0):
            raise InputError(f"The file has no row {options.header_row}. Check the header row.")
        tables = [table for sheet in sheets if (table := find_table(sheet, options.header_row))]
        self._table = max(tables, key=lambda table: len(table.cells), default=None)
        if not options.time_columns:
            tables = [part for table in tables for part in side_by_side(table)]
        tables = [with_sections(table) for table in tables]
        tables = join_tables(_those_that_pass(lambda table: dated(table, options), tables))
        found = _those_that_pass(lambda table: timed(table, options), tables)
        if not found:
            raise InputError(
                "No dates with prices beside them were found. The file needs a column of dates, such as "
                "2024-01-31 13:00, and a column of prices. If it has them, set the header row and the time columns."
            )
        return [one for one in found if one.holds_a_history] or found

    def _candidates(self) -> list[SeriesCandidate]:
        options = self._options
        sheets = self._open()
        found = self._timed_tables(sheets)
        self._reach(max(found, key=lambda one: len(one.table.cells)))
        several_sheets = len({one.table.sheet for one in found}) > 1

        def listed(one: TimedTable) -> list[SeriesCandidate]:
            table = filter_rows(one.table, options.where)
            column = find_column(table, options.price_column, "price column") if options.price_column else None
            if column in one.times.names:
                raise InputError(f"{quoted(column)} holds the time. Check the time columns and the price column.")
            return list_candidates(table, one.times, column, name_sheet=several_sheets)

        by_table = _those_that_pass(listed, found)
        if not by_table:
            raise InputError("The file has dates, but no column of prices. If it has one, set the price column.")
        tables = [candidates[0].table for candidates in by_table]
        used = {name for table in tables for name in table.cells.get(SHEET, [table.sheet])}
        if not options.where and (skipped := [sheet.name for sheet in sheets if sheet.name not in used]):
            self._report.note(f"No prices in {counted(len(skipped), 'sheet')}: {quoted(', '.join(skipped))}.")
        return [candidate for candidates in by_table for candidate in candidates]


def _for_series(prices: pd.Series, options: ReadOptions) -> ReadOptions:
    zone = str(getattr(prices.index, "tz", None))
    known = {"header_row": 1, "stamps": "start", "timezone": zone if is_zone(zone) else None}
    return ReadOptions.model_validate(known | options.model_dump(exclude_none=True))


def _those_that_pass(step: Callable[[_Item], _Result | None], items: list[_Item]) -> list[_Result]:
    """The step's results. A workbook's other sheets need not suit it, so it may fail only if it passes none."""
    results = []
    errors = []
    for item in items:
        try:
            if result := step(item):
                results.append(result)
        except InputError as error:
            errors.append(error)
    if errors and not results:
        raise errors[0]
    return results
