"""Gives a block one column of contracts, where its file lays them across the page or keeps their years apart."""

import re
from collections.abc import Callable
from dataclasses import replace

from marketdata.curves.blocks import JOIN, Block, Row, cell_at, lists_contracts
from marketdata.curves.names import find_contract, find_period
from marketdata.curves.relative import names_period
from marketdata.reading.words import DAY, MONTH, YEAR, says, says_only

_CONTRACT = "Contract"
_NUMBERED = {"{year}-{part:0>2}": MONTH, "Q{part} {year}": frozenset({"quarter", "quartal", "qtr", "trimestre"})}
# Any year will do, to learn whether a cell such as "Q2" lacks only its year.
_A_YEAR = "2001"


def with_contract_column(block: Block) -> Block:
    if lists_contracts(block.header):
        return _turned(block)
    if (year := _year_column(block)) is None:
        return block
    if any(_mostly(find_contract, _cells(block, index)) for index in range(len(block.header))):
        # The contracts have names, and their years alone would pass for contracts too.
        return replace(block, header=_without(block.header, year), rows=[_without(row, year) for row in block.rows])
    return _joined(block, year) or _unstacked(block, year) or block


def counts_days(block: Block) -> bool:
    """Whether its times are spread over columns of years, months and days: then its rows are not contracts."""
    days = (says_only(heading, DAY) and _counts(block, index, 31) for index, heading in enumerate(block.header))
    return any(days) and _year_column(block) is not None


def _turned(block: Block) -> Block:
    """Contracts run across the page. What labelled each row becomes a heading."""
    across = [index for index, cell in enumerate(block.header) if names_period(cell)]
    headings = [JOIN.join(filter(None, row[: across[0]])) for row in block.rows]
    rows = [[block.header[index], *(cell_at(row, index) for row in block.rows)] for index in across]
    return Block([*block.header[: across[0]], *block.titles], [_CONTRACT, *headings], rows)


def _year_column(block: Block) -> int | None:
    for index, heading in enumerate(block.header):
        cells = _cells(block, index) if says(heading, YEAR) or index == 0 else set()
        if cells and all(re.fullmatch(r"20\d\d", cell) for cell in cells):
            return index
    return None


def _joined(block: Block, year: int) -> Block | None:
    """Another column holds each row's month or quarter."""
    for index, heading in enumerate(block.header):
        numbered = (form for form, names in _NUMBERED.items() if says(heading, names) and _counts(block, index, 12))
        form = next(numbered, "{part} {year}" if _mostly(_lacks_year, _cells(block, index)) else "")
        if form:
            names = (form.format(part=cell_at(row, index), year=cell_at(row, year)).strip() for row in block.rows)
            rows = [[name, *_without(row, year, index)] for name, row in zip(names, block.rows, strict=True)]
            return replace(block, header=[_CONTRACT, *_without(block.header, year, index)], rows=rows)
    return None


def _unstacked(block: Block, year: int) -> Block | None:
    """A row for each year, and a column for each month or quarter."""
    across = [index for index, heading in enumerate(block.header) if index != year and _lacks_year(heading)]
    if len(across) < 2:
        return None
    rows = [
        [f"{block.header[index]} {cell_at(row, year)}", cell_at(row, index), *_without(row, year, *across)]
        for row in block.rows
        for index in across
    ]
    header = [_CONTRACT, "Price", *_without(block.header, year, *across)]
    return Block([block.header[year], *block.titles], header, rows)


def _lacks_year(cell: str) -> bool:
    found = find_contract(f"{cell} {_A_YEAR}") if cell[:1].isalpha() else None
    return bool(found and not found.rest and not find_period(cell))


def _counts(block: Block, index: int, most: int) -> bool:
    cells = _cells(block, index)
    return bool(cells) and all(re.fullmatch(r"\d\d?", cell, re.ASCII) and int(cell) <= most for cell in cells)


def _mostly(test: Callable[[str], object], cells: set[str]) -> bool:
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)


def _cells(block: Block, index: int) -> set[str]:
    return {cell_at(row, index) for row in block.rows} - {""}


def _without(row: Row, *indices: int) -> Row:
    return [cell for index, cell in enumerate(row) if index not in indices]
