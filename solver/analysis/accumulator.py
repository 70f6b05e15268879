"""Gathers batches of simulated paths. It keeps a few numbers for each path and period, and sums of all the rest."""

from collections.abc import Iterable
from dataclasses import fields

import numpy as np

from solver.analysis.control_variates import Martingales, controlled_mean
from solver.analysis.fans import FanBuilder
from solver.analysis.outcomes import Fans, Samples, Simulation, Volume
from solver.analysis.paths import Paths
from solver.analysis.periods import GAS, OFF_PEAK, PEAK, Contracts, Leg, PeriodResult, adding_up_to, per_kw
from solver.arrays import Floats
from solver.model.scenario import Scenario
from solver.model.window import ordinary_ranges
from solver.plants.forward import BROKEN_HOURS, BURNT, CASH, MADE, REVENUE, RUNNING_HOURS, STARTS, STATE

SAMPLE_PATHS = 24
# Less than this many MWh in a period is too little to put a price on.
_LEAST_GENERATION = 1e-6
# As a share of what full output would sell for at an ordinary price, all through the horizon.
_NEGLIGIBLE = 1e-4


class Moments:
    """The mean over all paths of some amounts, and its standard error."""

    def __init__(self, paths: int) -> None:
        self._paths = paths
        self._sum: Floats = np.zeros(1)
        self._squares: Floats = np.zeros(1)

    def add(self, amounts: Floats) -> None:
        """The paths are along the last axis."""
        self._sum = self._sum + amounts.sum(axis=-1)
        self._squares = self._squares + np.square(amounts).sum(axis=-1)

    @property
    def mean(self) -> Floats:
        return self._sum / self._paths

    @property
    def stderr(self) -> Floats:
        return np.sqrt(np.maximum(self._squares / self._paths - self.mean**2, 0) / (self._paths - 1))


