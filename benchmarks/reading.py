"""Times the reading of generated hourly prices, beside the bare library call that only loads the table.

Run it from the project's root: python -m benchmarks.reading
"""

import io
import time
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from marketdata.reading import ReadOptions, read_prices

ZONE = "Europe/Berlin"
YEARS = (1, 5, 10)
REPEATS = 2


def hourly_prices(years: int) -> pd.Series:
    hours = pd.date_range("1997-01-01", periods=8760 * years, freq="h", tz=ZONE)
    return pd.Series(np.random.default_rng(0).normal(50, 30, len(hours)).round(2), index=hours)


def utc_stamps(prices: pd.Series) -> bytes:
    return prices.tz_convert("UTC").rename("North").rename_axis("Time").to_csv().encode()


def local_stamps_and_ten_zones(prices: pd.Series) -> bytes:
    zones = pd.DataFrame({"North": prices} | {f"Zone {n}": prices + n for n in range(9)}).round(2)
    return zones.rename_axis("Time").to_csv(sep=";", decimal=",", date_format="%d.%m.%Y %H:%M").encode()


def _hour_ending(prices: pd.Series, hub: str) -> pd.DataFrame:
    hours = pd.DatetimeIndex(prices.index)
    return pd.DataFrame({"Date": hours.date, "Hour ending": hours.hour + 1, "Hub": hub, "Price": prices})


def hour_ending_and_three_hubs(prices: pd.Series) -> bytes:
    hubs = pd.concat(_hour_ending(prices, hub) for hub in ("North", "South", "West"))
    return hubs.to_csv(index=False).encode()


def workbook(prices: pd.Series) -> bytes:
    _hour_ending(prices, "North").to_excel(buffer := io.BytesIO(), index=False)
    return buffer.getvalue()


def load_only(content: bytes) -> pd.DataFrame:
    if content.startswith(b"PK"):
        return pd.read_excel(io.BytesIO(content), engine="calamine")
    return pd.read_csv(io.BytesIO(content), sep=";" if b";" in content[:80] else ",")


def best_seconds(action: Callable[[], object]) -> float:
    seconds = []
    for _ in range(REPEATS):
        start = time.process_time()
        action()
        seconds.append(time.process_time() - start)
    return min(seconds)


def main() -> None:
    options = ReadOptions(series="North", timezone=ZONE)
    print(f"{'layout':28} {'years':>5} {'MB':>6} {'read, s':>8} {'s a year':>9} {'load only, s':>13}")
    for write in (utc_stamps, local_stamps_and_ten_zones, hour_ending_and_three_hubs, workbook):
        for years in YEARS:
            prices = hourly_prices(years)
            content = write(prices)
            read = partial(read_prices, content, write.__name__, options)
            np.testing.assert_allclose(read().prices, prices)
            seconds, baseline = best_seconds(read), best_seconds(partial(load_only, content))
            print(
                f"{write.__name__.replace('_', ' '):28} {years:5} {len(content) / 2**20:6.1f} "
                f"{seconds:8.2f} {seconds / years:9.3f} {baseline:13.2f}",
                flush=True,
            )


if __name__ == "__main__":
    main()
