"""Contract names, such as Jan-27, Q2 2027, Sum-27, Cal-27, M04-27 and Wk05-27, alone or inside a product's name."""

import re
from collections.abc import Callable
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from marketdata.reading.dates import parse_date
from marketdata.reading.words import plain
from solver.model.calendar import month_span

Days = tuple[date, date]

SUMMER_BEGINS = 4
_LONGEST_NAME = 120
_WINTER_BEGINS = 10
# The futures markets' letters for January to December.
_MONTH_LETTERS = "FGHJKMNQUVXZ"
_SATURDAY = 6

_GAP = r"[-/ .']{0,3}"
_YEAR = r"(?P<year>(?:20)?\d\d)"
_YEAR_FIRST = r"(?P<year>20\d\d)"
_MONTH = r"(?P<month>[a-z]{3,12})"
_WEEKDAY = r"(?:(?:mon?|tue?|wed?|thu?|fri?|sat?|sun?) ?)?"
_DAY = rf"{_WEEKDAY}(?P<day>\d\d?){_GAP}{_MONTH}{_GAP}{_YEAR}"
_QUARTER = r"(?:quarter|quartal|qtr|q|trimestre|trim|t(?=\d[-/ ]|(?<=\dt)))"
_WEEKEND = r"(?:weekend|wkend|wknd|we)"
# October to September. With one year only, some mean its first and some its last.
_GAS_YEAR = r"(?:gas ?y(?:ea)?r|gy)"
_TWO_YEARS = r"\d+ ?[-/] ?\d\d"
# These look like a plain contract, but deliver on other days, or are not a price for energy.
_OTHER_PRODUCT = re.compile(
    rf"(?<![a-z])(?:{_GAS_YEAR}(?!{_GAP}{_TWO_YEARS})|fy|fin|financial year|fiscal|bal|balmo|balance|bom"
    r"|spread|vs|options?|call|put|cap|ppa)(?![a-z])"
)
# Nasdaq runs its product code into the period: ENOQ1-27, ENOFUTBLMJAN-27.
_NORDIC_CODE = re.compile(r"\beno(?:a?fut)?(bl|pl)?(?:m(?=[a-z]{3}-)|(?=(?:q|yr|w)[\d-]))")
_LETTER = f"[{_MONTH_LETTERS}]"
_FUTURES_CODE = re.compile(rf"(?P<product>[A-Z]{{0,4}} ?)(?P<letter>{_LETTER}){_YEAR}")
# J27-V27, and JV27 for the same: April to October.
_STRIP_CODE = re.compile(rf"(?P<first>{_LETTER}(?=\d)|J(?=V))(?P<first_year>\d\d)?-?(?P<letter>{_LETTER}){_YEAR}")
# Australia's codes are a product, a state and the last month: BNH2027 is the first quarter's base load.
_AUSTRALIAN_CODE = re.compile(rf"(?P<product>[BPHDGR])(?P<state>[NVQS])(?P<letter>[HMUZ]){_YEAR_FIRST}")
_AUSTRALIAN_PRODUCTS = {"B": ("base", 3), "P": ("peak", 3), "H": ("base", 12), "D": ("peak", 12)}
_AUSTRALIAN_STATES = {"N": "nsw", "V": "vic", "Q": "qld", "S": "sa"}
# November to March, which some date by its first year and some by its last.
_WINTER_STRIP = re.compile(r"XH\d\d")


class Contract(NamedTuple):
    first_day: date
    last_day: date
    # The part of the text that names the period, and all the rest.
    name: str
    rest: str


def _year(found: re.Match[str], group: str = "year") -> int:
    return 2000 + int(found[group]) % 100


def _month(word: str) -> int:
    written = parse_date(f"{word.replace('jly', 'jul')} 2000")
    if not (written and written.day_first):
        raise ValueError(word)
    return written.day_first.month


def _numbered(months: int) -> Callable[[re.Match[str]], Days]:
    """The nth month, quarter or half of a year."""

    def days(found: re.Match[str]) -> Days:
        if not 1 <= int(found["n"]) <= 12 // months:
            raise ValueError(found["n"])
        return month_span(_year(found), (int(found["n"]) - 1) * months + 1, months)

    return days


def _from_month(month: int, months: int) -> Callable[[re.Match[str]], Days]:
    return lambda found: month_span(_year(found), month, months)


def _named_month(found: re.Match[str]) -> Days:
    return month_span(_year(found), _month(found["month"]), 1)


def _run_of_months(found: re.Match[str]) -> Days:
    """With one year only, it is the last month's: Nov-Mar 28 begins in 2027."""
    first = _month(found["first"])
    last = _month(found["month"])
    year = _year(found, "first_year") if found["first_year"] else _year(found) - (first > last)
    months = 12 * (_year(found) - year) + last - first + 1
    if months < 1:
        raise ValueError(found[0])
    return month_span(year, first, months)


def _from_day(days: int) -> Callable[[re.Match[str]], Days]:
    def span(found: re.Match[str]) -> Days:
        first = date(_year(found), _month(found["month"]), int(found["day"]))
        if days > 1 and first.isoweekday() != _SATURDAY:
            raise ValueError(found[0])
        return first, first + timedelta(days - 1)

    return span


def _in_week(first_weekday: int) -> Callable[[re.Match[str]], Days]:
    def span(found: re.Match[str]) -> Days:
        week = int(found["n"])
        return date.fromisocalendar(_year(found), week, first_weekday), date.fromisocalendar(_year(found), week, 7)

    return span


