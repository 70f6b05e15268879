"""The inputs that differ between two scenarios. Names and the currency are labels, and are left out."""

from dataclasses import dataclass

import numpy as np

from solver.model.catalogue import COMMODITY_UNITS, catalogue
from solver.model.scenario import Scenario

_NAMES = {"inverse_gaussian": "Inverse Gaussian", "skewed_clayton": "Skewed Clayton"}


@dataclass(frozen=True)
class Difference:
    """A number, or else text for a law, a copula family, a profile or a regime."""

    path: str
    label: str
    unit: str
    before: float | str
    after: float | str
    assumed: bool


@dataclass(frozen=True)
class _Input:
    label: str
    unit: str
    shown: float | str
    compared: object
    assumed: bool = False


def differences(before: Scenario, after: Scenario) -> list[Difference]:
    """An input that only one side has is left to the law, family or regime count that brings it."""
    old, new = _inputs(before), _inputs(after)
    found = []
    for path, now in new.items():
        if path in old and old[path].compared != now.compared:
            # Two profiles can differ and yet be summed up alike.
            shown = f"{now.shown}, in another shape" if now.shown == old[path].shown else now.shown
            found.append(Difference(path, now.label, now.unit, old[path].shown, shown, now.assumed))
    return found


def _inputs(scenario: Scenario) -> dict[str, _Input]:
    count, start = len(scenario.regimes), scenario.start.regime
    inputs = {
        "regimes": _Input("Number of regimes", "", count, count),
        "start.regime": _Input("Regime now", "", f"{start + 1}: {scenario.regimes[start].name}", start),
    }
    for path, entry in catalogue(scenario).items():
        parameter = entry.parameter
        inputs[path] = _Input(entry.full_label, parameter.unit, entry.value, entry.value, parameter.assumed)
    for index, regime in enumerate(scenario.regimes):
        path, family = f"regimes.{index}", regime.copula.family
        context = f"{regime.name}, " if count > 1 else ""
        inputs[f"{path}.copula.family"] = _Input(_label(context, "copula: Family"), "", _name(family), family)
        for commodity, unit in COMMODITY_UNITS.items():
            price = getattr(regime, commodity)
            law, label = price.jump_size.law, _label(context, commodity)
            inputs[f"{path}.{commodity}.jump_size.law"] = _Input(f"{label}: Spike law", "", _name(law), law)
            inputs[f"{path}.{commodity}.profile"] = _Input(
                f"{label}: Profile", f"{scenario.currency}/{unit}", _summary(price.profile), price.profile
            )
    return inputs


def _label(context: str, text: str) -> str:
    return (context + text)[:1].upper() + (context + text)[1:]


def _name(key: str) -> str:
    return _NAMES.get(key, key.capitalize())


def _summary(profile: tuple[float, ...]) -> str:
    if not profile:
        return "None"
    return f"{len(profile):,} h, from {min(profile):.4g} to {max(profile):.4g}, mean {np.mean(profile):.4g}"
