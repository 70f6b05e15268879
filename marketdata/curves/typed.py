"""Quotes that are typed or pasted into a table: a contract, its base and peak power prices, and its gas price."""

import math
import re
from collections.abc import Mapping, Sequence

import pandas as pd

from marketdata.curves.applying import Quotes, scaled
from marketdata.curves.deliveries import Dates, Delivery, find_deliveries
from marketdata.curves.entries import Entry
from marketdata.curves.names import find_period
from marketdata.curves.vocabulary import load_of
from marketdata.reading import Question
from marketdata.reading.numbers import is_missing, read_numbers
from marketdata.reading.report import Report
from solver.errors import InputError
from solver.model.forward_curve import Commodity, Load, Quote
from solver.text import quoted

# What the cells after the contract hold.
COLUMNS: tuple[tuple[Commodity, Load], ...] = (("power", "base"), ("power", "peak"), ("gas", "base"))
_LOAD_LAST = re.compile(r"\s+(?:base|(?:off.?)?peak)$", re.I)
_EXAMPLES = "Write a name such as Jan-27, Q2-27, Sum-27 or Cal-27, or days such as 2027-01-04 to 2027-01-10."


def read_table(rows: Sequence[Sequence[str]], gas_factor: float) -> dict[Commodity, Quotes]:
    """Gas prices are divided by `gas_factor` to be per MMBtu. A contract's cell may add "off-peak"."""
    quotes: dict[Commodity, list[Quote]] = {"power": [], "gas": []}
    for number, (contract, *cells) in enumerate(rows, 1):
        prices = [(column, cell) for column, cell in zip(COLUMNS, cells, strict=False) if not is_missing(cell.strip())]
        try:
            for (commodity, load), cell in prices:
                own_load = load_of(contract) if commodity == "power" and load == "base" else None
                fields = _delivery(contract)._asdict() | {"load": own_load or load, "price": _price(cell)}
                quotes[commodity].append(Quote.from_dict(fields))
        except InputError as error:
            raise InputError(f"Row {number} of the table: {str(error).replace('_day', ' day')}") from None
    return {"power": tuple(quotes["power"]), "gas": scaled(tuple(quotes["gas"]), 1 / gas_factor)}


def table_rows(quotes: Mapping[Commodity, Quotes], gas_factor: float) -> list[list[str]]:
    """The rows that `read_table` would read as these quotes."""
    rows: dict[str, list[str]] = {}
    every = [(commodity, quote) for commodity, own in quotes.items() for quote in own]
    for commodity, quote in sorted(every, key=lambda pair: (pair[1].days, pair[1].first_day)):
        named = find_period(quote.name)
        days = (quote.first_day, quote.last_day)
        name = quote.name if named and named[:2] == days else "{} to {}".format(*days)
        column = (commodity, quote.load)
        if column not in COLUMNS:
            name = f"{name} {quote.load}"
            column = (commodity, "base")
        price = quote.price * (gas_factor if commodity == "gas" else 1)
        rows.setdefault(name, [name, *[""] * len(COLUMNS)])[1 + COLUMNS.index(column)] = f"{price:.6g}"
    return list(rows.values())


def _delivery(cell: str) -> Delivery:
    # A date alone is that day.
    entry = Entry(_LOAD_LAST.sub("", cell.strip()), "", "", "", "", "", labels=(("", "day"),), titles=())
    try:
        (delivery,) = find_deliveries([entry], Dates([entry], None, Report()), Report())
    except Question:
        raise InputError(f"the day and month in {quoted(cell)} could be either way round. {_EXAMPLES}") from None
    if delivery is None:
        raise InputError(
            f"{quoted(cell)} is not a contract. {_EXAMPLES}" if cell.strip() else f"it has no contract. {_EXAMPLES}"
        )
    return delivery


def _price(cell: str) -> float:
    try:
        (price,) = read_numbers(pd.Series([cell.strip()]), None, (), ",", Report()).tolist()
    except Question:
        raise InputError(
            f"the comma in {quoted(cell)} could set off thousands. Write it with a point, or none."
        ) from None
    if math.isnan(price):
        raise InputError(f"{quoted(cell)} is not a price. Write a number such as 87.30.")
    return price
