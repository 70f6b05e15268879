"""A row of scenarios from independent to comonotone spikes, through the scenario's own copulas."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from solver.analysis.tornado import reachable_regimes, spikes_in_both
from solver.model.copulas import Clayton, Copula, SkewedClayton
from solver.model.scenario import Scenario

_THETAS = (0.25, 0.5, 1.0, 2.0, 4.0, 10.0)


@dataclass(frozen=True)
class DependenceCase:
    label: str
    scenario: Scenario
    # The share of the spikes that could strike both prices that do: 0 if independent, and 1 if comonotone.
    common_share: float
    current: bool


def dependence_cases(scenario: Scenario) -> list[DependenceCase]:
    """In order of θ, with every regime given the same one, and the scenario itself as the one current case.

    A skewed copula keeps its α and β, except that β falls to θ + 1 where it must. If no regime has spikes
    in both prices, dependence cannot matter and the scenario is the only case.
    """
    regimes = [index for index in reachable_regimes(scenario) if spikes_in_both(scenario.regimes[index])]
    if not regimes:
        return [DependenceCase("This scenario", scenario, 0.0, True)]

    def at(theta: float) -> Scenario:
        return scenario.replace({f"regimes.{i}.copula": _at(scenario.regimes[i].copula, theta) for i in regimes})

    cases = {theta: at(theta) for theta in (0.0, *_THETAS, np.inf)}
    labels = {theta: _label(theta) for theta in cases}
    own = [_theta(scenario.regimes[index].copula) for index in regimes]
    # Regimes that differ are placed by their mean θ / (1 + θ), which is finite for every family.
    mixed = len(set(own)) > 1
    closeness = float(np.mean([1 - 1 / (1 + theta) for theta in own]))
    # The nudge keeps it from replacing a case that has just that θ.
    place = closeness / (1 - closeness) + 1e-9 if mixed else own[0]
    cases[place] = scenario
    labels[place] = "This scenario" if mixed else _label(place)
    return [
        DependenceCase(labels[theta], cases[theta], _common_share(cases[theta], regimes), theta == place)
        for theta in sorted(cases)
    ]


def _theta(copula: Copula) -> float:
    if isinstance(copula, Clayton | SkewedClayton):
        return copula.theta
    return 0.0 if copula.family == "independent" else np.inf


def _label(theta: float) -> str:
    return {0.0: "Independent", np.inf: "Comonotone"}.get(theta, f"θ = {theta:g}")


def _at(copula: Copula, theta: float) -> dict[str, Any]:
    if theta in (0, np.inf):
        return {"family": _label(theta).lower()}
    if isinstance(copula, SkewedClayton):
        return copula.model_dump() | {"theta": theta, "beta": min(copula.beta, theta + 1)}
    return {"family": "clayton", "theta": theta}


def _common_share(scenario: Scenario, indices: list[int]) -> float:
    regimes = [scenario.regimes[index] for index in indices]
    possible = sum(min(regime.power.jump_rate, regime.gas.jump_rate) for regime in regimes)
    return sum(regime.common_jump_rate for regime in regimes) / possible
