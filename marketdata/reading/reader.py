"""From a file's bytes to one series of prices."""

from pathlib import Path

import pandas as pd

from marketdata.reading.choosing import choose
from marketdata.reading.frames import series_sheet
from marketdata.reading.grid import Sheet
from marketdata.reading.instants import find_instants, stated_clock
from marketdata.reading.offers import Offer, list_offers
from marketdata.reading.options import Question, ReadOptions
from marketdata.reading.report import Report
from marketdata.reading.rows import one_price_each, read_rows
from marketdata.reading.series import PriceSeries
from marketdata.reading.sheets import file_bytes, open_sheets
from marketdata.reading.stated_unit import settle_unit
from marketdata.reading.steps import DAY, MONTH, steps_in_use, usual_step
from marketdata.reading.tables import Table, find_tables
from marketdata.reading.time_columns import TimeColumns, find_time_columns
from marketdata.reading.units import parse_unit
from marketdata.reading.zones import is_zone, parse_zone
from solver.errors import InputError
from solver.text import counted, quoted

_FROM_THE_FILE = ReadOptions()
_PLACEHOLDERS = (-99999, -9999, -999, 99999)


Source = str | Path | bytes | pd.Series


def read_price_file(path: str | Path, options: ReadOptions = _FROM_THE_FILE) -> PriceSeries:
    return read_prices(path, options=options)


def read_prices(source: Source, name: str = "", options: ReadOptions = _FROM_THE_FILE) -> PriceSeries:
    """Reads one series of prices.

    Args:
        source: A file's path, its content, or a pandas Series whose index holds the start of each interval.
            A Series may state its unit in its name, such as "Price (EUR/MWh)".
        name: Labels the result and the messages. A path is labelled with its file's name.
        options: What the source does not say, or says wrongly.

    Raises:
        Question: It can be read in several ways.
        InputError: It can be read in none.
    """
    if isinstance(source, str | Path):
        name = name or Path(source).name
        source = file_bytes(source)
    name = name or ("The file" if isinstance(source, bytes) else "The series")
    try:
        if isinstance(source, bytes):
            return _read(open_sheets(source, options.encoding), name, options)
        return _read([series_sheet(source)], name, _for_series(source, options))
    except Question as asked:
        raise Question(asked.option, f"{name}: {asked.question}", asked.choices) from None
    except InputError as error:
        raise InputError(f"{name}: {error}") from error


def _for_series(prices: pd.Series, options: ReadOptions) -> ReadOptions:
    zone = str(getattr(prices.index, "tz", None))
    known = {"stamps": "start", "timezone": zone if is_zone(zone) else None}
    return ReadOptions.model_validate(known | options.model_dump(exclude_none=True))


def _holds_a_history(table: Table, times: TimeColumns) -> bool:
    """A contents page can have a date or two with a number beside them."""
    dated = table.cells[times.date[0]][:50].map(lambda text: bool(times.parse(text)))
    return len(times.date) > 1 or times.time is not None or dated.mean() > 0.7


def _find_offers(sheets: list[Sheet], report: Report) -> list[Offer]:
    tables, skipped = find_tables(sheets)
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


def _read(sheets: list[Sheet], name: str, options: ReadOptions) -> PriceSeries:
    zone = parse_zone(options.timezone) if options.timezone else None
    unit = parse_unit(options.unit) if options.unit else None
    report = Report()
    if not options.encoding and (
        pages := {sheet.encoding for sheet in sheets if sheet.encoding[:3] not in ("", "utf")}
    ):
        report.note(f"The text is not Unicode, and was read as {min(pages)}. If names look garbled, set the encoding.")
    offers = _find_offers(sheets, report)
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
