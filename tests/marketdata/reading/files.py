"""Builds small price files, and reads them."""

import io
import zipfile
from textwrap import dedent

import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.datetime import WINDOWS_EPOCH

from marketdata.reading import Question, ReadOptions, read_prices


def read(content, **options):
    if isinstance(content, str):
        content = dedent(content).lstrip("\n").encode()
    return read_prices(content, "prices.csv", ReadOptions(**options))


def question(content, **options):
    with pytest.raises(Question) as asked:
        read(content, **options)
    return asked.value


def table(header, rows):
    return "\n".join([header, *rows]) + "\n"


def stamped(series):
    """The prices by their start on the series' own clock."""
    return {f"{time:%Y-%m-%d %H:%M}": price for time, price in series.prices.items()}


def local_times(first_day, days, zone, step="h"):
    start = pd.Timestamp(first_day)
    return pd.date_range(start, start + pd.Timedelta(days=days), freq=step, tz=zone, inclusive="left")


def assert_counts_through(series, times):
    """The series has exactly these times, priced 0.5, 1.5, 2.5 and so on."""
    assert series.times.tolist() == times.tolist()
    assert series.prices.tolist() == [n + 0.5 for n in range(len(times))]


def workbook(sheets, epoch=WINDOWS_EPOCH):
    book = openpyxl.Workbook()
    book.epoch = epoch
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def archive(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", method, compresslevel=1) as zipped:
        for name, content in members.items():
            zipped.writestr(name, content)
    return buffer.getvalue()
