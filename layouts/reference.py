"""The parameter tables of `docs/scenario.md`. Print them with `python -m layouts.reference`."""

from typing import Any

from pydantic import BaseModel

from solver.model.copulas import SkewedClayton
from solver.model.jumps import InverseGaussian, Normal
from solver.model.prices import SWITCH_RATE, Price, Regime
from solver.model.scenario import Scenario
from solver.model.start import State
from solver.parameter import Parameter, declared, flattened
from solver.plants.boiler import Boiler
from solver.plants.boiler.physics import Equilibrium
from solver.plants.unit.data_sheet import DataSheet, Start

_PAPER = flattened(Scenario.from_dict({"regimes": [{}, {}]}).to_dict())
_UNIT = flattened(Scenario.from_dict({"plant": {"kind": "unit"}}).to_dict())
_PRICE_PATHS = [f"regimes.{index}.{commodity}." for index in (0, 1) for commodity in ("power", "gas")]


def reference_tables() -> str:
    spike = _keys(InverseGaussian, "jump_size.") | {"jump_size.std": declared(Normal)["std"]}
    tables = [
        _table("The scenario and its start", _keys(Scenario) | _keys(State, "start."), [""]),
        _table("A boiler's `plant`", _keys(Boiler) | _keys(Equilibrium, "equilibrium."), ["plant."]),
        _table("A unit's `plant`", _keys(DataSheet) | _keys(Start, "starts.0."), ["plant."], _UNIT),
        _table(
            "Each of `regimes`",
            {"switch_rates": SWITCH_RATE} | _keys(Regime) | _keys(SkewedClayton, "copula."),
            ["regimes.0."],
        ),
        _table("A regime's `power` and `gas`", _keys(Price) | spike, _PRICE_PATHS),
    ]
    return "\n".join(tables)


def _keys(section: type[BaseModel], prefix: str = "") -> dict[str, Parameter]:
    return {prefix + key: parameter for key, parameter in declared(section).items()}


def _table(title: str, parameters: dict[str, Parameter], places: list[str], values: dict[str, Any] = _PAPER) -> str:
    lines = [f"### {title}", "", "| key | unit | default | limits | meaning |", "|---|---|---|---|---|"]
    for key, parameter in parameters.items():
        defaults = [f"{values[place + key]:g}" for place in places if place + key in values]
        default = (", ".join(defaults) or "see above") + " (assumed)" * parameter.assumed
        unit = parameter.unit.format(currency="money", price="price")
        limits = "{:g} to {:g}".format(*parameter.limits)
        lines.append(f"| `{key}` | {unit} | {default} | {limits} | {parameter.help} |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(reference_tables(), end="")
