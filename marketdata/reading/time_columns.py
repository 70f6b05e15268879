"""Finds the columns that say when each price applies."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

import pandas as pd

from marketdata.reading import words
from marketdata.reading.columns import distinct_sample, each, mostly
from marketdata.reading.dates import YEARS, parse_date
from marketdata.reading.hours import parse_time_of_day
from marketdata.reading.ranks import is_quantity
from marketdata.reading.stamps import Stamp, parse_coded_stamp, parse_stamp
from marketdata.reading.tables import SHEET
from marketdata.reading.zones import find_clock, parse_offset
from solver.errors import InputError
from solver.text import quoted

_ROWS_TO_JUDGE = 5000
_LONGEST_STEP_DAYS = 31
_PERIODS_IN_A_DAY = {23, 24, 25, 46, 47, 48, 50, 92, 95, 96, 100, 287, 288, 300}


@dataclass(frozen=True)
class TimeColumns:
    #: One column, or else one each for the year and month, the month and day, or all three.
    date: tuple[str, ...]
    parse: Callable[[str], Stamp | None] = parse_stamp
    #: A time of day or numbered period, and then the minute or the numbered part of that hour.
    time: str | None = None
    part: str | None = None
    #: An offset from UTC or a zone, and a flag that sets the two runs of a repeated hour apart.
    offset: str | None = None
    flag: str | None = None

    @property
    def names(self) -> list[str]:
        return [name for name in (*self.date, self.time, self.part, self.offset, self.flag) if name]


def _parse_any_stamp(text: str) -> Stamp | None:
    return parse_stamp(text) or parse_coded_stamp(text)


def _stamps(column: pd.Series, parse: Callable[[str], Stamp | None]) -> list[Stamp]:
    return [stamp for text in distinct_sample(column) if (stamp := parse(text))]


def _has_clock(stamps: list[Stamp]) -> bool:
    """Whether times vary within a day, and not merely with the season or from day to day."""
    return len({stamp[:2] for stamp in stamps}) > len({stamp.date for stamp in stamps})


def dates_the_record(name: str) -> bool:
    """As "Published" and "Applicable at" do, and "Starts at" does not."""
    at = "at" in words.words(name) and not words.says(name, words.START | words.END | words.DELIVERY)
    return at or words.says(name, words.RECORD)


def _merit(name: str, column: pd.Series) -> tuple[bool | int, ...]:
    stamps = _stamps(column, _parse_any_stamp)
    clock = find_clock(name)
    absolute = all(stamp.offset is not None for stamp in stamps) or bool(clock and clock.zone is None)
    return (
        column.nunique() > 1,
        not dates_the_record(name),
        _has_clock(stamps),
        _has_clock(stamps) and absolute,
        not words.says(name, words.END | {"last"}),
        words.says(name, words.DELIVERY),
        not words.says(name, words.TRADING),
        column.nunique(),
    )


def _whole_numbers(column: pd.Series) -> set[int]:
    """The column's values, if nearly all of them count something."""
    counts = column[column != ""].value_counts()[:400]
    times = {text: parse_time_of_day(text) for text in counts.index}
    numbers = {text: time.value for text, time in times.items() if time and time.kind == "number"}
    return set(numbers.values()) if counts[list(numbers)].sum() >= 0.7 * counts.sum() else set()


def _split_date(cells: pd.DataFrame) -> tuple[str, ...] | None:
    """Columns for year, month and day: by name, or else side by side in that order."""
    names = list(cells.columns)
    named = [
        next((name for name in names if words.says(name, part) and words.says_only(name, words.CALENDAR)), "")
        for part in (words.YEAR, words.MONTH, words.DAY)
    ]
    if all(named) and len(set(named)) == len(named):
        return tuple(named)
    limits = (set(YEARS), set(range(1, 13)), set(range(1, 32)))
    for trio in zip(names[:10], names[1:], names[2:], strict=False):
        numbers = [_whole_numbers(cells[name]) for name in trio]
        if all(found and found <= limit for found, limit in zip(numbers, limits, strict=True)):
            return trio
    return tuple(named[:2]) if all(named[:2]) and named[0] != named[1] else None


def _runs_like_a_calendar(column: pd.Series) -> bool:
    """Only their order and their small steps tell a spreadsheet's serial days from megawatts."""
    stamps = [stamp[:2] for stamp in _stamps(column[:50], parse_coded_stamp)]
    days = [day.toordinal() for text, _ in stamps if (written := parse_date(text)) and (day := written.year_first)]
    long_steps = sum(abs(later - earlier) > _LONGEST_STEP_DAYS for earlier, later in pairwise(days))
    return sorted(stamps) in (stamps, stamps[::-1]) and long_steps <= len(days) // 10


def _names_a_date(name: str) -> bool:
    """As "Date" and "Gas day" do, and "Day-ahead" and "Cleared per hour" do not."""
    ends_with_day = words.words(name)[-1:] == ("day",) and not words.says(name, frozenset({"per"}))
    dated = words.says(name, words.DATE | words.TIME) or words.is_of_the_calendar(name)
    return dated or ends_with_day or bool(find_clock(name))


def _parse_month_and_day(text: str) -> Stamp | None:
    """Such as "202304-14" or "Apr 2023-14", joined from two columns."""
    month, _, day = text.rpartition("-")
    written = (stamp := _parse_any_stamp(month)) and parse_date(stamp.date)
    if not written or len(set(written)) > 1 or not written.day_first or written.day_first.day != 1:
        return None
    return parse_stamp(f"{written.day_first:%Y-%m}-{day}")


