"""A market's history, as the fit and the back-test take it, and the plant that they put in it."""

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


def without_market(scenario: Scenario) -> Scenario:
    """Only what a fit or a back-test takes from a scenario, so that a change to the rest repeats neither."""
    kept = {"currency": scenario.currency, "horizon": scenario.horizon, "interest_rate": scenario.interest_rate}
    return Scenario().with_plant(scenario.plant, scenario.state).replace(kept)


def in_currency(scenario: Scenario | None, currency: str, carbon_price: float | None) -> Scenario:
    """`without_market`, in a market's currency and at its carbon price. A note says if that reinterprets any cost."""
    owner = without_market(scenario or Scenario())
    changes: dict[str, object] = {"currency": currency}
    if carbon_price is not None:
        owner = owner.replace({"plant.carbon_price": 0})
        changes["plant.carbon_price"] = carbon_price
    if owner.currency != currency and owner.plant.has_costs:
        changes["notes"] = [
            f"The plant's costs are given in {owner.currency}, and are taken as {currency} unconverted."
        ]
    return owner.replace(changes)


def currency_notes(scenario: Scenario, currency: str) -> tuple[str, ...]:
    return in_currency(scenario, currency, None).notes
