"""A market's history, as the fit and the back-test take it."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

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


def currency_notes(scenario: Scenario, currency: str) -> tuple[str, ...]:
    """A warning if the scenario's plant has costs, and is put in a market with another currency."""
    plant = scenario.plant
    if scenario.currency == currency or not (plant.start_cost or plant.variable_cost or plant.carbon_price):
        return ()
    return (f"The plant's costs are given in {scenario.currency}, and are taken as {currency} unconverted.",)
