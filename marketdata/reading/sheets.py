"""Opens a file of any kind as sheets of text cells."""

import re
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from marketdata.reading.archives import (
    MAX_UNPACKED_BYTES,
    STREAMS,
    ZIP,
    Allowance,
    list_members,
    unpack_member,
    unpack_stream,
)
from marketdata.reading.binary_tables import read_binary, refuse_sprawl
from marketdata.reading.delimited import read_delimited
from marketdata.reading.grid import MAX_CELLS, MAX_ROWS, Sheet
from marketdata.reading.markup import read_markup
from solver.errors import InputError
from solver.text import decode, detect_encoding

MAX_FILE_BYTES = 50 * 2**20
_LIMIT = f"the limit is {MAX_FILE_BYTES // 2**20} MB. Download a shorter period or fewer series."
TOO_LARGE = f"The file is too large: {_LIMIT}"

_XLS = b"\xd0\xcf\x11\xe0"
_PARQUET = b"PAR1"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_TEXT_NAMES = (".csv", ".tsv", ".txt")
_OTHER_NAMES = (".xlsx", ".xlsm", ".xls", ".ods", ".parquet", ".zip", ".gz")
# Such as a year's archive of each day's archive. An archive can be made to hold itself.
_MOST_LAYERS = 3
_CONTROL = re.compile("[\x01-\x08]")
_SAVE_AS = "Download or save the prices as CSV, xlsx or xls."


def _refuse_oversize(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"The file holds {size / 2**20:,.1f} MB, and {_LIMIT}")


def file_bytes(path: str | Path) -> bytes:
    """A file's content. One that is too large is refused unread."""
    path = Path(path)
    try:
        _refuse_oversize(path.stat().st_size)
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)  # a pipe has no size to check
    except OSError as error:
        raise InputError(f"Cannot open {path}: {error.strerror}. Check the path.") from error
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error


def open_sheets(content: bytes, encoding: str | None = None) -> list[Sheet]:
    """A file's tables of text cells, with nothing interpreted. Text is in `encoding`, or else the one detected.

    The content decides the kind of file: downloads are often misnamed.
    """
    _refuse_oversize(len(content))
    workbook_allowance = Allowance(MAX_UNPACKED_BYTES)
    sheets = []
    rows = cells = 0
    for name, file in _files("", content, Allowance(MAX_FILE_BYTES), _MOST_LAYERS):
        for sheet in _open(name, file, encoding, workbook_allowance):
            sheets.append(sheet)
            rows += len(sheet.rows)
            cells += len(sheet.rows) * sheet.width
        if rows > MAX_ROWS or cells > MAX_CELLS:
            raise InputError(f"The file's sheets hold {rows:,} rows in all, which is too many. Keep fewer of them.")
    return sheets


def _files(name: str, content: bytes, allowance: Allowance, layers: int) -> Iterator[tuple[str, bytes]]:
    """The file itself, or else the files packed in it."""
    if layers and content.startswith(tuple(STREAMS)):
        yield from _files(name, unpack_stream(content, allowance), allowance, layers - 1)
    elif layers and content.startswith(ZIP) and not _is_workbook(members := list_members(content)):
        for member in _price_files(members):
            yield from _files(member.filename, unpack_member(content, member, allowance), allowance, layers - 1)
    else:
        yield name, content


def _is_workbook(members: list[zipfile.ZipInfo]) -> bool:
    return any(member.filename in _WORKBOOK_PARTS for member in members)


def _price_files(members: list[zipfile.ZipInfo]) -> list[zipfile.ZipInfo]:
    members = [member for member in members if "__MACOSX" not in member.filename]
    for endings in (_TEXT_NAMES, _OTHER_NAMES):
        if found := [member for member in members if member.filename.lower().endswith(endings)]:
            return found
    raise InputError(f"The file is a zip archive that holds no CSV file or workbook. {_SAVE_AS}")


def _open(name: str, content: bytes, encoding: str | None, workbook_allowance: Allowance) -> list[Sheet]:
    if content.startswith(ZIP):
        for member in list_members(content):
            refuse_sprawl(unpack_member(content, member, workbook_allowance))
    if content.startswith((ZIP, _XLS, _PARQUET)):
        sheets = read_binary("parquet" if content.startswith(_PARQUET) else "workbook", content)
        return [replace(sheet, name=f"{name} {sheet.name}".strip()) for sheet in sheets]
    encoding = encoding or detect_encoding(content)
    return [replace(sheet, encoding=encoding) for sheet in _open_text(decode(content, encoding), name)]


def _open_text(text: str, name: str) -> list[Sheet]:
    is_binary = "\0" in text[:4096] and _CONTROL.search(text, 0, 4096)
    # Fixed-width exports pad their cells with NULs.
    text = text.replace("\0", "").rstrip("\x1a")
    head = text[:4096].lstrip()
    if not head:
        raise InputError("The file is empty. Download it again.")
    if head.startswith("<") and (sheets := read_markup(text)):
        return sheets
    if is_binary or head.startswith(("%PDF", "<", "{", "[{", "[\n", "[[")):
        raise InputError(f"The file is not a table. {_SAVE_AS}")
    return [read_delimited(text, name)]
