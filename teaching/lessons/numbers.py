"""The {names} in a lesson's text. Each is a result at the start state and hour 0, or a field of the scenario."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from solver.analysis.triggers import trigger_prices
from solver.errors import InputError
from solver.model.scenario import Scenario
from solver.parameter import flattened
from solver.problems import nearest
from solver.schemes.solution import Operation, Solution

_NAME = re.compile(r"\{([^{}]*)\}")

# How a number is to be written: as a value, a sum known less closely, a whole number, a share, or to so many figures.
Style = Literal["value", "sum", "whole", "share", "2 figures", "3 figures", "4 figures"]


@dataclass(frozen=True)
class Quoted:
    """What stands in the place of a name. A result that the scenario does not have is NaN."""

    value: float | str
    style: Style


@dataclass(frozen=True)
class Results:
    """The results that a step may quote. `docs/lessons.md` says what each is, with its unit."""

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
        return _ratio(self.gain, abs(self.solved(self.before).value))

    @property
    def holding_fuel(self) -> float:
        _, fuel = self.scenario.plant.steady(self.scenario.state)
        return fuel

    @property
    def heat_rate(self) -> float:
        output, fuel = self.scenario.plant.steady(self.scenario.state)
        return _ratio(fuel, output)

    @property
    def spark_spread(self) -> float:
        """Per MWh, while the plant holds its state."""
        start = self.scenario.start
        return float(self.scenario.plant.cash(1, self.heat_rate, start.power_price, start.gas_price))

    @property
    def break_even(self) -> float:
        return self.scenario.start.power_price - self.spark_spread

    @property
    def cash(self) -> float:
        now = self.now
        start = self.scenario.start
        return float(self.scenario.plant.cash(now.output, now.burn, start.power_price, start.gas_price))

    @property
    def start_price(self) -> float:
        """For a unit that is cold."""
        return self._trigger("start_above", self.scenario.plant.state_axis.low)

    @property
    def stop_price(self) -> float:
        """For a unit that has served its minimum run."""
        return self._trigger("stop_below", self.scenario.plant.state_axis.high)

    def _trigger(self, name: str, state: float) -> float:
        prices = trigger_prices(self.solved(self.scenario), [state]).prices
        return float(prices[name][0]) if name in prices else math.nan

    @property
    def common_spike_share(self) -> float:
        market = self.scenario.regimes[self.scenario.start.regime]
        return _ratio(market.common_jump_rate, market.power.jump_rate)

    @property
    def regime_hours(self) -> float:
        return _ratio(1, sum(self.scenario.regimes[self.scenario.start.regime].switch_rates))

    @property
    def regime_gap(self) -> float:
        solution = self.solved(self.scenario)
        values = [float(solution.at(regime=index).value) for index in range(len(self.scenario.regimes))]
        return max(values) - min(values)


def _ratio(amount: float, base: float) -> float:
    return amount / base if base else math.nan


RESULTS: dict[str, tuple[Style, Callable[[Results], float]]] = {
    "value": ("value", lambda results: float(results.now.value)),
    "burn": ("whole", lambda results: float(results.now.burn)),
    "least_burn": ("whole", lambda results: float(results.now.least_burn)),
    "output": ("whole", lambda results: float(results.now.output)),
    "heating": ("2 figures", lambda results: float(results.now.heating)),
    "cash": ("whole", lambda results: results.cash),
    "holding_fuel": ("whole", lambda results: results.holding_fuel),
    "heat_rate": ("3 figures", lambda results: results.heat_rate),
    "break_even": ("3 figures", lambda results: results.break_even),
    "spark_spread": ("3 figures", lambda results: results.spark_spread),
    "start_price": ("3 figures", lambda results: results.start_price),
    "stop_price": ("3 figures", lambda results: results.stop_price),
    "common_spike_share": ("share", lambda results: results.common_spike_share),
    "regime_hours": ("3 figures", lambda results: results.regime_hours),
    "regime_gap": ("sum", lambda results: results.regime_gap),
    "value_change": ("sum", lambda results: abs(results.gain)),
    "value_change_percent": ("share", lambda results: abs(results.gain_share)),
}


def filled(text: str, results: Results) -> list[str | Quoted]:
    """The text in pieces, with each name replaced by its number."""
    pieces = _NAME.split(text)
    return [_quoted(piece, results) if index % 2 else piece for index, piece in enumerate(pieces)]


def check_names(text: str, before: Scenario, after: Scenario) -> None:
    """Raises `InputError` for a name that does not make sense both before and after the change. Needs no solve."""
    if re.search(r"[{}]", _NAME.sub("", text)):
        raise InputError("It has a brace without its partner.")
    fields = [_fields(before), _fields(after)]
    for name in _NAME.findall(text):
        moment, key = _split(name)
        holders = {"before": fields[:1], "after": fields[1:], "": fields}[moment]
        known = [*RESULTS, *(path for path in holders[0] if path in holders[-1])]
        if key not in known:
            advice = nearest(key, known)
            advice = advice if advice.startswith("did") else f"use a field of the scenario, or {nearest(key, RESULTS)}"
            raise InputError(f"{{{name}}} names no number: {advice}.")


def _fields(scenario: Scenario) -> list[str]:
    return [path for path, value in flattened(scenario.to_dict()).items() if value is not None]


def _split(name: str) -> tuple[str, str]:
    moment, _, key = name.partition(".")
    return (moment, key) if moment in ("before", "after") else ("", name)


def _quoted(name: str, results: Results) -> Quoted:
    moment, key = _split(name)
    scenario = {"before": results.before, "after": results.after, "": results.scenario}[moment]
    if key in RESULTS:
        style, measure = RESULTS[key]
        return Quoted(measure(replace(results, scenario=scenario)), style)
    field = scenario.get(key)
    return Quoted(field if isinstance(field, int | float) else str(field), "4 figures")
