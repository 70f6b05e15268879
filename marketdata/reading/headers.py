"""Tells the column names from the titles above them."""

from collections import Counter
from typing import NamedTuple

from marketdata.reading import words
from marketdata.reading.units import find_units, is_unit

_MOST_HEADER_ROWS = 4
_MOST_GROUP_ROWS = 2


class Header(NamedTuple):
    #: Each column's distinct name, and the cells that it is made of.
    headings: dict[str, tuple[str, ...]]
    titles: list[str]
    #: The numbers of its rows in the file.
    lines: tuple[int, ...]
    width: int


def _merit(row: list[str], filled: list[int]) -> tuple[bool, bool, int]:
    named = sum(bool(row[at]) for at in filled)
    names_a_time = any(words.says(row[at], words.WHEN) and len(words.words(row[at])) <= 4 for at in filled)
    return named > len(filled) / 2, names_a_time, named


def _main_row(rows: list[list[str]], filled: list[int]) -> int | None:
    nearest = range(len(rows) - 1, -1, -1)[:_MOST_HEADER_ROWS]
    main = max(nearest, key=lambda at: _merit(rows[at], filled), default=None)
    return None if main is None or _merit(rows[main], filled)[2] <= (len(filled) - 1) // 2 else main


def _spread(groups: list[str]) -> list[str]:
    """A merged cell's text, repeated over the columns that it covers."""
    spread = groups[:1]
    for group in groups[1:]:
        spread.append(group or spread[-1])
    return spread


def _holds_units(row: list[str]) -> bool:
    """The first cell may be the row's own label."""
    cells = [cell for cell in row[1:] if cell.strip("-")]
    return bool(cells) and 2 * sum(map(is_unit, cells)) >= len(cells)


def _tells_apart(upper: list[str], header: list[list[str]], filled: list[int]) -> bool:
    """Whether the row above is needed to tell columns, or their units, apart."""
    names = {tuple(row[at] for row in header) for at in filled}
    units = {unit for cell in upper for unit in find_units(cell)}
    return (len(names) < len(filled) and sum(map(bool, upper)) > 1) or len(units) > 1


def _rows_from(main: int, rows: list[list[str]], filled: list[int]) -> list[list[str]]:
    """The main row, those under it, and those over it that give units or the names of groups."""
    header = rows[main:]
    groups = 0
    for upper in rows[:main][::-1]:
        # Over a table of two columns, "Source, ICE" is a title.
        could_name = any(upper[1:]) and (len(filled) > 2 or not upper[0])
        names_all = all(upper[at] for at in filled[1:]) and any(map(_holds_units, header))
        if groups < _MOST_GROUP_ROWS and _tells_apart(upper, header, filled):
            header.insert(0, upper if _holds_units(upper) and len(rows) > len(header) + 1 else _spread(upper))
            groups += not _holds_units(upper)
        elif _holds_units(upper) or (could_name and (names_all or _holds_units(header[0]))):
            header.insert(0, upper)
        else:
            break
    return header


def _distinct(names: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    distinct = []
    for position, name in enumerate(names, 1):
        name = " ".join(name.split()) or f"Column {position}"
        seen[name.casefold()] += 1
        distinct.append(name if seen[name.casefold()] == 1 else f"{name} [{position}]")
    return distinct if len(set(distinct)) == len(distinct) else [f"{n} [{at}]" for at, n in enumerate(distinct)]


def read_header(above: dict[int, list[str]], filled: list[int], width: int, header_row: int | None) -> Header:
    """Reads the rows above the data. Rows under the header, such as units, join its names.

    Args:
        above: Those that are not blank, by their number in the file.
        filled: The columns that hold data.
        width: How many columns the data has.
        header_row: The user's choice, if any; 0 for no header.
    """
    rows = [row[:width] + [""] * (width - len(row)) for row in above.values()]
    if header_row is not None:
        header = [row for line, row in zip(above, rows, strict=True) if 0 < header_row <= line]
    else:
        main = _main_row(rows, filled)
        header = [] if main is None else _rows_from(main, rows, filled)
    lines = tuple(above)[len(above) - len(header) :]
    cells = [tuple(row[at] for row in header if row[at].strip("-")) for at in range(width)]
    # A merged cell may give one unit for several columns, and a header may run on beyond the data.
    titles = [row for line, row in above.items() if line not in lines or any(map(is_unit, row))]
    titles += [above[line][width:] for line in lines[-1:]]
    return Header(
        headings=dict(zip(_distinct([" ".join(column) for column in cells]), cells, strict=True)),
        titles=[" ".join(filter(None, row)) for row in titles if any(row)],
        lines=lines,
        width=max((len(above[line]) for line in lines), default=width),
    )
