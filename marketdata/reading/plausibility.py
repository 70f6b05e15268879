"""Questions a reading that is implausible as a whole. Naming the columns answers each question."""

from collections.abc import Iterable

import numpy as np

from marketdata.reading.candidates import SeriesCandidate
from marketdata.reading.options import Question, ReadOptions
from marketdata.reading.ranks import Rank
from marketdata.reading.report import Report
from marketdata.reading.series import PriceSeries
from marketdata.reading.steps import DAY, HOUR, held_until
from marketdata.reading.units import parse_unit
from solver.text import counted, quoted

_PLAUSIBLE_YEARS = range(1970, 2071)
# A median per MWh. Texas in its storm of 2021 stood at 9,000 USD.
_HIGHEST_MEDIAN = 10_000
_DEAR_CURRENCIES = {"USD", "EUR", "GBP", "CHF", "AUD", "CAD", "NZD", "SGD"}
_SHORTEST_COUNT = 20
_NOTABLE_SHARE = 0.005


def _price_doubt(series: PriceSeries, rank: Rank) -> str | None:
    prices = series.prices.to_numpy()
    median = abs(float(np.median(prices)))
    unit = parse_unit(series.unit) if series.unit else None
    if unit and unit.currency in _DEAR_CURRENCIES and median * unit.factor_to("MWh") > _HIGHEST_MEDIAN:
        return f"has a median of {median:,.0f}, which is no market's price in {unit}"
    if not unit and rank < Rank.PRICE and median > _HIGHEST_MEDIAN:
        return f"has a median of {median:,.0f}, more like a volume than a price"
    if rank < Rank.PRICE and len(prices) >= _SHORTEST_COUNT and prices[0] % 1 == 0 and (np.diff(prices) == 1).all():
        return "only counts upwards"
    return None


def question_implausible(
    series: PriceSeries, chosen: SeriesCandidate, columns: Iterable[str], options: ReadOptions
) -> None:
    """`columns` are those that might hold the prices."""
    for time in series.span:
        if time.year not in _PLAUSIBLE_YEARS and not options.time_columns:
            names = ",".join(chosen.times.names)
            question = f"Read from {quoted(names)}, a price falls in the year {time.year}. Which columns hold the time?"
            raise Question("time_columns", question, [names])
    if not options.price_column and (doubt := _price_doubt(series, chosen.rank)):
        question = (
            f"{quoted(series.name)} {doubt}. If the unit and the decimal mark are right, which column holds the prices?"
        )
        raise Question("price_column", question, columns)


def note_oddities(series: PriceSeries, report: Report) -> None:
    """Says what the plain figures of a reading would hide."""
    prices = series.prices
    step = series.resolution_minutes
    if step < HOUR:
        weighted = np.average(prices, weights=(held_until(series.times, step) - series.times).total_seconds())
        if abs(weighted - prices.mean()) > _NOTABLE_SHARE * prices.abs().mean():
            report.note(
                "The prices are not evenly spaced, and each holds until the next. "
                f"Weighted by time, as a fit takes them, their mean is {weighted:,.2f}."
            )
    changes = np.flatnonzero(np.diff(prices.to_numpy(), prepend=np.nan, append=np.nan))
    longest = int(np.diff(changes).argmax())
    days = int(np.diff(changes)[longest]) * step // DAY
    if step < DAY and days:
        first = prices.index[changes[longest]]
        report.note(f"The price does not change for {counted(days, 'day')} from {first:%Y-%m-%d}.")
