"""From a window of real prices to a scenario, with an account of how far to trust it.

`fit_window` finds the market, and knows no plant. `judge` then puts a plant in it.
"""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd

from solver.errors import InputError
from solver.history.fitting.comparison import LEFT_OUT, Comparison, compare
from solver.history.fitting.estimates import Estimate, list_estimates
from solver.history.fitting.extremes import Episode, find_episodes
from solver.history.fitting.fitted_paths import from_mean_prices
from solver.history.fitting.market_fit import fit_market
from solver.history.fitting.notes import caveats, details, trust_notes
from solver.history.fitting.trust import Earnings, earnings
from solver.history.fitting.window import WEEK, Day, hours_between, local_days
from solver.history.market import MarketHistory, check_arguments, in_currency
from solver.model.moving import on_the_clock
from solver.model.scenario import Scenario
from solver.schemes.settings import Progress, silent
from solver.text import counted

# A week, less the hour that a clock change may take.
LEAST_HOURS = WEEK - 1
# The share of the window that the out-of-sample check is fitted to.
_EARLIER_SHARE = 2 / 3
_FITTING_SHARE = 0.85


@dataclass(frozen=True)
class WindowFit:
    # From the window's last hour, with the paper's plant. Its notes are the caveats that need no plant.
    market: Scenario
    # Fitted to the window's first `earlier_hours` alone, if those hold a week of prices.
    earlier_market: Scenario | None
    earlier_hours: int
    # How many were fitted.
    hours: int
    estimates: tuple[Estimate, ...]
    episodes: tuple[Episode, ...]
    # Where a simpler model stands in. They matter too little to travel with the scenario.
    details: tuple[str, ...]
    comparison: Comparison


@dataclass(frozen=True)
class Fit:
    """A fitted `scenario`, and what its plant could have earned `in_sample` and `out_of_sample`."""

    scenario: Scenario
    in_sample: Earnings
    # None if the window is too short to split.
    out_of_sample: Earnings | None
    window: WindowFit

    @property
    def notes(self) -> tuple[str, ...]:
        return self.scenario.notes + self.window.details

    @property
    def checks(self) -> dict[str, Earnings]:
        """Those that there are, by name."""
        found = {"In sample": self.in_sample, "Out of sample": self.out_of_sample}
        return {name: earned for name, earned in found.items() if earned}

    def summary(self) -> dict[str, Any]:
        """The figures and notes, ready for JSON."""
        comparison = self.window.comparison
        first_day, last_day = comparison.times[[0, -1]].astype("datetime64[D]")
        return {
            "first_day": str(first_day),
            "last_day": str(last_day),
            "hours": self.window.hours,
            "regimes": len(self.scenario.regimes),
            "estimates": [asdict(estimate) for estimate in self.window.estimates],
            "in_sample": self.in_sample.summary(),
            "out_of_sample": self.out_of_sample and self.out_of_sample.summary(),
            "options": comparison.options(),
            "notes": list(self.notes),
        }


def calibrate(
    history: MarketHistory,
    scenario: Scenario | None = None,
    first_day: Day = None,
    last_day: Day = None,
    *,
    carbon_price: float | None = None,
    regimes: int | None = None,
    progress: Progress = silent,
) -> Fit:
    """Fits the market to a window of real prices.

    Args:
        history: From `read_history`.
        scenario: Gives the plant, its state, the horizon and the interest rate. By default, the paper's.
        first_day, last_day: Local days, both included, such as "2022-01-31". By default, the history's own.
        carbon_price: Per tonne, in the market's currency. By default, the plant's own.
        regimes: 1, 2, or None to let the prices decide.
        progress: Is called with the share that is done.
    """
    check_arguments(history, scenario)
    owner = in_currency(scenario, history.currency, carbon_price)
    window = fit_window(history, first_day, last_day, regimes, lambda share: progress(_FITTING_SHARE * share))
    fit = judge(window, owner)
    progress(1.0)
    return fit


def fit_window(
    history: MarketHistory, first_day: Day, last_day: Day, regimes: int | None, progress: Progress
) -> WindowFit:
    if regimes not in (None, 1, 2):
        raise InputError(f"A fit has 1 or 2 regimes, not {regimes}. Leave the number out to let the prices decide.")
    prices = history.prices.iloc[hours_between(history, first_day, last_day)]
    episodes, kept = find_episodes(prices)
    used = kept["power"].notna().to_numpy()
    if used.sum() < LEAST_HOURS:
        besides = " outside an extreme episode" if any(episode.left_out for episode in episodes) else ""
        raise InputError(
            f"The window has prices for {counted(used.sum(), 'hour')}{besides}. A fit needs a week: choose more days."
        )
    fitted = fit_market(kept, regimes, lambda share: progress(share / 2))
    market = fitted.scenario(prices)
    labels = fitted.regimes.labels
    comparison = compare(prices, np.where(used, labels, LEFT_OUT), from_mean_prices(market, int(labels[0])))
    earlier = _earlier_part(prices)
    earlier_kept = find_episodes(earlier)[1]
    earlier_market = None
    if earlier_kept["power"].count() >= LEAST_HOURS:
        earlier_market = fit_market(earlier_kept, regimes, lambda share: progress((1 + share) / 2)).scenario(earlier)
    first, last = local_days(prices)[[0, -1]]
    about = {"name": f"Fitted to {first} to {last}", "currency": history.currency}
    market = market.replace(about | {"notes": list(caveats(fitted, comparison, episodes))})
    return WindowFit(
        market=market,
        earlier_market=earlier_market,
        earlier_hours=len(earlier),
        hours=int(used.sum()),
        estimates=list_estimates(fitted, market),
        episodes=episodes,
        details=tuple(details(fitted, comparison)),
        comparison=comparison,
    )


def judge(window: WindowFit, owner: Scenario) -> Fit:
    """`owner` is from `in_currency`."""
    market = window.market
    comparison = window.comparison
    used = comparison.regimes != LEFT_OUT
    in_sample = earnings(from_mean_prices(market, int(comparison.regimes[used][0])), owner, comparison, used)
    out_of_sample = None
    if window.earlier_market:
        # A forecast has no right to leave out an extreme episode that came after it.
        later = np.isfinite(comparison.power) & (np.arange(len(used)) >= window.earlier_hours)
        out_of_sample = earnings(window.earlier_market, owner, comparison, later)
    notes = [*trust_notes(owner, in_sample, out_of_sample), *market.notes, *owner.notes]
    changes = {"horizon": owner.horizon, "interest_rate": owner.interest_rate, "notes": notes}
    scenario = market.with_plant(owner.plant, owner.state).replace(changes)
    return Fit(on_the_clock(scenario, scenario), in_sample, out_of_sample, window)


def _earlier_part(prices: pd.DataFrame) -> pd.DataFrame:
    """The whole days that hold the first `_EARLIER_SHARE` of the priced hours, up to their last price."""
    priced = np.flatnonzero(prices["power"].notna())
    days = local_days(prices)[priced]
    before = priced[days < days[round(_EARLIER_SHARE * len(priced))]]
    return prices.iloc[: before[-1] + 1]
