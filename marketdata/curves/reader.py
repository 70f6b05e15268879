"""From a file's bytes to the quotes of one curve."""

import math
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from marketdata.curves.blocks import Block, filtered, find_blocks, sides
from marketdata.curves.choosing import Candidate, candidates, of_commodity, one_day, one_series
from marketdata.curves.deliveries import Dates, find_deliveries
from marketdata.curves.entries import Entry, list_entries, number_headings
from marketdata.curves.relative import find_relative
from marketdata.curves.reshaping import counts_days, with_contract_column
from marketdata.curves.series import contract_sheet, daily_blocks
from marketdata.hourly import MODEL_ENERGY
from marketdata.reading import COMMON_UNITS, Question, ReadOptions, Sheet, Source, file_bytes, open_sheets, read_prices
from marketdata.reading.numbers import read_numbers
from marketdata.reading.pointing import choose_sheets
from marketdata.reading.report import Report
from marketdata.reading.units import Unit, find_currency, find_energy, find_units, parse_unit
from solver.arrays import Floats
from solver.errors import InputError
from solver.model.calendar import parse_day
from solver.model.forward_curve import DEFAULT_PEAK_HOURS, Commodity, Quote
from solver.parameter import Section
from solver.text import counted, quoted

# A year's daily settlements of several hundred contracts.
MAX_ROWS = 100_000
_FROM_THE_FILE = ReadOptions()
# Gas is quoted to three decimals, so 36.400 is common, and in these currencies it can mean only one thing.
_UNDER_A_THOUSAND = ("EUR", "GBP", "USD")
_NO_CONTRACTS = (
    "No contracts with prices beside them were found. The file needs a column of names such as Jan-27, Q2-27 or "
    "Cal-27, or columns of first and last delivery days, and a column of prices."
)


class QuoteList(Section):
    """One curve as its file gives it. The prices are in `unit`, and by delivery day."""

    quotes: tuple[Quote, ...]
    # None only for power: it is then taken to be the scenario's currency for a MWh.
    unit: Unit | None
    series: str = ""
    # Every curve of this commodity in the file, if it has several. Each is a value for `ReadOptions.series`.
    available: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


class _Hourly(Exception):
    """The file has a price for each hour, and not contracts."""


def read_quotes(
    source: Source,
    commodity: Commodity,
    name: str = "",
    options: ReadOptions = _FROM_THE_FILE,
    peak_hours: tuple[int, int] = DEFAULT_PEAK_HOURS,
) -> QuoteList:
    """Reads the forward quotes of power or of gas.

    Args:
        source: A file's path, its content, or a pandas Series indexed by contract names, periods or times.
        commodity: Rows that are labelled as another are left out.
        name: Labels the messages. A path is labelled with its file's name.
        options: What the source does not say, or says wrongly.
        peak_hours: Hourly prices are averaged over each day's peak hours, and over its others.

    Raises:
        Question: It can be read in several ways.
        InputError: It can be read in none.
    """
    if isinstance(source, str | Path):
        name = name or Path(source).name
        source = file_bytes(source)
    if not isinstance(source, bytes | pd.Series):
        raise InputError(f"Give the {commodity} curve as a file's path, its content or a pandas Series.")
    name = name or (f"The {commodity} file" if isinstance(source, bytes) else f"The {commodity} series")
    try:
        sheets = open_sheets(source, options.encoding) if isinstance(source, bytes) else [contract_sheet(source)]
        return _read(sheets, commodity, options)
    except Question as asked:
        raise Question(asked.option, f"{name}: {asked.question}", asked.choices) from None
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
    except _Hourly:
        series = read_prices(source, name, options)
    notes = (*series.notes, "Its hourly prices are averaged over each day's peak hours, and over its other hours.")
    unit = _checked(parse_unit(series.unit) if series.unit else None, commodity)
    quotes = daily_blocks(series, options.timezone, peak_hours if commodity == "power" else None)
    return QuoteList(quotes=quotes, unit=unit, series=series.name, available=series.available, notes=notes)


def _read(sheets: list[Sheet], commodity: Commodity, options: ReadOptions) -> QuoteList:
    given_unit = parse_unit(options.unit) if options.unit else None
    report = Report()
    trading_day = parse_day(options.date) if options.date else None
    entries = _without_options(_entries(_blocks(sheets, options), options.price_column), report)
    dates = Dates(entries, options.date_order, report)
    if not any(entry.contract for entry in entries) and dates.within_days(entry.start for entry in entries):
        raise _Hourly
    deliveries = find_deliveries(entries, dates, report, trading_day)
    if not (found := candidates(entries, deliveries, dates.day)):
        if name := next((entry.contract for entry in entries if find_relative(entry.contract)), None):
            asked = f"{quoted(name)} counts from the trading day, and the file gives none. Which day is it?"
            raise Question("date", asked, [str(date.today())])
        raise InputError(_NO_CONTRACTS)
    if not (found := of_commodity(found, commodity)):
        raise InputError(f"None of its prices is for {commodity}. Check that the power and gas files are not swapped.")
    found, series, available = one_series(found, options.series)
    found = one_day(found, trading_day, report)

    headings = dict.fromkeys(one.entry.heading for one in found)
    if any(headings):
        report.note(f"Prices come from {quoted(', '.join(headings))}.")
    unread = [entry for entry, delivery in zip(entries, deliveries, strict=True) if not delivery and sides(entry.price)]
    if periods := list(
        dict.fromkeys(entry.contract or entry.start or "blank" for entry in unread if entry.heading in headings)
    ):
        report.note(f"Left out, since Stoker cannot tell their delivery days: {quoted(', '.join(periods[:20]))}.")

    units = [given_unit or _stated_unit(one.entry, commodity) for one in found]
    unit = _checked(next(filter(None, units), None), commodity)
    prices = _prices(found, options.decimal_mark, sheets[0].separator, unit, report)
    if unit:
        prices *= [_conversion(own or unit, unit) for own in units]
    quotes = _quotes(found, prices, report)
    return QuoteList(quotes=quotes, unit=unit, series=series, available=available, notes=tuple(report.notes))


