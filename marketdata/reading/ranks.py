"""How surely a column, or a row's label, names the price that a user wants."""

import re
from enum import IntEnum

import pandas as pd

from marketdata.reading import words
from marketdata.reading.columns import distinct_sample
from marketdata.reading.units import find_currency, find_energy, find_units

_COMPONENT_LABEL = words.COMPONENT | {"energy", "marginal", "lmp", "prc", "price", "cost"}
_UNIT_OF_QUANTITY = re.compile(r"\b[kMG]Wh\b|[(\[][kMG]W[)\]]")


class Rank(IntEnum):
    NO_PRICE = 0
    QUANTITY = 1
    #: Such as a day's high, or a rolling mean.
    SIDE_PRICE = 2
    #: Such as a zone's name.
    UNNAMED = 3
    PRICE = 4


def _says_price(name: str) -> bool:
    return words.says(name, words.PRICE) or bool(find_units(name))


def is_quantity(name: str) -> bool:
    in_energy = bool(find_energy(name)) and "/" not in name
    return not _says_price(name) and (words.says(name, words.QUANTITY) or in_energy)


def is_identifier(name: str) -> bool:
    parts = words.words(name)
    # "Gas index" is a price.
    return bool(parts) and parts[-1] in words.IDENTIFIER and (parts[-1] != "index" or len(parts) == 1)


def is_flag(name: str, column: pd.Series) -> bool:
    """Whether single digits mark the kind of row, as under "Is forecast"."""
    if _says_price(name) or not words.says(name, words.KIND | words.UNSETTLED | {"actual", "status"}):
        return False
    return all(len(text) == 1 for text in distinct_sample(column))


def _counts_rows(column: pd.Series) -> bool:
    head = column[:50].tolist()
    return len(head) > 2 and head in ([str(n + first) for n in range(len(head))] for first in (0, 1))


def _is_side_price(name: str) -> bool:
    if words.says(name, words.COMPONENT | words.DERIVED) or {"system", "energy"} <= set(words.words(name)):
        return True
    # "High" is a quote, but "High Desert" is a place.
    return words.says(name, words.QUOTE) and (_says_price(name) or len(words.words(name)) == 1)


def rank_column(name: str, column: pd.Series) -> Rank:
    if words.says(name, words.NO_PRICE) or "%" in name or words.is_of_the_calendar(name):
        return Rank.NO_PRICE
    if not _says_price(name):
        bounds_a_time = words.says(name, words.WHEN) and words.says(name, words.START | words.END)
        numbers_rows = name == "Column 1" and _counts_rows(column)
        if bounds_a_time or numbers_rows or is_identifier(name) or is_flag(name, column):
            return Rank.NO_PRICE
    if is_quantity(name):
        return Rank.QUANTITY
    if _is_side_price(name):
        return Rank.SIDE_PRICE
    return Rank.PRICE if _says_price(name) or find_currency(name) else Rank.UNNAMED


def rank_label(label: str) -> Rank:
    """The highest rank that the rows under this label can have."""
    if words.says(label, words.COMPONENT | {"energy"}) and words.says_only(label, _COMPONENT_LABEL):
        return Rank.NO_PRICE
    # "Load zone" and "Generation hub" are places, so a quantity's word alone is not enough.
    if is_quantity(label) and (_UNIT_OF_QUANTITY.search(label) or words.says_only(label, words.QUANTITY)):
        return Rank.QUANTITY
    return Rank.PRICE
