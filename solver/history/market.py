"""A market's history, as the fit and the back-test take it, and the plant that they put in it."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

from solver.errors import InputError
from solver.model.scenario import Scenario

Commodity = Literal["power", "gas"]


@dataclass(frozen=True)
class MarketHistory:
    """Power and gas prices, hour by hour.

    `prices` has the columns `power` (per MWh) and `gas` (per MMBtu) on a complete hourly index in the
    market's time zone. Each stamp is the start of its hour, and hours left out are NaN in both columns.
    """

    prices: pd.DataFrame
    currency: str
    notes: tuple[str, ...] = ()


def check_arguments(history: object, scenario: object) -> None:
    """For the public functions, which are easily called with two files or two Series."""
    if not isinstance(history, MarketHistory):
        raise InputError("The prices must come as one history. Pass read_history(power, gas).")
    if not isinstance(scenario, Scenario | None):
        raise InputError("After the history comes a Scenario, such as Scenario.load(name), or None, and then the days.")


def in_currency(scenario: Scenario | None, currency: str, carbon_price: float | None) -> Scenario:
    """Only what a fit or a back-test takes from a scenario, in a market's currency and at its carbon price.

    Its note says if any cost is now read in another currency.
    """
    given = scenario or Scenario()
    changes = {"currency": currency, "horizon": given.horizon, "interest_rate": given.interest_rate, "notes": []}
    plant = given.plant
    if carbon_price is not None:
        plant = plant.model_copy(update={"carbon_price": 0.0})
        changes["plant.carbon_price"] = carbon_price
    if given.currency != currency and plant.has_costs:
        changes["notes"] = [
            f"The plant's costs are given in {given.currency}, and are taken as {currency} unconverted."
        ]
    return Scenario().with_plant(plant, given.state).replace(changes)
