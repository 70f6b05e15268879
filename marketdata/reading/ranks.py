"""How surely a column, or a row's label, names the price that a user wants."""

import re
from enum import IntEnum

import pandas as pd

from marketdata.reading import words
from marketdata.reading.columns import distinct_sample
from marketdata.reading.units import find_currency, find_energy, find_units, is_money

_COMPONENT_LABEL = words.COMPONENT | {"energy", "marginal", "lmp", "prc", "price", "cost"}
_UNIT_OF_QUANTITY = re.compile(r"\b[kMG]Wh\b|[(\[][kMG]W[)\]]")
_FRACTION = re.compile(r"[.,]0*[1-9]")
_IN_MEGAWATTS = re.compile(r"[(\[][kMG]Wh?[)\]]")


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


def is_plain_price(name: str) -> bool:
    """As "Spot price" and "TTF (EUR/MWh)" are. "CO2 price" and "EUR/NOK" are prices of something else."""
    if find_units(name):
        return True
    parts = {word for word in words.words(name) if not is_money(word)}
    return bool(parts & words.PRICE) and parts <= words.PRICE | words.MARKET


def is_quantity(name: str) -> bool:
    if _IN_MEGAWATTS.search(name) and not find_currency(name) and not words.says(name, words.PRICE - {"last"}):
        # "Last" is German for load.
        return True
    in_energy = bool(find_energy(name)) and "/" not in name
    return not _says_price(name) and (words.says(name, words.QUANTITY) or in_energy)


def is_identifier(name: str) -> bool:
    parts = words.words(name)
    # "Gas index" is a price.
    return bool(parts) and parts[-1] in words.IDENTIFIER and (parts[-1] != "index" or len(parts) == 1)


def is_flag(name: str, column: pd.Series) -> bool:
    """Whether single digits mark the kind of row, as under "Is forecast"."""
    marks = words.says(name, words.KIND | words.UNSETTLED | {"actual", "status"})
    return marks and not _says_price(name) and holds_digits(column)


def holds_digits(column: pd.Series) -> bool:
    return all(len(text) == 1 for text in distinct_sample(column))


def _counts_rows(column: pd.Series) -> bool:
    head = column[:50].tolist()
    return len(head) > 2 and head in ([str(n + first) for n in range(len(head))] for first in (0, 1))


def _is_price_index(name: str, column: pd.Series) -> bool:
    return words.words(name) == ("index",) and any(_FRACTION.search(text) for text in distinct_sample(column))


def _is_side_price(name: str, heading: tuple[str, ...]) -> bool:
    if words.says(name, words.COMPONENT | words.DERIVED) or {"system", "energy"} <= set(words.words(name)):
        return True
    # "High" is a quote, but "High Desert" is a place.
    alone = any(words.says(cell, words.QUOTE) and len(words.words(cell)) == 1 for cell in (name, *heading))
    return alone or (words.says(name, words.QUOTE) and _says_price(name))


def rank_column(name: str, heading: tuple[str, ...], column: pd.Series) -> Rank:
    """`heading` has the header's cells that the name is made of."""
    if words.says(name, words.NO_PRICE) or "%" in name or words.is_of_the_calendar(name):
        return Rank.NO_PRICE
    if not _says_price(name):
        bounds_a_time = words.says(name, words.WHEN) and words.says(name, words.START | words.END)
        numbers_rows = name == "Column 1" and _counts_rows(column)
        identifies = any(map(is_identifier, (name, *heading[:1]))) and not _is_price_index(name, column)
        if bounds_a_time or numbers_rows or identifies or is_flag(name, column):
            return Rank.NO_PRICE
    if is_quantity(name):
        return Rank.QUANTITY
    if _is_side_price(name, heading):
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
