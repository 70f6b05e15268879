"""Reads a price file as it was downloaded, says what it assumed, and asks where it cannot tell.

bytes → sheets → tables → one chosen series → times and numbers → `PriceSeries`
"""

from marketdata.reading.description import describe
from marketdata.reading.grid import Sheet
from marketdata.reading.options import Question, ReadOptions
from marketdata.reading.preview import Preview
from marketdata.reading.reader import PriceReader, Source, read_price_file, read_prices
from marketdata.reading.series import PriceSeries
from marketdata.reading.sheets import MAX_FILE_BYTES, file_bytes, open_sheets
from marketdata.reading.steps import Gap
from marketdata.reading.units import COMMON_UNITS, KNOWN_UNITS
from marketdata.reading.zones import MARKET_ZONES

__all__ = [
    "COMMON_UNITS",
    "KNOWN_UNITS",
    "MARKET_ZONES",
    "MAX_FILE_BYTES",
    "Gap",
    "Preview",
    "PriceReader",
    "PriceSeries",
    "Question",
    "ReadOptions",
    "Sheet",
    "Source",
    "describe",
    "file_bytes",
    "open_sheets",
    "read_price_file",
    "read_prices",
]
