"""From a window of real prices to a scenario, with an account of how far to trust it."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd

from solver.errors import InputError
from solver.history.fitting.comparison import Comparison, compare
from solver.history.fitting.estimates import Estimate, list_estimates
from solver.history.fitting.extremes import Episode, find_episodes
from solver.history.fitting.market_fit import MarketFit, fit_market, rounded
from solver.history.fitting.notes import comparison_notes, market_notes, window_notes
from solver.history.fitting.window import Day, hours_between, local_days, week_hours
from solver.history.market import MarketHistory, currency_notes
from solver.model.scenario import Scenario
from solver.problems import FieldErrors
from solver.schemes.settings import Progress, silent
from solver.text import counted

# A week, less the hour that a clock change may take.
LEAST_HOURS = 167


@dataclass(frozen=True)
class Fit:
    scenario: Scenario
    first_day: str
    last_day: str
    # The scenario's hour 0, in ISO 8601 with its offset from UTC.
    start_time: str
    # How many were fitted.
    hours: int
    estimates: tuple[Estimate, ...]
    episodes: tuple[Episode, ...]
    notes: tuple[str, ...]
    comparison: Comparison

    def summary(self) -> dict[str, Any]:
        return {
            "first_day": self.first_day,
            "last_day": self.last_day,
            "hours": self.hours,
            "regimes": len(self.scenario.regimes),
            "estimates": [
                asdict(one) | {"error": one.error if np.isfinite(one.error) else None} for one in self.estimates
            ],
            "notes": list(self.notes),
        }


def calibrate(
    history: MarketHistory,
    first_day: Day = None,
    last_day: Day = None,
    regimes: int | None = None,
    base: Scenario | None = None,
    progress: Progress = silent,
) -> Fit:
    """Fits the market to these local days. `regimes` is 1, 2, or None to let the prices decide.

    The plant, its temperature, the horizon and the interest rate are those of `base`.
    """
    if regimes not in (None, 1, 2):
        raise InputError(f"A fit has 1 or 2 regimes, not {regimes}. Leave the number out to let the prices decide.")
    base, prices = base or Scenario(), history.prices.iloc[hours_between(history, first_day, last_day)]
    episodes, extreme = find_episodes(prices)
    kept = prices.mask(pd.Series(extreme, prices.index), axis=0)
    used = kept.notna().all(axis=1).to_numpy()
    if used.sum() < LEAST_HOURS:
        besides = " outside an extreme episode" if extreme.any() else ""
        raise InputError(
            f"The window has prices for {counted(used.sum(), 'hour')}{besides}. A fit needs a week: choose more days."
        )
    market = fit_market(kept, regimes)
    progress(0.7)
    first, last = (str(day) for day in local_days(prices)[[0, -1]])
    labelled = base.replace({"name": f"Fitted to {first} to {last}", "currency": history.currency})
    scenario = _starting_at(labelled, market, prices, -1)
    from_the_start = _starting_at(labelled, market, kept.bfill(), 0)
    comparison = compare(prices, np.where(used, market.likeliest, -1), from_the_start)
    notes = (*window_notes(prices, kept, episodes), *market_notes(market), *comparison_notes(comparison))
    notes += currency_notes(base, history.currency)
    progress(1.0)
    return Fit(
        scenario, first, last, prices.index[-1].isoformat(), int(used.sum()), list_estimates(market,
        scenario), episodes, notes, comparison,
    )  # fmt: skip


def _starting_at(base: Scenario, market: MarketFit, prices: pd.DataFrame, row: int) -> Scenario:
    changes = {
        "regimes": rounded(market.as_regimes(week_hours(prices)[row])),
        "start.regime": market.likeliest[row],
        "start.power_price": float(f"{prices['power'].iloc[row]:.7g}"),
        "start.gas_price": float(f"{prices['gas'].iloc[row]:.7g}"),
    }
    try:
        return base.replace(changes)
    except FieldErrors as error:
        raise InputError(f"These prices are beyond what the model can hold. Check their units.\n{error}") from None
