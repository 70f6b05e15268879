"""Turns numbered hours and settlement periods into minutes after midnight."""

import numpy as np
import pandas as pd

from marketdata.reading import words
from marketdata.reading.report import Report
from marketdata.reading.steps import DAY, HOUR, LONGEST_DAY
from solver.errors import InputError
from solver.text import quoted


def _step(name: str, highest: float) -> int:
    steps = (30,) if {"settlement", "period"} <= set(words.words(name)) and highest <= 50 else (60, 30, 15, 5)
    for step in steps:
        if highest * step <= LONGEST_DAY:
            return step
    raise InputError(
        f"The column {quoted(name)} counts up to {highest:,.0f}, too many periods for one day. "
        "Give each row a date and a time of day."
    )


def _steps(name: str, numbers: np.ndarray, days: np.ndarray) -> np.ndarray:
    step = _step(name, np.nanmax(numbers))
    highest = pd.Series(numbers).groupby(days).transform("max").to_numpy()
    hourly = (highest >= 23) & (highest <= 25)
    # Europe's auctions went from 24 periods a day to 96; one such day is more likely cut short.
    return np.where(hourly & (step == 15 and len(set(days[hourly])) > 1), HOUR, step)


def is_military(numbers: np.ndarray) -> bool:
    """Whether the numbers are clock times without a colon: 0, 30, 100, 130 … 2330."""
    known = numbers[~np.isnan(numbers)]
    return bool(known.max() > 300 and known.max() <= 2400 and (known % 100 < HOUR).all())


def period_starts(
    name: str, numbers: np.ndarray, days: np.ndarray, mark: str | None, report: Report
) -> tuple[np.ndarray, np.ndarray]:
    """The minute at which each period starts, and its length.

    Period 1 is the day's first, unless there is a period 0 or `mark` says that hours name their start.
    """
    steps = _steps(name, numbers, days)
    # An hour 25 that stands between 2 and 3 is the repeated hour, not the last.
    before, after = np.roll(numbers, 1), np.roll(numbers, -1)
    numbers = np.where((numbers == 25) & (before <= 3) & (after == before + 1), before, numbers)
    if (numbers * steps > DAY).any():
        report.note("On a 25-hour day the periods are counted straight on from midnight.")
    names_start = mark == "start" and np.nanmax(numbers * steps) < DAY and (steps == HOUR).all()
    first = 0 if names_start or (np.nanmin(numbers) == 0 and mark != "end") else 1
    report.note(f"{quoted(name)} counts periods of {steps.min()} minutes, and number {first} starts at midnight.")
    return (numbers - first) * steps, steps


def minutes_into_hour(name: str, numbers: np.ndarray) -> np.ndarray:
    """From a column of minutes, or of an hour's numbered parts: the minute at which each starts."""
    step = HOUR // len(np.unique(numbers[~np.isnan(numbers)]))
    if words.says(name, words.MINUTE) or np.nanmax(numbers) > 12:
        return numbers - (step if np.nanmax(numbers) == HOUR else 0)
    return (numbers - np.nanmin(numbers)) * step
