"""A sheet: rows of text cells, whatever file they came from."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from solver.errors import InputError

MAX_CELLS = 30_000_000
MAX_COLUMNS = 20_000


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[list[str]]
    #: What parted the cells in a text file.
    separator: str = ""

    def __post_init__(self) -> None:
        refuse_vast(len(self.rows), max(map(len, self.rows), default=0))


def refuse_vast(height: int, width: int) -> None:
    if height * width > MAX_CELLS or width > MAX_COLUMNS:
        raise InputError(
            f"The table spans {height:,} rows by {width:,} columns, which is too large to read. "
            "Delete stray cells and unused columns, or download a shorter period."
        )


def _number_text(number: float) -> str:
    if number.is_integer():
        return str(int(number))
    # A fourth decimal keeps 1.234 from looking like a number with a thousands point.
    text = repr(number)
    return text + "0" if text[-4:-3] == "." and "e" not in text else text


def cell_text(cell: object) -> str:
    """A typed cell, written so that it can be read in only one way."""
    if isinstance(cell, float):
        return _number_text(cell)
    if isinstance(cell, date) and cell.year <= 1900:
        # A time of 24:00 is stored as the calendar's first day.
        return f"{cell:%H:%M:%S}" if isinstance(cell, datetime) and cell.time() != time() else "24:00"
    if isinstance(cell, timedelta):
        return "{}:{:02}".format(*divmod(round(cell / timedelta(minutes=1)), 60))
    return str(cell).strip()
