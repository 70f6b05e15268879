"""Puts a scenario on forward curves: their units, their currencies and the period."""

from collections.abc import Collection, Iterable, Mapping
from datetime import date, timedelta
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from marketdata.curves.names import Days
from marketdata.curves.reader import QuoteList, read_quotes
from marketdata.hourly import MODEL_ENERGY, exchange_factor
from marketdata.reading import ReadOptions, Source
from marketdata.reading.zones import parse_zone
from solver.analysis.forward import met_again, period_changes
from solver.errors import InputError
from solver.model.calendar import Calendar, month_span, parse_day
from solver.model.forward_curve import MAX_QUOTES, Commodity, ForwardCurve, Quote
from solver.model.scenario import Scenario

Quotes = tuple[Quote, ...]

_FROM_THE_FILE = ReadOptions()
# Far finer than any tick, and short in a file.
_DIGITS = 7


class OtherCurrency(InputError):
    """The power curve is not in the scenario's currency."""

    def __init__(self, currency: str, scenario_currency: str) -> None:
        super().__init__(
            f"The power curve is in {currency} and the scenario in {scenario_currency}. Use a scenario in {currency}, "
            f"or set this one's currency to {currency}, which leaves its costs, noise and spikes unconverted."
        )
        self.currency = currency


def apply_curve(
    scenario: Scenario,
    power: Source | None = None,
    gas: Source | None = None,
    *,
    first_day: str | date | None = None,
    last_day: str | date | None = None,
    timezone: str | None = None,
    peak_hours: tuple[int, int] | None = None,
    exchange_rate: float | None = None,
    carbon_price: float | None = None,
    power_options: ReadOptions = _FROM_THE_FILE,
    gas_options: ReadOptions = _FROM_THE_FILE,
) -> Scenario:
    """The scenario, dated, with expected prices that meet every contract and keep its daily and weekly shape.

    With no curve given it moves the scenario to the period, or meets its own quotes again after `replace`.
    Quotes that contradict each other are named in the result's `notes`.

    Args:
        scenario: The market's dynamics and shape, and the plant.
        power: Forward power prices in the scenario's currency: a file's path or content, or a pandas Series indexed
            by contract names, periods or times. Left out, the scenario keeps any power quotes that it has.
        gas: The same for gas, per MWh, MMBtu, GJ or therm. A Series may state its unit in its name.
        first_day: The first local day, such as "2027-01-01". By default the scenario's own.
        last_day: The last local day, which is included.
        timezone: The market's, such as "Europe/Berlin". By default the scenario's own.
        peak_hours: The local hours from which and until which a weekday is peak. By default (8, 20).
        exchange_rate: The scenario's currency for one of the gas curve's, where they differ.
        carbon_price: For a tonne of CO₂, in the scenario's currency. By default the plant's own.
        power_options: What the power source does not say, such as its unit or which series is meant.
        gas_options: The same for the gas source.

    Raises:
        InputError: A source cannot be read, or its quotes leave a gap in the period.
    """
    if exchange_rate is not None and gas is None:
        raise InputError("An exchange rate converts a gas curve. Give one, or leave the rate out.")
    changes = choose_period(scenario, first_day, last_day, timezone)
    peak_hours = peak_hours or Calendar.of(scenario).peak_hours
    sources: dict[Commodity, tuple[Source | None, ReadOptions]] = {
        "power": (power, power_options),
        "gas": (gas, gas_options),
    }
    zone = {"timezone": changes["timezone"]}
    lists = {
        commodity: read_quotes(source, commodity, options=options.model_copy(update=zone), peak_hours=peak_hours)
        for commodity, (source, options) in sources.items()
        if source is not None
    }
    if carbon_price is not None:
        changes["plant.carbon_price"] = carbon_price
    quotes = {one: in_model_units(read, one, scenario.currency, exchange_rate) for one, read in lists.items()}
    return on_quotes(scenario, quotes, changes, peak_hours)


