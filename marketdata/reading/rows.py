"""Reads the chosen series' rows, and accounts for each one that is dropped."""

import numpy as np
import pandas as pd

from marketdata.reading import words
from marketdata.reading.columns import distinct_sample, each
from marketdata.reading.numbers import is_missing, read_numbers
from marketdata.reading.offers import Offer
from marketdata.reading.options import Question, ReadOptions
from marketdata.reading.report import Report
from marketdata.reading.wall_times import read_wall_times
from solver.errors import InputError
from solver.text import counted, quoted

_MOST_UNREADABLE = 0.2


def _drop_unreadable(cells: pd.DataFrame, bad: np.ndarray, what: str, report: Report) -> None:
    """A few such rows are footnotes and totals. Many mean that the file is misunderstood."""
    if not bad.any():
        return
    first = int(bad.argmax())
    example = f"row {cells.index[first]}, {quoted(' '.join(cells.iloc[first]))}"
    if bad.all() or bad.sum() > max(_MOST_UNREADABLE * len(bad), 3):
        raise InputError(
            f"The {what} cannot be read in {counted(bad.sum(), 'row')} of {len(bad):,}, "
            f"starting with {example}. Write times like 2024-01-31 13:00 and prices like 45.20, "
            "or check the date order and decimal mark."
        )
    report.drop(bad.sum(), f"unreadable {what}")
    report.note(f"Dropped {counted(bad.sum(), 'row')} whose {what} cannot be read, starting with {example}.")


def _untraded(cells: pd.DataFrame, prices: np.ndarray) -> np.ndarray:
    volumes = [name for name in cells.columns if "volume" in words.words(name) and not words.says(name, words.PRICE)]
    if len(volumes) != 1:
        return np.zeros(len(cells), dtype=bool)
    return (prices == 0) & each(cells[volumes[0]], lambda text: bool(text) and not text.strip("0.,"), bool)


def read_rows(offer: Offer, siblings: set[str], options: ReadOptions, report: Report) -> pd.DataFrame:
    """The wall times of the rows that have a time and a price, with the columns `price` and `untraded`."""
    cells, table = offer.cells, offer.table
    neighbours = (text for name in siblings for text in distinct_sample(table.cells[name]))
    prices = read_numbers(cells[offer.column], options.decimal_mark, neighbours, table.separator, report)
    stated = ~each(cells[offer.column], is_missing, bool)
    report.drop((~stated).sum(), "no price")
    _drop_unreadable(cells.loc[stated, [offer.column]], np.isnan(prices[stated]), "price", report)

    times = read_wall_times(cells, offer.times, table.titles, options, report)
    priced = ~np.isnan(prices)
    timed = np.isin(np.arange(len(cells)), times.index)
    _drop_unreadable(cells.loc[priced, offer.times.names], ~timed[priced], "time", report)
    times = times.assign(price=prices[timed], untraded=_untraded(cells, prices)[timed])
    return times.dropna(subset="price")


def one_price_each(prices: pd.Series, rule: str | None, report: Report) -> pd.Series:
    """The prices in time order, one for each time."""
    by_time = prices.groupby(level=0)
    differing = by_time.nunique().loc[lambda counts: counts > 1].index
    if len(differing) and rule is None:
        shown = " and ".join(f"{price:g}" for price in prices[prices.index == differing[0]].unique()[:2])
        raise Question(
            "duplicates",
            f"There are different prices for {counted(len(differing), 'time')}, such as {shown} for "
            f"{differing[0]:%Y-%m-%d %H:%M}. If the time zone is right and this is one series, which counts?",
            ("first", "last", "mean"),
        )
    if len(differing):
        report.note(f"The {rule} price counts for {counted(len(differing), 'time')} with several.")
    report.drop(len(prices) - by_time.ngroups, "duplicate time")
    return by_time.agg(rule or "first")
