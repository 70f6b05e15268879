"""Reads the chosen series' rows, and accounts for each one that is dropped."""

import numpy as np
import pandas as pd

from marketdata.reading import words
from marketdata.reading.candidates import SeriesCandidate
from marketdata.reading.columns import distinct_sample, each
from marketdata.reading.instants import clock_in_every_row, find_instants, stated_clock
from marketdata.reading.kinds import note_mixed_kinds
from marketdata.reading.numbers import is_missing, read_numbers
from marketdata.reading.options import Question, ReadOptions
from marketdata.reading.placeholders import drop_placeholders
from marketdata.reading.report import Report
from marketdata.reading.series import PriceSeries
from marketdata.reading.stated_unit import settle_unit
from marketdata.reading.steps import DAY, MONTH, steps_in_use, usual_step
from marketdata.reading.units import parse_unit
from marketdata.reading.wall_times import read_wall_times
from marketdata.reading.zones import parse_zone
from solver.errors import InputError
from solver.text import counted, quoted

_MOST_UNREADABLE_SHARE = 0.2
_MOST_STRAY_ROWS = 3
# Under a day's hours may stand its base, peak, highest, lowest and so on.
_MOST_SUMMARY_ROWS = 12


def read_series(chosen: SeriesCandidate, siblings: list[str], options: ReadOptions, report: Report) -> PriceSeries:
    """`siblings` are the table's price columns, whose cells may settle the decimal mark."""
    zone = parse_zone(options.timezone) if options.timezone else None
    unit = parse_unit(options.unit) if options.unit else None
    rows = _read_rows(chosen, siblings, options, report)
    note_mixed_kinds(chosen.labels.iloc[chosen.rows[rows.index]], report)
    names = [*chosen.times.date, chosen.times.time or ""]
    if in_every_row := clock_in_every_row(chosen.cells.iloc[rows.index], chosen.times):
        rows["offset"] = np.nan
    stated = in_every_row or stated_clock(names, chosen.table.captions)
    rows["instant"] = find_instants(rows, stated, zone, options.clock, report)
    report.drop(rows["instant"].isna().sum(), "a time that the clock skips")
    rows = rows.dropna(subset="instant").set_index("instant")
    if rows.empty:
        raise InputError("None of the file's times exists on that clock. Check the time zone.")

    prices = _one_price_each(rows["price"], options.duplicates, report).rename(chosen.name).rename_axis(None)
    without_volume = prices.index.isin(rows.index[rows["untraded"]]) & (options.placeholders != "keep")
    untraded = prices.index[(prices == 0) & without_volume]
    if len(untraded):
        report.note(f"The price is zero with no volume in {counted(len(untraded), 'row')}. Fits treat those as gaps.")
    resolution = _resolution(pd.DatetimeIndex(prices.index), report)
    return PriceSeries(
        prices=drop_placeholders(prices, untraded, options.placeholders, report),
        name=chosen.name,
        unit=settle_unit(chosen, unit, report),
        resolution_minutes=resolution,
        dropped=report.dropped,
        untraded=tuple(untraded),
    )


def _drop_unreadable(cells: pd.DataFrame, bad: np.ndarray, what: str, report: Report) -> None:
    """A few such rows are footnotes and totals. Many mean that the file is misunderstood."""
    if not bad.any():
        return
    first = int(bad.argmax())
    example = f"row {cells.index[first]}, {quoted(' '.join(cells.iloc[first]))}"
    summary = bad[first:].all() and bad.sum() <= min(_MOST_SUMMARY_ROWS, first)
    if bad.all() or (bad.sum() > max(_MOST_UNREADABLE_SHARE * len(bad), _MOST_STRAY_ROWS) and not summary):
        mend = "time columns and the date order" if what == "time" else "price column and the decimal mark"
        raise InputError(
            f"The {what} cannot be read in {counted(bad.sum(), 'row')} of {len(bad):,}, starting with {example}. "
            f"Write times like 2024-01-31 13:00 and prices like 45.20, or check the {mend}."
        )
    report.drop(bad.sum(), f"unreadable {what}")
    report.note(f"Dropped {counted(bad.sum(), 'row')} whose {what} cannot be read, starting with {example}.")


def _untraded(cells: pd.DataFrame, prices: np.ndarray) -> np.ndarray:
    volumes = [name for name in cells.columns if "volume" in words.words(name) and not words.says(name, words.PRICE)]
    if len(volumes) != 1:
        return np.zeros(len(cells), dtype=bool)
    return (prices == 0) & each(cells[volumes[0]], lambda text: bool(text) and not text.strip("0.,"), bool)


def _read_rows(chosen: SeriesCandidate, siblings: list[str], options: ReadOptions, report: Report) -> pd.DataFrame:
    """The wall times of the rows that have a time and a price, with the columns `price` and `untraded`."""
    cells, table = chosen.cells, chosen.table
    neighbours = (text for name in siblings for text in distinct_sample(table.cells[name]))
    prices = read_numbers(cells[chosen.column], options.decimal_mark, neighbours, table.separator, report)
    stated = ~each(cells[chosen.column], is_missing, bool)
    report.drop((~stated).sum(), "no price")
    _drop_unreadable(cells.loc[stated, [chosen.column]], np.isnan(prices[stated]), "price", report)

    times = read_wall_times(cells, chosen.times, table.captions, options, report)
    priced = ~np.isnan(prices)
    timed = np.isin(np.arange(len(cells)), times.index)
    _drop_unreadable(cells.loc[priced, chosen.times.names], ~timed[priced], "time", report)
    times = times.assign(price=prices[timed], untraded=_untraded(cells, prices)[timed])
    return times.dropna(subset="price")


def _one_price_each(prices: pd.Series, rule: str | None, report: Report) -> pd.Series:
    """The prices in time order, one for each time."""
    by_time = prices.groupby(level=0)
    differing = by_time.nunique().loc[lambda counts: counts > 1].index
    if len(differing) and rule is None:
        shown = " and ".join(f"{price:g}" for price in prices[prices.index == differing[0]].unique()[:2])
        raise Question(
            "duplicates",
            f"There are different prices for {counted(len(differing), 'time')}, such as {shown} for "
            f"{differing[0]:%Y-%m-%d %H:%M}. If the time zone and the time columns are right, which counts?",
            ("first", "last", "mean"),
        )
    if len(differing):
        report.note(f"The {rule} price counts for {counted(len(differing), 'time')} with several.")
    report.drop(len(prices) - by_time.ngroups, "duplicate time")
    return by_time.agg(rule or "first")


def _resolution(times: pd.DatetimeIndex, report: Report) -> int:
    step = usual_step(times)
    if step > MONTH:
        raise InputError(
            f"The prices are {step / DAY:,.0f} days apart. Give one a month or more, or check the date order."
        )
    if step < DAY and len(steps := steps_in_use(times)) > 1:
        report.note(f"The step changes within the file: {' and '.join(map(str, steps))} minutes.")
    return step