def choose_period(
    scenario: Scenario, first_day: str | date | None, last_day: str | date | None, timezone: str | None
) -> dict[str, Any]:
    """The edit that sets the period. What is left out is the scenario's own."""
    calendar = Calendar.of(scenario)
    if not (timezone := timezone or calendar.zone):
        raise InputError("The period needs a time zone. Give the market's, such as Europe/Berlin.")
    zone = parse_zone(timezone).key
    if calendar.dated and not (first_day or last_day):
        return {"timezone": zone}
    if not calendar.dated and not (first_day and last_day):
        raise InputError("The scenario has no dates. Give the period's first and last days, such as 2027-01-01.")
    own_first, own_last = calendar.days_of(0, calendar.horizon)
    return period_changes(parse_day(first_day or own_first), parse_day(last_day or own_last), zone)


def in_model_units(read: QuoteList, commodity: Commodity, currency: str, exchange_rate: float | None) -> Quotes:
    """Power for a MWh, or gas for an MMBtu, in `currency`."""
    factor = read.unit.factor_to(MODEL_ENERGY[commodity]) if read.unit else 1.0
    quoted_in = foreign_currency(read, currency)
    if commodity == "gas":
        factor *= exchange_factor(currency, quoted_in or currency, exchange_rate)
    elif quoted_in:
        raise OtherCurrency(quoted_in, currency)
    return scaled(read.quotes, factor)


def foreign_currency(read: QuoteList, currency: str) -> str:
    """The quotes' currency, if it is not `currency`."""
    return read.unit.currency if read.unit and read.unit.currency != currency.strip().upper() else ""


def scaled(quotes: Quotes, factor: float) -> Quotes:
    return tuple(quote.model_copy(update={"price": float(f"{quote.price * factor:.{_DIGITS}g}")}) for quote in quotes)


def on_quotes(
    scenario: Scenario,
    quotes: Mapping[Commodity, Quotes],
    changes: dict[str, Any],
    peak_hours: tuple[int, int],
    made_up: Collection[Commodity] = (),
) -> Scenario:
    """`changes` set the period, and anything else. A commodity that is left out keeps the scenario's quotes."""
    calendar = Calendar.of(scenario.replace(changes))
    section = (scenario.forward_curve or ForwardCurve()).model_dump() | {"peak_hours": peak_hours}
    for commodity, given in quotes.items():
        section[commodity] = {"quotes": _few_enough(given, calendar), "made_up": commodity in made_up}
    forward = ForwardCurve.from_dict(section)
    after = scenario.replace(changes | {"forward_curve": None if forward == ForwardCurve() else forward})
    return met_again(scenario, after)


def covered_period(curves: Iterable[Quotes], preferred: Days | None = None) -> Days | None:
    """Days that every curve covers: `preferred`, or else the first whole calendar year, or else the longest run.

    A run is cut to a year. None if the curves have no day in common.
    """
    days = reduce(np.intersect1d, map(_covered_days, curves))
    runs = [
        (run[0].item(), run[-1].item()) for run in np.split(days, np.flatnonzero(np.diff(days) > 1) + 1) if run.size
    ]
    years = (month_span(year, 1, 12) for first, last in runs for year in range(first.year, last.year + 1))
    for wanted in filter(None, [preferred, *years]):
        if any(first <= wanted[0] and wanted[1] <= last for first, last in runs):
            return wanted
    if not runs:
        return None
    first, last = max(runs, key=lambda run: run[1] - run[0])
    return first, min(last, first + timedelta(days=364))


def _covered_days(quotes: Quotes) -> NDArray[np.datetime64]:
    """Off-peak hours come every day, so a peak quote alone covers none."""
    spans = {(quote.first_day, quote.last_day) for quote in quotes if quote.load != "peak"}
    days = [np.arange(np.datetime64(first), np.datetime64(last) + 1) for first, last in spans]
    return np.unique(np.concatenate([np.empty(0, "M8[D]"), *days]))


def _few_enough(quotes: Quotes, calendar: Calendar) -> list[dict[str, Any]]:
    """All are kept if they fit, so that the period can be moved."""
    if len(quotes) > MAX_QUOTES:
        first, last = calendar.days_of(0, calendar.horizon)
        quotes = tuple(quote for quote in quotes if quote.first_day <= last and quote.last_day >= first) or quotes[:1]
    if len(quotes) > MAX_QUOTES:
        raise InputError(f"{len(quotes):,} quotes deliver in the period, and the most is {MAX_QUOTES}. Leave some out.")
    return [quote.model_dump() for quote in quotes]
