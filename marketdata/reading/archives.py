"""Zip archives, which xlsx workbooks are, unpacked within a limit."""

import io
import lzma
import zipfile
import zlib

from solver.errors import InputError

MAX_UNPACKED_BYTES = 200 * 2**20

DAMAGED = "The file is damaged or locked with a password. Download it again, or save it as CSV."
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError)


def open_archive(content: bytes) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except _ZIP_ERRORS as error:
        raise InputError(DAMAGED) from error
    size = sum(member.file_size for member in archive.infolist())
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"The file unpacks to {size / 2**20:,.0f} MB, and the limit is {MAX_UNPACKED_BYTES // 2**20} MB. "
            "Keep only the sheets and series that you need, or save them as CSV."
        )
    return archive


def unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """Stops at the declared size, so a member that understates it fails its checksum."""
    try:
        with archive.open(member) as stream:
            return stream.read(member.file_size + 1)
    except _ZIP_ERRORS as error:
        raise InputError(DAMAGED) from error
