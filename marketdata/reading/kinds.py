"""Splits a table's rows into series: by hub, node or product, and by kind, such as actual and forecast."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from marketdata.reading import words
from marketdata.reading.columns import each, mostly
from marketdata.reading.dates import is_month_name, is_weekday_name
from marketdata.reading.hours import parse_time_of_day
from marketdata.reading.report import Report
from marketdata.reading.stamps import parse_stamp
from marketdata.reading.tables import SHEET
from marketdata.reading.zones import parse_offset
from solver.text import quoted

ALL_ROWS = "All rows"
_MOST_KINDS = 12
# Fewer shared times than this are a clock change or sheets that overlap, and not a second series.
_LEAST_SHARED = 0.1
_CONTRACT = re.compile(r"\b([a-z]{1,9})[ -]?(?:\d{1,2}[-/ ])?(?:20)?\d\d\b", re.I)
_TIME_FLAGS = frozenset({"peak", "weekend", "holiday", "season"})
_LONG_CONTRACTS = {"q", "cal", "y", "yr", "sum", "win", "w", "wk"}


class RowGroup(NamedTuple):
    labels: tuple[str, ...]
    #: Positions in the table.
    rows: np.ndarray


def _combine(codes: np.ndarray, column: pd.Series) -> np.ndarray:
    """Numbers the distinct pairs of a code and a cell from 0."""
    more, texts = pd.factorize(column.to_numpy())
    return pd.factorize(codes * len(texts) + more)[0]


def _count(codes: np.ndarray) -> int:
    return int(codes.max(initial=-1)) + 1


def number_times(times: pd.DataFrame) -> np.ndarray:
    """A number for each row, the same for rows whose time is written alike."""
    slots = np.zeros(len(times), dtype=np.int64)
    for name in times:
        slots = _combine(slots, times[name])
    return slots


def _product(label: str) -> str:
    """From "Power Base M04-23" comes "Power Base", and from "Power Base Q2-23" comes "Power Base Q"."""

    def length(contract: re.Match[str]) -> str:
        if contract[1].lower() == "m" or is_month_name(contract[1].lower()):
            return ""
        return contract[1] if contract[1].lower() in _LONG_CONTRACTS else contract[0]

    return " ".join(_CONTRACT.sub(length, label).split())


def in_one_spelling(labels: pd.Series) -> pd.Series:
    """With "north" spelt as "North" where that is commoner, so that its rows are not lost to a series of their own."""
    by_rarity = labels.value_counts().index[::-1]
    usual = {words.folded(label): label for label in by_rarity}
    if len(usual) == len(by_rarity):
        return labels
    return pd.Series(each(labels, lambda label: usual[words.folded(label)], object), labels.index, dtype=object)


def without_contracts(labels: pd.Series, slots: np.ndarray) -> pd.Series:
    """The labels without their delivery period, if that only repeats what the time columns say."""
    if not mostly(labels, lambda label: _product(label) not in (label, "")):
        return labels
    products = pd.Series(each(labels, _product, object), labels.index, dtype=object)
    repeats_the_time = _count(_combine(slots, products)) == _count(_combine(slots, labels))
    return products if repeats_the_time and products.nunique() < labels.nunique() else labels


def _series_columns(labels: pd.DataFrame, slots: np.ndarray, numeric: list[str]) -> list[str]:
    """The columns that tell series apart: those that part rows that share a time, or that name a place."""
    series = np.zeros(len(labels), dtype=np.int64)
    worded = [name for name in labels.columns if name not in numeric]
    chosen: list[str] = []
    for names in (worded, numeric):
        sizes = {name: labels[name].nunique() for name in names}
        left = [name for name in names if 1 < sizes[name] <= max(len(labels) / 2, 2)]
        while left and _count(slots) < len(labels):
            merits = {name: (_count(_combine(slots, labels[name])), -sizes[name]) for name in left}
            best = max(merits, key=lambda name: merits[name])
            parted = _combine(slots, labels[best])
            if _count(parted) < (1 + _LEAST_SHARED) * _count(slots):
                break
            chosen.append(best)
            left.remove(best)
            slots = parted
            series = _combine(series, labels[best])
    for name in worded:
        if words.says(name, words.PLACE) and not words.says(name, words.WHEN):
            parted = _combine(series, labels[name])
            if _count(parted) > _count(series) and labels[name].ne("").all():
                chosen.append(name)
                series = parted
    return [name for name in labels.columns if name in chosen]


def _names_a_time(label: str) -> bool:
    if parse_stamp(label) or parse_offset(label) is not None:
        return True
    parts = words.words(label)
    of_the_calendar = (word in words.SEASON or is_month_name(word) or is_weekday_name(word) for word in parts)
    return bool(parts) and (all(of_the_calendar) or bool(parse_time_of_day(label)))


def _describes_the_time(name: str, kinds: np.ndarray) -> bool:
    """As the weekday does, or peak and off-peak. Each month's sheet has a name of its own too."""
    if name == SHEET or words.is_of_the_calendar(name) or words.says(name, _TIME_FLAGS):
        return True
    return all(_names_a_time(kind) for kind in kinds if kind)


