"""Calendar dates in their many spellings."""

import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from marketdata.reading.options import Question
from marketdata.reading.report import Report
from marketdata.reading.words import plain
from solver.errors import InputError
from solver.text import quoted

YEARS = range(1950, 2101)

# English, German, French, Spanish, Italian, Portuguese, Dutch, Scandinavian, Polish and Finnish.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari stycznia styczen tammikuuta",
    "february februar fevrier febrero febbraio fevereiro februari lutego luty helmikuuta",
    "march marz maerz mrz mars marzo marco maart mrt marts marca marzec maaliskuuta",
    "april avril abril aprile kwietnia kwiecien huhtikuuta",
    "may mai mayo maggio maio mei maj maja toukokuuta",
    "june juni juin junio giugno junho czerwca czerwiec kesakuuta",
    "july juli juillet julio luglio julho lipca lipiec heinakuuta",
    "august aout agosto augustus augusti sierpnia sierpien elokuuta",
    "september septembre septiembre settembre setembro wrzesnia wrzesien syyskuuta",
    "october oktober octobre octubre ottobre outubro pazdziernika pazdziernik lokakuuta",
    "november novembre noviembre novembro listopada listopad marraskuuta",
    "december dezember decembre diciembre dicembre dezembro desember grudnia grudzien joulukuuta",
)
_WEEKDAYS = (
    "monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag freitag "
    "samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miercoles jueves "
    "viernes sabado domingo lunedi martedi mercoledi giovedi venerdi sabato domenica maandag dinsdag "
    "woensdag donderdag vrijdag zaterdag zondag"
)


def _shortenings(names: str, shortest: int) -> set[str]:
    return {name[:length] for name in names.split() for length in range(shortest, len(name) + 1)}


# The earlier month wins a shared shortening: "mar" also begins Finland's November.
_MONTHS = {short: month for month in range(12, 0, -1) for short in _shortenings(_MONTH_NAMES[month - 1], 3) - {"jui"}}
_WEEKDAY_NAMES = _shortenings(_WEEKDAYS, 2)
_FILLERS = _WEEKDAY_NAMES | {"st", "nd", "rd", "th", "er", "of", "de", "del", "t", "at", "kl", "klo"}
_SHAPE = re.compile(r"[\w ,./'-]{5,40}")


class WrittenDate(NamedTuple):
    """The date under each order of its fields, None where that order gives no date."""

    day_first: date | None
    month_first: date | None
    year_first: date | None


ORDERS = ("day-first", "month-first", "year-first")


def is_month_name(word: str) -> bool:
    """For a plain word in lower case, whole or shortened."""
    return word in _MONTHS


def is_weekday_name(word: str) -> bool:
    return word in _WEEKDAY_NAMES


def _date(year: str, month: str | int, day: str | int) -> date | None:
    if len(year) not in (2, 4):
        return None
    full_year = int(year) if len(year) == 4 else int(year) + (2000 if int(year) < 70 else 1900)
    try:
        return date(full_year, int(month), int(day)) if full_year in YEARS else None
    except (ValueError, OverflowError):
        return None


def _certain(day: date | None) -> WrittenDate:
    return WrittenDate(day, day, day)


def _with_month_name(month: int, numbers: list[str]) -> WrittenDate:
    if len(numbers) == 1:
        return _certain(_date(numbers[0], month, 1))
    first, last = numbers
    if len(first) == 4:
        return _certain(_date(first, month, last))
    day = _date(last, month, first)
    return _certain(day) if len(last) == 4 else WrittenDate(day, day, _date(first, month, last))


def _in_figures(numbers: list[str]) -> WrittenDate:
    if len(numbers) == 2:
        month, year = sorted(numbers, key=len)
        return _certain(_date(year, month, 1) if len(year) == 4 else None)
    first, middle, last = numbers
    if len(first) == 4:
        return _certain(_date(first, middle, last))
    return WrittenDate(_date(last, middle, first), _date(last, first, middle), _date(first, middle, last))


@lru_cache(maxsize=16384)
def parse_date(text: str) -> WrittenDate | None:
    """A day, or a month as its first day."""
    text = re.sub(r"[年月日]|(?<=^\d{4})M(?=\d\d$)", "-", plain(text)).lower().strip()
    if not _SHAPE.fullmatch(text):
        return None
    numbers = re.findall(r"[0-9]+", text)
    names = re.findall(r"[^\W0-9_]+", text)
    months = [_MONTHS[name] for name in names if name in _MONTHS]
    if any(name not in _MONTHS and name not in _FILLERS for name in names):
        return None
    # 25-Jan is a day without its year.
    yearless = len(numbers) == 1 and re.match(r"\d\d?\D", text)
    if months and len(numbers) in (1, 2) and not yearless:
        # In "mar. 5 juin 2024" the first name is the weekday.
        written = _with_month_name(months[-1], numbers)
    elif re.fullmatch(r"\D*\d+([-/. ]) ?\d+\1 ?\d+\D*|\d+[-/]\d+-?", text):
        written = _in_figures(numbers)
    else:
        return None
    return written if any(written) else None


def _span(days: Sequence[date | None]) -> int:
    ordinals = [day.toordinal() for day in days if day]
    return max(ordinals) - min(ordinals)


def _settle_order(texts: Sequence[str], readings: dict[str, Sequence[date | None]], report: Report) -> str:
    failures = {order: days.count(None) for order, days in readings.items()}
    fitting = [order for order in ORDERS if failures[order] == min(failures.values())]
    fitting.sort(key=lambda order: _span(readings[order]))
    # 15/01/24 could be in 2015, but that is only worth asking if it brings the dates closer together.
    fitting = fitting[:1] + [order for order in fitting[1:] if order != "year-first"]
    best = readings[fitting[0]]
    if failures[fitting[0]] > 1:
        raise InputError(
            f"The dates mix day-first and month-first, as in {quoted(texts[best.index(None)])}. "
            "A spreadsheet may have rewritten some of them: use the file as it was downloaded."
        )
    unsure = [text for order in fitting for text, a, b in zip(texts, best, readings[order], strict=True) if a != b]
    if not unsure:
        return fitting[0]
    if "year-first" not in fitting and "day-first" in fitting and re.search(r"\d\.\d+\.\d", unsure[0]):
        report.note(f"Dates with points, such as {quoted(unsure[0])}, are read day first.")
        return "day-first"
    raise Question("date_order", f"In which order is the date {quoted(unsure[0])} written?", fitting)


def read_dates(texts: Sequence[str], order: str | None, report: Report) -> np.ndarray:
    """The days that distinct texts name, all in one order of fields; NaT where a text is no date."""
    days = np.full(len(texts), "NaT", dtype="datetime64[s]")
    written = {at: found for at, text in enumerate(texts) if (found := parse_date(text))}
    if written:
        readings: dict[str, Sequence[date | None]] = dict(zip(ORDERS, zip(*written.values(), strict=True), strict=True))
        order = order or _settle_order([texts[at] for at in written], readings, report)
        days[list(written)] = np.array(readings[order], dtype="datetime64[D]")
    return days
