"""Reads the time columns as the file's own clock shows them, before any time zone."""

import re

import numpy as np
import pandas as pd

from marketdata.reading import words
from marketdata.reading.columns import each
from marketdata.reading.dates import read_dates
from marketdata.reading.hours import parse_time_of_day
from marketdata.reading.options import Question, ReadOptions
from marketdata.reading.periods import is_military, minutes_into_hour, period_starts
from marketdata.reading.report import Report
from marketdata.reading.stamps import Stamp, parse_coded_stamp
from marketdata.reading.steps import DAY, HOUR, minutes, steps_in_use, usual_step
from marketdata.reading.time_columns import TimeColumns
from marketdata.reading.trading_days import past_midnight
from marketdata.reading.zones import parse_offset
from solver.text import quoted

_NO_STAMP = Stamp("")
_QUARTER_HOUR = pd.Timedelta(minutes=15)


def _date_texts(cells: pd.DataFrame, columns: TimeColumns) -> pd.Series:
    first, *rest = (cells[name] for name in columns.date)
    for part in rest:
        first = first + "-" + part
    return first


def _read_stamps(cells: pd.DataFrame, columns: TimeColumns, order: str | None, report: Report) -> pd.DataFrame:
    codes, texts = pd.factorize(_date_texts(cells, columns).to_numpy())
    stamps = pd.DataFrame([columns.parse(text) or _NO_STAMP for text in texts]).astype({"offset": float})
    date_codes, dates = pd.factorize(stamps.pop("date"))
    stamps["day"] = read_dates(list(dates), order, report)[date_codes]
    if texts[0].replace(".", "").isdecimal() and (stamp := parse_coded_stamp(texts[0])):
        report.note(f"Dates are written as numbers: {quoted(texts[0])} is read as {stamp.date}.")
    # In 13:00-14:00, what looks like an offset from UTC moves with the time.
    lengths = (-stamps["offset"] - stamps["minute"]).dropna() % DAY
    if stamps["offset"].nunique() > 1 and lengths.isin(range(1, HOUR + 1)).mean() > 0.9:
        stamps = stamps.assign(offset=np.nan, starts_interval=True)
    return stamps.iloc[codes].reset_index(drop=True).astype({"minute": float})


def _values(column: pd.Series) -> np.ndarray:
    return each(column, lambda text: time.value if (time := parse_time_of_day(text)) else None, float)


def _kind(column: pd.Series) -> str:
    kinds = [time.kind for text in column.unique() if (time := parse_time_of_day(text))]
    return max(kinds, key=kinds.count, default="")


def _flags(cells: pd.DataFrame, columns: TimeColumns) -> np.ndarray:
    """What sets a repeated hour apart: a column for that purpose, or a mark as in 02X and 3B."""
    if columns.flag:
        return cells[columns.flag].to_numpy()
    return each(cells[columns.time or columns.date[0]], lambda text: text.endswith(("X", "B", "*")), bool)


def _stated_mark(name: str, titles: tuple[str, ...]) -> str | None:
    for mark, vocabulary in (("start", words.START), ("end", words.END)):
        if words.says(name, vocabulary):
            return mark
    ending = re.search(r"(hour|interval|period)s?[ -]end(ing|ed)", " ".join(titles), re.I)
    return "end" if ending else None


def _look_like_ends(times: pd.DataFrame, wall: pd.DatetimeIndex) -> bool:
    """Whether the times run from one step after a day's start up to a day's end."""
    if (times["minute"] == DAY).any() and not (times["minute"] == 0).any():
        return True
    first, last = wall.min(), wall.max()
    step = pd.Timedelta(minutes=usual_step(wall))
    # Australia's trading day runs from 04:05 to 04:00. Half-hours from 18:30 may be India's day in UTC.
    if step <= _QUARTER_HOUR and last.minute == 0 and (first - step).time() == last.time():
        return True
    lead = (first - first.normalize()).seconds // 60
    if last != last.normalize() or lead not in steps_in_use(wall):
        return False
    if lead == HOUR:
        # So do the starts of a market day that is set in the next time zone to the west.
        question = "The times run from 01:00 up to midnight. Does each mark the start or the end of its hour?"
        raise Question("stamps", question, ("end", "start"))
    return True


def _lengths_before(wall: pd.DatetimeIndex) -> np.ndarray:
    """The length of the interval that each time ends."""
    ordered = wall.unique().sort_values()
    lengths = ordered.to_series().diff().bfill() / pd.Timedelta(minutes=1)
    return lengths.where(lengths.isin(steps_in_use(wall)), usual_step(wall)).reindex(wall).to_numpy()


def _wall(times: pd.DataFrame) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(times["day"] + minutes(times["minute"].to_numpy(dtype=int)))


def _move_to_starts(times: pd.DataFrame, mark: str | None, report: Report) -> pd.DataFrame:
    if usual_step(_wall(times)) >= DAY - HOUR or mark == "start":
        return times
    if (times["minute"] % 5 == 4).all():
        # Such as 00:59, the interval's last minute.
        times, mark = times.assign(minute=times["minute"] + 1), "end"
    wall = _wall(times)
    if mark is None and not _look_like_ends(times, wall):
        report.note("Each time is taken as the start of its interval.")
        return times
    why = "" if mark else ", because the times run from just after a day's start up to its end"
    report.note(f"Each time is taken as the end of its interval{why}.")
    lengths = _lengths_before(wall)
    return times.assign(minute=times["minute"] - lengths, ended_after=lengths)


def read_wall_times(
    cells: pd.DataFrame, columns: TimeColumns, titles: tuple[str, ...], options: ReadOptions, report: Report
) -> pd.DataFrame:
    """A row for each row of `cells` that has a time, indexed by its position.

    `wall` is the start of the interval, `minute` the same counted from the midnight of `day`, and `offset`
    the minutes ahead of UTC where the row gives them. `ended_after` is the interval's length where the file
    named its end, `counted` says that it was numbered, and `flag` is the row's mark for a repeated hour.
    """
    times = _read_stamps(cells, columns, options.date_order, report).assign(ended_after=0.0, counted=False)
    times["flag"] = _flags(cells, columns)
    mark = options.stamps or _stated_mark(columns.time or columns.date[0], titles)
    kind = "range" if times["starts_interval"].any() else "clock"
    if columns.time:
        kind = _kind(cells[columns.time])
        times = times.assign(minute=_values(cells[columns.time]), offset=np.nan)
    if columns.part:
        times["part"] = _values(cells[columns.part])
    if columns.offset:
        times["offset"] = each(cells[columns.offset], parse_offset, float)
    times = times.dropna(subset=[name for name in ("day", "minute", "part") if name in times])
    if times.empty:
        return times

    numbers = times["minute"].to_numpy()
    if kind == "number" and is_military(numbers):
        kind, times = "clock", times.assign(minute=numbers // 100 * HOUR + numbers % 100)
    if kind != "number":
        times = past_midnight(times, report)
    if kind == "number" and columns.time:
        starts, steps = period_starts(columns.time, numbers, times["day"].to_numpy(), mark, report)
        if columns.part:
            into_hour = minutes_into_hour(columns.part, times["part"].to_numpy())
            starts, steps = starts + into_hour, steps - into_hour
        times = times.assign(minute=starts, ended_after=steps, counted=True)
    elif kind == "clock":
        times = _move_to_starts(times, mark, report)
        # Hours that end at 01:00 to 25:00 are numbers in disguise.
        times = times.assign(counted=(times["ended_after"] > 0) & bool(columns.time))
    return times.assign(wall=_wall(times))
