"""Fits every part of the market to a window of prices, and writes the result as a scenario."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from solver.arrays import Floats
from solver.errors import InputError
from solver.history.fitting.dependence import Correlation, JointSpikes, fit_correlation, fit_joint_spikes
from solver.history.fitting.matching import PriceFit, fit_price
from solver.history.fitting.observed import Observed
from solver.history.fitting.pass_through import PassThrough, fit_pass_through
from solver.history.fitting.regimes import Regimes, find_regimes
from solver.history.fitting.replicas import Dynamics
from solver.history.fitting.window import WEEK, local_times, week_hours
from solver.model.scenario import Scenario
from solver.problems import FieldErrors
from solver.schemes.settings import Progress

_NAMES = {1: ("Fitted market",), 2: ("Low prices", "High prices")}
_DIGITS = 4
_PRICE_DIGITS = 7


@dataclass(frozen=True)
class MarketFit:
    pass_through: PassThrough
    regimes: Regimes
    power: PriceFit
    # It has one regime, which all of power's share.
    gas: PriceFit
    # For each regime.
    correlations: tuple[Correlation, ...]
    joint_spikes: tuple[JointSpikes, ...]

    @property
    def names(self) -> tuple[str, ...]:
        return _NAMES[len(self.power.dynamics)]

    @property
    def switch_rates(self) -> Floats:
        """Out of each regime, per hour. In the long run, each has the share of the fitted hours that it had."""
        return self.regimes.switches.mean() / np.bincount(self.regimes.labels[self.power.observed.known])

    def scenario(self, prices: pd.DataFrame) -> Scenario:
        """The market from the last hour of the prices that it was fitted to, with the paper's plant."""
        week_hour = week_hours(prices)[-1]
        risk = np.roll(self.power.observed.shape.risk, -week_hour)[:24]
        market = {
            "pass_through": self.pass_through.value,
            "risk_profile": risk.tolist() if np.ptp(risk) else [1.0],
            "regimes": [self._regime(index, week_hour) for index in range(len(self.names))],
        }
        start = {
            "time": str(local_times(prices)[-1]),
            "regime": int(self.regimes.labels[-1]),
            "power_price": _rounded(float(prices["power"].iloc[-1]), _PRICE_DIGITS),
            "gas_price": _rounded(float(prices["gas"].iloc[-1]), _PRICE_DIGITS),
        }
        try:
            return Scenario.from_dict(
                _rounded(market) | {"start": start, "timezone": str(pd.DatetimeIndex(prices.index).tz)}
            )
        except FieldErrors as error:
            raise InputError(f"These prices are beyond what the model can hold. Check their units.\n{error}") from None

    def _regime(self, index: int, week_hour: int) -> dict[str, Any]:
        gas_levels = np.roll(self.gas.levels[0], -week_hour)
        # Se = own part + h Sg, and h Sg = h Λg + h Xg.
        power_levels = np.roll(self.power.levels[index], -week_hour) + self.pass_through.value * gas_levels
        theta = self.joint_spikes[index].theta
        return {
            "name": self.names[index],
            "switch_rates": [self.switch_rates[index] * (other != index) for other in range(len(self.names))],
            "correlation": self.correlations[index].value,
            "power": _price(power_levels, self.power.dynamics[index]),
            "gas": _price(gas_levels, self.gas.dynamics[0]),
            "copula": {"family": "clayton", "theta": theta} if theta else {"family": "independent"},
        }


def fit_market(prices: pd.DataFrame, wanted_regimes: int | None, progress: Progress) -> MarketFit:
    pass_through = fit_pass_through(prices)
    gas = fit_price(Observed.fuel(prices))
    progress(0.3)
    as_one = Observed.power(prices, pass_through.value)
    regimes = find_regimes(as_one, wanted_regimes)
    power = fit_price(replace(as_one, regimes=regimes.labels), gas)
    indices = range(len(power.dynamics))
    correlations = tuple(fit_correlation(power, gas, index) for index in indices)
    joint_spikes = tuple(fit_joint_spikes(power, gas, index) for index in indices)
    progress(1.0)
    return MarketFit(pass_through, regimes, power, gas, correlations, joint_spikes)


def _price(levels: Floats, dynamics: Dynamics) -> dict[str, Any]:
    # Without spikes their size is idle, but a slider may wake it, so it takes the price's scale.
    idle = {"law": "exponential", "mean": abs(levels.mean()) / 10 + 1e-3}
    return _seasonal(levels) | {
        "reversion": dynamics.reversion,
        "volatility": dynamics.volatility,
        "jump_rate": dynamics.jump_rate,
        "jump_size": dynamics.law.model_dump() if dynamics.jump_rate else idle,
    }


def _seasonal(levels: Floats) -> dict[str, Any]:
    """The daily cosine takes what it can of a week's levels, so that its sliders mean something."""
    level = levels.mean()
    if np.allclose(levels, level):
        return {"level": level, "amplitude": 0.0, "peak_hour": 0.0}
    turns = np.exp(2j * np.pi * np.arange(WEEK) / 24)
    swing = 2 * np.mean(levels * turns)
    decimals = _DIGITS - 1 - int(np.floor(np.log10(np.abs(levels).max())))
    profile = np.round(levels - level - (swing / turns).real, decimals)
    return {
        "level": level,
        "amplitude": abs(swing),
        "peak_hour": np.angle(swing) * 24 / (2 * np.pi) % 24,
        "profile": (profile[:24] if np.allclose(profile, np.roll(profile, 24)) else profile).tolist(),
    }


def _rounded(data: Any, digits: int = _DIGITS) -> Any:
    """Every number in nested lists and dicts, to as many figures as a fit can mean."""
    if isinstance(data, dict):
        return {key: _rounded(value) for key, value in data.items()}
    if isinstance(data, list):
        return [_rounded(value) for value in data]
    # Adding 0 turns −0 into 0.
    return float(f"{data:.{digits}g}") + 0.0 if isinstance(data, float) else data
