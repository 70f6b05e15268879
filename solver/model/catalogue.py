"""Lists a scenario's numbers with their labels, units and slider ranges, at that market's scale."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from pydantic import BaseModel

from solver.model.paper_values import ASSUMED_SWITCH_RATES
from solver.model.prices import SWITCH_RATE, Regime
from solver.model.scenario import Scenario
from solver.parameter import Parameter, declared
from solver.plants.library import assumed_paths

COMMODITY_UNITS = {"power": "MWh", "gas": "MMBtu"}
_PAPER_SCALES = {"power": 25.0, "gas": 2.5}


@dataclass(frozen=True)
class Entry:
    """One number of a scenario. The parameter's unit, symbol and slider range are filled in."""

    path: str
    value: float
    parameter: Parameter
    # Such as "Downturn, power": what tells it from others of the same label.
    context: str

    @property
    def label(self) -> str:
        symbol = self.parameter.symbol
        return self.parameter.label + (f" ({symbol})" if symbol else "")

    @property
    def full_label(self) -> str:
        return f"{self.context}: {self.label}" if self.context else self.label


def catalogue(scenario: Scenario, scaled_to: Scenario | None = None) -> dict[str, Entry]:
    """Every number that can be set, by dotted path. Slider ranges suit `scaled_to`, or else the scenario."""
    model = scaled_to or scenario
    # A regime that `scaled_to` lacks, and numbers that belong to no regime, take the scale of its start regime.
    by_regime = {str(index): _scales(regime, model.horizon) for index, regime in enumerate(model.regimes)}
    usual = by_regime[str(model.start.regime)]
    assumed_in_plant = {f"plant.{path}" for path in assumed_paths(scenario.plant)}
    entries = {}
    for path, value, parameter in (*_walk(scenario, ""), *_switch_rates(scenario)):
        scales = by_regime.get(path.partition("regimes.")[2][:1], usual)
        assumed = parameter.assumed or path in assumed_in_plant
        entries[path] = _entry(scenario, path, value, replace(parameter, assumed=assumed), scales)
    return entries


def _scales(regime: Regime, horizon: int) -> dict[str, float]:
    """For each price, a round number near its level: the paper's, doubled or halved as needed."""
    scales = {}
    for commodity, paper in _PAPER_SCALES.items():
        level = abs(getattr(regime, commodity).seasonal(range(horizon))).mean()
        scales[commodity] = paper * 2.0 ** (round(math.log2(level / paper)) if level > 1e-3 else 0)
    return scales


def _walk(section: BaseModel, prefix: str) -> Iterator[tuple[str, float, Parameter]]:
    parameters = declared(type(section))
    for key, value in section:
        if key in parameters and value is not None:
            # A number that was fitted or typed in is no longer an assumption.
            assumed = parameters[key].assumed and value == type(section).model_fields[key].default
            yield prefix + key, value, replace(parameters[key], assumed=assumed)
        elif isinstance(value, BaseModel):
            yield from _walk(value, f"{prefix}{key}.")
        elif isinstance(value, tuple) and value and isinstance(value[0], BaseModel):
            for index, item in enumerate(value):
                yield from _walk(item, f"{prefix}{key}.{index}.")


def _switch_rates(scenario: Scenario) -> Iterator[tuple[str, float, Parameter]]:
    for source, regime in enumerate(scenario.regimes):
        for target, other in enumerate(scenario.regimes):
            if source != target:
                rate = regime.switch_rates[target]
                assumed = rate == ASSUMED_SWITCH_RATES[source]
                parameter = replace(SWITCH_RATE, label=f"Switch rate to {other.name}", symbol="", assumed=assumed)
                yield f"regimes.{source}.switch_rates.{target}", rate, parameter


def _entry(scenario: Scenario, path: str, value: float, parameter: Parameter, scales: dict[str, float]) -> Entry:
    parts = path.split(".")
    commodity = next((part for part in parts if part in COMMODITY_UNITS), None)
    scale = scales.get((commodity if parameter.scales_with == "own" else parameter.scales_with) or "", 1.0)
    slider = (parameter.slider[0] * scale, parameter.slider[1] * scale)
    axis = scenario.plant.state_axis
    if path == f"start.{axis.key}":
        slider = (axis.low, axis.high)
    price_unit = f"{scenario.currency}/{COMMODITY_UNITS.get(commodity or '')}"
    filled = replace(
        parameter,
        unit=parameter.unit.format(currency=scenario.currency, price=price_unit),
        symbol=parameter.symbol.format(e="g" if commodity == "gas" else "e"),
        slider=slider,
    )
    regime = scenario.regimes[int(parts[1])].name if parts[0] == "regimes" and scenario.regimes[1:] else None
    start = scenario.plant.start_names[int(parts[2])] if "starts" in parts and scenario.plant.start_names[1:] else None
    context = ", ".join(filter(None, [regime, start, commodity or ("copula" if "copula" in parts else None)]))
    return Entry(path, value, filled, context[:1].upper() + context[1:])
