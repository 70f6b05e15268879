"""A boiler at temperature L that burns fuel at rate c.

dL/dt = η (L̄(c) − L),    L̄(c) = b0 − b1 (c − b2)²

Output H is 0 below the generation temperature and linear above it.
"""

from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from solver.arrays import Floats
from solver.parameter import Parameter, Section, declare
from solver.plants.plant import CARBON_PRICE, EMISSION_FACTOR, GAS_EMISSION_FACTOR, VARIABLE_COST, Plant
from solver.problems import Conflict

TEMPERATURE_LIMITS = (-273, 5000)
START_TEMPERATURE = Parameter(
    "Boiler temperature", "L", "°C", TEMPERATURE_LIMITS, (20, 600), "The boiler's temperature now.",
)  # fmt: skip


class Equilibrium(Section):
    """The temperature L̄(c) at which a steady fuel rate leaves the boiler."""

    b0: float = declare(650.0, Parameter(
        "Peak temperature", "b0", "°C", TEMPERATURE_LIMITS, (550, 900),
        "The hottest that any steady fuel rate could keep the boiler.",
    ))  # fmt: skip
    b1: float = declare(3.571e-5, Parameter(
        "Curvature", "b1", "°C per (MMBtu/h)²", (1e-12, 1e4), (1e-5, 1e-4),
        "How fast the steady temperature falls as fuel is cut from its peak.", logarithmic=True,
    ))  # fmt: skip
    b2: float = declare(4200.0, Parameter(
        "Fuel rate at the peak", "b2", "MMBtu/h", (0.1, 1e7), (3100, 6000),
        "The steady fuel rate that would reach the peak temperature.",
    ))  # fmt: skip

    def temperature(self, fuel: ArrayLike) -> Floats:
        return self.b0 - self.b1 * (np.asarray(fuel, float) - self.b2) ** 2


