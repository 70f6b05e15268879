"""Puts a power series and a gas series on one hourly clock, in the model's units."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class MarketHistory:
    """Power and gas prices, hour by hour.

    `prices` has the columns `power` (per MWh) and `gas` (per MMBtu) on a complete hourly index in the
    market's time zone. Each stamp is the start of its hour, and hours left out are NaN in both columns.
    """

    prices: pd.DataFrame
    currency: str
    notes: tuple[str, ...] = ()
