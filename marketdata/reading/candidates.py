"""Lists the series in a table: each price column, for each hub, node or kind among its rows."""

import re
from dataclasses import dataclass
from itertools import filterfalse

import numpy as np
import pandas as pd

from marketdata.reading.columns import each, mostly
from marketdata.reading.kinds import in_one_spelling, number_times, split_rows, without_contracts
from marketdata.reading.matrices import HOUR_COLUMN
from marketdata.reading.numbers import is_missing, is_number
from marketdata.reading.ranks import Rank, holds_digits, is_flag, is_identifier, rank_column, rank_label
from marketdata.reading.tables import SHEET, Table
from marketdata.reading.time_columns import TimeColumns
from marketdata.reading.units import is_unit

JOINER = " · "
_UNIT_IN_BRACKETS = re.compile(r"\s*[(\[][^(\[]*/.*")
_DIGIT = re.compile(r"\d")


@dataclass(frozen=True, eq=False)
class SeriesCandidate:
    name: str
    #: What else the series may be called: its column, and each label that all its rows share.
    aliases: tuple[str, ...]
    rank: Rank
    table: Table
    times: TimeColumns
    column: str
    #: The table's columns that hold neither the time nor figures.
    labels: pd.DataFrame
    rows: np.ndarray

    @property
    def cells(self) -> pd.DataFrame:
        return self.table.cells.iloc[self.rows]


def _shared_labels(labels: list[np.ndarray], rows: np.ndarray) -> list[str]:
    columns = (column[rows] for column in labels)
    return [column[0] for column in columns if column[0] and (column == column[0]).all()]


def _price_columns(ranks: dict[str, Rank]) -> dict[str, Rank]:
    """Quantities count only where nothing is more like a price."""
    lowest = Rank.SIDE_PRICE if max(ranks.values(), default=0) >= Rank.SIDE_PRICE else Rank.QUANTITY
    return {name: rank for name, rank in ranks.items() if rank >= lowest}


def _digit_codes(cells: pd.DataFrame, ranks: dict[str, Rank]) -> list[str]:
    """Columns of single digits beside a named price. Whatever their name, they mark kinds of rows."""
    if not any(rank == Rank.PRICE and not holds_digits(cells[name]) for name, rank in ranks.items()):
        return []
    return [name for name, rank in ranks.items() if rank == Rank.UNNAMED and holds_digits(cells[name])]


def list_candidates(
    table: Table, times: TimeColumns, price_column: str | None, name_sheet: bool
) -> list[SeriesCandidate]:
    """`price_column` is the user's choice, if any. With `name_sheet`, each name begins with the sheet's."""
    cells = table.cells
    others = [name for name in cells.columns if name not in times.names]
    numeric = [name for name in others if name == price_column or (name != SHEET and mostly(cells[name], is_number))]
    ranks = {name: rank_column(name, table.headings.get(name, ()), cells[name]) for name in numeric}
    digits = _digit_codes(cells, ranks)
    ranks = {price_column: Rank.PRICE} if price_column else _price_columns(ranks | dict.fromkeys(digits, Rank.NO_PRICE))
    has_price = {name: ~each(cells[name], is_missing, bool) for name in ranks}
    if not has_price:
        return []
    beside = [name for name in numeric if name not in ranks]
    codes = [name for name in beside if name in digits or is_identifier(name) or is_flag(name, cells[name])]
    slots = number_times(cells[times.names])
    labels = cells[[name for name in others if name in codes or name not in numeric]]
    labels = labels.assign(**{name: without_contracts(in_one_spelling(labels[name]), slots) for name in labels.columns})
    has_time = each(cells[times.time or times.date[0]], _DIGIT.search, bool)
    label_columns = [labels[name].to_numpy() for name in labels]

    candidates = []
    for group in split_rows(labels, codes, slots, has_time & np.any(list(has_price.values()), axis=0)):
        shared = _shared_labels(label_columns, group.rows)
        # With the hours across, only a row's label says what its figures are.
        row_names = (*group.labels, *filterfalse(is_unit, shared)) if HOUR_COLUMN in cells else group.labels
        sheet = [table.sheet] if name_sheet else []
        prefix = [] if SHEET in labels and set(labels[SHEET].iloc[group.rows[:1]]) <= set(group.labels) else sheet
        for column in (name for name in ranks if has_price[name][group.rows].any()):
            suffix = [column] if len(ranks) > 1 or not group.labels else []
            own = [*group.labels, column, *table.headings.get(column, ())]
            candidate = SeriesCandidate(
                name=JOINER.join([*prefix, *group.labels, *suffix]),
                aliases=tuple(
                    dict.fromkeys([*own, *(_UNIT_IN_BRACKETS.sub("", text) for text in own), *shared, *sheet])
                ),
                rank=min([ranks[column], *map(rank_label, row_names)]),
                table=table,
                times=times,
                column=column,
                labels=labels,
                rows=group.rows,
            )
            candidates.append(candidate)
    return candidates