class BoilerPhysics(Plant):
    kind: Literal["boiler"] = "boiler"
    min_temperature: float = declare(20.0, Parameter(
        "Lowest temperature", "Lmin", "°C", TEMPERATURE_LIMITS, (0, 300),
        "The boiler is never let fall below this.",
    ))  # fmt: skip
    generation_temperature: float = declare(300.0, Parameter(
        "Generation temperature", "Lgen", "°C", TEMPERATURE_LIMITS, (20, 550),
        "Below this the plant burns fuel but makes no power.",
    ))  # fmt: skip
    max_temperature: float = declare(600.0, Parameter(
        "Highest temperature", "Lmax", "°C", TEMPERATURE_LIMITS, (420, 800),
        "The boiler's upper limit, where output is greatest.",
    ))  # fmt: skip
    min_output: float = declare(150.0, Parameter(
        "Least output", "Hmin", "MW", (0, 1e5), (0, 400), "Output at the generation temperature.",
    ))  # fmt: skip
    max_output: float = declare(400.0, Parameter(
        "Greatest output", "Hmax", "MW", (1e-3, 1e5), (150, 1000), "Output at the highest temperature.",
    ))  # fmt: skip
    response_rate: float = declare(0.1, Parameter(
        "Response rate", "η", "per hour", (1e-4, 1e4), (0.01, 10),
        "How quickly the boiler moves towards the temperature that its fuel rate would hold.",
        logarithmic=True,
    ))  # fmt: skip
    ramp_limit: float = declare(15.0, Parameter(
        "Ramp limit", "", "°C per hour", (0.01, 1e9), (1, 1000),
        "The fastest that the boiler may heat or cool.", logarithmic=True,
    ))  # fmt: skip
    max_fuel: float = declare(3017.0, Parameter(
        "Greatest fuel rate", "cmax", "MMBtu/h", (0.01, 1e7), (1000, 4200),
        "The most that the burners can take.",
    ))  # fmt: skip
    equilibrium: Equilibrium = Equilibrium()
    variable_cost: float = declare(0.0, VARIABLE_COST)
    start_cost: float = declare(0.0, Parameter(
        "Start cost", "", "{currency}", (0, 1e10), (0, 4000),
        "Paid each time the boiler reaches the generation temperature from below.", scales_with="power",
    ))  # fmt: skip
    carbon_price: float = declare(0.0, CARBON_PRICE)
    emission_factor: float = declare(GAS_EMISSION_FACTOR, EMISSION_FACTOR)

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        coldest, hottest = self.equilibrium.temperature([0, self.max_fuel])
        if self.generation_temperature < self.min_temperature:
            raise Conflict(
                "generation_temperature", f"must be at least the lowest temperature, {self.min_temperature:g} °C"
            )
        if self.max_temperature < self.generation_temperature + 1:
            raise Conflict(
                "max_temperature",
                f"must be at least 1 °C above the generation temperature, {self.generation_temperature:g} °C",
            )
        if self.min_output > self.max_output:
            raise Conflict("min_output", f"must be at most the greatest output, {self.max_output:g} MW")
        if self.max_fuel > self.equilibrium.b2:
            raise Conflict(
                "max_fuel",
                f"must be at most b2, {self.equilibrium.b2:g} MMBtu/h, past which more fuel cools the boiler",
            )
        if hottest < self.min_temperature:
            raise Conflict(
                "max_fuel", f"holds the boiler at only {hottest:.0f} °C, under its lowest temperature: raise it or b0"
            )
        if coldest > self.max_temperature:
            raise Conflict(
                "equilibrium.b1",
                f"leaves the boiler at {coldest:.0f} °C with no fuel, over its highest temperature: raise it",
            )
        return self

    @property
    def output_slope(self) -> float:
        """MW gained for each °C while running."""
        return (self.max_output - self.min_output) / (self.max_temperature - self.generation_temperature)

    @property
    def hottest_held(self) -> float:
        """The highest temperature that the burners can hold within the boiler's range."""
        return min(float(self.equilibrium.temperature(self.max_fuel)), self.max_temperature)

    @property
    def full_load_heat_rate(self) -> float:
        # Burners too small to start the plant are judged as it would run at the generation temperature.
        temperature = max(self.hottest_held, self.generation_temperature)
        fuel = self.holding_fuel(temperature) or self.max_fuel
        return float(fuel / (self.output(temperature) or self.max_output))

    @property
    def has_costs(self) -> bool:
        return any((self.start_cost, self.variable_cost, self.carbon_price))

    @property
    def top_speed(self) -> float:
        """The fastest that the boiler can change temperature anywhere in its range, in °C per hour."""
        ends = np.array([self.min_temperature, self.max_temperature])
        return max(float(np.abs(self.heating(self.fuel_bounds(ends), ends)).max()), 1e-9)

    @property
    def crossings_per_hour(self) -> float:
        """How quick the boiler is: its top speed over its running range. The paper's has 0.05."""
        return self.top_speed / (self.max_temperature - self.generation_temperature)

    def output(self, temperature: ArrayLike) -> Floats:
        above = np.asarray(temperature, float) - self.generation_temperature
        return np.where(above >= 0, self.min_output + self.output_slope * above, 0.0)

    def heating(self, fuel: ArrayLike, temperature: ArrayLike) -> Floats:
        """dL/dt in °C per hour."""
        return self.response_rate * (self.equilibrium.temperature(fuel) - np.asarray(temperature, float))

    def holding_fuel(self, temperature: ArrayLike) -> Floats:
        """The fuel rate that holds a temperature, or the nearest that the burners allow."""
        curve = self.equilibrium
        shortfall = np.maximum(curve.b0 - np.asarray(temperature, float), 0)
        return np.clip(curve.b2 - np.sqrt(shortfall / curve.b1), 0, self.max_fuel)

    def fuel_bounds(self, temperature: ArrayLike) -> tuple[Floats, Floats]:
        """The least and greatest fuel rates that keep to the ramp limit and the temperature range.

        Where no rate in [0, max_fuel] can keep to the ramp limit, both are the rate that comes nearest.
        """
        temperature = np.asarray(temperature, float)
        lead = self.ramp_limit / self.response_rate
        least = self.holding_fuel(temperature - lead * (temperature > self.min_temperature))
        most = self.holding_fuel(temperature + lead * (temperature < self.max_temperature))
        return least, most
