"""The days on which each entry delivers: from its dates where it has both, and otherwise from its name."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from marketdata.curves.entries import Entry
from marketdata.curves.names import Days, find_period
from marketdata.curves.relative import find_relative
from marketdata.curves.vocabulary import DAYS_IN, MONTHS_IN
from marketdata.reading.dates import read_dates
from marketdata.reading.report import Report
from marketdata.reading.stamps import Stamp, parse_coded_stamp, parse_stamp
from marketdata.reading.words import words
from solver.errors import InputError
from solver.model.calendar import MONTHS, month_span
from solver.text import quoted

_DAY = timedelta(days=1)
# Europe's midnight is 21:00 or later in UTC, and its gas day ends by 07:00 the next morning.
_NEXT_DAY_FROM = 21 * 60
_PREVIOUS_DAY_UNTIL = 7 * 60
_SHORTEST_MONTH = 28
_RANGE = re.compile(r"\s+(?:-|to|bis)\s+|\s*[–—]\s*|(?<=\.\d{4})-|(?<=/\d{4})-|(?<=-\d\d)/(?=\d{4}-)")


class Delivery(NamedTuple):
    first_day: date
    last_day: date
    name: str


class Dates:
    """The days that a file's cells name. The order of day and month is settled once, from all of them."""

    def __init__(self, entries: Sequence[Entry], order: str | None, report: Report) -> None:
        cells = {cell for entry in entries for cell in (*_dated_cells(entry), entry.traded)}
        self._stamps = {cell: stamp for cell in cells if (stamp := _stamp(cell))}
        texts = sorted({stamp.date for stamp in self._stamps.values()})
        self._days = dict(zip(texts, read_dates(texts, order, report).astype("M8[D]").tolist(), strict=True))

    def day(self, cell: str) -> date | None:
        return self._days[self._stamps[cell].date] if cell in self._stamps else None

    def first_day(self, cell: str) -> date | None:
        day = self.day(cell)
        return day and day + _DAY * (self._stamps[cell].minute >= _NEXT_DAY_FROM)

    def last_day(self, cell: str) -> date | None:
        if month := find_period(cell):
            return month.last_day
        day = self.day(cell)
        return day and day - _DAY * (0 < self._stamps[cell].minute <= _PREVIOUS_DAY_UNTIL)

    def within_days(self, cells: Iterable[str]) -> bool:
        """Whether they are the hours or quarter-hours of a day, and not whole days."""
        stamps = {self._stamps[cell] for cell in cells if cell in self._stamps}
        return len(stamps) > 2 * len({stamp.date for stamp in stamps})


def find_deliveries(
    entries: Sequence[Entry], dates: Dates, report: Report, trading_day: date | None = None
) -> list[Delivery | None]:
    """One for each entry. None where the period is not understood. `trading_day` serves entries that state none."""
    bounds = [_bounds(entry, dates) for entry in entries]
    spans = {(first, last) for first, last in bounds if first and last}
    overshoot = _DAY * _ends_are_exclusive(spans)
    if overshoot:
        report.note("A delivery's end is read as the day after its last.")
    unnamed = (
        days for entry, days in zip(entries, bounds, strict=True) if not (_named(entry) or _stated_length(entry))
    )
    alone = {first for first, last in unnamed if first and not last}
    usual_length = _usual_length(sorted(alone), any(map(_named, entries)))

    def delivery(entry: Entry, first: date | None, last: date | None) -> Delivery | None:
        contract = find_period(entry.contract)
        if first and last:
            days = (first, last - overshoot)
        elif contract:
            # A maturity of 2027-04 may stand for a month, a quarter or a season.
            length = _stated_length(entry) if not _has_letters(contract.name) else None
            days = _lasting(contract.first_day, length) if length in MONTHS_IN else contract[:2]
        elif first:
            days = _lasting(first, _stated_length(entry) or usual_length)
        elif (relative := find_relative(entry.contract)) and (traded := dates.day(entry.traded) or trading_day):
            days = relative.days_from(traded)
        else:
            return None
        own_name = contract.name if contract and contract[:2] == days and _has_letters(contract.name) else ""
        return Delivery(*days, own_name or usual_name(*days))

    return [delivery(entry, *days) for entry, days in zip(entries, bounds, strict=True)]


