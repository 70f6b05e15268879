"""Walks forward a day at a time: fit on the past, solve, and run the policy on the prices that came."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from solver.analysis.bounds import best_plan
from solver.arrays import Floats, Integers
from solver.history.backtest.operators import BURNT, END_TEMPERATURE, MADE, STARTS, Policy, follow_margin
from solver.history.backtest.outlook import KnownPrices, hours_ahead
from solver.history.backtest.results import Backtest, Run
from solver.history.fitting.window import WEEK, Day, hours_between, local_days, local_times
from solver.history.market import MarketHistory, currency_notes
from solver.model.scenario import Scenario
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
    plant, temperature = scenario.plant, scenario.start.temperature
    window, priced = hours_between(history, first_day, last_day), prices.notna().all(axis=1).to_numpy()
    rows = np.arange(len(prices))[window][priced[window]]
    power, gas = (prices[name].to_numpy(float)[rows] for name in ("power", "gas"))
    times = local_times(prices)[rows]
    months, month_of = np.unique(times.astype("datetime64[M]"), return_inverse=True)

    def run(name: str, ends: Floats, fuel: Floats, output: Floats, starts: Floats) -> Run:
        cash = plant.cash(output, fuel, power, gas) - starts * plant.start_cost
        started, ran = (np.bincount(month_of, hourly).astype(int) for hourly in (starts, output > 0))
        return Run(name, ends, fuel, output, cash, np.bincount(month_of, cash).astype(float), started, ran)

    days = _days(prices, rows)
    columns = [END_TEMPERATURE, BURNT, MADE, STARTS]
    policy = run("Policy", *_walk(prices, scenario, days, progress).T[columns])
    rule = run("Simple rule", *follow_margin(plant, temperature, power, gas).T[columns])
    plan = best_plan(plant, temperature, power, gas)
    foresight = run("Perfect foresight", plan.temperature[1:], plan.fuel, plan.output, plan.starts)
    progress(1.0)
    notes = tuple(_notes(history, scenario, rows, int(priced[: rows[0]].sum()), (first_day, last_day)))
    names = tuple(str(month) for month in months)
    return Backtest(history.currency, times, power, gas, names, policy, foresight, rule, len(days), notes)


def _days(prices: pd.DataFrame, rows: Integers) -> list[Integers]:
    """Runs of rows that share one solve: a local day, or the part of one on each side of a gap."""
    days = local_days(prices)[rows]
    return np.split(rows, 1 + np.flatnonzero((days[1:] != days[:-1]) | (np.diff(rows) > 1)))


def _walk(prices: pd.DataFrame, scenario: Scenario, days: list[Integers], progress: Progress) -> Floats:
    known, horizon = KnownPrices.of(prices), _LONGEST_DAY + hours_ahead(scenario.plant)
    policy, records = Policy(scenario.plant, scenario.start.temperature), []
    for index, day in enumerate(days):
        solution = solve(known.until(day[0]).outlook(scenario, horizon), "draft")
        records.append(policy.follow(solution, known.power[day], known.gas[day]))
        progress(_WALK_SHARE * (index + 1) / len(days))
    return np.concatenate(records)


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
