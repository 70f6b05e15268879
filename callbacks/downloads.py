"""Files for the user to keep. A name that a user chose stays text in all of them."""

import base64
import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from layouts.state import Study


@dataclass(frozen=True)
class File:
    name: str
    content: str | bytes
    # Its media type.
    type: str

    def to_message(self) -> dict[str, Any]:
        """As JSON, for the browser. Bytes go in base 64."""
        content = self.content if isinstance(self.content, str) else base64.b64encode(self.content).decode()
        return {"name": self.name, "type": self.type, "content": content, "binary": isinstance(self.content, bytes)}


def file_name(study: Study, suffix: str) -> str:
    stem = re.sub(r"[\W_]+", "-", study.scenario.name.lower()).strip("-")[:60]
    return (stem or "scenario") + suffix


def csv_file(study: Study, what: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> File:
    """Put units in the header."""
    if notice := study.settings.notice:
        header, rows = [*header, "Note"], ([*row, notice] for row in rows)
    text = io.StringIO()
    csv.writer(text).writerows([_cell(value) for value in row] for row in (header, *rows))
    # The byte-order mark makes Excel read °C and € rightly.
    return File(file_name(study, f"-{what}.csv"), "\ufeff" + text.getvalue(), "text/csv")


def _cell(value: Any) -> str:
    if isinstance(value, str):
        # A spreadsheet would run these as formulas.
        return f"'{value}" if value.lstrip().startswith(tuple("=+-@")) or value.startswith(("\t", "\r")) else value
    return "" if value is None or value != value else f"{value:.10g}"
