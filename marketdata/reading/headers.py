"""Tells the column names from the titles above them."""

from collections import Counter

from marketdata.reading import words
from marketdata.reading.units import find_units

_MOST_HEADER_ROWS = 4


def _merit(row: list[str], filled: list[int]) -> tuple[bool, bool, int]:
    named = sum(bool(row[at]) for at in filled)
    names_a_time = any(words.says(row[at], words.WHEN) and len(words.words(row[at])) <= 4 for at in filled)
    return named > len(filled) / 2, names_a_time, named


def _spread(groups: list[str]) -> list[str]:
    """A merged cell's text, repeated over the columns that it covers."""
    spread = groups[:1]
    for group in groups[1:]:
        spread.append(group or spread[-1])
    return spread


def _needs(names: list[str], upper: list[str], filled: list[int]) -> bool:
    """Whether the row above is needed to tell columns, or their units, apart."""
    used = [names[at] for at in filled]
    units = {unit for cell in upper for unit in find_units(cell)}
    repeated = len(set(used)) < len(used) and sum(map(bool, upper)) > 1
    return repeated or len(units) > 1


def _distinct(names: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    distinct = []
    for position, name in enumerate(names, 1):
        name = " ".join(name.split()) or f"Column {position}"
        seen[name.casefold()] += 1
        distinct.append(name if seen[name.casefold()] == 1 else f"{name} [{position}]")
    return distinct if len(set(distinct)) == len(distinct) else [f"{n} [{at}]" for at, n in enumerate(distinct)]


def read_header(above: list[list[str]], filled: list[int], width: int) -> tuple[list[str], list[str], int]:
    """From the non-blank rows above the data: distinct column names, the titles, and the header's width.

    `filled` lists the columns that hold data. Rows under the header, such as units, join its names.
    """
    rows = [row[:width] + [""] * (width - len(row)) for row in above]
    nearest = range(len(rows) - 1, -1, -1)[:_MOST_HEADER_ROWS]
    main = max(nearest, key=lambda at: _merit(rows[at], filled), default=None)
    if main is None or _merit(rows[main], filled)[2] <= (len(filled) - 1) // 2:
        return _distinct([""] * width), [" ".join(row).strip() for row in above], width
    names = [" ".join(cell for cell in column if cell.strip("-")) for column in zip(*rows[main:], strict=True)]
    top = main
    while top > max(main - 2, 0) and _needs(names, rows[top - 1], filled):
        top -= 1
        names = [f"{group} {name}" for group, name in zip(_spread(rows[top]), names, strict=True)]
    return _distinct(names), [" ".join(row).strip() for row in above[:top]], max(map(len, above[top:]))
