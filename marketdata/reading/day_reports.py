"""Dates a report on one day, whose rows give only the hour."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from marketdata.reading import words
from marketdata.reading.dates import parse_date
from marketdata.reading.options import Question
from marketdata.reading.tables import Table
from solver.errors import InputError
from solver.text import quoted

REPORT_DATE = "Date of the report"

_NAME = r"[^\W\d_]{3,12}\.?"
_DATE = re.compile(
    r"(?<!\d)(?:\d{1,4}([./-]) ?\d\d?\1 ?\d{1,4}|\d{4}年\d\d?月\d\d?日|20\d{6}"
    rf"|\d\d?(?:\.|st|nd|rd|th)?[ /-](?:de )?{_NAME},?[ /-](?:de )?(?:20)?\d\d)(?!\d)"
    rf"|\b{_NAME} \d\d?(?:st|nd|rd|th)?,? \d{{4}}"
)
_TIME_OF_ISSUE = re.compile(r"[ ,T-]+(?:at )?(?!0?0:00)\d\d?:\d\d")
_LONGEST_TITLE = 1000


def _spelt(text: str) -> str:
    return f"{text[:4]}-{text[4:6]}-{text[6:]}" if len(text) == 8 and text.isdecimal() else text


def _dates_the_report(before: str) -> bool:
    """As "Auction date" does. "Day-ahead auction" only names the market."""
    if words.says(before, words.RECORD - {"auction"}):
        return True
    return words.says(before, words.RECORD) and words.words(before)[-1] in words.DATE | words.DAY | {"on", "held"}


def _dates_in(title: str) -> Iterator[tuple[int, str]]:
    """Each date, after a score: 1 if the words before it say delivery, −1 if it dates the report itself."""
    end = 0
    for match in _DATE.finditer(title[:_LONGEST_TITLE]):
        before = " ".join(title[end : match.start()].split()[-3:])
        end = match.end()
        if not parse_date(day := _spelt(match[0])):
            continue
        if words.says(before, words.DELIVERY):
            yield 1, day
        else:
            yield -bool(_dates_the_report(before) or _TIME_OF_ISSUE.match(title, end)), day


def _title_date(table: Table) -> str:
    headings = [cell for cells in table.headings.values() for cell in cells]
    found = [date for text in (*table.titles, *headings) for date in _dates_in(text)]
    if not any(score >= 0 for score, _ in found):
        found += _dates_in(table.sheet)
    best = max((score for score, _ in found), default=-1)
    likeliest = {parse_date(day): day for score, day in found if score == best}
    if best >= 0 and len(likeliest) == 1:
        return likeliest.popitem()[1]
    doubt = "its titles leave the day of delivery in doubt" if found else "no date"
    choices = dict.fromkeys(day for _, day in sorted(found, reverse=True))
    raise Question("date", f"The table has hours, but {doubt}. Which day are its prices for?", choices)


def day_named(remark: str) -> str | None:
    """The day that a heading such as "Delivery date: 16.07.2024" gives."""
    days = [day for score, day in _dates_in(remark) if score >= 0]
    return days[0] if len(days) == 1 else None


def with_date(table: Table, given: str | None) -> Table:
    """The table with a column for its day: the one given, or else the one in its titles or its sheet's name.

    A heading further down that names another day starts that day's report.
    """
    if given and not parse_date(_spelt(given)):
        raise InputError(f"{quoted(given)} is not a day. Write it like 2024-01-31 when you set the date.")
    day = _spelt(given) if given else _title_date(table)
    later = {line: named for line, remark in table.remarks.items() if (named := day_named(remark))}
    days = np.array([day, *later.values()], dtype=object)[np.searchsorted(list(later), table.cells.index)]
    return replace(table, cells=table.cells.assign(**{REPORT_DATE: days}).astype(object))
