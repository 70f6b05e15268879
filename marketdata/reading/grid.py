"""A sheet: rows of text cells, whatever file they came from."""

from dataclasses import dataclass

from solver.errors import InputError

MAX_CELLS = 30_000_000
MAX_ROWS = 3_000_000
MAX_COLUMNS = 20_000


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[list[str]]
    #: For a text file: what parted the cells, and the encoding that it was read in.
    separator: str = ""
    encoding: str = ""

    def __post_init__(self) -> None:
        refuse_vast(len(self.rows), self.width)

    @property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)


def refuse_vast(height: int, width: int) -> None:
    if height * width > MAX_CELLS or height > MAX_ROWS or width > MAX_COLUMNS:
        raise InputError(
            f"The table spans {height:,} rows by {width:,} columns, which is too large to read. "
            "Delete stray cells and unused columns, or download a shorter period."
        )
