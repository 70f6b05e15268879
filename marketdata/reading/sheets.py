"""Opens a file of any kind as sheets of text cells."""

from pathlib import Path

from marketdata.reading.archives import open_archive, unpack
from marketdata.reading.delimited import read_delimited
from marketdata.reading.grid import Sheet
from marketdata.reading.markup import read_markup
from marketdata.reading.workbooks import read_workbook, refuse_sprawl
from solver.errors import InputError
from solver.text import decode

MAX_FILE_BYTES = 50 * 2**20
_LIMIT = f"the limit is {MAX_FILE_BYTES // 2**20} MB. Download a shorter period or fewer series."
TOO_LARGE = f"The file is too large: {_LIMIT}"

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SAVE_AS = "Download or save the prices as CSV, xlsx or xls."


def refuse_oversize(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"The file holds {size / 2**20:,.1f} MB, and {_LIMIT}")


def file_bytes(path: str | Path) -> bytes:
    """A file's content. One that is too large is refused unread."""
    path = Path(path)
    try:
        refuse_oversize(path.stat().st_size)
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
    refuse_oversize(len(content))
    if content.startswith(_XLS):
        return read_workbook(content)
    if content.startswith(_ZIP):
        return _open_zip(content, encoding)
    return _open_text(content, "", encoding)


def _open_zip(content: bytes, encoding: str | None) -> list[Sheet]:
    archive = open_archive(content)
    if "xl/workbook.xml" in archive.namelist():
        for member in archive.infolist():
            refuse_sprawl(unpack(archive, member))
        return read_workbook(content)
    texts = [
        member
        for member in archive.infolist()
        if member.filename.lower().endswith((".csv", ".tsv", ".txt")) and "__MACOSX" not in member.filename
    ]
    if not texts:
        raise InputError(f"The file is a zip archive, but neither an xlsx workbook nor CSV files. {_SAVE_AS}")
    refuse_oversize(sum(member.file_size for member in texts))
    return [sheet for member in texts for sheet in _open_text(unpack(archive, member), member.filename, encoding)]


def _open_text(content: bytes, name: str, encoding: str | None) -> list[Sheet]:
    text = decode(content, encoding).rstrip("\0\x1a")
    head = text[:4096].lstrip()
    if not head:
        raise InputError("The file is empty. Download it again.")
    if head.startswith("<") and (sheets := read_markup(text)):
        return sheets
    if "\0" in head or head.startswith(("%PDF", "<", "{", "[{", "[\n", "[[")):
        raise InputError(f"The file is not a table. {_SAVE_AS}")
    return [read_delimited(text, name)]
