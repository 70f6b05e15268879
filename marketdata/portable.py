"""Prices in forms that can be cached or sent to another machine: plain values and arrays, and no pandas."""

import base64
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from marketdata.reading import PriceSeries
from solver.arrays import Floats
from solver.history.market import MarketHistory
from solver.parameter import Section


@dataclass(frozen=True)
class StoredSeries:
    # As datetime64: in UTC if there is a time zone, and otherwise as written.
    times: np.ndarray
    prices: Floats
    untraded: np.ndarray
    timezone: str | None
    name: str
    unit: str | None
    resolution_minutes: int
    file_name: str
    available: tuple[str, ...]
    notes: tuple[str, ...]

    @classmethod
    def of(cls, series: PriceSeries) -> Self:
        times = series.times.tz_convert(None) if series.timezone else series.times
        return cls(
            times.to_numpy(), series.prices.to_numpy(float), series.times.isin(series.untraded), series.timezone,
            series.name, series.unit, series.resolution_minutes, series.file_name, series.available, series.notes,
        )  # fmt: skip

    def restored(self) -> PriceSeries:
        times = pd.DatetimeIndex(self.times)
        if self.timezone:
            times = times.tz_localize("UTC").tz_convert(self.timezone)
        return PriceSeries(
            pd.Series(self.prices, times), self.name, self.unit, self.resolution_minutes, self.file_name,
            self.available, notes=self.notes, untraded=tuple(times[self.untraded]),
        )  # fmt: skip


class PackedHistory(Section):
    """A market history as JSON, to the last bit."""

    first_hour: str
    timezone: str
    currency: str
    # Each hour's power price and gas price, as little-endian doubles in base 64.
    prices: str

    @classmethod
    def of(cls, history: MarketHistory, rows: slice = slice(None)) -> Self:
        prices = history.prices[["power", "gas"]].iloc[rows]
        return cls(
            first_hour=prices.index[0].isoformat(),
            timezone=str(pd.DatetimeIndex(prices.index).tz),
            currency=history.currency,
            prices=base64.b64encode(prices.to_numpy("<f8").tobytes()).decode(),
        )

    def unpacked(self) -> MarketHistory:
        values = np.frombuffer(base64.b64decode(self.prices), "<f8").reshape(-1, 2)
        first = pd.Timestamp(self.first_hour).tz_convert(self.timezone)
        hours = pd.date_range(first, periods=len(values), freq="h")
        return MarketHistory(pd.DataFrame(values, hours, ["power", "gas"]), self.currency)
