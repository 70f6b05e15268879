"""The boiler behind the plants' interface."""

import math

import numpy as np

from solver.arrays import Floats
from solver.plants.backward import BackwardStep, Operation, PriceCells, Reading, Trigger
from solver.plants.boiler import control, foresight
from solver.plants.boiler.grid import temperature_grid
from solver.plants.boiler.implicit import ImplicitStep
from solver.plants.boiler.operator import BoilerOperator
from solver.plants.boiler.physics import BoilerPhysics
from solver.plants.boiler.rule import follow_the_margin
from solver.plants.boiler.semi_lagrangian import SemiLagrangianStep
from solver.plants.boiler.states import TemperatureAxis
from solver.plants.forward import KnownPrices, Operator, Plan
from solver.plants.plant import BEST_EFFICIENCY, Plant, efficiency

_PAPER_TEMPERATURE = 420.0
# A policy looks four times an hour. What it loses by looking late grows with the root of the boiler's speed, so a
# quick one looks more often.
_DECISIONS_PER_HOUR = 4
_MOST_DECISIONS_PER_HOUR = 24
# In crossings of the running range an hour.
_VERY_QUICK = 2
_DAY = 24
_LONGEST_PLAN = 29 * _DAY
# A change of temperature that counts as none, as a share of the fastest that the burners could make.
_STEADY = 1e-7
# The limits of both numbers, at which the boiler reaches any temperature at once.
_INSTANT = {"response_rate": 1e4, "ramp_limit": 1e9}


class Boiler(BoilerPhysics):
    hourly = False
    actions = ("Least fuel", "In between", "Most fuel")
    simple_rule_summary = "Never shut down, and head for the output that pays best in this hour."

    @property
    def state_axis(self) -> TemperatureAxis:
        return TemperatureAxis(
            low=self.min_temperature,
            high=self.max_temperature,
            default=_PAPER_TEMPERATURE,
            generation_temperature=self.generation_temperature,
        )

    def steady(self, state: float) -> tuple[float, float]:
        return float(self.output(state)), float(self.holding_fuel(state))

    @property
    def swing_scales(self) -> dict[str, float]:
        return {"°C": self.max_temperature - self.generation_temperature}

    @property
    def idle_parameters(self) -> set[str]:
        never_off = self.generation_temperature == self.min_temperature
        return super().idle_parameters | ({"start_cost"} if never_off else set())

    def warnings(self) -> dict[str, str]:
        found = {}
        if self.hottest_held < self.generation_temperature:
            found["max_fuel"] = (
                f"At its greatest fuel rate the boiler holds only {self.hottest_held:.0f} °C, under the generation "
                f"temperature of {self.generation_temperature:g} °C, so it can never start. Raise max_fuel, and check "
                "that it is in MMBtu/h and not in MW."
            )
        elif (share := efficiency(self.full_load_heat_rate)) > BEST_EFFICIENCY:
            found["max_output"] = (
                f"At full output this boiler is {share:.0%} efficient, and the best gas plants are under "
                f"{BEST_EFFICIENCY:.0%}. Its fuel does not grow with max_output: scale max_fuel, b1 and b2 too, "
                "or enter the plant as a unit."
            )
        return found | super().warnings()

    def triggers(self) -> dict[str, Trigger]:
        trace = _STEADY * self.response_rate * self.equilibrium.b1 * self.equilibrium.b2**2

        def heats(best: Operation) -> np.ndarray:
            return (best.heating > trace) & (best.burn > best.least_burn)

        def cools(best: Operation) -> np.ndarray:
            return (best.heating < -trace) & (best.burn < best.most_burn)

        return {
            "heat_above": Trigger("Heat above", 1, heats),
            "cool_below": Trigger("Cool below", -1, cools),
            "full_heat_above": Trigger(
                "Heat at full rate above", 1, lambda best: heats(best) & (best.region == control.MOST_FUEL)
            ),
            "full_cool_below": Trigger(
                "Cool at full rate below", -1, lambda best: cools(best) & (best.region == control.LEAST_FUEL)
            ),
        }

    def relaxations(self) -> dict[str, Plant]:
        free_starts = self.model_copy(update={"start_cost": 0.0})
        return {
            "Any temperature at once": free_starts.model_copy(update=_INSTANT),
            "Response rate": free_starts.model_copy(update={"ramp_limit": _INSTANT["ramp_limit"]}),
            "Ramp limit": free_starts,
            "Start cost": self,
        }

    def backward_step(self, step_hours: float, state_cells: int, columns: int, cells: PriceCells) -> BackwardStep:
        grid = temperature_grid(self, step_hours, state_cells)
        return (ImplicitStep if grid.quick else SemiLagrangianStep)(self, grid, columns)

    def best_operation(self, reading: Reading) -> Operation:
        return control.best_operation(self, reading)

    @property
    def decisions_per_hour(self) -> int:
        multiple = math.ceil(_DECISIONS_PER_HOUR * math.sqrt(self.crossings_per_hour))
        return min(_DECISIONS_PER_HOUR * multiple, _MOST_DECISIONS_PER_HOUR)

    def look_ahead_hours(self, step_hours: float) -> float:
        # Hourly layers miss how a very quick boiler's V_L changes within the hour, so it looks further.
        return max(step_hours, 1 / _DECISIONS_PER_HOUR) if self.crossings_per_hour > _VERY_QUICK else step_hours

    @property
    def planning_hours(self) -> int:
        there_and_back = 2 * (self.max_temperature - self.min_temperature) / self.top_speed
        # A start cost is repaid over days, and whether to stop for a weekend depends on the week after.
        return int(np.clip(there_and_back, (7 if self.start_cost else 3) * _DAY, _LONGEST_PLAN))

    def operator(self, state: float, paths: int, look_ahead_hours: float, outage_draws: Floats | None) -> Operator:
        return BoilerOperator(self, state, paths, look_ahead_hours)

    def best_cash(self, state: float, prices: KnownPrices, outage_draws: Floats | None = None) -> Floats:
        return foresight.best_cash(self, state, prices)

    def best_plan(self, state: float, prices: KnownPrices) -> Plan:
        return foresight.best_plan(self, state, prices)

    def simple_rule(self, state: float, prices: KnownPrices) -> Plan:
        return follow_the_margin(self, state, prices)
