"""Cuts a sheet into blocks: rows of prices under one header. A broker's sheet has several, and titles between."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import pairwise

import pandas as pd

from marketdata.curves.names import find_contract, find_period
from marketdata.curves.relative import find_relative
from marketdata.curves.vocabulary import PERIOD, Kind, kind_of, load_of
from marketdata.reading import Sheet
from marketdata.reading.numbers import is_missing, is_number
from marketdata.reading.pointing import filter_rows
from marketdata.reading.stamps import parse_stamp
from marketdata.reading.tables import Table
from marketdata.reading.words import says
from solver.errors import InputError

# Joins the parts of a heading that is spread over several cells.
JOIN = " | "
Row = list[str]
# Futures tables mark a price as settled, a bid or an ask: 4.101s, 105.25B.
_MARKED = re.compile(r"(?<=\.\d)(\d*)[sAB](?=/|$)")
# Such as 2/27: a month or a quarter, and no bid and offer.
_NUMBERED_PERIOD = re.compile(r"(?:0?[1-9]|1[0-2])/[2-9]\d")

is_date = lru_cache(maxsize=16384)(lambda cell: parse_stamp(cell) is not None)


@dataclass
class Block:
    # Nearest first, and ending with the sheet's name.
    titles: list[str]
    header: Row
    rows: list[Row] = field(default_factory=list)


def sides(cell: str) -> list[str]:
    """A price, or a bid and an offer written as 84.50/85.00. Empty if the cell is neither."""
    cell = _MARKED.sub(r"\1", cell)
    parts = [part.strip() for part in cell.split("/")] if cell.count("/") == 1 else []
    if parts and all(map(is_number, parts)) and not find_contract(cell) and not _NUMBERED_PERIOD.fullmatch(cell):
        return parts
    return [cell] if is_number(cell) else []


def cell_at(row: Row, index: int | None) -> str:
    """Empty where the row is short, or there is no such column."""
    return row[index] if index is not None and index < len(row) else ""


def find_blocks(sheet: Sheet, header_row: int | None = None) -> list[Block]:
    """`header_row` counts from 1. With it, that row is the only header, and 0 says that there is none."""
    if header_row is not None:
        titles = [" ".join(row) for row in reversed(sheet.rows[:header_row][:-1])]
        header = sheet.rows[header_row - 1] if 0 < header_row <= len(sheet.rows) else []
        blocks = [Block([*titles, sheet.name], header, sheet.rows[header_row:])]
    else:
        blocks = list(_blocks(sheet))
    return [block for block in blocks if block.rows]


def filtered(blocks: list[Block], where: str) -> list[Block]:
    """The rows that meet a filter such as "Hub=North". It is an error only if it suits no block."""
    kept = []
    faults = []
    for block in blocks:
        named = {heading: index for index, heading in enumerate(block.header) if heading}
        cells = pd.DataFrame(block.rows).reindex(columns=list(named.values())).fillna("").set_axis(list(named), axis=1)
        table = Table(cells, {name: (name,) for name in named}, (), (), sheet="", separator="", turned=False)
        try:
            kept.append(replace(block, rows=[block.rows[index] for index in filter_rows(table, where).cells.index]))
        except InputError as error:
            faults.append(error)
    if faults and not kept:
        raise faults[-1]
    return kept


def _blocks(sheet: Sheet) -> Iterator[Block]:
    titles = [sheet.name]
    headers: list[Row] = []
    current: dict[str, Block] = {}
    for row in sheet.rows:
        cells = [cell for cell in row if cell]
        if len(cells) > 1 and any(map(sides, cells)) and not (not current and lists_contracts(row)):
            key, header = _header_for(row, headers)
            current.setdefault(key, Block(titles, header)).rows.append(row)
        elif len(cells) == 1 and not find_contract(cells[0]):
            yield from current.values()
            # A title between rows replaces the last, as "Peak" replaces "Base".
            titles = [cells[0], *(title for title in titles if not (load_of(title) and load_of(cells[0])))]
            current = {}
        elif len(cells) > 1 and _is_header(row, headers, bool(current)):
            yield from current.values()
            above = [" ".join(headers[-1])] if headers and not current else []
            titles = [*titles[:-1], *above, sheet.name]
            headers = [row] if current else [*headers, row]
            current = {}
        elif len(cells) > 1 and headers and any(find_contract(cell) or is_date(cell) for cell in cells):
            # It has no price that can be read, and is kept so that a note can say so.
            key, header = _header_for(row, headers)
            current.setdefault(key, Block(titles, header)).rows.append(row)
    yield from current.values()


def _is_header(row: Row, headers: list[Row], after_prices: bool) -> bool:
    """As against a row whose price is missing."""
    if lists_contracts(row):
        return True
    if any(find_contract(cell) or find_relative(cell) for cell in row) and not says(row[0], PERIOD):
        return False
    if any(cell and is_missing(cell) for cell in row[1:]):
        return False
    if any(map(is_date, row)):
        return not any(len(header) >= len(row) and all(header[: len(row)]) for header in headers[-1:])
    named = (says(cell, PERIOD) or (kind_of(cell) is not None and not load_of(cell)) for cell in row if cell)
    return not after_prices or row == headers[-1:] or (sum(named) > 1 and _names_a_price(row))


def _names_a_price(row: Row) -> bool:
    return any(kind_of(cell) not in (None, Kind.UNKNOWN) for cell in row[1:])


def _header_for(row: Row, headers: list[Row]) -> tuple[str, Row]:
    """Some exchanges declare a header for each type of record, and begin each row with its type."""
    for header in headers:
        if row[0] and f"({row[0]})" in header[0]:
            return row[0], header
    if len(headers) < 2:
        return "", headers[0] if headers else []
    upper, lower = headers[-2:]
    named = [cell for cell in lower if cell]
    if len(named) == len(set(named)) and not any(map(load_of, upper)):
        return "", lower
    # A merged cell holds its text in its first column.
    spread = [next(filter(None, reversed(upper[: index + 1])), "") for index in range(len(lower))]
    return "", [JOIN.join(filter(None, pair)) for pair in zip(spread, lower, strict=True)]


def lists_contracts(row: Row) -> bool:
    """Whether contracts run across the page, side by side and with no price among them."""
    found = [find_period(cell) or find_relative(cell) for cell in row]
    if any(sides(cell) and not contract for cell, contract in zip(row, found, strict=True)):
        return False
    return any(left and right and left[:2] != right[:2] and left.rest == right.rest for left, right in pairwise(found))
