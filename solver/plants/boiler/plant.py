"""The boiler behind the plants' interface."""

from solver.plants.boiler.physics import BoilerPhysics
from solver.plants.boiler.states import TemperatureAxis
from solver.plants.plant import BEST_EFFICIENCY, efficiency

_PAPER_TEMPERATURE = 420.0


class Boiler(BoilerPhysics):
    hourly = False
    actions = ("Least fuel", "In between", "Most fuel")

    @property
    def state_axis(self) -> TemperatureAxis:
        return TemperatureAxis(
            low=self.min_temperature,
            high=self.max_temperature,
            default=_PAPER_TEMPERATURE,
            generation_temperature=self.generation_temperature,
        )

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