def _day_of_the_month(cells: pd.DataFrame, dates: str) -> str | None:
    """The column that gives the day, if the dates give only the month."""
    if not all(_parse_month_and_day(f"{text}-1") for text in distinct_sample(cells[dates]) if _parse_any_stamp(text)):
        return None
    days = (name for name in cells.columns.drop(dates) if words.says_only(name, words.DAY))
    return next((name for name in days if len(_whole_numbers(cells[name])) > 1), None)


def find_date(cells: pd.DataFrame, trusted: bool = False) -> TimeColumns | None:
    """The columns with the date of delivery. If the columns are `trusted`, any number may stand for a date."""
    head = cells[:_ROWS_TO_JUDGE].drop(columns=SHEET, errors="ignore")
    spelled = [name for name in head.columns if mostly(head[name], parse_stamp)]
    figures = [name for name in head.columns if words.says(name, words.PRICE | words.IDENTIFIER) or is_quantity(name)]
    coded = [name for name in head.columns if trusted or name not in figures or words.is_of_the_calendar(name)]
    coded = [name for name in coded if name not in spelled and mostly(head[name], _parse_any_stamp)]
    named = [name for name in coded if trusted or _names_a_date(name)]
    dated = [name for name in head.columns if name in spelled or name in named]
    if not dated and (split := _split_date(cells)):
        return TimeColumns(split)
    dated = dated or [name for name in coded if _runs_like_a_calendar(head[name])][:1]
    if not dated:
        return None
    merits = {name: _merit(name, cells[name]) for name in dated}
    best = max(merits, key=lambda name: merits[name])
    if day := _day_of_the_month(head, best):
        return TimeColumns((best, day), _parse_month_and_day)
    return TimeColumns((best,), parse_stamp if best in spelled else _parse_any_stamp)


def tells_time(name: str, column: pd.Series, trusted: bool = False) -> bool:
    """Whether the column holds times of day or numbered periods. If it is `trusted`, its name does not matter."""
    if not mostly(column, parse_time_of_day):
        return False
    if trusted:
        return True
    if words.says(name, words.PRICE | words.RECORD | words.MINUTE):
        return False
    named = words.says(name, words.HOUR | words.PERIOD | words.TIME)
    if numbers := _whole_numbers(column):
        counts_through_a_day = max(numbers) in _PERIODS_IN_A_DAY and len(numbers) >= max(numbers) - 1
        return (named and len(numbers) > 1) or counts_through_a_day
    # 12.30 is a time only where the name says so.
    return named or mostly(column, lambda text: "." not in text and not text.isdecimal())


def _find_time(cells: pd.DataFrame, found: TimeColumns) -> TimeColumns:
    # A row of totals may have summed the hours too.
    cells = cells[~each(cells[found.date[0]], str.isalpha, bool)]
    others = [name for name in cells.columns if name not in found.date and name != SHEET]
    times = [name for name in others if tells_time(name, cells[name])]
    if not times or not cells.duplicated(list(found.date)).any():
        return found

    def merit(name: str) -> tuple[bool | int, ...]:
        named = words.says(name, words.HOUR | words.PERIOD | words.TIME)
        size = cells[name].nunique()
        # A count through the whole month does not.
        starts_again = len(cells[[*found.date, name]].drop_duplicates()) > size
        return named, starts_again, size >= 23, not words.says(name, words.END), size

    time = max(times, key=merit)
    hours = [name for name in times if words.says(name, words.HOUR) and _whole_numbers(cells[name])]
    parts = [
        name
        for name in others
        if name not in hours[:1]
        and words.says(name, words.MINUTE | words.PERIOD)
        and 1 < len(numbers := _whole_numbers(cells[name])) <= 12
        and max(numbers) <= 60
    ]
    return replace(found, time=hours[0], part=parts[0]) if hours and parts else replace(found, time=time)


def _gives_offsets(name: str, column: pd.Series) -> bool:
    texts = distinct_sample(column)
    if len(texts) == 1 and "/" in texts[0] and find_clock(texts[0]):
        return True
    if {"tz", "timezone", "offset", "time"} & set(words.words(name)):
        return mostly(column, lambda text: parse_offset(text) is not None)
    # Under any other name, -5 is a price and WEST a place.
    return bool(texts) and all(parse_offset(text) is not None and find_clock(text) for text in texts)


def _with_clock_marks(cells: pd.DataFrame, found: TimeColumns) -> TimeColumns:
    others = [name for name in cells.columns if name not in found.names]
    return replace(
        found,
        offset=next((name for name in others if _gives_offsets(name, cells[name])), None),
        flag=next((name for name in others if words.says(name, words.CLOCK_CHANGE)), None),
    )


def find_time_columns(cells: pd.DataFrame, date: TimeColumns | None = None) -> TimeColumns | None:
    """`date` is the date's column, if that is known."""
    if (found := date or find_date(cells)) is None:
        return None
    if len(found.date) > 1 or not _has_clock(_stamps(cells[found.date[0]], found.parse)):
        found = _find_time(cells, found)
    return _with_clock_marks(cells, found)


def use_time_columns(cells: pd.DataFrame, names: list[str]) -> TimeColumns:
    """The user's columns: the date's, then the hour's, then its minute's or part's."""
    found = find_date(cells[names], trusted=True)
    if found is None:
        raise InputError(f"No dates can be read in {quoted(', '.join(names))}. Check the time columns.")
    marks = _with_clock_marks(cells, found)
    rest = [name for name in names if name not in marks.names]
    for position, name in enumerate(rest):
        if position > 1 or not tells_time(name, cells[name], trusted=True):
            raise InputError(
                f"{quoted(name)} adds no hour or minute to the date in {quoted(found.date[0])}. Check the time columns."
            )
    # A second column of clock times gives each interval's end.
    parts = [name for name in rest[1:] if _whole_numbers(cells[name])]
    return replace(marks, time=next(iter(rest), None), part=next(iter(parts), None))