# In order: where two forms fit, the earlier is meant.
_FORMS: list[tuple[str, Callable[[re.Match[str]], Days]]] = [
    (rf"{_WEEKEND} (?P<day>\d\d?){_GAP}{_MONTH}{_GAP}{_YEAR}", _from_day(2)),
    (
        rf"(?P<first>[a-z]{{3,12}})(?:{_GAP}(?P<first_year>(?:20)?\d\d))? ?(?:-|to) ?{_MONTH}{_GAP}{_YEAR}",
        _run_of_months,
    ),
    (_DAY, _from_day(1)),
    (rf"{_GAS_YEAR}{_GAP}{_YEAR} ?[-/] ?(?:20)?\d\d", _from_month(_WINTER_BEGINS, 12)),
    (rf"{_MONTH}{_GAP}{_YEAR} annual", lambda found: month_span(_year(found), _month(found["month"]), 12)),
    (rf"q-{_YEAR_FIRST}-0(?P<n>\d)", _numbered(3)),
    (rf"{_WEEKEND}{_GAP}(?P<n>\d\d?){_GAP}{_YEAR}", _in_week(_SATURDAY)),
    (rf"(?:week|wk|kw|cw|w){_GAP}(?P<n>\d\d?)[-/ .']{{1,3}}{_YEAR}", _in_week(1)),
    (rf"{_YEAR_FIRST}{_GAP}(?:week|wk|w){_GAP}(?P<n>\d\d?)", _in_week(1)),
    (rf"{_QUARTER}{_GAP}0?(?P<n>\d){_GAP}{_YEAR}", _numbered(3)),
    (rf"(?P<n>\d)(?:st|nd|rd|th|\.)? ?{_QUARTER}{_GAP}{_YEAR}", _numbered(3)),
    (rf"{_YEAR}{_GAP}q(?P<n>\d)", _numbered(3)),
    (rf"h(?P<n>\d)[-/ .']{{1,3}}{_YEAR}", _numbered(6)),
    (rf"(?P<n>\d)h{_GAP}{_YEAR}", _numbered(6)),
    (rf"(?:summer|sommer|sum|som|s-s){_GAP}{_YEAR}", _from_month(SUMMER_BEGINS, 6)),
    (rf"(?:winter|wint?|s-w){_GAP}{_YEAR}(?: ?[-/] ?(?:20)?\d\d)?", _from_month(_WINTER_BEGINS, 6)),
    (rf"m{_GAP}(?P<n>\d\d?)[-/ .']{{1,3}}{_YEAR}", _numbered(1)),
    (rf"{_MONTH}{_GAP}{_YEAR}", _named_month),
    (rf"{_YEAR}[-/ ]{_MONTH}", _named_month),
    (rf"(?:calendar(?: year)?|cal|year|jahr|yr|cy|y){_GAP}{_YEAR}", _from_month(1, 12)),
    (rf"{_YEAR_FIRST}(?:[-/]|-?m)(?P<n>\d\d)(?![-/]\d)", _numbered(1)),
    (rf"(?<!\d[-/.])(?P<n>\d\d?)[-/.]{_YEAR_FIRST}", _numbered(1)),
]
_PATTERNS = [(re.compile(rf"(?<![a-z\d]){form}(?![a-z\d])"), days) for form, days in _FORMS]


@lru_cache(maxsize=16384)
def find_contract(text: str) -> Contract | None:
    """The one period that the text names. None for a plain date, and for a spread between two periods."""
    if len(text) > _LONGEST_NAME or not any(map(str.isdigit, text)):
        return None
    written = " ".join(re.sub("[–—−‐]", "-", plain(text)).replace("_", " ").replace("’", "'").split())
    lower = _NORDIC_CODE.sub(lambda code: ("peak" if code[1] == "pl" else "").ljust(len(code[0])), written.lower())
    if _OTHER_PRODUCT.search(lower):
        return None
    for pattern, days in _PATTERNS:
        for found in pattern.finditer(lower):
            try:
                first, last = days(found)
            except ValueError:
                continue
            rest = f"{lower[: found.start()]} {lower[found.end() :]}".strip()
            if find_contract(rest) or (first == last and not rest):
                return None
            return Contract(first, last, written[found.start() : found.end()], rest)
    return _coded(written)


def _coded(code: str) -> Contract | None:
    """A futures code. Its last letter is the last month of delivery."""
    if found := _AUSTRALIAN_CODE.fullmatch(code):
        load, months = _AUSTRALIAN_PRODUCTS.get(found["product"], ("", 0))
        product = f"{load} {_AUSTRALIAN_STATES[found['state']]}"
    elif found := _STRIP_CODE.fullmatch(code):
        years = _year(found) - _year(found, "first_year") if found["first_year"] else 0
        months = 12 * years + _MONTH_LETTERS.index(found["letter"]) - _MONTH_LETTERS.index(found["first"]) + 1
        product = ""
    elif (found := _FUTURES_CODE.fullmatch(code)) and not _WINTER_STRIP.fullmatch(code):
        months = 1
        product = found["product"].lower()
    else:
        return None
    last_month = _MONTH_LETTERS.index(found["letter"]) + 1
    return Contract(*month_span(_year(found), last_month + 1 - months, months), code, product) if months > 0 else None


def find_period(text: str) -> Contract | None:
    """As `find_contract`, in a column that is known to hold periods: there 2027 is a year, and 202704 a month."""
    if found := re.fullmatch(r"(20\d\d)(0[1-9]|1[0-2])?", text):
        days = month_span(int(found[1]), int(found[2]), 1) if found[2] else month_span(int(found[1]), 1, 12)
        return Contract(*days, text, "")
    return find_contract(text)
