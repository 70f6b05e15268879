"""Finds what each column of a block holds, and lists its prices with all that the file says about each."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from marketdata.curves.blocks import JOIN, Block, Row, cell_at, is_date, sides
from marketdata.curves.names import find_contract, find_period
from marketdata.curves.relative import find_relative, names_period
from marketdata.curves.vocabulary import (
    OTHER_DATE,
    PERIOD,
    STRIKE,
    TRADED,
    Kind,
    commodity_of,
    kind_of,
    load_of,
    series_part,
)
from marketdata.reading.numbers import is_missing
from marketdata.reading.stamps import parse_coded_stamp
from marketdata.reading.words import DATE, DELIVERY, END, START, says

# A column is judged by this many of its distinct cells.
_SAMPLE = 200


class Entry(NamedTuple):
    """One price, still as text. Cells that the file lacks are empty."""

    contract: str
    start: str
    end: str
    traded: str
    price: str
    heading: str
    # The row's other text as (heading, cell), and then the block's titles.
    labels: tuple[tuple[str, str], ...]
    titles: tuple[str, ...]
    # Over the contracts, where a sheet's corner may say "UK power (£/MWh)".
    corner: str = ""
    is_option: bool = False

    @property
    def product(self) -> str:
        """What the contract's cell says besides the period."""
        found = find_period(self.contract) or find_relative(self.contract)
        return found.rest if found else ""

    @property
    def texts(self) -> tuple[str, ...]:
        """All that describes it, the most particular first."""
        return (self.product, self.heading, *(cell for _, cell in self.labels), self.corner, *self.titles)


@dataclass
class _Columns:
    """One table's, by index. Tables may stand side by side in a block."""

    contract: int | None = None
    dates: list[int] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    labels: list[int] = field(default_factory=list)


def number_headings(block: Block) -> list[str]:
    return [_heading(block, index) for table in _tables(block) for index in table.numbers]


def list_entries(block: Block, price_column: str | None) -> Iterator[Entry]:
    """From the columns whose heading holds `price_column`, or else from the best price of each product."""
    strikes = [index for index, heading in enumerate(block.header) if says(heading, STRIKE)]
    for table in _tables(block):
        start, end, traded = _date_roles(block, table)
        if table.contract is None and start is None:
            continue
        for indices in _price_columns(block, table, price_column):
            heading = _heading(block, indices[0]) if len(indices) == 1 else _mid_heading(block, indices)
            # A history across the page has the trading day in its heading.
            day = next(filter(is_date, heading.split(JOIN)), "")
            for row in block.rows:
                yield Entry(
                    contract=cell_at(row, table.contract),
                    start=cell_at(row, start),
                    end=cell_at(row, end),
                    traded=day or cell_at(row, traded),
                    price="/".join(cell_at(row, index) for index in indices),
                    heading=heading.replace(day, "") if day else heading,
                    labels=tuple((_heading(block, index), cell_at(row, index)) for index in table.labels),
                    titles=tuple(block.titles),
                    corner=cell_at(block.header, table.contract),
                    is_option=_has_strike(row, strikes),
                )


def _has_strike(row: Row, strikes: list[int]) -> bool:
    """Exchanges list options among their futures, whose strike is blank or 0."""
    return any(digit in "123456789" for index in strikes for digit in cell_at(row, index))


def _heading(block: Block, index: int) -> str:
    return cell_at(block.header, index) or f"Column {index + 1}"


def _mid_heading(block: Block, indices: list[int]) -> str:
    return " and ".join(_heading(block, index) for index in indices)


def _tables(block: Block) -> list[_Columns]:
    tables = [_Columns()]
    for index in range(max(map(len, block.rows))):
        cells = [cell for cell in dict.fromkeys(cell_at(row, index) for row in block.rows) if not is_missing(cell)]
        role = _role(cell_at(block.header, index), cells[:_SAMPLE], index == 0) if cells else "empty"
        if role == "contract" and tables[-1].contract is not None and _has_price(block, tables[-1]):
            tables.append(_Columns())
        table = tables[-1]
        if role == "contract" and table.contract is None:
            table.contract = index
        elif role == "contract" and _all_relative(block, table.contract):
            # Of "M+1" and "Jan-27" side by side, the second is surer.
            table.contract = index
        elif role != "empty":
            {"date": table.dates, "number": table.numbers}.get(role, table.labels).append(index)
    return tables


