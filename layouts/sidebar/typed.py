"""Numbers as people type and read them: with separators, and in the units that they chose."""

import math
import re
from typing import Any

from layouts.state import Study
from layouts.units import Measure, fuel_rate, gas_amount, gas_price

# Enough for any data sheet, and too few to show the noise of a conversion.
_SHOWN_DIGITS = 6
_KEPT_DIGITS = 10
_LEAST_GROUPED = 10_000
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")


def measure_of(unit: str, study: Study) -> Measure:
    """How to show a number that a scenario holds in `unit`."""
    currency = study.scenario.currency
    price = gas_price(currency, study.gas_unit)
    if unit.startswith(per_mmbtu := f"{currency}/MMBtu"):
        return Measure(price.unit + unit.removeprefix(per_mmbtu), price.factor)
    amount = gas_amount(study.gas_unit)
    known = {
        "MMBtu": amount,
        "MMBtu/h": fuel_rate(study.gas_unit),
        "tonnes/MMBtu": Measure(f"tonnes/{study.gas_unit}", 1 / amount.factor),
        "share of hours": Measure("%", 100),
    }
    return known.get(unit, Measure(unit))


def shown(value: float, measure: Measure) -> float:
    return value if measure.factor == 1 else float(f"{value * measure.factor:.{_SHOWN_DIGITS}g}")


def kept(value: float) -> float:
    """Without the noise of a conversion, which would fill a saved file."""
    return float(f"{value:.{_KEPT_DIGITS}g}")


def as_text(value: float | str) -> str:
    """What a box holds. Text that was refused stays as it was typed."""
    if isinstance(value, str):
        return value
    return format(value, f"{',' * (abs(value) >= _LEAST_GROUPED)}.{_KEPT_DIGITS}g")


def as_number(typed: Any) -> Any:
    """Reads 20,000, 20 000, 20k and 6,7. What is no number is left as it is, for validation to name."""
    if not isinstance(typed, str):
        return typed
    text = re.sub(r"\s|%$", "", typed).replace("−", "-")
    text = text.replace(",", "" if _GROUPED.fullmatch(text) else ".")
    try:
        number = float(re.sub(r"[kK]$", "e3", text))
    except ValueError:
        return typed
    return number if math.isfinite(number) else typed


def as_numbers(typed: str) -> list[Any]:
    """A list that was typed, or pasted from a spreadsheet, where a comma between two digits may be a decimal point."""
    typed = typed.strip()
    parts = re.split(r"[,;]?\s+|;", typed) if re.search(r"[;\s]", typed) else typed.split(",")
    return [as_number(part) for part in parts if part]
