"""Fills the {names} in a lesson's text. Each is a result at the start state and hour 0, or a scenario's field."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from layouts.wording import money, number, percent, whole
from solver.errors import InputError
from solver.model.scenario import Scenario
from solver.parameter import flattened
from solver.problems import nearest
from solver.schemes.solution import Operation, Solution

NAME = re.compile(r"\{([^{}]*)\}")


@dataclass(frozen=True)
class Facts:
    scenario: Scenario
    # The step's scenario, before and after the change that it invites.
    before: Scenario
    after: Scenario
    solved: Callable[[Scenario], Solution]

    @property
    def now(self) -> Operation:
        return self.solved(self.scenario).at()

    @property
    def gain(self) -> float:
        return self.solved(self.after).value - self.solved(self.before).value

    @property
    def gain_share(self) -> float:
        return self.gain / (abs(self.solved(self.before).value) or float("nan"))

    @property
    def holding_fuel(self) -> float:
        return float(self.scenario.plant.holding_fuel(self.scenario.start.temperature))

    @property
    def heat_rate(self) -> float:
        """A plant that makes no power has none."""
        return self.holding_fuel / (float(self.now.output) or float("nan"))

    @property
    def fuel_cost(self) -> float:
        return self.scenario.start.gas_price + self.scenario.plant.carbon_cost

    @property
    def break_even(self) -> float:
        return self.heat_rate * self.fuel_cost + self.scenario.plant.variable_cost

    @property
    def cash(self) -> float:
        now, start = self.now, self.scenario.start
        return float(self.scenario.plant.cash(now.output, now.burn, start.power_price, start.gas_price))

    @property
    def common_spike_share(self) -> float:
        market = self.scenario.regimes[self.scenario.start.regime]
        return market.common_jump_rate / (market.power.jump_rate or float("nan"))

    @property
    def regime_hours(self) -> float:
        return 1 / (sum(self.scenario.regimes[self.scenario.start.regime].switch_rates) or float("nan"))

    @property
    def regime_gap(self) -> float:
        solution = self.solved(self.scenario)
        values = [float(solution.at(regime=index).value) for index in range(len(self.scenario.regimes))]
        return max(values) - min(values)


RESULTS: dict[str, Callable[[Facts], str]] = {
    "value": lambda facts: money(float(facts.now.value)),
    "burn": lambda facts: whole(float(facts.now.burn)),
    "least_burn": lambda facts: whole(float(facts.now.least_burn)),
    "output": lambda facts: whole(float(facts.now.output)),
    "heating": lambda facts: number(float(facts.now.heating), 2),
    "cash": lambda facts: whole(facts.cash),
    "holding_fuel": lambda facts: whole(facts.holding_fuel),
    "heat_rate": lambda facts: number(facts.heat_rate),
    "break_even": lambda facts: number(facts.break_even),
    "spark_spread": lambda facts: number(facts.scenario.start.power_price - facts.break_even),
    "common_spike_share": lambda facts: percent(facts.common_spike_share),
    "regime_hours": lambda facts: number(facts.regime_hours),
    "regime_gap": lambda facts: money(facts.regime_gap, 3),
    "value_change": lambda facts: money(abs(facts.gain), 3),
    "value_change_percent": lambda facts: percent(abs(facts.gain_share)),
}


def filled(text: str, facts: Facts) -> list[str]:
    """The text in pieces, in which words and numbers alternate."""
    return [_number(piece, facts) if index % 2 else piece for index, piece in enumerate(NAME.split(text))]


def check_names(text: str, before: Scenario, after: Scenario) -> None:
    """Needs no solve. A name must make sense both before and after the change."""
    if re.search(r"[{}]", NAME.sub("", text)):
        raise InputError("It has a brace without its partner.")
    fields = [flattened(scenario.to_dict()) for scenario in (before, after)]
    for name in NAME.findall(text):
        moment, key = _split(name)
        holders = {"before": fields[:1], "after": fields[1:], "": fields}[moment]
        known = [*RESULTS, *(path for path in holders[0] if path in holders[-1])]
        if key not in known:
            advice = nearest(key, known)
            advice = advice if advice.startswith("did") else f"use a field of the scenario, or {nearest(key, RESULTS)}"
            raise InputError(f"{{{name}}} names no number: {advice}.")


def _split(name: str) -> tuple[str, str]:
    moment, _, key = name.partition(".")
    return (moment, key) if moment in ("before", "after") else ("", name)


def _number(name: str, facts: Facts) -> str:
    moment, key = _split(name)
    scenario = {"before": facts.before, "after": facts.after, "": facts.scenario}[moment]
    if key in RESULTS:
        return RESULTS[key](Facts(scenario, facts.before, facts.after, facts.solved))
    field = scenario.get(key)
    return number(field, 4) if isinstance(field, int | float) else str(field)
