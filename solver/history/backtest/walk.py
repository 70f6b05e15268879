"""Walks forward a day at a time: fit on the past, solve, and run the policy on the prices that came."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from solver.analysis.following import Follower
from solver.arrays import Integers
from solver.history.backtest.outlook import KnownPrices
from solver.history.backtest.results import Backtest, Run
from solver.history.fitting.window import WEEK, Day, hours_between, local_days, local_times
from solver.history.market import MarketHistory, currency_notes
from solver.model.scenario import Scenario
from solver.plants import forward
from solver.plants.forward import Plan
from solver.schemes.settings import Progress, silent
from solver.schemes.solve import solve
from solver.text import counted

_WALK_SHARE = 0.95
_LONGEST_DAY = 25


def backtest(
    history: MarketHistory,
    scenario: Scenario | None = None,
    first_day: Day = None,
    last_day: Day = None,
    progress: Progress = silent,
) -> Backtest:
    """Takes the plant and its start temperature from `scenario`. Days are local, both ends included."""
    scenario, prices = scenario or Scenario(), history.prices
    scenario = scenario.with_plant(scenario.plant.always_available())
    plant = scenario.plant
    window, priced = hours_between(history, first_day, last_day), prices.notna().all(axis=1).to_numpy()
    rows = np.arange(len(prices))[window][priced[window]]
    power, gas = (prices[name].to_numpy(float)[rows] for name in ("power", "gas"))
    times = local_times(prices)[rows]
    months, month_of = np.unique(times.astype("datetime64[M]"), return_inverse=True)

    def run(name: str, plan: Plan) -> Run:
        started, ran = (np.bincount(month_of, hourly).astype(int) for hourly in (plan.starts, plan.output > 0))
        by_month = np.bincount(month_of, plan.cash).astype(float)
        return Run(name, plan.state[1:], plan.fuel, plan.output, plan.cash, by_month, started, ran)

    days = _days(prices, rows)
    real = forward.KnownPrices(power, gas)
    policy = run("Policy", _walk(prices, scenario, days, progress))
    rule = run("Simple rule", plant.simple_rule(scenario.state, real))
    foresight = run("Perfect foresight", plant.best_plan(scenario.state, real))
    progress(1.0)
    notes = tuple(_notes(history, scenario, rows, int(priced[: rows[0]].sum()), (first_day, last_day)))
    names = tuple(str(month) for month in months)
    return Backtest(history.currency, times, power, gas, names, policy, foresight, rule, len(days), notes)


def _days(prices: pd.DataFrame, rows: Integers) -> list[Integers]:
    """Runs of rows that share one solve: a local day, or the part of one on each side of a gap."""
    days = local_days(prices)[rows]
    return np.split(rows, 1 + np.flatnonzero((days[1:] != days[:-1]) | (np.diff(rows) > 1)))


def _walk(prices: pd.DataFrame, scenario: Scenario, days: list[Integers], progress: Progress) -> Plan:
    known, horizon = KnownPrices.of(prices), _LONGEST_DAY + scenario.plant.planning_hours
    follower = Follower(scenario.plant, scenario.state)
    plans = []
    for index, day in enumerate(days):
        solution = solve(known.until(day[0]).outlook(scenario, horizon), "draft")
        plans.append(follower.follow(solution, known.power[day], known.gas[day]))
        progress(_WALK_SHARE * (index + 1) / len(days))
    return Plan.joined(plans)


def _notes(
    history: MarketHistory, scenario: Scenario, rows: Integers, hours_before: int, asked: tuple[Day, Day]
) -> Iterator[str]:
    first, last = (str(day) for day in local_days(history.prices)[rows[[0, -1]]])
    if any(day and str(day)[:10] != used for day, used in zip(asked, (first, last), strict=True)):
        yield f"Of the days asked for, prices cover only {first} to {last}."
    if missing := int(rows[-1] + 1 - rows[0] - len(rows)):
        yield (
            f"The test skips {counted(missing, 'hour')} without prices: nothing is earned or burnt in them, "
            "and the boiler resumes where it was. The same holds for perfect foresight and the simple rule."
        )
    if hours_before < 2 * WEEK:
        yield (
            f"The history holds {counted(hours_before, 'hour')} before the first day, so the first fits have "
            "little to go on. Start two weeks later for a fairer test."
        )
    yield from currency_notes(scenario, history.currency)