def _blocks(sheets: list[Sheet], options: ReadOptions) -> list[Block]:
    sheets = choose_sheets(sheets, options.sheet)
    if (rows := sum(len(sheet.rows) for sheet in sheets)) > MAX_ROWS:
        raise InputError(f"It has {rows:,} rows, and a curve may have {MAX_ROWS:,}. Keep one trading day's.")
    blocks = [block for sheet in sheets for block in find_blocks(sheet, options.header_row)]
    if blocks and all(map(counts_days, blocks)):
        raise _Hourly
    blocks = list(map(with_contract_column, blocks))
    return filtered(blocks, options.where) if options.where else blocks


def _entries(blocks: list[Block], price_column: str | None) -> list[Entry]:
    # Above a header, a line such as "Version, 2, 2026-12-18" is not a quote.
    headed = [block for block in blocks if block.header] or blocks
    entries = [entry for block in headed for entry in list_entries(block, price_column) if entry.price.strip("/")]
    headings = dict.fromkeys(heading for block in headed for heading in number_headings(block))
    if (
        not entries
        and headings
        and (price_column or any(any(list_entries(block, one)) for one in headings for block in headed))
    ):
        raise Question("price_column", "Which column holds the prices?", headings)
    # A sheet of spot prices or of contents may stand beside the contracts.
    return [entry for entry in entries if entry.contract or entry.end] or entries


def _without_options(entries: list[Entry], report: Report) -> list[Entry]:
    futures = [entry for entry in entries if not entry.is_option]
    if entries and not futures:
        raise InputError("Every row has a strike, so its prices are those of options. Use the file of futures.")
    if count := len(entries) - len(futures):
        report.note(f"Left out: {counted(count, 'option')}, known by a strike.")
    return futures


def _prices(found: list[Candidate], mark: str | None, separator: str, unit: Unit | None, report: Report) -> Floats:
    """NaN where a cell has none. A bid and an offer give their midpoint."""
    pairs = [sides(one.entry.price) or [""] for one in found]
    cells = pd.Series([pair[end] for pair in pairs for end in (0, -1)])
    try:
        numbers = read_numbers(cells, mark, (), separator, report).reshape(-1, 2)
    except Question:
        if not (unit and unit.currency in _UNDER_A_THOUSAND):
            raise
        mark = "comma" if cells.str.contains(",").any() else "point"
        report.note(f"The {mark} is read as the decimal mark, since no curve in {unit} lies in the thousands.")
        numbers = read_numbers(cells, mark, (), separator, report).reshape(-1, 2)
    if any(len(pair) > 1 for pair in pairs):
        report.note("Between a bid and an offer, the midpoint is taken.")
    # Exchanges write 0 for a contract that has no price.
    return np.where(numbers.all(axis=1), numbers.mean(axis=1), np.nan)


def _stated_unit(entry: Entry, commodity: Commodity) -> Unit | None:
    cells = [cell for _, cell in entry.labels]
    texts = (
        entry.price,
        entry.heading,
        entry.contract,
        *cells,
        *(heading for heading, _ in entry.labels),
        entry.corner,
        *entry.titles,
    )
    for text in texts:
        if len(units := find_units(text)) == 1:
            return units.pop()
    currency = next(filter(None, map(find_currency, texts)), None)
    energy = next(filter(None, map(find_energy, (entry.heading, *cells))), "MWh" if commodity == "power" else None)
    return Unit(currency, energy) if currency and energy else None


def _checked(unit: Unit | None, commodity: Commodity) -> Unit | None:
    if commodity == "gas" and unit is None:
        raise Question("unit", "It does not state the unit of its gas prices. Which is it?", COMMON_UNITS)
    if commodity == "power" and unit and not unit.energy.endswith("Wh"):
        raise InputError(f"It is priced in {unit}, a unit for gas. Check that the two files are not swapped.")
    return unit


def _conversion(own: Unit, unit: Unit) -> float:
    if own.currency != unit.currency:
        raise InputError(f"It mixes prices in {unit} and in {own}. Choose one series, or keep one currency's rows.")
    return own.factor_to(MODEL_ENERGY["power"]) / unit.factor_to(MODEL_ENERGY["power"])


def _quotes(found: list[Candidate], prices: Floats, report: Report) -> tuple[Quote, ...]:
    quotes = []
    unpriced = []
    for one, price in zip(found, prices.tolist(), strict=True):
        fields = one.delivery._asdict() | {"load": one.load, "price": price}
        label = one.delivery.name or f"{one.delivery.first_day} to {one.delivery.last_day}"
        if math.isnan(price):
            unpriced.append(f"{label} {one.load}".removesuffix(" base"))
            continue
        try:
            quotes.append(Quote.from_dict(fields))
        except InputError as error:
            raise InputError(f"The quote {quoted(label)} cannot be right: its {str(error).replace('_', ' ')}") from None
    if not quotes:
        raise InputError("None of its contracts has a price other than 0. Check the series and the price column.")
    if unpriced:
        left_out = counted(len(unpriced), "contract")
        report.note(f"Left out, with no price or a price of 0: {left_out}, {quoted(', '.join(unpriced[:20]))}.")
    return tuple(sorted(dict.fromkeys(quotes), key=lambda quote: (quote.first_day, quote.last_day)))
