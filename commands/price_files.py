"""Reads the price files that a command names, and words each fault with the flag that mends it."""

import argparse
import re
import textwrap
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from marketdata.hourly import BadExchangeRate, NeedsExchangeRate, UnitMismatch, combine, unit_of
from marketdata.reading import Preview, PriceReader, PriceSeries, Question, ReadOptions, describe
from marketdata.reading.units import parse_unit
from marketdata.reading.zones import parse_zone
from solver.errors import InputError
from solver.history.market import Commodity, MarketHistory
from solver.text import printable

_ADVICE = re.compile(r"\b(?:set|check|choose) (?:the|another) ([a-z ]+)\.", re.IGNORECASE)
_POINTING = ("header_row", "time_columns", "price_column", "where", "date")
_LINE_WIDTH = 100
_CELL_WIDTH = 20


def read_options(options: argparse.Namespace, commodity: Commodity | None = None) -> ReadOptions:
    """With a commodity, its own flags apply, such as --gas-unit. A command need not offer every flag."""
    flags = _flags(commodity)
    given = {name: getattr(options, flag[2:].replace("-", "_"), None) for name, flag in flags.items()}
    for name, parse in (("unit", parse_unit), ("timezone", parse_zone)):
        if given[name]:
            with blaming(flags[name]):
                parse(given[name] or "")
    if (given["header_row"] or 0) < 0:
        raise InputError(f"{flags['header_row']}: Give a row's number from 1, or 0 for no header.")
    return ReadOptions.model_validate(given | {"where": "; ".join(given["where"] or []) or None})


@contextmanager
def worded(commodity: Commodity | None = None) -> Iterator[None]:
    """Names the flag in each question or piece of advice that is raised about a file."""
    flags = _flags(commodity)
    try:
        yield
    except Question as asked:
        raise InputError(printable(asked.asking_for(flags[asked.option]))) from None
    except InputError as error:
        raise InputError(printable(_with_flags(str(error), flags))) from None


def read_series(path: str, options: argparse.Namespace, commodity: Commodity | None = None) -> tuple[PriceSeries, str]:
    """Also the top of the file as text, which a refusal shows too. With a commodity, the unit must be known."""
    reader = PriceReader(path, options=read_options(options, commodity))
    try:
        with worded(commodity):
            series = reader.read()
    except InputError as error:
        raise InputError(f"{error}\n\n{_top_of_file(reader.preview(), commodity)}".rstrip()) from None
    if commodity:
        with worded(commodity):
            unit_of(series, commodity)
    notes = tuple(_with_flags(note, _flags(commodity)) for note in series.notes)
    return replace(series, notes=notes), _top_of_file(reader.preview(), commodity)


def read_history(options: argparse.Namespace) -> MarketHistory:
    """Its notes begin with what was read from each file."""
    power, _ = read_series(options.power, options, "power")
    gas, _ = read_series(options.gas, options, "gas")
    try:
        history = combine(power, gas, options.timezone, options.exchange_rate)
    except (NeedsExchangeRate, BadExchangeRate) as error:
        raise InputError(f"--exchange-rate: {error}") from None
    except UnitMismatch as error:
        raise InputError(f"{error} To correct a unit, use --power-unit or --gas-unit.") from None
    shared = (_with_flags(note, {"timezone": "--timezone"}) for note in history.notes)
    return replace(history, notes=(*_file_notes("Power", power), *_file_notes("Gas", gas), *shared))


@contextmanager
def blaming(flags: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{flags}: {error}") from None


def listed(notes: Iterable[str]) -> str:
    bullet = textwrap.TextWrapper(_LINE_WIDTH, initial_indent="- ", subsequent_indent="  ", break_on_hyphens=False)
    return "\n".join(bullet.fill(printable(note)) for note in notes)


def _flags(commodity: Commodity | None) -> dict[str, str]:
    prefix = f"--{commodity}-" if commodity else "--"
    return {name: prefix + name.replace("_", "-") for name in ReadOptions.model_fields} | {"timezone": "--timezone"}


def _with_flags(message: str, flags: dict[str, str]) -> str:
    """Follows advice such as "check the date order" with its flag."""
    by_title = {str(ReadOptions.model_fields[name].title).lower(): flag for name, flag in flags.items()}

    def explained(advice: re.Match[str]) -> str:
        subjects = (re.split(" (?:if|to) ", subject)[0] for subject in advice[1].split(" and the "))
        named = ", ".join(by_title[subject] for subject in subjects if subject in by_title)
        return f"{advice[0][:-1]} ({named})." if named else advice[0]

    return _ADVICE.sub(explained, message)


def _top_of_file(preview: Preview | None, commodity: Commodity | None) -> str:
    if preview is None or not preview.rows:
        return ""
    flags = _flags(commodity)
    names = ("sheet", *_POINTING) if len(preview.sheets) > 1 else _POINTING
    title = printable(f"The top of {preview.sheet or 'the file'}:")
    return "\n".join([title, *_grid(preview), f"To point at the prices: {', '.join(flags[name] for name in names)}."])


def _shortened(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"


def _grid(preview: Preview) -> Iterator[str]:
    """The rows under their columns' numbers. Titles run on, so that they widen no column."""
    first = min(preview.header_lines, default=0)
    roles = dict.fromkeys(preview.time_columns, " time") | {preview.price_column: " price"}
    heads = [f"[{number}{roles.get(number, '')}]" for number in range(1, len(preview.rows[0]) + 1)]
    rows = dict(zip(preview.lines, preview.rows, strict=True))
    table = {line: [_shortened(cell, _CELL_WIDTH) for cell in row] for line, row in rows.items() if line >= first}
    widths = [max(map(len, column)) for column in zip(heads, *table.values(), strict=True)]

    def printed(margin: str, cells: Iterable[str]) -> str:
        return _shortened(printable(f"{margin:>10}  {'  '.join(cells)}").rstrip(), _LINE_WIDTH + _CELL_WIDTH)

    yield printed("", map(str.ljust, heads, widths))
    for line, row in rows.items():
        margin = f"header {line}" if line in preview.header_lines else str(line)
        yield printed(margin, map(str.ljust, table[line], widths) if line in table else filter(None, row))


def _file_notes(label: str, series: PriceSeries) -> Iterator[str]:
    read = describe(series)
    yield f"{label} is {read['Series']} in {read['Unit']}, from {series.file_name}: {read['Span']}."
    if series.dropped:
        yield f"{label}: Dropped {read['Dropped']}."
    yield from (f"{label}: {note}" for note in series.notes)