def usual_name(first: date, last: date) -> str:
    """Such as Q2-27. Empty for days that have no such name."""
    year = f"{first.year % 100:02}"
    names = {1: MONTHS[first.month - 1]}
    if first.month % 3 == 1:
        names[3] = f"Q{first.month // 3 + 1}"
    names |= {1: {12: "Cal"}, 4: {6: "Sum"}, 10: {6: "Win"}}.get(first.month, {})
    fitting = (name for months, name in names.items() if month_span(first.year, first.month, months) == (first, last))
    return next((f"{name}-{year}" for name in fitting), "")


def _stamp(cell: str) -> Stamp | None:
    return parse_stamp(cell) or parse_coded_stamp(cell)


def _has_letters(name: str) -> bool:
    return any(map(str.isalpha, name))


def _named(entry: Entry) -> bool:
    return find_period(entry.contract) is not None


def _dated_cells(entry: Entry) -> tuple[str, str]:
    """The first day and the last, as text. One cell may hold both."""
    if entry.end:
        return entry.start, entry.end
    cell = entry.start or ("" if _named(entry) else entry.contract)
    first, *rest = _RANGE.split(cell)
    return first, rest[0] if len(rest) == 1 else ""


def _bounds(entry: Entry, dates: Dates) -> tuple[date | None, date | None]:
    first, last = _dated_cells(entry)
    return dates.first_day(first), dates.last_day(last)


def _ends_are_exclusive(spans: set[Days]) -> bool:
    """As when January runs from 1 January to 1 February."""
    if any(first == last for first, last in spans):
        return False
    months = [last for first, last in spans if first.day == 1 and (last - first).days >= _SHORTEST_MONTH - 1]
    if months:
        return sum(last.day == 1 for last in months) > sum((last + _DAY).day == 1 for last in months)
    firsts = {first for first, _ in spans}
    return sum(last in firsts for _, last in spans) > sum(last + _DAY in firsts for _, last in spans)


def _stated_length(entry: Entry) -> str | None:
    """A word such as "quarter" in the row's own text."""
    if relative := find_relative(entry.contract):
        return relative.length
    said = {word for text in (entry.product, *(cell for _, cell in entry.labels)) for word in words(text)}
    lengths = sorted(said & (MONTHS_IN.keys() | DAYS_IN.keys()), key=lambda word: MONTHS_IN.get(word, 0))
    # In "calendar month" the shorter is meant.
    return lengths[0] if lengths else None


def _usual_length(starts: list[date], beside_names: bool) -> str:
    """What a start date alone stands for, from the step between such dates."""
    step = min(((later - earlier).days for earlier, later in pairwise(starts)), default=0)
    if all(start.day == 1 for start in starts) and (beside_names or step == 0):
        return "month"
    if step < _SHORTEST_MONTH:
        return "week" if step == DAYS_IN["week"] else "day"
    if not all(start.day == 1 or (start + _DAY).day == 1 for start in starts):
        raise InputError(
            f"Dates such as {quoted(starts[0])} are months apart, but do not begin their months. A spreadsheet may "
            "have turned names such as Jan-27 into dates: use the file as it was downloaded, or write Jan 2027."
        )
    months = round(step / _SHORTEST_MONTH - 0.4)
    return max((word for word, length in MONTHS_IN.items() if length <= months), key=MONTHS_IN.__getitem__)


def _lasting(first: date, length: str) -> Days:
    if length in DAYS_IN:
        return first, first + (DAYS_IN[length] - 1) * _DAY
    months = MONTHS_IN[length]
    # A period may also be dated by its last day.
    return month_span(first.year, first.month + 1 - months if (first + _DAY).day == 1 else first.month, months)
