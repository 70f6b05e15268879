"""The top of a file with what was made of it, for the user to check and to point at."""

from dataclasses import dataclass, replace
from itertools import islice

from marketdata.reading.grid import Sheet
from marketdata.reading.matrices import HOUR_COLUMN
from marketdata.reading.tables import Table

_MOST_COLUMNS = 40
_MOST_SHEETS = 400
_LONGEST_CELL = 80
# Without a header, the first rows are shown. With one, a few titles and a few rows of data.
_ROWS = 20
_TITLE_ROWS = 8
_DATA_ROWS = 5


@dataclass(frozen=True)
class Preview:
    """Rows and columns are numbered from 1, as `ReadOptions` takes them."""

    sheet: str
    sheets: tuple[str, ...]
    #: The number of each row shown, and its cells. Blank rows are left out.
    lines: tuple[int, ...]
    rows: tuple[tuple[str, ...], ...]
    header_lines: tuple[int, ...] = ()
    #: The columns that can be pointed at. Hours across the page cannot, nor any if the dates run across.
    columns: tuple[int, ...] = ()
    time_columns: tuple[int, ...] = ()
    price_column: int | None = None


def preview(
    sheets: list[Sheet], wanted: str | None, table: Table | None, time_columns: list[str], price_column: str | None
) -> Preview:
    """Of the sheet that holds `table`. Failing that, of the one `wanted`, or else the longest."""
    name = table.sheet if table else wanted
    sheet = max(sheets, key=lambda sheet: (sheet.name == name, len(sheet.rows)))
    header = table.header_lines if table else ()

    def filled(first: int, end: int, most: int) -> list[int]:
        return list(islice((line for line in range(first, end) if any(sheet.rows[line - 1])), most))

    end = len(sheet.rows) + 1
    if header and header[-1] < end:
        lines = [*filled(1, header[0], _TITLE_ROWS), *header, *filled(header[-1] + 1, end, _DATA_ROWS)]
    else:
        lines = filled(1, end, _ROWS)
    rows = [[cell[:_LONGEST_CELL] for cell in sheet.rows[line - 1][:_MOST_COLUMNS]] for line in lines]
    width = max((at for row in rows for at, cell in enumerate(row, 1) if cell), default=0)
    shown = Preview(
        sheet=sheet.name,
        sheets=tuple(one.name for one in sheets[:_MOST_SHEETS]),
        lines=tuple(lines),
        rows=tuple(tuple(row + [""] * width)[:width] for row in rows),
        header_lines=header,
    )
    if table is None or table.turned:
        return shown
    # A table that stands beside another has the headings of both.
    names = table.cells if HOUR_COLUMN in table.cells else table.headings
    numbers = {name: number for number, name in enumerate(table.headings, 1) if name in names}
    return replace(
        shown,
        columns=tuple(number for number in numbers.values() if number <= width),
        time_columns=tuple(numbers[name] for name in time_columns if name in numbers),
        price_column=numbers.get(price_column or ""),
    )
