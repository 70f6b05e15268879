"""What was read from a file, in words: the same for the command line and the page."""

import pandas as pd

from marketdata.reading.series import PriceSeries
from marketdata.reading.steps import DAY, HOUR, MONTH
from solver.text import counted


def describe(series: PriceSeries) -> dict[str, str]:
    """Text by label. The figures are of the prices as the file gives them."""
    prices, step = series.prices, series.resolution_minutes
    first, last = (_spelt(time, step) for time in series.span)
    dropped = [f"{counted(rows, 'row')} ({reason})" for reason, rows in series.dropped.items()]
    mean, low, high = (_price(price) for price in (prices.mean(), prices.min(), prices.max()))
    return {
        "Series": series.name,
        "Unit": series.unit or "not stated",
        "Time zone": series.timezone or ("none: whole days" if step >= DAY else "none: times as written"),
        "Span": f"{first} to {last}",
        "Rows": f"{len(prices):,}, {_step(step)} apart",
        "Prices": f"mean {mean}, from {low} to {high} {series.unit or ''}".rstrip(),
        "Gaps": _gaps(series),
        "Dropped": "; ".join(dropped) or "none",
    }


def _price(price: float) -> str:
    return f"{price:,.2f}" if abs(price) >= 1 else f"{price:.3g}"


def _spelt(time: pd.Timestamp, step: int) -> str:
    return f"{time:%Y-%m-%d}" if step >= DAY else f"{time:%Y-%m-%d %H:%M}"


def _step(minutes: int) -> str:
    return "1 month" if minutes == MONTH else _length(minutes)


def _length(minutes: int) -> str:
    size, noun = next(unit for unit in ((DAY, "day"), (HOUR, "hour"), (1, "minute")) if not minutes % unit[0])
    return counted(minutes // size, noun)


def _gaps(series: PriceSeries) -> str:
    if not (gaps := series.gaps):
        return "none"
    longest = max(gaps, key=lambda gap: gap.hours)
    start = _spelt(longest.start, series.resolution_minutes)
    which = "1, of" if len(gaps) == 1 else f"{len(gaps):,}, the longest"
    return f"{which} {_length(round(longest.hours * HOUR))} from {start}"
