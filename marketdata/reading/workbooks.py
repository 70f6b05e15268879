"""Excel workbooks as sheets of text."""

import io
import re

from python_calamine import CalamineWorkbook, SheetTypeEnum

from marketdata.reading.archives import DAMAGED
from marketdata.reading.grid import Sheet, cell_text, refuse_vast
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


def read_workbook(content: bytes) -> list[Sheet]:
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = [sheet.name for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        grids = {name: workbook.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names}
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine's Rust code is not an Exception
        raise InputError(DAMAGED) from error
    return [Sheet(name, [[cell_text(cell) for cell in row] for row in rows]) for name, rows in grids.items()]
