"""The real window beside the fitted model: paths, option values, daily shape, duration curve and summary figures."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from solver.arrays import Floats, Integers
from solver.history.fitting.fitted_paths import paths_at
from solver.history.fitting.options import Options
from solver.history.fitting.window import hours_of_the_week, local_times
from solver.model.scenario import Scenario

LEFT_OUT = -1
# The range that is shown holds nine fitted paths in ten.
RANGE = (0.05, 0.95)
# In MMBtu/MWh: from better than any plant to far worse than a peaker with its carbon.
HEAT_RATES = np.array([4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 20, 25, 30], float)
# Denser at the ends, where the curve is steep.
DURATION_SHARES = (1 - np.cos(np.linspace(0, np.pi, 121)[1:-1])) / 2
_SHOWN_PATHS = 3


@dataclass(frozen=True)
class Statistics:
    power_mean: float
    power_std: float
    gas_mean: float
    gas_std: float
    negative_share: float
    # The mean power price in each local hour of the day.
    daily_shape: Floats
    # The power price that is exceeded in each of `DURATION_SHARES` of the hours.
    duration_curve: Floats
    # The mean of max(Se − k Sg, 0) for each k of `HEAT_RATES`, per MWh.
    option_values: Floats


@dataclass(frozen=True)
class Comparison:
    # Every hour of the window on the market's clock, as datetime64. Prices are NaN where the history has none.
    times: np.ndarray
    power: Floats
    gas: Floats
    # The likelier regime, or `LEFT_OUT`.
    regimes: Integers
    # [path, hour]
    simulated_power: Floats
    simulated_gas: Floats
    # These are over the hours that were fitted.
    real: Statistics
    simulated: Statistics
    # [low or high, heat rate]: the `RANGE` of option values on single paths.
    option_range: Floats

    def options(self) -> list[dict[str, float]]:
        """The option values as a table, with a row for each heat rate."""
        columns = HEAT_RATES, self.real.option_values, self.simulated.option_values, *self.option_range
        names = ("heat_rate", "real", "fitted", "low", "high")
        return [dict(zip(names, row, strict=True)) for row in np.transpose(columns).tolist()]


def compare(prices: pd.DataFrame, regimes: Integers, market: Scenario) -> Comparison:
    times = local_times(prices)
    used = regimes != LEFT_OUT
    hours = hours_of_the_week(times[used]) % 24
    power, gas = (prices[name].to_numpy(float) for name in ("power", "gas"))
    powers, gases = paths_at(market, times)
    simulated = powers[:, used], gases[:, used]
    return Comparison(
        times=times,
        power=power,
        gas=gas,
        regimes=regimes,
        simulated_power=powers[:_SHOWN_PATHS].astype("f4"),
        simulated_gas=gases[:_SHOWN_PATHS].astype("f4"),
        real=_statistics(power[None, used], gas[None, used], hours),
        simulated=_statistics(*simulated, hours),
        option_range=np.quantile(_option_values(*simulated), RANGE, axis=0),
    )


def _option_values(power: Floats, gas: Floats) -> Floats:
    nothing = np.zeros(len(HEAT_RATES))
    return Options(signs=nothing + 1, heat_rates=HEAT_RATES, strikes=nothing, fees=nothing).payoffs(power, gas)


def _statistics(power: Floats, gas: Floats, hours: Integers) -> Statistics:
    return Statistics(
        power_mean=float(power.mean()),
        power_std=float(power.std()),
        gas_mean=float(gas.mean()),
        gas_std=float(gas.std()),
        negative_share=float((power < 0).mean()),
        daily_shape=pd.Series(power.mean(axis=0)).groupby(hours).mean().reindex(range(24)).to_numpy(),
        duration_curve=np.quantile(power, 1 - DURATION_SHARES),
        option_values=_option_values(power, gas).mean(axis=0),
    )
