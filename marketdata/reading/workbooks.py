"""Excel workbooks as sheets of text."""

import io
import re
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineWorkbook, SheetTypeEnum

from marketdata.reading.archives import DAMAGED
from marketdata.reading.grid import Sheet, refuse_vast
from solver.errors import InputError

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]{0,80}?\br=["']([A-Z]{1,7})(\d{1,10})["'][^<>/]{0,200}>""")


def refuse_sprawl(sheet_xml: bytes) -> None:
    """Calamine fills the rectangle round a sheet's cells, so one stray cell could take all memory."""
    columns, height = set(), 0
    for cell in _FILLED_CELL.finditer(sheet_xml):
        columns.add(cell[1])
        height = max(height, int(cell[2]))
    last = max(columns, key=lambda letters: (len(letters), letters), default=b"")
    refuse_vast(height, sum((letter - ord("@")) * 26**place for place, letter in enumerate(last[::-1])))


def _number_text(number: float) -> str:
    if number.is_integer():
        return str(int(number))
    # A fourth decimal keeps 1.234 from looking like a number with a thousands point.
    text = repr(number)
    return text + "0" if text[-4:-3] == "." and "e" not in text else text


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return _number_text(cell)
    if isinstance(cell, date) and cell.year <= 1900:
        # A time of 24:00 is stored as the calendar's first day.
        return f"{cell:%H:%M:%S}" if isinstance(cell, datetime) and cell.time() != time() else "24:00"
    if isinstance(cell, timedelta):
        return "{}:{:02}".format(*divmod(round(cell / timedelta(minutes=1)), 60))
    return str(cell).strip()


def read_workbook(content: bytes) -> list[Sheet]:
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = [sheet.name for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        grids = {name: workbook.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names}
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine's Rust code is not an Exception
        raise InputError(DAMAGED) from error
    return [Sheet(name, [[_text(cell) for cell in row] for row in rows]) for name, rows in grids.items()]
