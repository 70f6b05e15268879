"""Jobs that fit and back-test real prices. They carry the prices, so that another machine can run them."""

from typing import Literal, Self

from jobs.job import Job, Priority, Work
from jobs.kinds.price_files import RESULT_SECONDS
from marketdata.history import read_history
from marketdata.portable import PackedHistory
from marketdata.sample import sample_files
from solver.errors import InputError
from solver.history.backtest import Backtest, backtest
from solver.history.backtest.forecasts import MEMORY_HOURS
from solver.history.fitting import Fit, WindowFit, fit_window, judge
from solver.history.fitting.kernels import load_kernels
from solver.history.fitting.window import hours_between
from solver.history.market import MarketHistory
from solver.model.scenario import Scenario

MOST_FIT_YEARS = 10
MOST_TEST_YEARS = 5
_LEAP_YEAR_HOURS = 366 * 24


def _window(history: MarketHistory, first_day: str, last_day: str, work: str, most_years: int) -> slice:
    rows = hours_between(history, first_day, last_day)
    if rows.stop - rows.start > most_years * _LEAP_YEAR_HOURS:
        raise InputError(f"The days chosen are over the limit of {most_years} years for {work}. Choose fewer.")
    return rows


class WindowFitJob(Job[WindowFit]):
    """The slow part of a fit, which knows no plant."""

    result_type = WindowFit
    activity = "Fitting"
    lifetime = RESULT_SECONDS

    history: PackedHistory
    regimes: Literal[1, 2] | None

    @classmethod
    def of(cls, history: MarketHistory, first_day: str, last_day: str, regimes: Literal[1, 2] | None) -> Self:
        rows = _window(history, first_day, last_day, "a fit", MOST_FIT_YEARS)
        return cls(history=PackedHistory.of(history, rows), regimes=regimes)

    def run(self, work: Work) -> WindowFit:
        return fit_window(self.history.unpacked(), None, None, self.regimes, work.progress)


class FitJob(Job[Fit]):
    result_type = Fit
    activity = "Fitting"
    lifetime = RESULT_SECONDS

    window: WindowFitJob
    # From `in_currency`.
    owner: Scenario

    def run(self, work: Work) -> Fit:
        return judge(work.result(self.window), self.owner)


class BacktestJob(Job[Backtest]):
    result_type = Backtest
    activity = "Back-testing"
    priority = Priority.BATCH
    lifetime = RESULT_SECONDS

    history: PackedHistory
    first_day: str
    last_day: str
    owner: Scenario
    carbon_price: float | None

    @classmethod
    def of(cls, history: MarketHistory, days: tuple[str, str], scenario: Scenario, carbon_price: float | None) -> Self:
        rows = _window(history, *days, "a back-test", MOST_TEST_YEARS)
        # Nothing else of the scenario changes the result, so nothing else is in the key.
        owner = Scenario(currency=scenario.currency).with_plant(scenario.plant, scenario.state)
        return cls(
            history=PackedHistory.of(history, slice(max(rows.start - MEMORY_HOURS, 0), rows.stop)),
            first_day=days[0],
            last_day=days[1],
            owner=owner,
            carbon_price=carbon_price,
        )

    def run(self, work: Work) -> Backtest:
        history = self.history.unpacked()
        days = self.first_day, self.last_day
        return backtest(history, self.owner, *days, carbon_price=self.carbon_price, progress=work.progress)


def warm_up() -> None:
    power, gas = sample_files(days=1)
    backtest(read_history(power.content, gas.content))
    load_kernels()
