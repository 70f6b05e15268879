"""Market histories drawn from scenarios whose parameters are known, and plants to put in them."""

import numpy as np
import pandas as pd

from solver.analysis.paths import draw_paths
from solver.history.market import MarketHistory
from solver.model.scenario import Scenario

POWER = {
    "level": 50, "amplitude": 12, "peak_hour": 17, "reversion": 0.15, "volatility": 3, "jump_rate": 0.03,
    "jump_size": {"law": "inverse_gaussian", "mean": 60, "shape": 60},
}  # fmt: skip
GAS = {"level": 5, "amplitude": 0, "reversion": 0.01, "volatility": 0.05, "jump_rate": 0}
UNIT = Scenario.from_dict({
    "currency": "EUR",
    "plant": {
        "kind": "unit", "max_output": 400, "min_output": 180, "heat_rate": 6.8, "heat_rate_at_min": 7.7, "min_up": 4,
        "min_down": 3, "variable_cost": 2, "carbon_price": 40, "running_cost": 200,
        "starts": [{"after": 0, "cost": 12000, "fuel": 400, "hours": 1}, {"after": 10, "cost": 20000, "hours": 2}],
    },
    "start": {"status": -20},
})  # fmt: skip


def regime(power=None, gas=None, **keys):
    given = {"power": POWER | (power or {}), "gas": GAS | (gas or {})}
    return {"correlation": 0, "copula": {"family": "independent"}} | given | keys


def market(*regimes, **keys):
    given = {"start": {"power_price": 50, "gas_price": 5}, "regimes": regimes or [regime()]}
    return Scenario.from_dict(given | keys)


def history_of(power, gas, timezone="UTC", currency="EUR"):
    """From Monday 2 January 2023."""
    power, gas = np.broadcast_arrays(power, gas)
    hours = pd.date_range("2023-01-02", periods=len(power), freq="h", tz=timezone)
    prices = pd.DataFrame({"power": power, "gas": gas}, index=hours, dtype=float)
    return MarketHistory(prices.reindex(prices.dropna().index).reindex(hours), currency)


def draw_prices(scenario, days, seed=1, daily_gas=True):
    """Power, gas and the regime, by the hour."""
    paths = draw_paths(scenario.model_copy(update={"horizon": 24 * days}), range(1), seed, 1)
    power, gas, regimes = (series[0, :-1] for series in (paths.power, paths.gas, paths.regimes))
    return power, np.repeat(gas[::24], 24) if daily_gas else gas, regimes


def simulate(scenario, days, seed=1, daily_gas=True):
    return history_of(*draw_prices(scenario, days, seed, daily_gas)[:2])
