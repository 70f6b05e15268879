"""A simple rule to judge the policy by: run when the expected day covers a start.

The expected day is the mean of the last week's spark spreads at each hour of the day, plus the present hour's
surprise as it fades. The unit starts if the best run within that day pays for the start. It stops if every run from
now on loses money, unless riding out the losses costs less than a restart.
"""

import numpy as np
import pandas as pd

from solver.arrays import Floats
from solver.plants.forward import KnownPrices, Plan
from solver.plants.unit.data_sheet import DataSheet
from solver.plants.unit.foresight import carry_out
from solver.plants.unit.transitions import KEEP, SWITCH, StateSpace, transitions

_DAY = 24
_DAYS_REMEMBERED = 7
# Of a surprise, in hours. Fits to real markets give 2 to 9.
_HALF_LIFE = 4


def run_when_the_day_pays(unit: DataSheet, status: float, prices: KnownPrices) -> Plan:
    load = unit.best_load(prices.power, prices.gas)
    cash = _expected_day(unit, prices)
    fuel_cost = unit.fuel_cost(prices.gas)
    space = StateSpace(unit)
    moves = transitions(unit, False)
    choices = np.full((len(cash), space.broken + 1), KEEP, np.int8)

    for kind, start in enumerate(unit.starts):
        # The expected day repeats.
        run = cash.take(start.hours + np.arange(max(_DAY, unit.min_up)), axis=1, mode="wrap")
        best_run = run.cumsum(axis=1)[:, unit.min_up - 1 :].max(axis=1)
        # Not before the first hour that pays: waiting for it costs nothing.
        pays = (run[:, 0] > 0) & (best_run > start.cost + start.fuel * fuel_cost)
        choices[np.ix_(pays, moves.start[:, SWITCH] == kind)] = SWITCH

    restart = unit.starts[moves.start[space.off(unit.min_down), SWITCH]]
    so_far = cash.cumsum(axis=1)
    recovers = so_far.max(axis=1) > 0
    deepest_loss = -np.take_along_axis(np.minimum.accumulate(so_far, axis=1), so_far.argmax(axis=1)[:, None], 1)[:, 0]
    rides_out = recovers & (deepest_loss < restart.cost + restart.fuel * fuel_cost)
    choices[(cash[:, 0] < 0) & ~rides_out, space.running(unit.min_up)] = SWITCH
    return carry_out(unit, status, prices, load, choices)


def _expected_day(unit: DataSheet, prices: KnownPrices) -> Floats:
    """The cash from running in each of the next 24 hours, as [hour, hours ahead]. No entry sees a later price."""
    spread = pd.Series(unit.spark_spread(prices.power, prices.gas))
    hours = np.arange(len(spread))
    usual = spread.groupby(hours % _DAY).transform(lambda day: day.rolling(_DAYS_REMEMBERED, min_periods=1).mean())
    # The same hour of the day was last seen a day before it comes again. Until it has been, the present stands in.
    last_seen = hours[:, None] + np.arange(_DAY) - _DAY
    present = spread.to_numpy()[:, None]
    expected = np.where(last_seen >= 0, usual.to_numpy()[np.maximum(last_seen, 0)], present)
    expected += (present - expected[:, :1]) * 0.5 ** (np.arange(_DAY) / _HALF_LIFE)
    gas = np.asarray(prices.gas)[:, None]
    return unit.best_load(expected - unit.spark_spread(0.0, gas), gas).cash
