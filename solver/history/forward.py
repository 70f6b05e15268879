"""Makes a forward curve the expected price.

Adding the same offsets δ(t) to Λ(t) in every regime, and δ(0) to the start price, leaves the deviations from
Λ as they were. So every path moves by δ(t), and δ = curve − expected price is exact, whatever the spikes and
switches.
"""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from solver.analysis.expected import expected_prices
from solver.arrays import Floats
from solver.errors import InputError
from solver.history.market import Commodity
from solver.model.scenario import Scenario
from solver.text import counted, quoted

_DIGITS = 6


def with_forward_curve(
    scenario: Scenario,
    commodity: Commodity,
    curve: pd.Series | ArrayLike,
    start_time: str | pd.Timestamp | None = None,
    keep_daily_shape: bool = False,
    keep_start_price: bool = False,
) -> Scenario:
    """The scenario in which the expected mean price of each hour up to the horizon is the curve's.

    The curve is hourly from the scenario's hour 0, or else is a series from `hourly_curve` and `start_time`
    says which of its hours that is. `keep_daily_shape` is for a curve of daily or monthly prices: it sets
    each 24 hours' mean, and the scenario keeps its own shape within them. The start price moves onto the
    curve, unless `keep_start_price` leaves it, and with it hour 0, as it is.
    """
    if commodity not in ("power", "gas"):
        raise InputError(f"A forward curve is for power or gas, not {quoted(commodity)}.")
    horizon = scenario.horizon
    target = _hours(curve, start_time, horizon)
    if keep_daily_shape:
        target = _daily_means(target) + _daily_shape(scenario, commodity)
    offsets = target - expected_prices(scenario)[commodity == "gas"]
    if keep_start_price:
        offsets[0] = 0
    decimals = _DIGITS - int(np.ceil(np.log10(np.abs(target).max() + 1e-3)))
    start = f"start.{commodity}_price"
    changes = {start: scenario.get(start) + round(offsets[0], decimals)}
    # The mean offset goes into the level, from which charts and sliders take their scale.
    shift = round(offsets.mean(), decimals)
    for index, regime in enumerate(scenario.regimes):
        price, path = getattr(regime, commodity), f"regimes.{index}.{commodity}"
        profile = np.round(np.resize(price.profile, horizon) + offsets - shift, decimals)
        changes |= {f"{path}.level": price.level + shift, f"{path}.profile": profile}
    return scenario.replace(changes)


def _hours(curve: pd.Series | ArrayLike, start_time: str | pd.Timestamp | None, horizon: int) -> Floats:
    if start_time is not None:
        curve = _from(curve, start_time)
    prices = np.ravel(np.asarray(curve, float))[:horizon]
    if len(prices) < horizon:
        raise InputError(
            f"The forward curve covers {counted(len(prices), 'hour')} of the horizon's {horizon}. "
            "Give a longer curve, or shorten the horizon."
        )
    if not np.isfinite(prices).all():
        raise InputError(f"The forward curve has no price for hour {np.isfinite(prices).argmin()}. Fill it in.")
    return prices


def _from(curve: pd.Series | ArrayLike, start_time: str | pd.Timestamp) -> pd.Series:
    if not (isinstance(curve, pd.Series) and isinstance(curve.index, pd.DatetimeIndex) and len(curve)):
        raise InputError("A start time needs a curve that has times. Leave it out to start at the first price.")
    times = curve.index
    try:
        start = pd.Timestamp(start_time)
        start = start if start.tz else start.tz_localize(times.tz, ambiguous=True, nonexistent="shift_forward")
        hours_in = (start - times[0]) / pd.Timedelta(hours=1)
    except (ValueError, TypeError):
        raise InputError(f"{quoted(start_time)} is not a time. Write it as 2022-01-31 13:00.") from None
    # A history that ends at 23:00 meets a curve that begins at midnight.
    if not -1 <= hours_in < len(curve):
        raise InputError(
            f"The forward curve runs from {times[0]:%Y-%m-%d %H:%M} to {times[-1]:%Y-%m-%d %H:%M}, and the "
            f"scenario starts at {quoted(start_time)}. Give a curve that covers the scenario's hours."
        )
    return curve.iloc[np.arange(np.floor(hours_in), len(curve)).clip(0).astype(int)]


def _daily_means(prices: Floats) -> Floats:
    return pd.Series(prices).groupby(np.arange(len(prices)) // 24).transform("mean").to_numpy()


def _daily_shape(scenario: Scenario, commodity: Commodity) -> Floats:
    """The start regime's, about each day's mean. A last, short day is measured from its whole mean."""
    middles = np.arange(scenario.horizon + -scenario.horizon % 24) + 0.5
    seasonal = getattr(scenario.regimes[scenario.start.regime], commodity).seasonal(middles)
    return (seasonal - _daily_means(seasonal))[: scenario.horizon]
