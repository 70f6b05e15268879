"""Cells that hold a date, perhaps with a time, an offset from UTC and the end of an interval."""

import re
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from marketdata.reading.dates import parse_date
from marketdata.reading.hours import CLOCK, clock_minutes
from marketdata.reading.steps import HOUR
from marketdata.reading.zones import parse_offset

_CLOCK_START = re.compile(r"(?<=[ T_,:])\d{1,2}(?:[:h]\d\d|\.\d\d(?![\d.]*\.\d{4})| ?[ap]\.?m\b)", re.I)
_CLOCK_AND_REST = re.compile(CLOCK + "(.*)", re.I)
_TO = re.compile(r" (?:-|–|to|bis) |–|/(?=\d{4})")
_BARE_HOUR = re.compile(r"(.{8,})[ T](?:HE? ?|Kl\. )?(\d\d?)( ?- ?\d\d?)?", re.I)
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[T ]?(\d\d)(?::?(\d\d)(?::?\d\d)?)?(Z|[+-][\d:]+)?)?")
_SERIAL_DAYS = (25569, 73051)  # 1970 to 2100, counted as spreadsheets do
_EPOCH_SECONDS = (6e8, 4.1e9)  # 1989 to 2099


class Stamp(NamedTuple):
    #: Still text, because the order of day and month is settled for a whole column.
    date: str
    minute: int = 0
    #: Minutes ahead of UTC.
    offset: int | None = None
    starts_interval: bool = False


@lru_cache(maxsize=4096)
def _parse_clock(text: str) -> tuple[int, int | None, bool] | None:
    match = _CLOCK_AND_REST.fullmatch(text)
    if not match or (minute := clock_minutes(match[1], match[2], match[3], match[4])) is None:
        return None
    zone, *end = _TO.split(match[5], maxsplit=1)
    zone = zone.strip(" ()")
    offset = parse_offset(zone)
    if offset is None and zone.lower() not in ("", "dst", "uhr", "h", "a", "b", "*"):
        return None
    return minute, offset, bool(end)


def parse_stamp(text: str) -> Stamp | None:
    if not 5 <= len(text) <= 100:
        return None
    if not text.isascii():
        text = " ".join(text.split())
    if clock := _CLOCK_START.search(text):
        day, time = text[: clock.start() - 1], _parse_clock(text[clock.start() :])
        if time and parse_date(day):
            return Stamp(day, *time)
    if parse_date(text):
        return Stamp(text)
    if (match := _BARE_HOUR.fullmatch(text)) and int(match[2]) <= 24 and parse_date(match[1]):
        return Stamp(match[1], int(match[2]) * HOUR, None, bool(match[3]))
    day, *end = _TO.split(text)
    return Stamp(day, starts_interval=True) if end and parse_date(day) and parse_date(end[0]) else None


def _stamp_at(origin: datetime, minutes: float, offset: int | None) -> Stamp:
    moment = origin + timedelta(minutes=round(minutes))
    return Stamp(moment.date().isoformat(), moment.hour * HOUR + moment.minute, offset)


def parse_coded_stamp(text: str) -> Stamp | None:
    """A time written as one number: 202401, 20240131, 202401311300, a serial day, or Unix time."""
    if (match := _COMPACT.fullmatch(text)) and parse_date(day := "-".join(match.groups()[:3])):
        minute = clock_minutes(match[4] or "0", match[5], None, None)
        return None if minute is None else Stamp(day, minute, parse_offset(match[6] or ""))
    if len(text) == 6 and text.isdecimal() and parse_date(month := f"{text[:4]}-{text[4:]}"):
        return Stamp(month)
    if not re.fullmatch(r"[0-9]{5,19}(?:[.,][0-9]+)?", text):
        return None
    number = float(text.replace(",", "."))
    if _SERIAL_DAYS[0] <= number < _SERIAL_DAYS[1]:
        return _stamp_at(datetime(1899, 12, 30), number * 24 * HOUR, None)
    for per_second in (1, 1e3, 1e6, 1e9):
        if _EPOCH_SECONDS[0] <= number / per_second < _EPOCH_SECONDS[1]:
            return _stamp_at(datetime(1970, 1, 1), number / per_second / 60, 0)
    return None
