"""Paths of a fitted scenario at the hours of a real window, drawn by the simulator that values the scenario."""

import math

import numpy as np

from solver.analysis.paths import draw_paths
from solver.arrays import Floats
from solver.history.fitting.window import WEEK, hours_of_the_week
from solver.model.scenario import Scenario

_SEED = 1
# In all paths together.
_HOURS = 900_000
_PATHS = (10, 200)
# A longer window is made of independent pieces, so that no path holds too many spikes for the simulator.
_PIECE = 104 * WEEK


def from_mean_prices(market: Scenario, regime: int) -> Scenario:
    """The market with nothing unusual about its start."""
    prices = market.regimes[regime].power, market.regimes[regime].gas
    power, gas = market.prices(regime, 0, *(price.jump_drift / price.reversion for price in prices))
    return market.replace({"start.regime": regime, "start.power_price": float(power), "start.gas_price": float(gas)})


def paths_at(market: Scenario, times: np.ndarray) -> tuple[Floats, Floats]:
    """Power and gas as [path, hour], from the first hour of the week that is like `times[0]`.

    `times` are consecutive hours on the local clock, which skips or repeats one when it changes.
    """
    clock = hours_of_the_week(np.array([market.start.time, times[0]], "datetime64[h]"))
    elapsed = np.diff(clock) % WEEK + (times - times[0]).astype("timedelta64[h]").astype(int)
    piece, hour = np.divmod(elapsed, _PIECE)
    pieces = int(piece.max()) + 1
    count = math.ceil(np.clip(_HOURS / len(times), *_PATHS))
    # The horizon's limit is the solver's, and does not bind a simulation.
    paths = draw_paths(market.model_copy(update={"horizon": int(hour.max()) + 1}), range(count * pieces), _SEED, 1)
    rows = pieces * np.arange(count)[:, None] + piece
    return paths.power[rows, hour], paths.gas[rows, hour]
