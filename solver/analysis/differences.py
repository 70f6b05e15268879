"""The inputs that differ between two scenarios. Names and the currency are labels, and are left out."""

from dataclasses import dataclass

import numpy as np

from solver.model.calendar import Calendar, days_text
from solver.model.catalogue import COMMODITY_UNITS, catalogue
from solver.model.forward_curve import COMMODITIES, ForwardCurve, Quote
from solver.model.moving import on_the_clock
from solver.model.scenario import Scenario
from solver.text import counted

_NAMES = {"inverse_gaussian": "Inverse Gaussian", "skewed_clayton": "Skewed Clayton"}


@dataclass(frozen=True)
class Difference:
    """A number, or else text for a law, a copula family, a profile, a regime or a period."""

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
    """An input that only one side has is left to what brings it: the kind of plant, the law, family or count."""
    old = _inputs(before)
    new = _inputs(after)
    # Moving the period or meeting a curve rewrites the profiles, so their own shapes are compared, on one clock.
    period = {"start.time": after.start.time, "timezone": after.timezone, "horizon": after.horizon}
    if before.start.time or after.start.time:
        old |= _shapes(on_the_clock(before, before.replace(period | {"forward_curve": None})))
        new |= _shapes(on_the_clock(after, after.replace({"forward_curve": None})))
    found = []
    for path, now in new.items():
        if path in old and old[path].compared != now.compared:
            # Two profiles can differ and yet be summed up alike.
            shown = f"{now.shown}, in another shape" if now.shown == old[path].shown else now.shown
            found.append(Difference(path, now.label, now.unit, old[path].shown, shown, now.assumed))
    return found


def _inputs(scenario: Scenario) -> dict[str, _Input]:
    count = len(scenario.regimes)
    start = scenario.start.regime
    inputs = {
        "regimes": _Input("Number of regimes", "", count, count),
        "start.regime": _Input("Regime now", "", f"{start + 1}: {scenario.regimes[start].name}", start),
        **_dated_inputs(scenario),
        **_plant_inputs(scenario),
    }
    for path, entry in catalogue(scenario).items():
        parameter = entry.parameter
        inputs[path] = _Input(entry.full_label, parameter.unit, entry.value, entry.value, parameter.assumed)
    for index, regime in enumerate(scenario.regimes):
        family = regime.copula.family
        label = _label(scenario, index, "copula: Family")
        inputs[f"regimes.{index}.copula.family"] = _Input(label, "", _name(family), family)
        for commodity in COMMODITIES:
            law = getattr(regime, commodity).jump_size.law
            label = _label(scenario, index, f"{commodity}: Spike law")
            inputs[f"regimes.{index}.{commodity}.jump_size.law"] = _Input(label, "", _name(law), law)
    return inputs | _shapes(scenario)


def _shapes(scenario: Scenario) -> dict[str, _Input]:
    shapes = {"risk_profile": _Input("Risk profile", "", _summary(scenario.risk_profile), scenario.risk_profile)}
    for index, regime in enumerate(scenario.regimes):
        for commodity, unit in COMMODITY_UNITS.items():
            profile = getattr(regime, commodity).profile
            label = _label(scenario, index, f"{commodity}: Profile")
            price_unit = f"{scenario.currency}/{unit}"
            shapes[f"regimes.{index}.{commodity}.profile"] = _Input(label, price_unit, _summary(profile), profile)
    return shapes


def _dated_inputs(scenario: Scenario) -> dict[str, _Input]:
    calendar = Calendar.of(scenario)
    begins = f"{calendar.label(0)}, {calendar.zone}" if calendar.dated else "No date"
    inputs = {
        "start.time": _Input("Start", "", begins, begins),
        "peak_hours": _Input("Peak hours", "", "{}:00 to {}:00".format(*calendar.peak_hours), calendar.peak_hours),
    }
    for commodity, unit in COMMODITY_UNITS.items():
        quotes = getattr(scenario.forward_curve or ForwardCurve(), commodity).quotes
        price_unit = f"{scenario.currency}/{unit}"
        inputs[f"forward_curve.{commodity}"] = _Input(f"Forward {commodity}", price_unit, _quoted(quotes), quotes)
    return inputs


def _plant_inputs(scenario: Scenario) -> dict[str, _Input]:
    plant = scenario.plant
    calendar = Calendar.of(scenario)
    # Only a unit has maintenance.
    windows = getattr(plant, "maintenance", ())
    spells = [
        days_text(*calendar.days_of(*one)) if calendar.dated else "hours {} to {}".format(*one) for one in windows
    ]
    starts = len(plant.start_names)
    return {
        "plant.kind": _Input("Kind of plant", "", _name(plant.kind), plant.kind),
        f"plant.{plant.kind}.starts": _Input("Kinds of start", "", starts, starts),
        "plant.maintenance": _Input("Maintenance", "", "; ".join(spells) or "None", spells),
    }


def _quoted(quotes: tuple[Quote, ...]) -> str:
    if not quotes:
        return "None"
    prices = [quote.price for quote in quotes]
    return f"{counted(len(quotes), 'quote')}, from {min(prices):.4g} to {max(prices):.4g}, mean {np.mean(prices):.4g}"


def _label(scenario: Scenario, regime: int, text: str) -> str:
    label = f"{scenario.regimes[regime].name}, {text}" if scenario.regimes[1:] else text
    return label[:1].upper() + label[1:]


def _name(key: str) -> str:
    return _NAMES.get(key, key.capitalize())


def _summary(profile: tuple[float, ...]) -> str:
    if not profile:
        return "None"
    return f"{len(profile):,} h, from {min(profile):.4g} to {max(profile):.4g}, mean {np.mean(profile):.4g}"
