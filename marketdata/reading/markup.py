"""Tables in HTML or Excel's 2003 XML, which some publishers serve under the name .xls."""

from html.parser import HTMLParser

from marketdata.reading.grid import Sheet, refuse_vast

_WIDEST_SPAN = 100


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[list[list[str]]] = []
        self._cell: int | None = None
        self._height = 0
        self._width = 1

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.tables.append([])
            self._height += 1
            self._cell = None
        elif tag in ("tr", "row") and self.tables:
            self.tables[-1].append([])
            self._height += 1
            self._cell = None
        elif tag in ("td", "th", "cell") and self.tables and self.tables[-1]:
            counts = {key: min(int(n), _WIDEST_SPAN) for key, n in attrs if n and n.isdecimal() and len(n) < 9}
            row = self.tables[-1][-1]
            self._cell = max(len(row), counts.get("ss:index", 0) - 1)
            row += [""] * (self._cell - len(row) + max(counts.get("colspan", 1), 1))
            self._width = max(self._width, len(row))
        refuse_vast(self._height, self._width)

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "cell"):
            self._cell = None

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            row = self.tables[-1][-1]
            row[self._cell] = " ".join(f"{row[self._cell][:400]} {data}".split())


def read_markup(text: str) -> list[Sheet]:
    parser = _Tables()
    try:
        parser.feed(text)
    except AssertionError:  # how html.parser rejects a malformed declaration
        return []
    return [Sheet(f"Table {number}", rows) for number, rows in enumerate(parser.tables, 1)]
