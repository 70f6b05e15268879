"""What a plant must offer. Schemes, simulation, the back-test and the pages know a plant through this alone.

    cash per hour = output × margin − fuel × fuel cost
    margin = Se − variable_cost,    fuel cost = Sg + carbon_price × emission_factor

Output is in MW, fuel in MMBtu/h, power prices per MWh and gas prices per MMBtu.
"""

from abc import abstractmethod
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats
from solver.parameter import Parameter, Section
from solver.plants.backward import BackwardStep, Operation, PriceCells, Reading, Trigger
from solver.plants.forward import KnownPrices, Operator, Plan
from solver.plants.states import StateAxis

MMBTU_PER_MWH = 3.412142
# On the higher heating value, on which gas is traded. The best combined cycles reach about 58%.
BEST_EFFICIENCY = 0.65
# Tonnes of CO₂ for each MMBtu: gas has 0.053, and lignite 0.1.
GAS_EMISSION_FACTOR = 0.053
_DIRTIEST_FUEL = 0.12

VARIABLE_COST = Parameter(
    "Variable cost", "", "{currency}/MWh", (-1e6, 1e6), (0, 1),
    "Wear and consumables, paid on every MWh made.", scales_with="power",
)  # fmt: skip
CARBON_PRICE = Parameter(
    "Carbon price", "", "{currency}/tonne", (0, 1e7), (0, 6),
    "Paid on every tonne of CO₂ emitted.", scales_with="power",
)  # fmt: skip
EMISSION_FACTOR = Parameter(
    "Emission factor", "", "tonnes/MMBtu", (0, 10), (0, _DIRTIEST_FUEL),
    "CO₂ from each MMBtu of fuel. It matters only with a carbon price.", assumed=True,
)  # fmt: skip


class Plant(Section):
    # It decides once an hour, on the price of that whole hour. Otherwise it is controlled continuously.
    hourly: ClassVar[bool]
    # The names of the values of `Operation.region`.
    actions: ClassVar[tuple[str, ...]]
    # What `simple_rule` does, in a sentence.
    simple_rule_summary: ClassVar[str]

    if TYPE_CHECKING:
        # Each kind declares these among its own parameters, in the order of its form.
        kind: str
        min_output: float
        max_output: float
        variable_cost: float
        carbon_price: float
        emission_factor: float

    # Cash

    @property
    def carbon_cost(self) -> float:
        """What carbon adds to the price of each MMBtu."""
        return self.carbon_price * self.emission_factor

    def margin(self, power_price: ArrayLike) -> Floats:
        """The cash from each MWh made, before fuel."""
        return np.subtract(power_price, self.variable_cost)

    def fuel_cost(self, gas_price: ArrayLike) -> Floats:
        """The cost of each MMBtu burnt, carbon included."""
        return np.add(gas_price, self.carbon_cost)

    def cash(self, output: ArrayLike, fuel: ArrayLike, power_price: ArrayLike, gas_price: ArrayLike) -> Floats:
        """From making `output` MWh with `fuel` MMBtu, before start and running costs."""
        return np.multiply(output, self.margin(power_price)) - np.multiply(fuel, self.fuel_cost(gas_price))

    def spark_spread(self, power_price: ArrayLike, gas_price: ArrayLike) -> Floats:
        """The cash from each MWh at full output, after fuel, carbon and variable cost."""
        return self.cash(1.0, self.full_load_heat_rate, power_price, gas_price)

    def break_even_power(self, gas_price: float) -> float:
        """The power price at which the spark spread is 0."""
        return -float(self.spark_spread(0.0, gas_price))

    def break_even_gas(self, power_price: float) -> float:
        """The gas price at which the spark spread is 0."""
        return float(self.spark_spread(power_price, 0.0)) / self.full_load_heat_rate

    @property
    @abstractmethod
    def full_load_heat_rate(self) -> float:
        """MMBtu for each MWh while the plant holds its full output."""

    @abstractmethod
    def steady(self, state: float) -> tuple[float, float]:
        """The MW and MMBtu/h with which the plant stays in a state. For a unit that is full load."""

    @property
    @abstractmethod
    def has_costs(self) -> bool:
        """Whether any of its numbers is money, and so belongs to a currency."""

    # Back in time

    @abstractmethod
    def backward_step(self, step_hours: float, state_cells: int, columns: int, cells: PriceCells) -> BackwardStep:
        """For values with so many price `columns`. A continuous state gets at least `state_cells` cells."""

    @abstractmethod
    def best_operation(self, reading: Reading) -> Operation:
        """The value and the best action at each point."""

    # Forward on paths. `outage_draws` are uniform numbers, as [hour, path]; without them the plant never breaks.

    @property
    @abstractmethod
    def decisions_per_hour(self) -> int:
        """How often a policy must look at prices to earn the value."""

    def look_ahead_hours(self, step_hours: float) -> float:
        """How far ahead a policy that decides every `step_hours` should read V."""
        return step_hours

    @property
    @abstractmethod
    def planning_hours(self) -> int:
        """How far past its last decision a solve must look, for the end of its horizon not to matter."""

    @abstractmethod
    def operator(self, state: float, paths: int, look_ahead_hours: float, outage_draws: Floats | None) -> Operator:
        """The plant in `state` on each path. Each decision weighs the cash of the look-ahead, and V after it."""

    @abstractmethod
    def best_cash(self, state: float, prices: KnownPrices, outage_draws: Floats | None = None) -> Floats:
        """Perfect foresight: the greatest discounted cash on each of many paths."""

    @abstractmethod
    def best_plan(self, state: float, prices: KnownPrices) -> Plan:
        """The best operation on one path, with outages left to chance."""

    @abstractmethod
    def simple_rule(self, state: float, prices: KnownPrices) -> Plan:
        """What a sensible operator with no model would do on hourly prices, seeing none before its hour."""

    # Variants

    def always_available(self) -> "Plant":
        """With no outages or maintenance."""
        return self

    @abstractmethod
    def relaxations(self) -> dict[str, "Plant"]:
        """From the freest plant to this one, each named after the constraint that it adds."""

    # Labels

    @abstractmethod
    def triggers(self) -> dict[str, Trigger]:
        """The actions whose trigger prices are worth knowing, by name."""

    @property
    @abstractmethod
    def state_axis(self) -> StateAxis: ...

    @property
    def swing_scales(self) -> dict[str, float]:
        """For each unit of measure with no natural zero, the size of which a swing is a share."""
        return {}

    @property
    def idle_parameters(self) -> set[str]:
        """Those that cannot move the value as the others stand, by path within the plant."""
        needs = {"emission_factor": self.carbon_price, "carbon_price": self.emission_factor}
        return {path for path, other in needs.items() if not other}

    @property
    def start_names(self) -> tuple[str, ...]:
        """Its kinds of start, from the hottest."""
        return ("Start",)

    def warnings(self) -> dict[str, str]:
        """Numbers that no real plant has, each with the likely slip, by dotted path within the plant."""
        if self.emission_factor <= _DIRTIEST_FUEL:
            return {}
        return {
            "emission_factor": (
                f"An emission factor of {self.emission_factor:g} tonnes/MMBtu is more than any fuel's. It looks like "
                f"a figure per MWh: for gas, set emission_factor to {GAS_EMISSION_FACTOR}."
            )
        }


def efficiency(heat_rate: float) -> float:
    """The share of the fuel's energy that becomes power, for a heat rate in MMBtu/MWh."""
    return MMBTU_PER_MWH / heat_rate
