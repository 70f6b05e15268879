"""The real window beside the fitted model: paths, daily shape, duration curve and summary figures."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from solver.analysis.paths import draw_paths
from solver.arrays import Floats, Integers
from solver.history.fitting.window import local_times, week_hours
from solver.model.scenario import Scenario

_SEED = 1
_SHOWN_PATHS = 3
_PATHS = (4, 200)
_SIMULATED_HOURS = 600_000
# Denser at the ends, where the curve is steep.
_SHARES = (1 - np.cos(np.linspace(0, np.pi, 121)[1:-1])) / 2


@dataclass(frozen=True)
class Statistics:
    power_mean: float
    power_std: float
    gas_mean: float
    gas_std: float
    # The mean margin on a MWh at full output, and the same with losses counted as 0.
    spark_spread: float
    positive_spark_spread: float
    negative_share: float
    # The mean power price in each local hour of the day.
    daily_shape: Floats
    # The power price that is exceeded in each of `Comparison.duration_shares` of the hours.
    duration_curve: Floats


@dataclass(frozen=True)
class Comparison:
    # Every hour of the window on the market's clock, as datetime64. Prices are NaN where the history has
    # none.
    times: np.ndarray
    power: Floats
    gas: Floats
    # The likeliest regime, or −1 in an hour that the fit left out.
    regimes: Integers
    # [path, hour]
    simulated_power: Floats
    simulated_gas: Floats
    duration_shares: Floats
    # Both are over the hours that were fitted.
    real: Statistics
    simulated: Statistics


def compare(prices: pd.DataFrame, regimes: Integers, model: Scenario) -> Comparison:
    """`model` starts at the window's first hour."""
    hours, used, clock = len(prices), regimes >= 0, week_hours(prices)
    power, gas = (prices[name].to_numpy(float) for name in ("power", "gas"))
    powers, gases = _simulate(model, clock, int(np.clip(_SIMULATED_HOURS // hours, *_PATHS)))
    return Comparison(
        local_times(prices),
        power, gas, regimes, powers[:_SHOWN_PATHS].astype("f4"), gases[:_SHOWN_PATHS].astype("f4"), _SHARES,
        _statistics(power[None, used], gas[None, used], clock[used], model),
        _statistics(powers[:, used], gases[:, used], clock[used], model),
    )  # fmt: skip


def _simulate(model: Scenario, clock: Integers, count: int) -> tuple[Floats, Floats]:
    """Paths on the local clock, which skips or repeats an hour when it changes."""
    elapsed = np.append(0, np.cumsum((np.diff(clock) + 1) % 168 - 1))
    # The horizon's limit is the solver's, and does not bind a simulation.
    paths = draw_paths(model.model_copy(update={"horizon": int(elapsed.max()) + 1}), range(count), _SEED, 1)
    return paths.power[:, elapsed], paths.gas[:, elapsed]


def _statistics(power: Floats, gas: Floats, clock: Integers, model: Scenario) -> Statistics:
    plant, hour = model.plant, clock % 24
    spread = power - plant.variable_cost - plant.max_fuel / plant.max_output * (gas + plant.carbon_cost)
    figures = power.mean(), power.std(), gas.mean(), gas.std(), spread.mean(), spread.clip(0).mean()
    shape = pd.Series(power.mean(axis=0)).groupby(hour).mean().reindex(range(24)).to_numpy()
    mean, std, gas_mean, gas_std, spark, positive = map(float, figures)
    return Statistics(
        mean, std, gas_mean, gas_std, spark, positive, float((power < 0).mean()), shape, np.quantile(power, 1 - _SHARES)
    )
