"""Finds the row at which a sheet's prices start, and turns a sheet whose dates run across it."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import groupby, islice, pairwise, zip_longest

from marketdata.reading.dates import YEARS
from marketdata.reading.hours import parse_time_of_day
from marketdata.reading.matrices import are_hours, hour_label
from marketdata.reading.numbers import is_number
from marketdata.reading.stamps import parse_coded_stamp, parse_stamp

Rows = list[list[str]]

_SAMPLE_ROWS = 400
_SAMPLE_COLUMNS = 60
# Titles are looked for in so many rows, and a day's hours in so many columns.
_TITLE_ROWS = 20
_HOUR_COLUMNS = 6
# Hours sorted as text, or days that follow one another, fall now and then.
_RISING_SHARE = 0.8


def _holds_dates_across(row: list[str]) -> bool:
    dated = [at for at, cell in enumerate(row) if parse_stamp(cell)]
    dates = len({row[at] for at in dated})
    if dates < 2 or dates < sum(map(bool, row)) / 2 or any(map(is_number, row)):
        return False
    # Not as in "Traded, 13 March, Delivered, 14 March".
    return dates > 2 or all(parse_stamp(cell) for cell in row[dated[0] : dated[-1]] if cell)


def turned(rows: Rows, header_row: int | None) -> Rows | None:
    """If the dates run across the top: the same table with them down the side, under the same titles."""
    for at in range(min(_TITLE_ROWS, len(rows))) if header_row is None else range(header_row)[-1:]:
        below = rows[at + 1 : at + 4]
        if below and _holds_dates_across(rows[at]) and not any(parse_stamp(cell) for row in below for cell in row):
            titles = [[" ".join(title)] for title in rows[:at]]
            return titles + [list(column) for column in zip_longest(*rows[at:], fillvalue="")]
    return None


def _is_year(text: str) -> bool:
    return len(text) == 4 and text.isdecimal() and int(text) in YEARS


def _first_row_with(rows: Rows, is_date: Callable[[str], object]) -> int | None:
    """The first number beside a date, in the column that has the most dates."""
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


def _run_through_a_day(cells: Sequence[str]) -> bool:
    if not are_hours(dict.fromkeys(cells)):
        return False
    values = [time.value for cell in cells if (time := parse_time_of_day(hour_label(cell) or ""))]
    rises = [later > earlier for earlier, later in pairwise(values) if later != earlier]
    return sum(rises) >= _RISING_SHARE * len(rises)


def _hourly_rows(rows: Rows) -> range:
    """The rows of a table that runs through a day's hours, across or down; none if there is no such table."""
    for at, row in enumerate(rows[:_TITLE_ROWS]):
        if _run_through_a_day(row):
            first = first_figures(rows, at + 1)
            return range(0) if first is None else range(first, first + 1)
    for column in range(_HOUR_COLUMNS):
        cells = ["".join(row[column : column + 1]) for row in rows]
        for timed, run in groupby(range(len(rows)), key=lambda at: bool(parse_time_of_day(cells[at]))):
            lines = list(run)
            if timed and _run_through_a_day([cells[at] for at in lines]):
                return range(lines[0], lines[-1] + 1)
    return range(0)


def first_figures(rows: Rows, first: int) -> int | None:
    """The first row from `first` on that holds a number or a date."""
    figures = (at for at in range(first, len(rows)) if any(is_number(cell) or parse_stamp(cell) for cell in rows[at]))
    return next(figures, None)


def find_start(rows: Rows) -> int | None:
    """Dates that are spelled out count first, then a day's hours, and last the numbers that might be dates."""
    lines = list(islice((at for at, row in enumerate(rows) if any(row)), _SAMPLE_ROWS))
    sample = [rows[at] for at in lines]
    first = _first_row_with(sample, parse_stamp)
    hourly = _hourly_rows(sample)
    if hourly and (first is None or not any(parse_stamp(cell) for at in hourly for cell in sample[at])):
        first = hourly.start
    for is_date in (parse_coded_stamp, _is_year):
        if first is None:
            first = _first_row_with(sample, is_date)
    return None if first is None else lines[first]