class Accumulator:
    def __init__(self, scenario: Scenario, paths: int) -> None:
        self._scenario = scenario
        self._paths = paths
        self._contracts = Contracts(scenario)
        self._martingales = Martingales(scenario)
        # The mean of the policy's records, as [hour, row].
        self._hourly = np.zeros((scenario.horizon, STARTS + len(scenario.plant.start_names)))
        self._legs = Moments(paths)
        # Each day's volume, and last the whole horizon's.
        self._days = {MADE: Moments(paths), BURNT: Moments(paths)}
        self._fans = {field.name: FanBuilder(paths) for field in fields(Fans)}
        self._samples: Samples | None = None
        # An array for each batch, with the paths along its last axis.
        self._period_cash: list[Floats] = []
        self._payoffs: list[Floats] = []
        self._controls: list[Floats] = []
        self._foresight: list[Floats] = []

    def add(self, prices: Paths, records: Iterable[Floats], foresight: Floats) -> None:
        """Takes a batch: the policy's record of each hour, as [row, path], and each path's cash with foresight."""
        shape = (self._scenario.horizon, len(foresight))
        rows = {row: np.empty(shape, "f4") for row in (STATE, BURNT, MADE, CASH)}
        broken = np.empty(shape, bool)
        for hour, record in enumerate(records):
            self._hourly[hour] += record.sum(axis=1) / self._paths
            broken[hour] = record[BROKEN_HOURS]
            for row, values in rows.items():
                values[hour] = record[row]

        self._legs.add(self._contracts.delivered(rows[MADE], rows[BURNT]))
        for row, moments in self._days.items():
            days = np.add.reduceat(rows[row], np.arange(0, self._scenario.horizon, 24)).astype(float)
            moments.add(np.vstack([days, days.sum(axis=0)]))
        periods = self._contracts.periods[:-1]
        self._period_cash.append(np.array([rows[CASH][one.first : one.end].sum(0, float) for one in periods]))
        self._payoffs.append(self._contracts.payoffs(prices).astype("f4"))
        self._controls.append(self._martingales.on(prices, rows[MADE]))
        self._foresight.append(foresight)
        self._add_series(prices, rows, broken)

    def _add_series(self, prices: Paths, rows: dict[int, Floats], broken: np.ndarray) -> None:
        series = {
            "power": prices.power.T,
            "gas": prices.gas.T,
            "fuel": rows[BURNT],
            "state": np.insert(rows[STATE], 0, self._scenario.state, axis=0),
            "output": rows[MADE],
            "cash": np.cumulative_sum(rows[CASH], axis=0, dtype=float, include_initial=True),
        }
        for name, values in series.items():
            self._fans[name].add(values)
        if not self._samples:
            whole = series | {"regimes": prices.regimes.T, "broken": broken}
            self._samples = Samples(**{name: values.T[:SAMPLE_PATHS].copy() for name, values in whole.items()})

    def simulation(self, value: float, intrinsic: Floats, seed: int, steps_per_hour: int) -> Simulation:
        """What all the batches show. `value` is the solver's, and `intrinsic` is the best plan's cash in each hour."""
        assert self._samples, "no batch was added"
        plant = self._scenario.plant
        period_cash = np.concatenate(self._period_cash, axis=-1)
        cash = period_cash.sum(axis=0)
        rates = self._legs.mean / np.maximum(self._contracts.hours, 1)
        gains = np.concatenate(self._payoffs, axis=-1)
        gains *= rates[:, :-1, None]
        hedge = gains.sum(axis=1, dtype=float)
        controls = np.vstack([hedge, np.concatenate(self._controls, axis=-1)])

        means = [controlled_mean(earned, gains[:, index]).mean for index, earned in enumerate(period_cash)]
        values = np.append(adding_up_to(value, np.array(means)), value)
        # Adding what the power sold forward gained takes most of the noise out of the revenue.
        sales_gains = gains[[PEAK, OFF_PEAK]].mean(axis=-1, dtype=float).sum(axis=0)
        sales_gains = np.append(sales_gains, sales_gains.sum())
        *periods, total = (
            self._period_result(index, values[index], intrinsic, sales_gains[index]) for index in range(len(values))
        )
        totals = self._hourly.sum(axis=0)
        full_output = plant.max_output * self._scenario.horizon
        return Simulation(
            paths=self._paths,
            seed=seed,
            steps_per_hour=steps_per_hour,
            value=value,
            intrinsic=total.intrinsic,
            negligible=_NEGLIGIBLE * full_output * ordinary_ranges(self._scenario)[0].typical,
            policy=controlled_mean(cash, controls),
            foresight=controlled_mean(np.concatenate(self._foresight), controls),
            cash=cash,
            hedged_cash=cash + hedge.sum(axis=0),
            periods=tuple(periods),
            total=total,
            generation=self._volume(MADE),
            fuel=self._volume(BURNT),
            starts_by_kind=dict(zip(plant.start_names, totals[STARTS:].tolist(), strict=True)),
            broken_hours=float(totals[BROKEN_HOURS]),
            capacity_factor=total.generation / full_output,
            fans=Fans(**{name: builder.fan() for name, builder in self._fans.items()}),
            samples=self._samples,
        )

    def _period_result(self, index: int, value: float, intrinsic: Floats, sales_gain: float) -> PeriodResult:
        plant = self._scenario.plant
        period = self._contracts.periods[index]
        sums = self._hourly[period.first : period.end].sum(axis=0).tolist()
        made = sums[MADE]
        return PeriodResult(
            period=period,
            value=float(value),
            intrinsic=float(intrinsic[period.first : period.end].sum()),
            value_per_kw=per_kw(float(value), plant),
            running_hours=sums[RUNNING_HOURS],
            starts=sum(sums[STARTS:]),
            captured_price=float(sums[REVENUE] + sales_gain) / made if made > _LEAST_GENERATION else None,
            peak=self._leg(PEAK, index),
            off_peak=self._leg(OFF_PEAK, index),
            gas=self._leg(GAS, index),
            carbon=sums[BURNT] * plant.emission_factor,
        )

    def _leg(self, leg: int, period: int) -> Leg:
        hours = int(self._contracts.hours[leg, period])
        return Leg(
            hours=hours,
            volume=float(self._legs.mean[leg, period]),
            stderr=float(self._legs.stderr[leg, period]),
            price=float(self._contracts.prices[leg, period]) if hours else None,
        )

    def _volume(self, row: int) -> Volume:
        means = self._days[row].mean
        errors = self._days[row].stderr
        return Volume(
            hourly=self._hourly[:, row].copy(),
            daily=means[:-1],
            daily_stderr=errors[:-1],
            total=float(means[-1]),
            total_stderr=float(errors[-1]),
        )