def _marks_kinds(name: str, marks: np.ndarray) -> bool:
    """Whether the rows are of kinds that may not belong together: by their words, or as one follows another."""
    kinds = pd.unique(marks)
    if not 1 < len(kinds) <= _MOST_KINDS:
        return False
    if any(words.says(text, words.UNSETTLED) for text in (name, *kinds)):
        return True
    if _describes_the_time(name, kinds):
        return False
    one_after_another = np.count_nonzero(marks[1:] != marks[:-1]) == len(kinds) - 1
    only_a_remark = np.count_nonzero(marks != "") == 1
    return words.says(name, words.KIND) or (one_after_another and len(marks) >= 2 * len(kinds) and not only_a_remark)


def _parts_shared_times(dates: np.ndarray, slots: np.ndarray) -> bool:
    """Whether a second date, such as a contract's expiry, parts the rows into series of some length."""
    times = len(np.unique(slots))
    if times * (1 + _LEAST_SHARED) > len(slots) or 2 * len(pd.unique(dates)) > len(dates):
        return False
    return _count(_combine(slots, pd.Series(dates))) >= (1 + _LEAST_SHARED) * times


def _split(group: RowGroup, name: str, column: np.ndarray) -> Iterator[RowGroup]:
    marks = column[group.rows]
    for mark, positions in pd.Series(marks).groupby(marks, sort=False).indices.items():
        says_little = len(str(mark)) < 2 or str(mark).lower() in ("true", "false", "yes", "no")
        label = f"{name} {mark or '(blank)'}" if says_little else str(mark)
        yield RowGroup((*group.labels, label), group.rows[positions])


def split_rows(labels: pd.DataFrame, numeric: list[str], slots: np.ndarray, counts: np.ndarray) -> list[RowGroup]:
    """Each series among the rows. Rows of several kinds at different times are also given together.

    Args:
        labels: The columns that hold neither the time nor prices.
        numeric: Those of them that hold numbers.
        slots: From `number_times`.
        counts: Whether each row has a time and a price, as a footer has not.
    """
    dates = [name for name in labels.columns if name != SHEET and mostly(labels[name], parse_stamp)]
    plain = labels.drop(columns=dates)
    names = _series_columns(plain[counts], pd.factorize(slots[counts])[0], numeric)
    groups = [RowGroup((), np.arange(len(labels)))]
    if names:
        indices = labels.groupby(names, sort=False).indices
        keys = (key if isinstance(key, tuple) else (key,) for key in indices)
        spelt = (tuple(str(part) or "(blank)" for part in key) for key in keys)
        groups = [RowGroup(key, np.asarray(rows)) for key, rows in zip(spelt, indices.values(), strict=True)]

    together = []
    for name in [*plain.columns.drop(names), *dates]:
        column = labels[name].to_numpy()
        parted: list[RowGroup] = []
        for group in groups:
            rows = group.rows[counts[group.rows]]
            if name in dates and _parts_shared_times(column[rows], slots[rows]):
                parted += _split(group, name, column)
            elif name not in dates and _marks_kinds(name, column[rows]):
                parted += _split(group, name, column)
                together.append(RowGroup((*group.labels, ALL_ROWS), group.rows))
            else:
                parted.append(group)
        groups = parted
    return [group for group in groups + together if counts[group.rows].any()]


def note_mixed_kinds(labels: pd.DataFrame, report: Report) -> None:
    """Names each column that still marks the chosen rows as different, such as a flag for quality."""
    for name in labels.columns:
        sizes = labels[name].value_counts()
        if 1 < len(sizes) <= _MOST_KINDS and not _describes_the_time(name, sizes.index.to_numpy()):
            kinds = ", ".join(f"{quoted(kind) if kind else 'blank'} ({size:,})" for kind, size in sizes[:4].items())
            report.note(
                f"The column {quoted(name)} marks rows as {kinds}, and all were read. "
                "To keep only some, set the row filter."
            )
