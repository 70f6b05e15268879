"""Time zones: those that users name, and those that files state or betray."""

import re
from collections.abc import Iterator
from datetime import timedelta, timezone, tzinfo
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
import pandas as pd

from marketdata.reading.steps import HOUR
from marketdata.reading.words import words
from solver.errors import InputError
from solver.text import quoted

MARKET_ZONES = (
    *("UTC", "Europe/London", "Europe/Berlin", "Europe/Helsinki"),
    *("America/New_York", "America/Chicago", "America/Denver", "America/Los_Angeles"),
    *("Australia/Brisbane", "Australia/Sydney", "Australia/Perth", "Pacific/Auckland"),
    *("Asia/Tokyo", "Asia/Kolkata", "Europe/Istanbul", "America/Sao_Paulo"),
)

# For each zone: hours ahead of UTC in winter, then its names in winter, in summer and all year.
_NAMES = {
    "Europe/London": (0, "wet", "bst west", ""),
    "Europe/Berlin": (1, "cet mez", "cest mesz", ""),
    "Europe/Helsinki": (2, "eet", "eest", ""),
    "America/New_York": (-5, "est", "edt", "ept et"),
    "America/Chicago": (-6, "cst", "cdt", "cpt ct"),
    "America/Denver": (-7, "mst", "mdt", "mpt"),
    "America/Los_Angeles": (-8, "pst", "pdt", "ppt"),
    "Australia/Sydney": (10, "aest", "aedt", ""),
    "Pacific/Auckland": (12, "nzst", "nzdt", ""),
    "Asia/Tokyo": (9, "jst", "", ""),
}
_OFFSETS = {"z": 0, "utc": 0, "gmt": 0} | {
    name: (hours + summer) * HOUR
    for hours, *seasons, _ in _NAMES.values()
    for summer, names in enumerate(seasons)
    for name in names.split()
}
# In a header, "west", "et" and "ct" are more often a place, a French word and a cent.
_ZONES = {
    name: zone
    for zone, (_, *names) in _NAMES.items()
    for name in " ".join(names).split()
    if name not in ("west", "et", "ct")
}
_OFFSET = re.compile(r"(?:utc|gmt)? ?([+-])(\d{1,2}):?(\d\d)?", re.I)


class StatedClock(NamedTuple):
    """A clock that a header names. "EST" is both: some mean the zone, others five hours behind UTC."""

    label: str
    zone: ZoneInfo | None
    fixed: tzinfo | None


@cache
def _zone_names() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones()}


def is_zone(name: str) -> bool:
    return name.lower() in _zone_names()


def parse_zone(name: str) -> ZoneInfo:
    if key := _zone_names().get(name.strip().lower().replace(" ", "_")):
        return ZoneInfo(key)
    raise InputError(f"{quoted(name)} is not a time zone. Give a name such as Europe/Berlin, America/Chicago or UTC.")


def parse_offset(text: str) -> int | None:
    """Minutes ahead of UTC, from Z, +01:00, UTC-5 or CEST."""
    if (match := _OFFSET.fullmatch(text)) and int(match[2]) <= 24:
        return int(match[1] + "1") * (int(match[2]) * HOUR + int(match[3] or 0))
    return _OFFSETS.get(text.lower())


def _fixed(offset: int) -> tzinfo:
    return timezone(timedelta(minutes=offset))


def find_clock(text: str) -> StatedClock | None:
    """The clock that a column's name or a title states."""
    named = [word for word in words(text) if word in _ZONES]
    if named:
        # Europeans say CET for summer time as well.
        always_winter = len(set(named)) == 1 and named[0].endswith("st") and named[0] in _OFFSETS
        fixed = _fixed(_OFFSETS[named[0]]) if always_winter else None
        return StatedClock("/".join(named).upper(), ZoneInfo(_ZONES[named[0]]), fixed)
    if match := re.search(r"(?:utc|gmt) ?[+-](?:1[0-4]|0?\d)(?::?[0-5]\d)?\b", text, re.I):
        return StatedClock(match[0].upper(), None, _fixed(parse_offset(match[0]) or 0))
    if match := re.search(r"\b[A-Z][a-z]+/[A-Z][A-Za-z_]+", text):
        key = _zone_names().get(match[0].lower())
        if key:
            return StatedClock(key, ZoneInfo(key), None)
    if any(word.endswith(("utc", "gmt")) or word.startswith(("utc", "gmt")) for word in words(text)):
        return StatedClock("UTC", None, _fixed(0))
    return None


def standard_time(zone: ZoneInfo, year: int) -> tzinfo:
    """The zone's winter time, kept all year."""
    seasons = (pd.Timestamp(year, month, 15, tz="UTC").tz_convert(zone) for month in (1, 7))
    return timezone(min(season.utcoffset() or timedelta() for season in seasons))


def zones_showing(instants: pd.DatetimeIndex, wall: np.ndarray) -> Iterator[ZoneInfo]:
    """The market zones whose clocks read `wall` at those instants."""
    for name in MARKET_ZONES:
        if (instants.tz_convert(name).tz_localize(None) == wall).all():
            yield ZoneInfo(name)
