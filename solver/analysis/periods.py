"""The value by period, and the forward contracts that hedge each period."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from solver.analysis.expected import expected_settlement_prices
from solver.analysis.paths import Paths
from solver.arrays import Floats
from solver.model.calendar import Calendar, Period
from solver.model.scenario import HOURS_PER_YEAR, Scenario
from solver.plants.plant import Plant

_KW_PER_MW = 1000
# The legs of a hedge: power is sold in the first two, and gas is bought in the last.
PEAK, OFF_PEAK, GAS = range(3)


@dataclass(frozen=True)
class Leg:
    """A forward contract that delivers at a steady rate over some of a period's hours."""

    hours: int
    # The plant's expected MWh or MMBtu in those hours, and its standard error.
    volume: float
    stderr: float
    # The mean expected price of those hours; None if there are none.
    price: float | None

    @property
    def rate(self) -> float:
        """In MW, or MMBtu/h."""
        return self.volume / self.hours if self.hours else 0.0


@dataclass(frozen=True)
class PeriodResult:
    """What the plant is expected to earn and do in a period. Only `value` and `intrinsic` are discounted."""

    period: Period
    value: float
    intrinsic: float
    # The value for each kW of capacity.
    value_per_kw: float
    running_hours: float
    starts: float
    # Revenue for each MWh made; None if none is.
    captured_price: float | None
    # The hedge: power to sell, gas to buy, and tonnes of CO₂ to cover.
    peak: Leg
    off_peak: Leg
    gas: Leg
    carbon: float

    @property
    def extrinsic(self) -> float:
        return self.value - self.intrinsic

    @property
    def generation(self) -> float:
        """In MWh."""
        return self.peak.volume + self.off_peak.volume

    @property
    def value_per_kw_year(self) -> float:
        return per_year(self.value_per_kw, self.period.hours)

    def summary(self) -> dict[str, Any]:
        """One flat row, as `stoker simulate --json` prints it."""
        return {
            "label": self.period.label,
            "first_hour": self.period.first,
            "hours": self.period.hours,
            "value": self.value,
            "intrinsic": self.intrinsic,
            "extrinsic": self.extrinsic,
            "value_per_kw_year": self.value_per_kw_year,
            "generation": self.generation,
            "running_hours": self.running_hours,
            "starts": self.starts,
            "captured_price": self.captured_price,
            "peak_mw": self.peak.rate,
            "peak_hours": self.peak.hours,
            "peak_price": self.peak.price,
            "off_peak_mw": self.off_peak.rate,
            "off_peak_hours": self.off_peak.hours,
            "off_peak_price": self.off_peak.price,
            "gas_mmbtu": self.gas.volume,
            "gas_price": self.gas.price,
            "carbon_tonnes": self.carbon,
        }


def per_kw(value: float, plant: Plant) -> float:
    """For each kW of the plant's capacity."""
    return value / (_KW_PER_MW * plant.max_output)


def per_year(amount: float, hours: int) -> float:
    """What an amount over so many hours comes to in 8,760."""
    return amount * HOURS_PER_YEAR / hours


def hedge_rates(periods: Sequence[PeriodResult], calendar: Calendar) -> tuple[Floats, Floats]:
    """The MW sold and the MMBtu/h bought for each hour of the horizon."""
    rates: Floats = np.array([(row.peak.rate, row.off_peak.rate, row.gas.rate) for row in periods])
    peak, off_peak, gas = np.repeat(rates, [row.period.hours for row in periods], axis=0).T
    return np.where(calendar.is_peak, peak, off_peak), gas


def delivery_hours(calendar: Calendar, period: Period) -> np.ndarray:
    """Whether each leg of a period's hedge delivers in each hour of the horizon, as [leg, hour]."""
    hours = np.arange(calendar.horizon)
    within = (period.first <= hours) & (hours < period.end)
    return np.array([within & calendar.is_peak, within & ~calendar.is_peak, within])


def discounts(scenario: Scenario) -> Floats:
    """What each hour's cash is worth at hour 0. An hourly plant is paid as the hour begins, others all through it."""
    paid = np.arange(scenario.horizon) + (0.0 if scenario.plant.hourly else 0.5)
    return np.exp(-scenario.hourly_rate * paid)


class Contracts:
    """The three legs of every period. The last period is the whole horizon. Arrays are [leg, period, ...]."""

    def __init__(self, scenario: Scenario) -> None:
        calendar = Calendar.of(scenario)
        self.periods = [*calendar.periods(), Period("Total", 0, scenario.horizon)]
        self._hourly = scenario.plant.hourly
        self._delivery = np.stack([delivery_hours(calendar, period) for period in self.periods], 1).astype("f4")
        self._discounted = self._delivery * discounts(scenario)
        self._expected = expected_settlement_prices(scenario)
        self.hours = np.count_nonzero(self._delivery, axis=2)
        self.prices = self.delivered(*self._expected) / np.maximum(self.hours, 1)

    def delivered(self, power: Floats, gas: Floats) -> Floats:
        """Sums over each leg's hours. The hours are along the first axis of `power` and `gas`."""
        return _by_leg(self._delivery, power, gas)

    def payoffs(self, paths: Paths) -> Floats:
        """The discounted gain on each path from selling 1 MW, or buying 1 MMBtu/h, at the expected price.

        Its mean is exactly 0. The whole horizon is left out, because it is the sum of the other periods.
        """
        if self._hourly:
            power, gas = (prices[:, :-1] for prices in (paths.power, paths.gas))
        else:
            power, gas = paths.step_means.reshape(2, len(paths.power), -1, paths.steps_per_hour).mean(axis=-1)
        weights = self._discounted[:, :-1]
        surprises = _by_leg(weights, power.T, gas.T) - _by_leg(weights, *self._expected)[..., None]
        surprises[[PEAK, OFF_PEAK]] *= -1
        return surprises


def _by_leg(weights: Floats, power: Floats, gas: Floats) -> Floats:
    return np.array([weights[PEAK] @ power, weights[OFF_PEAK] @ power, weights[GAS] @ gas], float)


def adding_up_to(total: float, parts: Floats) -> Floats:
    """The parts, with what they miss of the total shared among them in proportion to their sizes."""
    sizes = np.abs(parts) if parts.any() else np.ones(len(parts))
    return parts + (total - parts.sum()) * sizes / sizes.sum()
