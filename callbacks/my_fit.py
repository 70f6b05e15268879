"""From the view's `my_` keys to the fit and the back-test."""

from datetime import date, timedelta
from typing import Literal

from callbacks.my_market import BothFiles, market_of
from callbacks.panels import PanelContext
from jobs.kinds.history import MOST_FIT_YEARS, BacktestJob, FitJob, WindowFitJob
from jobs.kinds.price_files import Market
from layouts.your_data.files import SAMPLE
from solver.history.backtest import Backtest
from solver.history.fitting import Fit
from solver.history.market import in_currency
from solver.model.scenario import CARBON_CURRENCIES, Scenario

_WINDOW_DAYS = {"4 weeks": 28, "3 months": 91, "Year": 365, "2 years": 730}
_REGIMES: dict[str, Literal[1, 2] | None] = {"auto": None, "1": 1, "2": 2}
# A back-test's first fits need some weeks behind them.
_RUN_IN = timedelta(weeks=4)


class PlantView(BothFiles):
    # In the market's currency. Left out, it is the sidebar's plant's.
    my_carbon_price: float | None = None


class FitView(PlantView):
    my_from: date | None = None
    my_to: date | None = None
    my_regimes: Literal["auto", "1", "2"] = "auto"


class BacktestView(PlantView):
    my_test_from: date | None = None
    my_test_to: date | None = None


def _days_before(day: str, count: int, market: Market) -> str:
    """The first of `count` days that end with `day`, or of as many as the market has."""
    first = date.fromordinal(max(date.fromisoformat(day).toordinal() - count + 1, 1))
    return max(str(first), market.first_day)


def recent_windows(market: Market) -> dict[str, tuple[str, str]]:
    last = market.last_day
    starts = {label: _days_before(last, days, market) for label, days in _WINDOW_DAYS.items()}
    windows = {label: (first, last) for label, first in starts.items() if first > market.first_day}
    longest = _days_before(last, 365 * MOST_FIT_YEARS, market)
    return windows | {"All" if longest == market.first_day else f"{MOST_FIT_YEARS} years": (longest, last)}


def fit_days(market: Market, view: FitView) -> tuple[str, str]:
    """By default the last two years."""
    last = str(view.my_to or market.last_day)
    return str(view.my_from or _days_before(last, 731, market)), last


def backtest_days(market: Market, view: BacktestView) -> tuple[str, str]:
    """By default the last year, less what the first fits need."""
    last = str(view.my_test_to or market.last_day)
    opening = date.fromisoformat(market.first_day)
    run_in = min(_RUN_IN, max(date.fromisoformat(last) - opening, timedelta()) / 2)
    return str(view.my_test_from or max(_days_before(last, 365, market), str(opening + run_in))), last


def _carbon_price(view: PlantView, currency: str) -> float | None:
    """It counts only where it is asked for, and so can be seen."""
    return view.my_carbon_price if currency in CARBON_CURRENCIES else None


def fit_of(context: PanelContext, view: FitView) -> Fit | None:
    if not ((market := market_of(context, view)) and market.history):
        return None
    window = WindowFitJob.of(market.history.unpacked(), *fit_days(market, view), _REGIMES[view.my_regimes])
    # By itself first, so that a change of plant does not cancel it.
    context.need(window)
    currency = market.history.currency
    owner = in_currency(context.scenario, currency, _carbon_price(view, currency))
    return context.need(FitJob(window=window, owner=owner))


def backtest_of(context: PanelContext, view: BacktestView) -> Backtest | None:
    if not ((market := market_of(context, view)) and market.history):
        return None
    history = market.history.unpacked()
    days = backtest_days(market, view)
    return context.need(BacktestJob.of(history, days, context.scenario, _carbon_price(view, history.currency)))


def fitted_scenario(context: PanelContext, view: FitView, fit: Fit) -> Scenario:
    """The fitted market around the sidebar's plant. Its name goes into links, and so names no file."""
    generated = "Generated sample. " * (SAMPLE in (view.my_power, view.my_gas))
    return fit.scenario.replace({"name": generated + fit.scenario.name})
