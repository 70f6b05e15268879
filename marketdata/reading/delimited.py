"""CSV and its relatives."""

import csv
import io
from collections.abc import Iterable

from marketdata.reading.grid import Sheet, refuse_vast
from marketdata.reading.numbers import is_number
from marketdata.reading.stamps import parse_stamp
from solver.errors import InputError

_SEPARATORS = ("\t", ";", ",", "|")
_SAMPLE_LINES = 200
_DATED_TITLES = 3


def _split(lines: Iterable[str], separator: str, strict: bool = False) -> list[list[str]]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    return [[cell.strip() for cell in row] for row in reader]


def _split_singly(lines: Iterable[str], separator: str) -> list[list[str]]:
    """Line by line, so that a stray quote spoils one row and not all that follow."""
    try:
        return [row for line in lines for row in _split([line], separator)]
    except csv.Error as error:
        raise InputError("The file is not a table. Download or save the prices as CSV, xlsx or xls.") from error


def _merit(lines: list[str], separator: str) -> tuple[int, int]:
    """How many lines the separator splits into a date and more, and how many numbers it sets free."""
    rows = [row[:40] for row in _split_singly(lines, separator) if len(row) > 1]
    dated = sum(any(map(parse_stamp, row)) for row in rows)
    # A title such as "Tuesday, 14 March 2023" says nothing of the table's separator.
    in_the_table = dated > _DATED_TITLES or (4 * dated >= len(lines) and (dated > 1 or len(lines) <= 2))
    return dated * in_the_table, sum(is_number(cell) for row in rows for cell in row)


def _find_separator(lines: list[str]) -> str:
    """Spaces also stand inside cells, so they count only where no other separator is common."""
    sample = [line[:2000] for line in lines[:_SAMPLE_LINES]]
    present = [mark for mark in _SEPARATORS if any(mark in line for line in sample)]
    if not any(2 * sum(mark in line for line in sample) >= len(sample) for mark in present):
        present.append(" ")
    return max(present, key=lambda separator: _merit(sample, separator))


def read_delimited(text: str, name: str) -> Sheet:
    # Counted before they are split, for each line and cell then takes many times its bytes.
    refuse_vast(max(text.count("\n"), text.count("\r")), 1)
    lines = io.StringIO(text, newline=None).readlines()
    separator = _find_separator(lines)
    if separator != " ":
        refuse_vast(len(lines), text.count(separator) // len(lines))
    try:
        return Sheet(name, _split(lines, separator, strict=True), separator)
    except csv.Error:
        return Sheet(name, _split_singly(lines, separator), separator)
