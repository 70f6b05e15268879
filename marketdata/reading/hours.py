"""Times of day: clock times, ranges of them, and numbered hours."""

import re
from functools import lru_cache
from typing import NamedTuple

from marketdata.reading import words
from marketdata.reading.steps import HOUR, LONGEST_DAY

#: 13:30, 13:30:00.000, 13h30, 1:30 PM or 1 PM.
CLOCK = r"(\d{1,2})(?:[:h.](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?|(?= ?[ap]\.?m\b))(?: ?([ap])\.?m\b\.?)?"

# A repeated hour may carry a mark: 02X, 3B, 2*, "02:00 DST".
_MARK = r"(?: ?(?:[abx*]|dst|h|uhr|[時时시ч]))?"
_HOUR_WORDS = "|".join(sorted(words.HOUR | {"h", "period", "sp", "kl"}))
_PREFIX = rf"(?:(?:{_HOUR_WORDS})\.?[ _]?(?:ending|beginning)?[ _]?)?"
_CLOCK = re.compile(_PREFIX + CLOCK + _MARK, re.I)
_RANGE = re.compile(rf"{_PREFIX}(?:{CLOCK}|(\d\d?)){_MARK} ?(?:-|–|to|bis) ?\d\d?(?:\D.{{0,12}})?", re.I)
_NUMBERED = re.compile(rf"{_PREFIX}(\d{{1,4}})(?:[.,]0)?{_MARK}(?:q([1-4]))?", re.I)


class TimeOfDay(NamedTuple):
    """`value` is minutes after midnight for a "clock" time or the start of a "range", else a "number"."""

    kind: str
    value: int


def clock_minutes(hour: str, minute: str | None, second: str | None, half: str | None) -> int | None:
    """Minutes after midnight from the groups of CLOCK. Rounding mends a spreadsheet's 00:59:59.999."""
    hours = int(hour)
    if half and hours <= 12:
        hours = hours % 12 + (12 if half.lower() == "p" else 0)
    total = hours * HOUR + int(minute or 0) + round(float((second or "0").replace(",", ".")) / 60)
    return total if total <= LONGEST_DAY and int(minute or 0) < HOUR else None


@lru_cache(maxsize=4096)
def parse_time_of_day(text: str) -> TimeOfDay | None:
    if match := _NUMBERED.fullmatch(text):
        number = int(match[1])
        return TimeOfDay("number", 4 * (number - 1) + int(match[2]) if match[2] else number)
    if match := _CLOCK.fullmatch(text):
        kind, value = "clock", clock_minutes(*match.groups())
    elif match := _RANGE.fullmatch(text):
        kind, value = "range", clock_minutes(match[1] or match[5], match[2], match[3], match[4])
    else:
        return None
    return None if value is None else TimeOfDay(kind, value)
