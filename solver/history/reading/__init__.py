"""Reads a price file as it was downloaded, says what it assumed, and asks where it cannot tell.

bytes → sheets → tables → one chosen series → times and numbers → `PriceSeries`
"""

from solver.history.reading.account import account
from solver.history.reading.options import Question, ReadOptions
from solver.history.reading.reader import read_price_file, read_prices
from solver.history.reading.series import PriceSeries
from solver.history.reading.sheets import MAX_FILE_BYTES
from solver.history.reading.steps import Gap
from solver.history.reading.units import COMMON_UNITS, KNOWN_UNITS
from solver.history.reading.zones import MARKET_ZONES

__all__ = [
    "COMMON_UNITS",
    "KNOWN_UNITS",
    "MARKET_ZONES",
    "MAX_FILE_BYTES",
    "Gap",
    "PriceSeries",
    "Question",
    "ReadOptions",
    "account",
    "read_price_file",
    "read_prices",
]
