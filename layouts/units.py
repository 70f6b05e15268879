"""The units in which gas is entered and read. A scenario itself always holds MMBtu."""

from dataclasses import dataclass
from typing import Literal

from solver.plants.plant import MMBTU_PER_MWH, efficiency

GasUnit = Literal["MMBtu", "MWh", "therm"]

_MMBTU_IN: dict[GasUnit, float] = {"MMBtu": 1.0, "MWh": MMBTU_PER_MWH, "therm": 0.1}
_PENCE_PER_POUND = 100
# Gas is traded on its higher heating value, and Europe quotes efficiencies on the lower.
LOWER_HEATING_SHARE = 0.9


@dataclass(frozen=True)
class Measure:
    """A unit to show, and what a scenario's number is multiplied by to be in it."""

    unit: str
    factor: float = 1.0


def gas_price(currency: str, gas_unit: GasUnit) -> Measure:
    """For a price per MMBtu. British gas is quoted in pence a therm."""
    if (currency, gas_unit) == ("GBP", "therm"):
        return Measure("p/therm", _PENCE_PER_POUND * _MMBTU_IN[gas_unit])
    return Measure(f"{currency}/{gas_unit}", _MMBTU_IN[gas_unit])


def gas_amount(gas_unit: GasUnit) -> Measure:
    """For MMBtu of fuel."""
    return Measure({"MWh": "MWh of gas", "therm": "therms"}.get(gas_unit, gas_unit), 1 / _MMBTU_IN[gas_unit])


def fuel_rate(gas_unit: GasUnit) -> Measure:
    """For MMBtu an hour."""
    return Measure({"MWh": "MW of gas", "therm": "therms/h"}.get(gas_unit, "MMBtu/h"), 1 / _MMBTU_IN[gas_unit])


def efficiency_or_heat_rate(value: float) -> float:
    """Per cent on the lower heating value from MMBtu/MWh on the higher, or the reverse: their product is constant."""
    return 100 * efficiency(value) / LOWER_HEATING_SHARE
