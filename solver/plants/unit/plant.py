"""The unit behind the plants' interface."""

from typing import Any

from solver.arrays import Floats
from solver.plants.backward import BackwardStep, Operation, PriceCells, Reading, Trigger
from solver.plants.forward import KnownPrices, Operator, Plan
from solver.plants.plant import Plant
from solver.plants.unit import control, foresight
from solver.plants.unit.data_sheet import DataSheet
from solver.plants.unit.induction import HourlyStep
from solver.plants.unit.operator import UnitOperator
from solver.plants.unit.rule import run_when_the_day_pays
from solver.plants.unit.slips import slips
from solver.plants.unit.states import StatusAxis

# Hours shown past the last one that matters, so that a surface is seen to level off.
_SHOWN_BEYOND = 2
_HOURS_TO_REPAY_A_START = 48


class Unit(DataSheet):
    hourly = True
    actions = ("Stay off", "Stop", "Start", "Run at least load", "Run at full load")
    simple_rule_summary = "Run when the expected day covers a start."

    @property
    def state_axis(self) -> StatusAxis:
        cold = -self.cold_hours
        return StatusAxis(low=cold - _SHOWN_BEYOND, high=self.min_up + _SHOWN_BEYOND, default=cold)

    def steady(self, state: float) -> tuple[float, float]:
        return self.max_output, self.max_fuel

    @property
    def idle_parameters(self) -> set[str]:
        return super().idle_parameters | (set() if self.outage_rate else {"repair_hours"})

    def warnings(self) -> dict[str, str]:
        return dict(slips(self)) | super().warnings()

    def triggers(self) -> dict[str, Trigger]:
        return {
            "start_above": Trigger("Start above", 1, lambda best: best.region == control.START),
            "stop_below": Trigger("Stop below", -1, lambda best: best.region == control.STOP),
            "full_load_above": Trigger("Full load above", 1, lambda best: best.output == self.max_output),
        }

    def relaxations(self) -> dict[str, Plant]:
        def without(plant: Plant, **changes: Any) -> Plant:
            return Unit.from_dict(plant.model_dump() | changes)

        never_out = without(self, outage_rate=0, maintenance=[])
        no_wait = without(never_out, starts=[start.model_dump() | {"hours": 0} for start in self.starts])
        any_time = without(no_wait, min_up=1, min_down=1)
        free_starts = without(any_time, starts=[{}])
        strip = without(free_starts, min_output=0, running_cost=0)
        return {
            "Strip of spark spread options": strip,
            "Least load and running cost": free_starts,
            "Start costs": any_time,
            "Minimum times": no_wait,
            "Lead times": never_out,
            "Outages and maintenance": self,
        }

    def backward_step(self, step_hours: float, state_cells: int, columns: int, cells: PriceCells) -> BackwardStep:
        return HourlyStep(self, cells)

    def best_operation(self, reading: Reading) -> Operation:
        return control.best_operation(self, reading)

    @property
    def decisions_per_hour(self) -> int:
        return 1

    @property
    def planning_hours(self) -> int:
        # Whether to stop depends on the run after the next start, and a start is repaid over a day or two.
        cycle = self.cold_hours + max(start.hours for start in self.starts) + self.min_up
        return cycle + _HOURS_TO_REPAY_A_START

    def operator(self, state: float, paths: int, look_ahead_hours: float, outage_draws: Floats | None) -> Operator:
        return UnitOperator(self, state, paths, outage_draws)

    def best_cash(self, state: float, prices: KnownPrices, outage_draws: Floats | None = None) -> Floats:
        return foresight.best_cash(self, state, prices, outage_draws)

    def best_plan(self, state: float, prices: KnownPrices) -> Plan:
        return foresight.best_plan(self, state, prices)

    def simple_rule(self, state: float, prices: KnownPrices) -> Plan:
        return run_when_the_day_pays(self, state, prices)

    def always_available(self) -> Plant:
        return self.model_copy(update={"outage_rate": 0.0, "maintenance": ()})
