"""Reads the price files that a command names, and words each fault with the flag that mends it."""

import argparse
import re
import textwrap
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from marketdata.hourly import BadExchangeRate, NeedsExchangeRate, UnitMismatch, combine, unit_of
from marketdata.reading import PriceSeries, Question, ReadOptions, account, read_prices
from marketdata.reading.units import parse_unit
from marketdata.reading.zones import parse_zone
from solver.errors import InputError
from solver.history.market import Commodity, MarketHistory
from solver.text import printable

_ADVICE = re.compile(r"\b(?:set|check|choose) (?:the|another) ([a-z ]+)\.", re.IGNORECASE)


def read_series(path: str, options: argparse.Namespace, commodity: Commodity | None = None) -> PriceSeries:
    """With a commodity, its own flags apply, such as --gas-unit, and the unit must be known."""
    flags = _flags(commodity)
    given = {name: getattr(options, flag[2:].replace("-", "_")) for name, flag in flags.items()}
    for name, parse in (("unit", parse_unit), ("timezone", parse_zone)):
        if given[name]:
            with blaming(flags[name]):
                parse(given[name])
    try:
        series = read_prices(path, options=ReadOptions(**given))
        if commodity:
            unit_of(series, commodity)
    except Question as asked:
        raise InputError(printable(asked.asking_for(flags[asked.option]))) from None
    except InputError as error:
        raise InputError(printable(_with_flags(str(error), flags))) from None
    return replace(series, notes=tuple(_with_flags(note, flags) for note in series.notes))


def read_history(options: argparse.Namespace) -> MarketHistory:
    """Its notes begin with what was read from each file."""
    power, gas = read_series(options.power, options, "power"), read_series(options.gas, options, "gas")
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
    return "\n".join(
        textwrap.fill(printable(note), 100, initial_indent="- ", subsequent_indent="  ", break_on_hyphens=False)
        for note in notes
    )


def _flags(commodity: Commodity | None) -> dict[str, str]:
    prefix = f"--{commodity}-" if commodity else "--"
    return {name: prefix + name.replace("_", "-") for name in ReadOptions.model_fields} | {"timezone": "--timezone"}


def _with_flags(message: str, flags: dict[str, str]) -> str:
    """Follows advice such as "check the date order" with its flag."""

    def explained(advice: re.Match[str]) -> str:
        titles = {flag: str(ReadOptions.model_fields[name].title).lower() for name, flag in flags.items()}
        named = ", ".join(flag for flag, title in titles.items() if title in advice[1])
        return f"{advice[0][:-1]} ({named})." if named else advice[0]

    return _ADVICE.sub(explained, message)


def _file_notes(label: str, series: PriceSeries) -> Iterator[str]:
    read = account(series)
    yield f"{label} is {read['Series']} in {read['Unit']}, from {series.file_name}: {read['Span']}."
    if series.dropped:
        yield f"{label}: Dropped {read['Dropped']}."
    yield from (f"{label}: {note}" for note in series.notes)
