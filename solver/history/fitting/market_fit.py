"""Fits every part of the market to a window of prices, and writes the result as a scenario's regimes."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from solver.arrays import Floats
from solver.history.fitting.dependence import Correlation, JointSpikes, fit_correlation, fit_joint_spikes
from solver.history.fitting.price import PriceFit, fit_price
from solver.history.fitting.regimes import Regimes, find_regimes
from solver.history.fitting.steps import Steps, observe
from solver.history.fitting.window import WEEK, week_hours

_NAMES = {1: ("Fitted market",), 2: ("Low prices", "High prices")}
_LEAST_GAS_STEPS = 30
_DIGITS = 4


@dataclass(frozen=True)
class RegimeFit:
    name: str
    power: PriceFit
    gas: PriceFit
    correlation: Correlation
    joint: JointSpikes
    # Out of this regime: per hour, and how many times in the window.
    switch_rate: float
    switches: float


@dataclass(frozen=True)
class MarketFit:
    regimes: tuple[RegimeFit, ...]
    # For each hour of the window, the likeliest regime.
    likeliest: np.ndarray
    why_one_regime: str | None

    @property
    def gas_is_shared(self) -> bool:
        return len(self.regimes) > 1 and self.regimes[0].gas is self.regimes[1].gas

    def as_regimes(self, week_hour: int) -> list[dict[str, Any]]:
        """With hour 0 at this hour of the week."""
        return [
            {
                "name": regime.name,
                "switch_rates": [regime.switch_rate * (other is not regime) for other in self.regimes],
                "correlation": regime.correlation.value,
                "power": _seasonal(regime.power, week_hour) | regime.power.dynamics(),
                "gas": _seasonal(regime.gas, week_hour) | regime.gas.dynamics(),
                "copula": {"family": "clayton", "theta": regime.joint.theta}
                if regime.joint.theta
                else {"family": "independent"},
            }
            for regime in self.regimes
        ]


def fit_market(prices: pd.DataFrame, wanted: int | None) -> MarketFit:
    power, gas = (observe(prices[name].to_numpy(float), week_hours(prices)) for name in ("power", "gas"))
    chain, why_one = find_regimes(power, wanted)
    parts = zip(
        _NAMES[len(chain.powers)], chain.powers, _gases(gas, chain), chain.switch_rates, chain.switches, strict=True
    )
    regimes = tuple(
        RegimeFit(name, power, gas, fit_correlation(power, gas), fit_joint_spikes(power, gas), rate, switches)
        for name, power, gas, rate, switches in parts
    )
    chances = [chain.chances(index, np.arange(len(prices))) for index in range(len(regimes))]
    return MarketFit(regimes, np.argmax(chances, axis=0), why_one)


def rounded(data: Any) -> Any:
    """Every number in nested lists and dicts, to as many figures as a fit can mean."""
    if isinstance(data, dict):
        return {key: rounded(value) for key, value in data.items()}
    if isinstance(data, list):
        return [rounded(value) for value in data]
    return float(f"{data:.{_DIGITS}g}") + 0.0 if isinstance(data, float) else data


def _gases(steps: Steps, chain: Regimes) -> list[PriceFit]:
    """Gas has parameters of its own in each regime only if it is seen to settle before the regime ends."""
    weights = [chain.chances(index, steps.end) for index in range(len(chain.powers))]
    if len(weights) > 1 and min(weight.sum() for weight in weights) >= _LEAST_GAS_STEPS:
        fits = [fit_price(steps, weight, in_regime=True) for weight in weights]
        pairs = zip(fits, chain.switch_rates, strict=True)
        if all(fit.reversion.rate > max(leaving, 2 * fit.reversion.rate_error) for fit, leaving in pairs):
            return fits
    return [fit_price(steps)] * len(weights)


def _seasonal(fit: PriceFit, week_hour: int) -> dict[str, Any]:
    """The daily cosine takes what it can of the shape, so that its sliders mean something."""
    shape: Floats = np.roll(fit.reversion.means - fit.reversion.means.mean(), -week_hour)
    if fit.steps.shapes.shape[1] == 1:
        return {"level": fit.level, "amplitude": 0.0, "peak_hour": 0.0}
    turns = np.exp(2j * np.pi * np.arange(WEEK) / 24)
    swing = 2 * np.mean(shape * turns)
    decimals = _DIGITS - 1 - int(np.floor(np.log10(np.abs(fit.reversion.means).max() + 1e-9)))
    profile = np.round(shape - (swing / turns).real, decimals)
    return {
        "level": fit.level,
        "amplitude": abs(swing),
        "peak_hour": np.angle(swing) * 24 / (2 * np.pi) % 24,
        "profile": (profile[:24] if np.allclose(profile, np.roll(profile, 24)) else profile).tolist(),
    }
