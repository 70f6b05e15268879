"""Changes to a scenario's shape: its regimes, spike laws and copulas. Each keeps as much as it can."""

from typing import Any

from solver.errors import InputError
from solver.model.copulas import FAMILIES
from solver.model.jumps import LAWS, JumpLaw
from solver.model.scenario import Scenario
from solver.parameter import declared

_NEW_SWITCH_RATE = 0.01


def with_regime_added(scenario: Scenario, like: int) -> Scenario:
    """The new regime starts as a copy of regime `like`."""
    regimes = scenario.to_dict()["regimes"]
    rates = [_NEW_SWITCH_RATE] * len(regimes)
    added = regimes[like] | {"name": f"Regime {len(regimes) + 1}", "switch_rates": [*rates, 0]}
    kept = [regime | {"switch_rates": [*regime["switch_rates"], _NEW_SWITCH_RATE]} for regime in regimes]
    return scenario.replace({"regimes": [*kept, added]})


def with_regime_removed(scenario: Scenario, index: int) -> Scenario:
    regimes, start = scenario.to_dict()["regimes"], scenario.start.regime
    if len(regimes) == 1:
        raise InputError("A scenario needs at least one regime.")
    del regimes[index]
    for regime in regimes:
        del regime["switch_rates"][index]
    return scenario.replace({"regimes": regimes, "start.regime": 0 if start == index else start - (start > index)})


def as_law(size: JumpLaw, law: Any) -> dict[str, Any]:
    """Another law with about the same mean and spread."""
    mean, square = size.moments()
    variance = max(square - mean**2, 1e-4 * mean**2)
    spread = LAWS[law].spread_for(mean, variance) if str(law) in LAWS else {}
    shape = {key: float(f"{value:.3g}") for key, value in spread.items()}
    return {"law": law, "mean": size.mean, **shape}


def as_family(copula: dict[str, Any], family: Any) -> dict[str, Any]:
    """Another family, with the parameters that both have."""
    known = declared(FAMILIES[family]) if isinstance(family, str) and family in FAMILIES else {}
    return {"family": family} | {key: value for key, value in copula.items() if key in known}
