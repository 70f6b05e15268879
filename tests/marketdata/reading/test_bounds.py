"""A small file may stand for a huge one. It is refused before it takes the memory."""

import bz2
import gzip
import io
import lzma
import struct
import sys
import tracemalloc
import zipfile

import openpyxl
import pytest

from marketdata.reading import sheets
from solver.errors import InputError
from tests.marketdata.reading.files import archive, read, workbook

LIMIT = 2**20
FILLING = b"0" * 20 * LIMIT
ZIP_METHODS = {"deflate": zipfile.ZIP_DEFLATED, "bzip2": zipfile.ZIP_BZIP2, "lzma": zipfile.ZIP_LZMA}


def understated(content):
    content = bytearray(content)
    struct.pack_into("<I", content, content.rindex(b"PK\x01\x02") + 24, 1000)
    return bytes(content)


@pytest.fixture
def small_limits(monkeypatch):
    monkeypatch.setattr(sheets, "MAX_FILE_BYTES", LIMIT)
    monkeypatch.setattr(sheets, "MAX_UNPACKED_BYTES", LIMIT)


def assert_refused_within_the_limit(content):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
            read(content)
        # LZMA's dictionary takes 8 MB.
        assert tracemalloc.get_traced_memory()[1] < 12 * LIMIT
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("name", ["prices.csv", "xl/workbook.xml"])
@pytest.mark.parametrize("method", ZIP_METHODS.values(), ids=ZIP_METHODS)
def test_a_member_that_understates_its_size(small_limits, name, method):
    assert_refused_within_the_limit(understated(archive({name: FILLING}, method)))


@pytest.mark.parametrize("packing", [gzip, bz2, lzma])
def test_a_packed_stream(small_limits, packing):
    assert_refused_within_the_limit(packing.compress(FILLING[: LIMIT // 2]) * 40)


def test_members_and_layers_share_one_limit(small_limits):
    day = gzip.compress(b"x" * 1000 + b"\n" + b" " * (LIMIT // 3))
    assert_refused_within_the_limit(archive({f"{n}.gz": day for n in range(40)}))


def test_a_member_that_is_not_as_declared_is_damaged():
    with pytest.raises(InputError, match="damaged"):
        read(understated(archive({"prices.csv": "Date,Price\n2024-01-01,5\n"})))


@pytest.mark.parametrize("text", [b"x" + b"\n" * 4_000_000, b"a," * 30_000, b"<table><tr>" + b"<td colspan=100>" * 300])
def test_text_that_is_mostly_empty_cells(text):
    with pytest.raises(InputError, match="too large to read"):
        read(gzip.compress(text))


def test_a_stray_cell_in_the_far_corner():
    book = openpyxl.Workbook()
    book.active["A1"] = "Date"
    book.active["XFD1048576"] = 1
    book.save(content := io.BytesIO())
    with pytest.raises(InputError, match="1,048,576 rows by 16,384 columns"):
        read(content.getvalue())


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on memory")
def test_one_long_text_that_a_workbook_repeats_in_many_cells():
    with zipfile.ZipFile(io.BytesIO(workbook({"Data": [["Date"]]}))) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    cells = '<c t="s"><v>0</v></c>' * 100
    parts["xl/sharedStrings.xml"] = f"<sst><si><t>{'x' * 100_000}</t></si></sst>"
    parts["xl/worksheets/sheet1.xml"] = f"<worksheet><sheetData>{f'<row>{cells}</row>' * 1000}</sheetData></worksheet>"
    with pytest.raises(InputError, match="too much text"):
        read(archive(parts))
