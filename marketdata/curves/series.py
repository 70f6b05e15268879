"""Curves that come as a series: a pandas Series of contracts, or a price for every hour."""

from datetime import datetime

import numpy as np
import pandas as pd

from marketdata.reading import PriceSeries, Sheet
from marketdata.reading.typed_cells import cell_text
from solver.model.calendar import WEEKDAYS
from solver.model.forward_curve import Quote

# A curve in UTC lacks a few hours of its first local day. With fewer than these, a day is left out.
_LEAST_HOURS = 20


def contract_sheet(prices: pd.Series) -> Sheet:
    """The index holds contract names, periods, or the times at which deliveries start. Other levels are labels."""

    def text(label: object) -> str:
        if isinstance(label, pd.Period):
            return f"{label.start_time:%Y-%m-%d} to {label.end_time:%Y-%m-%d}"
        return label.strftime("%Y-%m-%d %H:%M") if isinstance(label, datetime) else str(label)

    labels = [label if isinstance(label, tuple) else (label,) for label in prices.index]
    rows = [[*map(text, label), cell_text(price)] for label, price in zip(labels, prices.tolist(), strict=True)]
    heading = "Price" if prices.name is None else f"Price, {prices.name}"
    return Sheet("", [[*["Delivery"] * prices.index.nlevels, heading], *rows])


def daily_blocks(series: PriceSeries, timezone: str | None, peak_hours: tuple[int, int] | None) -> tuple[Quote, ...]:
    """Each local day's mean as a base quote and, with `peak_hours`, each weekday's peak mean as a peak quote."""
    times = series.times.tz_convert(timezone) if timezone and series.timezone else series.times
    hourly = pd.DataFrame({"day": times.date, "hour": times.hour, "price": series.prices.to_numpy()})
    whole = hourly.groupby("day")["hour"].transform("nunique") >= min(_LEAST_HOURS, hourly["hour"].nunique())
    first, end = peak_hours or (0, 0)
    peak = (np.asarray(times.day_of_week) < WEEKDAYS.index("Sat")) & hourly["hour"].between(first, end - 1)
    return tuple(
        Quote.from_dict({"first_day": day, "last_day": day, "load": load, "price": float(price)})
        for load, rows in (("base", whole), ("peak", whole & peak))
        for day, price in hourly[rows].groupby("day")["price"].mean().items()
    )
