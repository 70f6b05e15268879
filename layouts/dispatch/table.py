"""A table of plain numbers. The page and the report show it rounded; CSV files and the workbook hold it exactly."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Self

from layouts.dispatch.readings import NO_FIGURE, Reading
from layouts.wording import MINUS

Cell = str | float | date | None


@dataclass(frozen=True)
class Column:
    name: str
    unit: str = ""
    decimals: int = 0

    @property
    def heading(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    def text(self, cell: Cell) -> str:
        if cell is None:
            return NO_FIGURE
        return str(cell) if isinstance(cell, str | date) else f"{cell:z,.{self.decimals}f}".replace("-", MINUS)


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    # The last row is the total of the others.
    totalled: bool = False
    # What to show in place of `rows`, where rounding each number alone would not do.
    rounded_rows: Sequence[Sequence[Cell]] | None = None

    @classmethod
    def of_columns(cls, columns: Mapping[Column, Sequence[Cell]], totalled: bool = False) -> Self:
        return cls(list(columns), list(zip(*columns.values(), strict=True)), totalled)

    @classmethod
    def of_readings(cls, readings: Sequence[Reading]) -> Self:
        """One row, so that each figure's unit can stand in its heading."""
        columns: dict[Column, list[Cell]] = {}
        for one in readings:
            columns[Column(one.label, one.unit)] = [one.value]
            if one.stderr is not None:
                columns[Column(f"{one.label}, standard error", one.unit)] = [one.stderr]
        return cls.of_columns(columns)

    @property
    def header(self) -> list[str]:
        return [column.heading for column in self.columns]

    @property
    def shown(self) -> list[list[str]]:
        rows = self.rounded_rows or self.rows
        return [[column.text(cell) for column, cell in zip(self.columns, row, strict=True)] for row in rows]

    def transposed(self) -> "Table":
        """For a narrow card: its columns as rows of text."""
        header, *rows = zip(self.header, *self.shown, strict=True)
        return Table([Column(name) for name in header], rows)
