"""Packed files. What is counted is what really comes out, for the sizes that an archive declares may be false."""

import bz2
import gzip
import io
import lzma
import struct
import zipfile
import zlib
from dataclasses import dataclass

from solver.errors import InputError

MAX_UNPACKED_BYTES = 200 * 2**20
MAX_MEMBERS = 20_000

DAMAGED = "The file is damaged or locked with a password. Download it again, or save it as CSV."
ZIP = b"PK\x03\x04"
STREAMS = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ\0": lzma.open}

_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, struct.error, EOFError, OSError, RuntimeError, ValueError)
# A member's own header ends with the lengths of its name and of an extra field, which come before its data.
_MEMBER_HEADER = struct.Struct("<26xHH")
_UNKNOWN_LENGTH = b"\xff" * 8


@dataclass
class Allowance:
    """How much more one file may unpack to, over all its members and layers."""

    limit: int
    size: int = 0
    members: int = 0

    @property
    def most(self) -> int:
        """The bytes to ask for: one more than are left, which shows an excess."""
        return self.limit - self.size + 1

    def spend(self, size: int) -> None:
        self.size += size
        self.members += 1
        if self.size > self.limit or self.members > MAX_MEMBERS:
            raise InputError(
                f"The file unpacks to more than the limit of {self.limit // 2**20} MB or {MAX_MEMBERS:,} parts. "
                "Keep only the sheets, series and years that you need."
            )


def unpack_stream(content: bytes, allowance: Allowance) -> bytes:
    """The one file in a gzip, bzip2 or xz stream."""
    opener = next(opener for mark, opener in STREAMS.items() if content.startswith(mark))
    try:
        with opener(io.BytesIO(content)) as stream:  # type: ignore[operator]
            unpacked: bytes = stream.read(allowance.most)
    except _FAULTS as error:
        raise InputError(DAMAGED) from error
    allowance.spend(len(unpacked))
    return unpacked


def list_members(content: bytes) -> list[zipfile.ZipInfo]:
    try:
        return zipfile.ZipFile(io.BytesIO(content)).infolist()
    except _FAULTS as error:
        raise InputError(DAMAGED) from error


def unpack_member(content: bytes, member: zipfile.ZipInfo, allowance: Allowance) -> bytes:
    """One file of a zip archive. `zipfile` is not used for this: it puts no limit on bzip2 or LZMA."""
    try:
        lengths = _MEMBER_HEADER.unpack_from(content, member.header_offset)
        start = member.header_offset + _MEMBER_HEADER.size + sum(lengths)
        unpacked = _decompress(content[start : start + member.compress_size], member.compress_type, allowance.most)
    except _FAULTS as error:
        raise InputError(DAMAGED) from error
    # Members may share their packed bytes, so those count too.
    allowance.spend(max(len(unpacked), member.compress_size))
    if len(unpacked) != member.file_size or zlib.crc32(unpacked) != member.CRC:
        raise InputError(DAMAGED)
    return unpacked


def _decompress(packed: bytes, method: int, most: int) -> bytes:
    match method:
        case zipfile.ZIP_STORED:
            return packed[:most]
        case zipfile.ZIP_DEFLATED:
            return zlib.decompressobj(-zlib.MAX_WBITS).decompress(packed, most)
        case zipfile.ZIP_BZIP2:
            return bz2.BZ2Decompressor().decompress(packed, most)
        case zipfile.ZIP_LZMA:
            # After four bytes of zip's own come LZMA's five of settings, and then the data without its length.
            alone = packed[4:9] + _UNKNOWN_LENGTH + packed[9:]
            return lzma.LZMADecompressor(lzma.FORMAT_ALONE, memlimit=MAX_UNPACKED_BYTES).decompress(alone, most)
    raise zipfile.BadZipFile(f"compression method {method}")