def _all_relative(block: Block, index: int | None) -> bool:
    return not any(find_period(cell_at(row, index)) for row in block.rows)


def _has_price(block: Block, table: _Columns) -> bool:
    return any(kind_of(cell_at(block.header, index)) is not None for index in table.numbers)


def _role(heading: str, cells: list[str], is_first: bool) -> str:
    def mostly(test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)

    bounds_delivery = says(heading, START | END)
    priced = kind_of(heading) not in (None, Kind.UNKNOWN) and not says(heading, DATE)
    if not priced and (bounds_delivery or says(heading, DATE)) and mostly(parse_coded_stamp):
        return "date"
    if not priced and says(heading, PERIOD) and not bounds_delivery and mostly(find_period):
        return "contract"
    if mostly(sides):
        return "number"
    if any(find_contract(cell) or find_relative(cell) for cell in cells) and not (bounds_delivery and mostly(is_date)):
        named = mostly(lambda cell: names_period(cell) or is_date(cell))
        return "contract" if named or says(heading, PERIOD) or is_first else "label"
    if mostly(is_date):
        return "date"
    return "number" if priced and any(map(sides, cells)) else "label"


def _date_roles(block: Block, table: _Columns) -> tuple[int | None, int | None, int | None]:
    """The columns of the delivery's first day, its last day, and the trading day."""
    headings = {index: cell_at(block.header, index) for index in table.dates}
    headings = {index: name for index, name in headings.items() if says(name, DELIVERY) or not says(name, OTHER_DATE)}

    def take(test: Callable[[str], bool]) -> int | None:
        index = next((index for index, heading in headings.items() if test(heading)), None)
        if index is not None:
            del headings[index]
        return index

    traded = take(lambda heading: says(heading, TRADED) and not says(heading, DELIVERY | START | END))
    end = take(lambda heading: says(heading, END | {"last"}))
    start = take(lambda heading: says(heading, START | DELIVERY | PERIOD | {"first"}))
    if start is None and (table.contract is None or end is not None):
        # Unnamed dates are in the order of time: traded, first delivered, last delivered.
        if len(headings) > 2 - (end is not None) and traded is None:
            traded = take(lambda _: True)
        start = take(lambda _: True)
        end = take(lambda _: True) if end is None else end
    return start, end, take(lambda _: True) if traded is None else traded


def _price_columns(block: Block, table: _Columns, wanted: str | None) -> list[list[int]]:
    """For each product, its column of prices, or its bids and its offers."""
    headings = {index: _heading(block, index) for index in table.numbers}
    if wanted:
        exact = [index for index, name in headings.items() if wanted.casefold() in (name.casefold(), str(index + 1))]
        return [
            [index] for index in exact or [i for i, name in headings.items() if wanted.casefold() in name.casefold()]
        ]
    kinds = {index: kind for index in headings if (kind := kind_of(cell_at(block.header, index))) is not None}
    if any(kind != Kind.UNKNOWN for kind in kinds.values()):
        kinds = {index: kind for index, kind in kinds.items() if kind != Kind.UNKNOWN}
    products: dict[object, dict[Kind, list[int]]] = {}
    for index, kind in kinds.items():
        name = headings[index]
        day = next(filter(is_date, name.split(JOIN)), "")
        product = (series_part(name), load_of(name), commodity_of(name), day)
        products.setdefault(product, {}).setdefault(kind, []).append(index)
    chosen = []
    for columns in products.values():
        best = min(columns)
        if best == Kind.BID and Kind.ASK in columns:
            chosen.append([columns[Kind.BID][0], columns[Kind.ASK][0]])
        else:
            chosen += [[index] for index in columns[best]]
    return chosen
