"""Seeded scenarios of the kind that users make: realistic markets, each with a boiler or a unit near the money."""

from typing import Any

import numpy as np

from solver import Scenario
from solver.plants.library import PLANTS

UNITS = [entry.plant for entry in PLANTS.values() if entry.plant.hourly]


class _Dice:
    def __init__(self, seed: int) -> None:
        self._generator = np.random.default_rng(seed)

    def between(self, low: float, high: float) -> float:
        return float(self._generator.uniform(low, high))

    def by_ratio(self, low: float, high: float) -> float:
        return float(np.exp(self.between(np.log(low), np.log(high))))

    def chance(self, share: float) -> bool:
        return self.between(0, 1) < share

    def pick(self, options: list[Any]) -> Any:
        return options[int(self._generator.integers(len(options)))]


def random_scenario(seed: int) -> Scenario:
    """Even seeds have a boiler, and odd ones a unit."""
    dice = _Dice(seed)
    plant = _unit(dice) if seed % 2 else _boiler(dice)
    base = Scenario.from_dict({"plant": plant})
    gas = dice.by_ratio(2, 12)
    power = base.plant.break_even_power(gas) * dice.between(0.8, 1.4)
    count = dice.pick([1, 1, 2])
    regimes = [_regime(dice, power, gas, index, count) for index in range(count)]
    axis = base.plant.state_axis
    start = {
        "power_price": power * dice.between(-0.3 if dice.chance(0.15) else 0.6, 1.6),
        "gas_price": gas * dice.between(0.85, 1.2),
        axis.key: axis.nearest(dice.between(axis.low, axis.high)),
    }
    evening = np.exp(-(((np.arange(24) - 17) / 3) ** 2))
    return Scenario.from_dict({
        "name": f"Random {seed}",
        "horizon": dice.pick([48, 72, 120]),
        "plant": plant,
        "start": start,
        "regimes": regimes,
        "pass_through": dice.between(5, 10) if dice.chance(0.5) else 0,
        "risk_profile": (0.5 + 1.7 * evening).tolist() if dice.chance(0.5) else [1],
    })  # fmt: skip


def _boiler(dice: _Dice) -> dict[str, Any]:
    quickness = dice.by_ratio(0.5, 30) if dice.chance(0.5) else 1
    return {
        "ramp_limit": 15 * quickness * dice.between(0.7, 1.4),
        "response_rate": 0.1 * quickness,
        "start_cost": dice.by_ratio(500, 20_000) if dice.chance(0.4) else 0,
        "variable_cost": dice.between(0, 4),
    }


def _unit(dice: _Dice) -> dict[str, Any]:
    return dice.pick(UNITS).model_dump() | {"min_up": dice.pick([1, 2, 6]), "carbon_price": dice.pick([0, 0, 60])}


def _regime(dice: _Dice, power: float, gas: float, index: int, count: int) -> dict[str, Any]:
    shift = dice.by_ratio(0.5, 2) if index else 1
    return {
        "switch_rates": [0 if other == index else dice.by_ratio(0.003, 0.1) for other in range(count)],
        "correlation": dice.between(-0.2, 0.6),
        "power": {
            "level": power * shift,
            # The largest swings and noise take power below 0.
            "amplitude": power * dice.between(0.1, 0.9),
            "peak_hour": dice.between(12, 19),
            "reversion": dice.by_ratio(0.03, 0.8),
            "volatility": power * dice.by_ratio(0.02, 0.35),
            "jump_rate": dice.by_ratio(0.003, 0.2),
            "jump_size": _jump_size(dice, power * dice.by_ratio(0.2, 3)),
        },
        "gas": {
            "level": gas * shift**0.5,
            "amplitude": 0,
            "reversion": dice.by_ratio(0.003, 0.3),
            "volatility": gas * dice.by_ratio(0.004, 0.04),
            "jump_rate": dice.by_ratio(0.002, 0.05),
            "jump_size": _jump_size(dice, gas * dice.by_ratio(0.05, 0.5)),
        },
        "copula": dice.pick([{"family": "independent"}, {"family": "comonotone"}, {"theta": dice.by_ratio(0.3, 5)}]),
    }


def _jump_size(dice: _Dice, mean: float) -> dict[str, Any]:
    return dice.pick([{"mean": mean, "shape": mean * dice.by_ratio(0.4, 3)}, {"law": "exponential", "mean": mean}])
