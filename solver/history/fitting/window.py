"""The local days that a fit or a back-test covers."""

from datetime import date, datetime

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from solver.arrays import Integers
from solver.errors import InputError
from solver.history.market import MarketHistory
from solver.model.calendar import HOURS_PER_WEEK
from solver.text import quoted

Day = date | str | None
WEEK = HOURS_PER_WEEK
# The hour of the week at which the weekend begins.
SATURDAY = 5 * 24
_A_MONDAY = np.datetime64("2001-01-01T00")


def hours_between(history: MarketHistory, first_day: Day, last_day: Day) -> slice:
    """The rows from the first to the last priced hour of these days. None is the history's own end."""
    priced = np.flatnonzero(history.prices.notna().all(axis=1))
    if not len(priced):
        raise InputError("The history holds no hour with both prices. Check the two files.")
    days = local_days(history.prices)[priced]
    first, last = _parse(first_day, days[0]), _parse(last_day, days[-1])
    if first_day and last_day and first > last:
        raise InputError(f"The first day, {first}, is after the last, {last}. Swap them.")
    inside = priced[(days >= first) & (days <= last)]
    if not len(inside):
        raise InputError(f"There are no prices on those days. Choose days from {days[0]} to {days[-1]}.")
    return slice(int(inside[0]), int(inside[-1]) + 1)


def local_times(prices: pd.DataFrame) -> np.ndarray:
    return pd.DatetimeIndex(prices.index).tz_localize(None).to_numpy().astype("datetime64[m]")


def local_days(prices: pd.DataFrame) -> np.ndarray:
    return local_times(prices).astype("datetime64[D]")


def week_hours(prices: pd.DataFrame) -> Integers:
    return hours_of_the_week(local_times(prices))


def hours_of_the_week(times: ArrayLike) -> Integers:
    """For times on the local clock, from 0 at midnight on Monday."""
    return (np.asarray(times, "datetime64[h]") - _A_MONDAY).astype(int) % WEEK


def _parse(day: Day, default: np.datetime64) -> np.datetime64:
    if not day:
        return default
    try:
        return np.datetime64(datetime.fromisoformat(str(day).strip()).date())
    except ValueError:
        raise InputError(f"{quoted(day)} is not a date. Write it as year-month-day: 2022-01-31.") from None
