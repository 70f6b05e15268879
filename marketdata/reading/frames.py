"""A pandas Series as a sheet of text, so that it is read and checked as any file is."""

from datetime import date

import pandas as pd

from marketdata.reading.grid import Sheet
from marketdata.reading.typed_cells import frame_rows
from solver.errors import InputError


def series_sheet(prices: pd.Series) -> Sheet:
    """Two columns: the index, and the prices under the series' name."""
    times = prices.index.to_timestamp() if isinstance(prices.index, pd.PeriodIndex) else prices.index
    if not isinstance(times, pd.DatetimeIndex) and not all(isinstance(time, date | str) for time in times):
        raise InputError("Its index does not hold times. Give it a DatetimeIndex, such as with set_index.")
    name = "Price" if prices.name is None else str(prices.name)
    frame = pd.DataFrame({0: times, 1: prices.array}).set_axis(["Time", name], axis=1)
    return Sheet("", list(frame_rows(frame)))
