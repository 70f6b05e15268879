"""Single figures with their units, as the page, the report, the exports and the command line all give them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from layouts.state import Study
from layouts.units import gas_amount, gas_price
from layouts.wording import money, number, percent, signed, whole
from solver.analysis.control_variates import Estimate
from solver.analysis.hedges import Sensitivities
from solver.analysis.outcomes import CHECK_SHARE, Simulation
from solver.analysis.periods import per_kw, per_year
from solver.model.scenario import Scenario

_VALUE_DIGITS = 5
NO_FIGURE = "–"


@dataclass(frozen=True)
class Reading:
    label: str
    # Exact, for exports; and as it is shown.
    value: float | None
    shown: str
    unit: str
    meaning: str
    stderr: float | None = None


def reading(label: str, value: float | None, unit: str, meaning: str, digits: int = 4) -> Reading:
    return Reading(label, value, NO_FIGURE if value is None else rounded(value, digits), unit, meaning)


def rounded(value: float, digits: int = 4) -> str:
    """To significant figures, but with no more than two decimals."""
    return money(value, digits) if abs(value) >= 10**digits else number(round(value, 2), digits)


def round_beside(amount: float, total: float) -> int:
    """Money that is added to or compared with a total is rounded to the same place as that total."""
    return round(round(amount, min(_VALUE_DIGITS - len(str(abs(round(total)))), 0)))


def makeup_readings(value: float, intrinsic: float, currency: str) -> list[Reading]:
    """The value and its two parts. They add up as they are shown."""
    extrinsic = value - intrinsic
    share = f" ({percent(extrinsic / value)})" if 0 < extrinsic <= value else ""
    shown_extrinsic = whole(round_beside(value, value) - round_beside(intrinsic, value))
    return [
        _money("Value", value, value, currency, "intrinsic plus extrinsic"),
        _money("Intrinsic", intrinsic, value, currency, "best plan on expected prices"),
        Reading("Extrinsic", extrinsic, shown_extrinsic, currency, f"from reacting{share}"),
    ]


def headline_readings(value: float, intrinsic: float, scenario: Scenario) -> list[Reading]:
    each = per_kw(value, scenario.plant)
    meaning = f"{number(each)} {scenario.currency}/kW in this period"
    yearly = reading("Value per kW-year", per_year(each, scenario.horizon), scenario.currency, meaning)
    return [*makeup_readings(value, intrinsic, scenario.currency), yearly]


def foresight_reading(result: Simulation, currency: str) -> Reading:
    return _estimated("Perfect foresight", result.foresight, currency, "the ceiling: all prices known")


def value_readings(result: Simulation, currency: str) -> list[Reading]:
    return [
        *makeup_readings(result.value, result.intrinsic, currency),
        _estimated("Simulated", result.policy, currency, "the policy's mean cash"),
        foresight_reading(result, currency),
    ]


def check_readings(result: Simulation, currency: str) -> list[Reading]:
    value = result.value
    usual = f"3 standard errors + {percent(CHECK_SHARE)}"
    gap = whole(round_beside(result.policy.mean, value) - round_beside(value, value))
    allowed = "negligible for this plant" if result.tolerance == result.negligible else usual
    return [
        _money("Solver's value", value, value, currency, "from the grid"),
        _estimated("Simulated", result.policy, currency, "with control variates"),
        Reading("Gap", result.policy.mean - value, gap, currency, "simulated less solved"),
        _money("Allowed", result.tolerance, value, currency, allowed),
        _estimated("Plain mean", result.plain, currency, "without control variates"),
    ]


def operation_readings(result: Simulation, study: Study) -> list[Reading]:
    gas = gas_amount(study.gas_unit)
    price_unit = f"{study.scenario.currency}/MWh"
    return [
        reading("Generation", result.generation.total, "MWh", "power sold"),
        reading("Captured price", result.total.captured_price, price_unit, "revenue for each MWh"),
        reading("Fuel", result.fuel.total * gas.factor, gas.unit, "gas burnt"),
        reading("Emissions", result.emissions, "t CO₂", "from that fuel"),
        reading("Capacity factor", 100 * result.capacity_factor, "%", "of full output throughout", 3),
        reading("Running hours", result.running_hours, "h", "time spent generating"),
        reading("Hours broken", result.broken_hours, "h", "in forced outages", 3),
        *_start_readings(result),
    ]


def spot_readings(slopes: Sensitivities, study: Study) -> list[Reading]:
    """In money and not as volumes, so that nobody takes them for a hedge."""
    currency = study.scenario.currency
    gas = gas_price(currency, study.gas_unit)
    changes = [
        reading("Power", slopes.power, currency, f"change in value if it is 1 {currency}/MWh dearer now"),
        reading("Gas", slopes.gas / gas.factor, currency, f"change in value if it is 1 {gas.unit} dearer now"),
    ]
    return [replace(change, shown=signed(change.shown)) for change in changes]


def _start_readings(result: Simulation) -> Sequence[Reading]:
    several = len(result.starts_by_kind) > 1
    meaning = f"of {rounded(result.starts, 3)} starts in all" if several else "from off to generating"
    return [reading(f"{name}s", count, "times", meaning, 3) for name, count in result.starts_by_kind.items()]


def _money(label: str, amount: float, total: float, currency: str, meaning: str) -> Reading:
    return Reading(label, amount, whole(round_beside(amount, total)), currency, meaning)


def _estimated(label: str, estimate: Estimate, currency: str, meaning: str) -> Reading:
    shown = f"{whole(round_beside(estimate.mean, estimate.mean))} ± {money(estimate.stderr, 2)}"
    return Reading(label, estimate.mean, shown, currency, meaning, estimate.stderr)
