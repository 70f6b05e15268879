"""Contracts that are counted from the trading day, such as M+1, Quarter+2 and Year-ahead."""

import re
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from marketdata.curves.names import SUMMER_BEGINS, Days, find_period
from marketdata.curves.vocabulary import MONTHS_IN
from solver.model.calendar import month_span

_LENGTHS = {"w": "week", "m": "month", "q": "quarter", "s": "season", "y": "year", "c": "year"}
_WORD = r"week|month|quarter|season|year|cal"
_FORMS = [
    re.compile(rf"(?<![a-z\d]){form}(?![a-z\d])")
    for form in (
        rf"(?P<length>{_WORD}|wk|yr|[wmqsy]) ?\+ ?(?P<ahead>\d\d?)",
        rf"(?P<length>{_WORD})[- ]?ahead",
        rf"(?:front|next|prompt)[- ]?(?P<length>{_WORD})",
    )
]


class Relative(NamedTuple):
    """The `ahead`th week, month, quarter, season or year after the trading day's own."""

    length: str
    ahead: int
    # All that the text says besides.
    rest: str

    def days_from(self, traded: date) -> Days:
        if self.length == "week":
            monday = traded + timedelta(days=7 * self.ahead - traded.weekday())
            return monday, monday + timedelta(days=6)
        months = MONTHS_IN[self.length]
        begins = SUMMER_BEGINS if self.length == "season" else 1
        own = traded.month - (traded.month - begins) % months
        return month_span(traded.year, own + self.ahead * months, months)


@lru_cache(maxsize=16384)
def find_relative(text: str) -> Relative | None:
    """None for a spread between two periods, too."""
    lower = text.lower().replace("_", " ")
    matches = [found for form in _FORMS for found in form.finditer(lower)]
    if len(matches) != 1:
        return None
    (found,) = matches
    rest = f"{lower[: found.start()]} {lower[found.end() :]}".strip()
    return Relative(_LENGTHS[found["length"][0]], int(found.groupdict().get("ahead", 1)), rest)


def names_period(text: str) -> bool:
    """Outright, or from the trading day."""
    return bool(find_period(text) or find_relative(text))
