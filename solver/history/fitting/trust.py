"""How far to trust a fit: what a plant could have earned on the real prices, and on the fitted model's paths.

Both are perfect foresight, undiscounted and with no outages or maintenance, so only the prices differ.
"""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.history.fitting.comparison import RANGE, Comparison
from solver.history.fitting.fitted_paths import paths_at
from solver.model.scenario import Scenario
from solver.plants.forward import KnownPrices

# In money. Under this, a plant has earned nothing but rounding.
_LEAST_EARNINGS = 1.0


@dataclass(frozen=True)
class Earnings:
    """In the market's currency."""

    first_day: str
    last_day: str
    real: float
    # The mean over fitted paths, and the range that holds nine in ten of them.
    fitted: float
    low: float
    high: float

    @property
    def ratio(self) -> float | None:
        """Fitted over real, unless the plant earned nothing."""
        return self.fitted / self.real if self.real >= _LEAST_EARNINGS else None

    def summary(self) -> dict[str, Any]:
        return asdict(self) | {"ratio": self.ratio}


def earnings(market: Scenario, owner: Scenario, window: Comparison, judged: NDArray[np.bool_]) -> Earnings:
    """Of the plant of `owner`, in the `judged` hours of the window."""
    first, last = np.flatnonzero(judged)[[0, -1]]
    span = slice(first, last + 1)
    powers, gases = paths_at(market, window.times[span])
    power = np.vstack([window.power[span], powers])[:, judged[span]]
    gas = np.vstack([window.gas[span], gases])[:, judged[span]]
    real, *fitted = owner.plant.always_available().best_cash(owner.state, KnownPrices(power.T, gas.T)).tolist()
    low, high = np.quantile(fitted, RANGE).tolist()
    first_day, last_day = (str(day) for day in window.times[[first, last]].astype("datetime64[D]"))
    return Earnings(first_day, last_day, real, float(np.mean(fitted)), low, high)
