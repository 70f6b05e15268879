"""One series of prices, with the account of how it was read."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from marketdata.reading.steps import DAY, Gap, find_gaps


@dataclass(frozen=True, eq=False)
class PriceSeries:
    """Prices as the file gives them, in time order, each stamped with the start of its interval.

    The index has the time zone `timezone`. That is None for prices by the day or longer, and for times
    kept as written because no zone is known. A month counts as 43,200 minutes.
    """

    prices: pd.Series
    name: str
    unit: str | None
    resolution_minutes: int
    file_name: str = ""
    #: Every series in the file, this one included. Each is a value for `ReadOptions.series`.
    available: tuple[str, ...] = ()
    #: How many of this series' rows were dropped, by reason.
    dropped: dict[str, int] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    #: Times whose price is 0 only because nothing was traded.
    untraded: tuple[pd.Timestamp, ...] = ()

    @property
    def times(self) -> pd.DatetimeIndex:
        return pd.DatetimeIndex(self.prices.index)

    @property
    def timezone(self) -> str | None:
        return None if self.times.tz is None else str(self.times.tz)

    @property
    def span(self) -> tuple[pd.Timestamp, pd.Timestamp]:
        return self.times[0], self.times[-1]

    @property
    def gaps(self) -> tuple[Gap, ...]:
        return find_gaps(self.times, self.resolution_minutes)

    @property
    def other_series(self) -> tuple[str, ...]:
        return tuple(name for name in self.available if name != self.name)

    def summary(self) -> dict[str, Any]:
        """What was read, ready for JSON."""
        first, last = self.span
        return {
            "series": self.name,
            "unit": self.unit,
            "timezone": self.timezone,
            "rows": len(self.prices),
            "mean": float(self.prices.mean()),
            "min": float(self.prices.min()),
            "max": float(self.prices.max()),
            "first": self._spell(first),
            "last": self._spell(last),
            "resolution_minutes": self.resolution_minutes,
            "gaps": [
                {"start": self._spell(gap.start), "end": self._spell(gap.end), "hours": gap.hours} for gap in self.gaps
            ],
            "dropped": dict(self.dropped),
            "other_series": list(self.other_series),
            "notes": list(self.notes),
        }

    def _spell(self, time: pd.Timestamp) -> str:
        return time.date().isoformat() if self.resolution_minutes >= DAY else time.isoformat()
