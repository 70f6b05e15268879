"""Walks forward a day at a time: fit on the past, solve, and run the policy on the prices that came."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from solver.analysis.following import Follower
from solver.arrays import Integers
from solver.history.backtest.forecasts import Forecaster
from solver.history.backtest.results import Backtest, Run
from solver.history.fitting.window import WEEK, Day, hours_between, local_days, local_times
from solver.history.market import MarketHistory, check_arguments, in_currency
from solver.model.scenario import Scenario
from solver.plants.forward import KnownPrices, Plan
from solver.schemes.settings import Progress, silent
from solver.schemes.solve import solve
from solver.text import counted

# Of the progress bar. The rest is for perfect foresight and the simple rule.
_WALK_SHARE = 0.95
# In hours, when the clocks go back.
_LONGEST_DAY = 25
# With fewer hours of prices before the first day, a note says so.
_FAIR_RUN_IN = 2 * WEEK


def backtest(
    history: MarketHistory,
    scenario: Scenario | None = None,
    first_day: Day = None,
    last_day: Day = None,
    *,
    carbon_price: float | None = None,
    progress: Progress = silent,
) -> Backtest:
    """Runs a plant on real prices, knowing only the past, beside perfect foresight and a simple rule.

    Args:
        history: From `read_history`. Its prices before the first day feed the first fits.
        scenario: Gives the plant and its state. By default, the paper's. Its market is not used.
        first_day, last_day: Local days, both included, such as "2022-01-31". By default, the history's own.
        carbon_price: Per tonne, in the market's currency. By default, the plant's own.
        progress: Is called with the share that is done.
    """
    check_arguments(history, scenario)
    given = in_currency(scenario, history.currency, carbon_price)
    owner = given.with_plant(given.plant.always_available())
    prices = history.prices
    priced = prices.notna().all(axis=1).to_numpy()
    window = hours_between(history, first_day, last_day)
    rows = np.arange(len(prices))[window][priced[window]]
    real = KnownPrices(prices["power"].to_numpy(float)[rows], prices["gas"].to_numpy(float)[rows])
    times = local_times(prices)[rows]
    months, month_of_hour = np.unique(times.astype("datetime64[M]"), return_inverse=True)
    days = _days(prices, rows)
    notes = [*_window_notes(history, rows, int(priced[: rows[0]].sum()), (first_day, last_day)), *given.notes]
    if owner.plant != given.plant:
        notes.append("The plant's outages and maintenance are left out of all three runs.")
    result = Backtest(
        currency=history.currency,
        times=times,
        power=real.power,
        gas=real.gas,
        months=tuple(str(month) for month in months),
        policy=Run.of("Policy", _walk(prices, owner, days, progress), month_of_hour),
        perfect_foresight=Run.of("Perfect foresight", owner.plant.best_plan(owner.state, real), month_of_hour),
        simple_rule=Run.of("Simple rule", owner.plant.simple_rule(owner.state, real), month_of_hour),
        simple_rule_summary=owner.plant.simple_rule_summary,
        fits=len(days),
        warnings=tuple(owner.warnings.values()),
        notes=tuple(notes),
    )
    progress(1.0)
    return result


def _days(prices: pd.DataFrame, rows: Integers) -> list[Integers]:
    """Runs of rows that share one solve: a local day, or the part of one on each side of a gap."""
    days = local_days(prices)[rows]
    return np.split(rows, 1 + np.flatnonzero((days[1:] != days[:-1]) | (np.diff(rows) > 1)))


def _walk(prices: pd.DataFrame, owner: Scenario, days: list[Integers], progress: Progress) -> Plan:
    forecaster = Forecaster(prices)
    horizon = _LONGEST_DAY + owner.plant.planning_hours
    follower = Follower(owner.plant, owner.state)
    plans = []
    for index, day in enumerate(days):
        solution = solve(forecaster.forecast(day[0], owner, horizon), "draft")
        plans.append(follower.follow(solution, forecaster.power[day], forecaster.gas[day]))
        progress(_WALK_SHARE * (index + 1) / len(days))
    return Plan.joined(plans)


def _window_notes(history: MarketHistory, rows: Integers, hours_before: int, asked: tuple[Day, Day]) -> Iterator[str]:
    first, last = (str(day) for day in local_days(history.prices)[rows[[0, -1]]])
    if any(day and str(day)[:10] != used for day, used in zip(asked, (first, last), strict=True)):
        yield f"Of the days asked for, prices cover only {first} to {last}."
    if missing := int(rows[-1] + 1 - rows[0] - len(rows)):
        yield (
            f"The test skips {counted(missing, 'hour')} without prices: nothing is earned or burnt in them, "
            "and the plant resumes where it was. The same holds for perfect foresight and the simple rule."
        )
    if hours_before < _FAIR_RUN_IN:
        yield (
            f"The history holds {counted(hours_before, 'hour')} before the first day, so the first fits have "
            "little to go on. Start two weeks later for a fairer test."
        )
