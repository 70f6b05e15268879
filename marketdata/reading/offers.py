"""Lists the series in a table: each price column, for each hub, node or component among its rows."""

import re
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import pandas as pd

from marketdata.reading import words
from marketdata.reading.columns import each, mostly
from marketdata.reading.numbers import is_missing, is_number
from marketdata.reading.tables import SHEET, Table
from marketdata.reading.time_columns import TimeColumns
from marketdata.reading.units import find_currency, find_energy, find_units

JOINER = " · "
_COMPONENT_LABEL = words.COMPONENT | {"energy", "marginal", "lmp", "prc", "price", "cost"}


class Rank(IntEnum):
    """How surely a column holds the price that a user wants."""

    NO_PRICE = 0
    QUANTITY = 1
    SIDE_PRICE = 2
    UNNAMED = 3
    PRICE = 4


@dataclass(frozen=True, eq=False)
class Offer:
    name: str
    #: What else the series may be called: its column, and each label that all its rows share.
    aliases: tuple[str, ...]
    rank: Rank
    table: Table
    times: TimeColumns
    column: str
    rows: np.ndarray

    @property
    def cells(self) -> pd.DataFrame:
        return self.table.cells.iloc[self.rows]


def _counts_rows(column: pd.Series) -> bool:
    head = column[:50].tolist()
    return len(head) > 2 and head in ([str(n + first) for n in range(len(head))] for first in (0, 1))


def _is_identifier(name: str) -> bool:
    last = words.words(name)[-1:]
    return bool(last) and last[0] in words.IDENTIFIER and (last[0] != "index" or len(words.words(name)) == 1)


def _is_side_price(name: str, priced: bool) -> bool:
    if words.says(name, words.COMPONENT | words.DERIVED) or {"system", "energy"} <= set(words.words(name)):
        return True
    # "High" is a quote, but "High Desert" is a place.
    return words.says(name, words.QUOTE) and (priced or len(words.words(name)) == 1)


def _rank(name: str, column: pd.Series) -> Rank:
    priced = words.says(name, words.PRICE) or bool(find_units(name))
    if words.says(name, words.NO_PRICE) or "%" in name or words.says_only(name, words.CALENDAR):
        return Rank.NO_PRICE
    if not priced and (_is_identifier(name) or (name == "Column 1" and _counts_rows(column))):
        return Rank.NO_PRICE
    if not priced and words.says(name, words.WHEN) and words.says(name, words.START | words.END):
        return Rank.NO_PRICE
    if not priced and (words.says(name, words.QUANTITY) or (find_energy(name) and "/" not in name)):
        return Rank.QUANTITY
    if _is_side_price(name, priced):
        return Rank.SIDE_PRICE
    return Rank.PRICE if priced or find_currency(name) else Rank.UNNAMED


def _is_component(label: str) -> bool:
    parts = words.says(label, words.COMPONENT | {"energy"})
    return parts and words.says_only(label, _COMPONENT_LABEL)


def _combine(codes: np.ndarray, column: pd.Series) -> np.ndarray:
    """Numbers the distinct pairs of a code and a cell from 0."""
    more, texts = pd.factorize(column.to_numpy())
    return pd.factorize(codes * len(texts) + more)[0]


def _telling_labels(cells: pd.DataFrame, times: list[str], labels: list[str], numeric: list[str]) -> list[str]:
    """The columns that tell series apart: those that name a place, or part rows that share a time."""
    slots = series = np.zeros(len(cells), dtype=np.int64)
    for name in times:
        slots = _combine(slots, cells[name])
    chosen: list[str] = []
    for candidates in (labels, numeric):
        sizes = {name: cells[name].nunique() for name in candidates}
        left = [name for name in candidates if 1 < sizes[name] <= max(len(cells) / 2, 2)]
        while left and slots.max() + 1 < len(cells):
            merits = {name: (_combine(slots, cells[name]).max(), -sizes[name]) for name in left}
            best = max(merits, key=merits.__getitem__)
            parted = _combine(slots, cells[best])
            # A few shared times are a clock change or sheets that overlap, not a second series.
            if parted.max() + 1 < 1.1 * (slots.max() + 1):
                break
            chosen.append(best)
            left.remove(best)
            slots, series = parted, _combine(series, cells[best])
    for name in labels:
        if words.says(name, words.PLACE) and not words.says(name, words.WHEN):
            parted = _combine(series, cells[name])
            if parted.max() > series.max() and cells[name].ne("").all():
                chosen.append(name)
                series = parted
    return [name for name in cells.columns if name in chosen]


def _shared_labels(cells: pd.DataFrame, rows: np.ndarray, labels: list[str]) -> list[str]:
    columns = (cells[name].to_numpy()[rows] for name in labels)
    return [column[0] for column in columns if column[0] and (column == column[0]).all()]


def list_offers(table: Table, times: TimeColumns, name_sheet: bool) -> list[Offer]:
    cells = table.cells
    others = [name for name in cells.columns if name not in times.names]
    numeric = [name for name in others if name != SHEET and mostly(cells[name], is_number)]
    ranks = {name: _rank(name, cells[name]) for name in numeric}
    floor = Rank.SIDE_PRICE if max(ranks.values(), default=0) >= Rank.SIDE_PRICE else Rank.QUANTITY
    priced = {name: ~each(cells[name], is_missing, bool) for name in numeric if ranks[name] >= floor}
    if not priced:
        return []
    labels = [name for name in others if name not in numeric]
    identifiers = [name for name in numeric if _is_identifier(name) and name not in priced]
    with_price = cells[np.any(list(priced.values()), axis=0)]
    telling = _telling_labels(with_price, times.names, labels, identifiers)
    groups = cells.groupby(telling, sort=False).indices if telling else {(): np.arange(len(cells))}

    offers = []
    for key, positions in groups.items():
        rows = np.asarray(positions)
        parts = [str(part) or "(blank)" for part in (key if isinstance(key, tuple) else (key,))]
        shared = [*_shared_labels(cells, rows, labels + identifiers), *([table.sheet] if name_sheet else [])]
        component = any(map(_is_component, parts))
        for column in (name for name in priced if priced[name][rows].any()):
            name = [table.sheet] * (name_sheet and SHEET not in telling) + parts
            name += [column] * (len(priced) > 1 or not parts)
            aliases = (*parts, column, re.sub(r"\s*[(\[][^(\[]*/.*", "", column), *shared)
            rank = Rank.NO_PRICE if component else ranks[column]
            offers.append(Offer(JOINER.join(name), aliases, rank, table, times, column, rows))
    return offers
