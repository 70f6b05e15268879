"""A user's text: decoded however it was saved, and made safe to print."""

import codecs
import io
import re
from itertools import islice

from solver.errors import InputError

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# The legacy code pages in wide use. The earlier wins a tie.
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp932", "gb18030", "cp949", "big5", "euc_jp", "cp1253", "koi8_r")
#: Those offered to a user. Any that Python knows will do.
ENCODINGS = ("utf-8", "utf-16", *_CODE_PAGES, "cp1254", "cp1255", "cp1256", "cp1257", "cp874", "cp850", "mac_roman")
# What other code pages look like when read as Windows-1252: runs of accents, rare signs, and signs inside a word.
_SIGN_IN_A_WORD = re.compile(r"[A-Za-z][¹³¾¿¯][a-z]|z³")
_NOT_WESTERN = re.compile(rf"[^\x00-\x7f\xa0–—]{{4}}|[\ufffdƒ‰ˆ]|{_SIGN_IN_A_WORD.pattern}")
_SAMPLE_LINES = 50
_SAMPLE_BYTES = 2**16


def detect_encoding(content: bytes) -> str:
    """The encoding that the file marks or betrays."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:2048]
    # Unmarked UTF-16 of mostly Latin text has a zero in every other byte.
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    # Legacy text is seldom valid UTF-8 by chance, so a stray byte does not outweigh the accents that are.
    text = content.decode("utf-8", errors="replace")
    invalid = text.count("\ufffd")
    accented = len(text) - len(text.encode("ascii", errors="ignore")) - invalid
    return "utf-8" if invalid <= accented else _code_page(content)


def _code_page(content: bytes) -> str:
    """Windows-1252 unless the text looks wrong in it: a lone £ is too little for statistics to go on."""
    accented_lines = (line for line in io.BytesIO(content) if not line.isascii())
    sample = b"".join(line[:_SAMPLE_BYTES] for line in islice(accented_lines, _SAMPLE_LINES))
    if not _NOT_WESTERN.search(sample.decode("cp1252", errors="replace")):
        return "cp1252"
    from charset_normalizer import from_bytes  # late, for few files need it

    merits = [
        (round(match.chaos, 2), -round(match.coherence, 1), _CODE_PAGES.index(page))
        for match in from_bytes(sample, cp_isolation=list(_CODE_PAGES))
        if not _SIGN_IN_A_WORD.search(str(match))
        for page in set(match.could_be_from_charset) & set(_CODE_PAGES)
    ]
    return _CODE_PAGES[min(merits)[-1]] if merits else "cp1252"


def decode(content: bytes, encoding: str | None = None) -> str:
    """The text, in the given encoding or else the one detected."""
    try:
        return content.decode(encoding or detect_encoding(content), errors="replace").lstrip("\ufeff")
    except (LookupError, ValueError):
        raise InputError(f"{quoted(encoding)} is not an encoding. Give one such as utf-8 or shift-jis.") from None


def printable(text: str) -> str:
    """A name from a user's file, without the control characters that a terminal would obey."""
    return "".join(character if character.isprintable() else " " for character in text)


def quoted(text: object) -> str:
    """A piece of the user's file, short and printable enough for a message."""
    shown = printable(str(text)[:200])
    return f"“{shown[:79]}…”" if len(shown) > 80 else f"“{shown}”"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
