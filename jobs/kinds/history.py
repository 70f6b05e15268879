"""Jobs that fit and back-test real prices. They carry the prices, so that another machine can run them."""

from typing import Literal, Self

import numpy as np

from jobs.job import Job, Priority, Work
from jobs.kinds.price_files import RESULT_SECONDS
from marketdata.hourly import combine
from marketdata.portable import PackedHistory
from marketdata.reading import read_prices
from marketdata.sample import sample_files
from solver.errors import InputError
from solver.history.backtest import Backtest, backtest
from solver.history.fitting import Fit, calibrate
from solver.history.fitting.chain import smooth
from solver.history.fitting.window import hours_between
from solver.history.market import MarketHistory
from solver.model.scenario import Scenario
from solver.plants.boiler import Boiler as Plant

MOST_FIT_YEARS = 10
MOST_TEST_YEARS = 5
_LEAP_YEAR_HOURS = 366 * 24
# A day's fit looks back a year, and the median that marks that year's spikes four weeks more.
_MEMORY_HOURS = _LEAP_YEAR_HOURS + 28 * 24


def _window(history: MarketHistory, first_day: str, last_day: str, work: str, most_years: int) -> slice:
    rows = hours_between(history, first_day, last_day)
    if rows.stop - rows.start > most_years * _LEAP_YEAR_HOURS:
        raise InputError(f"The days chosen are over the limit of {most_years} years for {work}. Choose fewer.")
    return rows


def _scenario(plant: Plant, temperature: float, history: PackedHistory) -> Scenario:
    return Scenario.from_dict({"plant": plant, "start": {"temperature": temperature}, "currency": history.currency})


class FitJob(Job[Fit]):
    result_type = Fit
    activity = "Fitting"
    lifetime = RESULT_SECONDS

    history: PackedHistory
    regimes: Literal[1, 2] | None
    # Real and simulated prices are also compared by this plant's margin.
    plant: Plant

    @classmethod
    def of(
        cls, history: MarketHistory, first_day: str, last_day: str, regimes: Literal[1, 2] | None, plant: Plant
    ) -> Self:
        rows = _window(history, first_day, last_day, "a fit", MOST_FIT_YEARS)
        return cls(history=PackedHistory.of(history, rows), regimes=regimes, plant=plant)

    def run(self, work: Work) -> Fit:
        base = _scenario(self.plant, self.plant.max_temperature, self.history)
        return calibrate(self.history.unpacked(), regimes=self.regimes, base=base, progress=work.progress)


class BacktestJob(Job[Backtest]):
    result_type = Backtest
    activity = "Back-testing"
    priority = Priority.BATCH
    lifetime = RESULT_SECONDS

    history: PackedHistory
    first_day: str
    last_day: str
    plant: Plant
    temperature: float

    @classmethod
    def of(cls, history: MarketHistory, first_day: str, last_day: str, scenario: Scenario) -> Self:
        rows = _window(history, first_day, last_day, "a back-test", MOST_TEST_YEARS)
        return cls(
            history=PackedHistory.of(history, slice(max(rows.start - _MEMORY_HOURS, 0), rows.stop)),
            first_day=first_day,
            last_day=last_day,
            plant=scenario.plant,
            temperature=scenario.start.temperature,
        )

    def run(self, work: Work) -> Backtest:
        scenario = _scenario(self.plant, self.temperature, self.history)
        return backtest(self.history.unpacked(), scenario, self.first_day, self.last_day, work.progress)


def warm_up() -> None:
    power, gas = (read_prices(file.content, file.name) for file in sample_files(days=1))
    backtest(combine(power, gas))
    smooth(np.zeros((2, 2)), np.full((2, 2), 0.5))
