"""From two price files, or two pandas Series, to the history that a fit or a back-test takes."""

from marketdata.hourly import combine
from marketdata.reading import PriceSeries, ReadOptions, Source, read_prices
from solver.history.market import MarketHistory


def read_history(
    power: Source | PriceSeries,
    gas: Source | PriceSeries,
    *,
    timezone: str | None = None,
    exchange_rate: float | None = None,
) -> MarketHistory:
    """Puts power and gas on one hourly clock, per MWh and per MMBtu in power's currency.

    Args:
        power, gas: Each is a file's path, or a pandas Series with its unit in its name, such as "Price (EUR/MWh)".
            One that needs options is given as `read_prices(source, options=ReadOptions(...))`.
        timezone: The market's, such as "Europe/Berlin". By default, the one that the power prices state.
        exchange_rate: Power's currency for one of gas's, where they differ.

    Returns:
        Its `prices` are a DataFrame of `power` and `gas`, and its `notes` say what was converted or filled in.
    """
    options = ReadOptions(timezone=timezone)
    read = (one if isinstance(one, PriceSeries) else read_prices(one, options=options) for one in (power, gas))
    power_series, gas_series = read
    return combine(power_series, gas_series, timezone, exchange_rate)
