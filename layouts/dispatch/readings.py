"""Single figures with their units, as the page, the report, the CSV files and the command line all give them."""

from dataclasses import dataclass

from layouts.wording import money, number, percent, whole
from solver.analysis.hedges import Sensitivities
from solver.analysis.outcomes import Estimate, Simulation

_VALUE_DIGITS = 5


@dataclass(frozen=True)
class Reading:
    label: str
    value: float
    unit: str
    meaning: str
    digits: int = 4
    stderr: float | None = None
    # Money that is added to or compared with this amount is rounded to the same place as it.
    beside: float | None = None

    @property
    def shown(self) -> str:
        if self.beside is None:
            return rounded(self.value, self.digits)
        place = min(_VALUE_DIGITS - len(str(abs(round(self.beside)))), 0)
        error = "" if self.stderr is None else f" ± {money(self.stderr, 2)}"
        return whole(round(self.value, place)) + error


def rounded(value: float, digits: int = 4) -> str:
    """To significant figures, but with no more than two decimals."""
    return money(value, digits) if abs(value) >= 10**digits else number(round(value, 2), digits)


def makeup_readings(value: float, intrinsic: float, currency: str) -> list[Reading]:
    extrinsic = value - intrinsic
    share = f" ({percent(extrinsic / value)})" if 0 < extrinsic <= value else ""
    return [
        Reading("Value", value, currency, "intrinsic plus extrinsic", beside=value),
        Reading("Intrinsic", intrinsic, currency, "best plan on expected prices", beside=value),
        Reading("Extrinsic", extrinsic, currency, f"from reacting to prices{share}", beside=value),
    ]


def foresight_reading(result: Simulation, currency: str) -> Reading:
    return _estimated("Perfect foresight", result.foresight, currency, "the ceiling: all prices known")


def value_readings(result: Simulation, currency: str) -> list[Reading]:
    return [
        *makeup_readings(result.value, result.intrinsic, currency),
        _estimated("Simulated", result.policy, currency, "the policy's mean cash"),
        foresight_reading(result, currency),
    ]


def check_readings(result: Simulation, currency: str) -> list[Reading]:
    gap = result.policy.mean - result.value
    return [
        Reading("Solver's value", result.value, currency, "from the grid", beside=result.value),
        _estimated("Simulated", result.policy, currency, "mean ± its error"),
        Reading("Gap", gap, currency, "simulated less solved", beside=result.value),
        Reading("Allowed", result.tolerance, currency, "3 errors + 0.3%", beside=result.value),
    ]


def risk_readings(result: Simulation, currency: str) -> list[Reading]:
    risk = result.risk
    return [
        Reading("P5", risk.p5, currency, "1 path in 20 earns less"),
        Reading("P50", risk.p50, currency, "half the paths earn less"),
        Reading("P95", risk.p95, currency, "1 path in 20 earns more"),
        Reading("Expected shortfall", risk.expected_shortfall, currency, "mean cash of the worst 5%"),
        Reading("Chance of a loss", 100 * risk.loss_chance, "%", "paths that end below zero", 3),
    ]


def operation_readings(result: Simulation) -> list[Reading]:
    return [
        Reading("Generation", result.generation.total, "MWh", "power sold"),
        Reading("Fuel", result.fuel.total, "MMBtu", "gas burnt"),
        Reading("Emissions", result.emissions, "t CO₂", "from that fuel"),
        Reading("Running hours", result.running_hours, "h", "time spent generating", 3),
        Reading("Starts", result.starts, "times", "rises to generating heat", 3),
        Reading("Capacity factor", 100 * result.capacity_factor, "%", "of full output throughout", 3),
    ]


def sensitivity_readings(slopes: Sensitivities, currency: str) -> list[Reading]:
    return [
        Reading("Power delta", slopes.power, "MWh", f"{currency} gained if power is 1/MWh dearer now"),
        Reading("Gas delta", slopes.gas, "MMBtu", f"{currency} gained if gas is 1/MMBtu dearer now"),
    ]


def _estimated(label: str, estimate: Estimate, currency: str, meaning: str) -> Reading:
    return Reading(label, estimate.mean, currency, meaning, stderr=estimate.stderr, beside=estimate.mean)
