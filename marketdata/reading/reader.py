"""From a file's bytes to one series of prices."""

from pathlib import Path

import pandas as pd

from marketdata.reading.choosing import choose
from marketdata.reading.instants import find_instants, stated_clock
from marketdata.reading.offers import Offer, list_offers
from marketdata.reading.options import Question, ReadOptions
from marketdata.reading.report import Report
from marketdata.reading.rows import one_price_each, read_rows
from marketdata.reading.series import PriceSeries
from marketdata.reading.sheets import MAX_FILE_BYTES, open_sheets, refuse_oversize
from marketdata.reading.stated_unit import settle_unit
from marketdata.reading.steps import DAY, MONTH, steps_in_use, usual_step
from marketdata.reading.tables import Table, find_tables
from marketdata.reading.time_columns import TimeColumns, find_time_columns
from marketdata.reading.units import parse_unit
from marketdata.reading.zones import parse_zone
from solver.errors import InputError
from solver.text import counted, quoted

_FROM_THE_FILE = ReadOptions()
_PLACEHOLDERS = (-99999, -9999, -999, 99999)


def read_price_file(path: str | Path, options: ReadOptions = _FROM_THE_FILE) -> PriceSeries:
    """Reads a price file from disk. One that is too large is refused unread."""
    path = Path(path)
    try:
        refuse_oversize(path.stat().st_size)
        with path.open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)  # a pipe has no size to check
    except OSError as error:
        raise InputError(f"Cannot open {path}: {error.strerror}. Check the path.") from error
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error
    return read_prices(content, path.name, options)


def read_prices(content: bytes, name: str, options: ReadOptions = _FROM_THE_FILE) -> PriceSeries:
    """Reads one series from a price file. `name` only labels the result and the messages.

    Raises `Question` where the file can be read in several ways, and `InputError` where in none.
    """
    try:
        return _read(content, name, options)
    except Question as asked:
        raise Question(asked.option, f"{name}: {asked.question}", asked.choices) from None
    except InputError as error:
        raise InputError(f"{name}: {error}") from error


def _holds_a_history(table: Table, times: TimeColumns) -> bool:
    """A contents page can have a date or two with a number beside them."""
    dated = table.cells[times.date[0]][:50].map(lambda text: bool(times.parse(text)))
    return len(times.date) > 1 or times.time is not None or dated.mean() > 0.7


def _find_offers(content: bytes, report: Report) -> list[Offer]:
    tables, skipped = find_tables(open_sheets(content))
    timed = [(table, times) for table in tables if (times := find_time_columns(table.cells))]
    timed = [(table, times) for table, times in timed if _holds_a_history(table, times)] or timed
    if not timed:
        raise InputError(
            "No dates with prices beside them were found. The file needs a column of dates, such as "
            "2024-01-31 13:00, and a column of prices."
        )
    offers = [offer for table, times in timed for offer in list_offers(table, times, len(timed) > 1)]
    if not offers:
        raise InputError("The file has dates, but no column of prices. Download the prices.")
    skipped += [table.sheet for table in tables if all(offer.table is not table for offer in offers)]
    if skipped:
        report.note(f"No prices in {counted(len(skipped), 'sheet')}: {quoted(', '.join(skipped))}.")
    return offers


def _resolution(times: pd.DatetimeIndex, report: Report) -> int:
    step = usual_step(times)
    if step > MONTH:
        raise InputError(
            f"The prices are {step / DAY:,.0f} days apart. Give one a month or more, or check the date order."
        )
    if step < DAY and len(steps := steps_in_use(times)) > 1:
        report.note(f"The step changes within the file: {' and '.join(map(str, steps))} minutes.")
    return step


def _note_doubtful_prices(prices: pd.Series, untraded: int, report: Report) -> None:
    if untraded:
        report.note(f"The price is 0 with no volume in {counted(untraded, 'row')}. Fits treat those as gaps.")
    if len(marks := prices[prices.isin(_PLACEHOLDERS)]):
        report.note(
            f"The price {marks.iloc[0]:g}, in {counted(len(marks), 'row')}, was kept. If it means "
            "“no value”, blank those cells."
        )


def _read(content: bytes, name: str, options: ReadOptions) -> PriceSeries:
    zone = parse_zone(options.timezone) if options.timezone else None
    unit = parse_unit(options.unit) if options.unit else None
    report = Report()
    offers = _find_offers(content, report)
    offer = choose(offers, options.series, report)
    report.note(f"Times come from {' and '.join(map(quoted, offer.times.names))}.")

    rows = read_rows(offer, {other.column for other in offers if other.table is offer.table}, options, report)
    stated = stated_clock([*offer.times.date, offer.times.time or ""], offer.table.titles)
    rows["instant"] = find_instants(rows, stated, zone, options.clock, report)
    report.drop(rows["instant"].isna().sum(), "a time that the clock skips")
    rows = rows.dropna(subset="instant").set_index("instant")
    if rows.empty:
        raise InputError("None of the file's times exists on that clock. Check the time zone.")

    prices = one_price_each(rows["price"], options.duplicates, report).rename(offer.name).rename_axis(None)
    untraded = prices.index[(prices == 0) & prices.index.isin(rows.index[rows["untraded"]])]
    _note_doubtful_prices(prices, len(untraded), report)
    return PriceSeries(
        prices=prices,
        name=offer.name,
        unit=settle_unit(offer, offer.cells, unit, report),
        resolution_minutes=_resolution(pd.DatetimeIndex(prices.index), report),
        file_name=name,
        available=tuple(other.name for other in offers),
        dropped=report.dropped,
        notes=tuple(report.notes),
        untraded=tuple(untraded),
    )
