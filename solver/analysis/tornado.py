"""A low and a high value for every parameter that can move a scenario's value."""

from dataclasses import dataclass

import numpy as np

from solver.analysis.sweeps import Changes, furthest_valid, values_after
from solver.errors import InputError
from solver.model.catalogue import Entry, catalogue
from solver.model.prices import Regime
from solver.model.scenario import Scenario
from solver.schemes.settings import Accuracy

# These have no natural zero, so a share of the value would mean nothing.
_SPANS = {"peak_hour": 12.0, "correlation": 1.0}


@dataclass(frozen=True)
class Swing:
    """`low` or `high` is `value` itself where the parameter cannot go that way."""

    path: str
    value: float
    low: float
    high: float


def tornado(scenario: Scenario, share: float = 0.1, accuracy: Accuracy = "standard") -> dict[str, tuple[float, float]]:
    """The change in value when each parameter is lowered and raised, by dotted path, with the largest first."""
    moved = swings(scenario, share)
    present, *values = values_after(scenario, tornado_points(moved), accuracy)
    bars = {
        swing.path: (lowered - present, raised - present)
        for swing, lowered, raised in zip(moved, values[::2], values[1::2], strict=True)
    }
    return dict(sorted(bars.items(), key=lambda bar: -np.ptp([0, *bar[1]])))


def tornado_points(moved: list[Swing]) -> list[Changes]:
    """The centre, and then each swing's low and high end."""
    return [{}, *({swing.path: end} for swing in moved for end in (swing.low, swing.high))]


def swings(scenario: Scenario, share: float = 0.1) -> list[Swing]:
    """Moves each parameter by `share` of its value either way, as far as the scenario stays valid.

    A temperature moves by that share of the plant's running range, and a zero by that share of its slider.
    """
    if not 0 < share < 1:
        raise InputError(f"A tornado's swing must be a share between 0 and 1, not {share}.")
    found = []
    for path, entry in catalogue(scenario).items():
        if not _can_matter(scenario, path):
            continue
        step, (lowest, highest) = _step(scenario, entry, share), entry.parameter.limits
        # A cost of zero may go below it, but nobody asks what that would be worth.
        if entry.value == entry.parameter.slider[0] == 0 and not path.endswith("peak_hour"):
            lowest = 0.0
        ends = (max(entry.value - step, lowest), min(entry.value + step, highest))
        low, high = (furthest_valid(scenario, path, float(f"{end:.12g}")) for end in ends)
        if low < high:
            found.append(Swing(path, entry.value, low, high))
    return found


def _step(scenario: Scenario, entry: Entry, share: float) -> float:
    plant, key, (first, last) = scenario.plant, entry.path.rpartition(".")[2], entry.parameter.slider
    if key == "horizon":
        return max(round(share * entry.value), 1)
    if entry.parameter.unit == "°C":
        return share * (plant.max_temperature - plant.generation_temperature)
    if entry.value == 0 and entry.parameter.logarithmic:
        return share * float(np.sqrt(first * last))
    return share * (_SPANS.get(key) or abs(entry.value) or last - first)


def _can_matter(scenario: Scenario, path: str) -> bool:
    plant, (section, *rest) = scenario.plant, path.split(".")
    if section == "regimes":
        index = int(rest[0])
        return index in reachable_regimes(scenario) and _matters_in(scenario.regimes[index], rest[1:])
    needs = {
        "plant.emission_factor": plant.carbon_price,
        "plant.carbon_price": plant.emission_factor,
        "plant.start_cost": plant.generation_temperature > plant.min_temperature,
    }
    return bool(needs.get(path, True))


def _matters_in(regime: Regime, keys: list[str]) -> bool:
    match keys:
        case ["correlation"]:
            return regime.power.volatility > 0 and regime.gas.volatility > 0
        case ["copula", key]:
            skewed = key != "beta" or getattr(regime.copula, "alpha", 0) > 0
            return skewed and spikes_in_both(regime)
        case [commodity, "jump_size", _]:
            return getattr(regime, commodity).jump_rate > 0
        case [commodity, "peak_hour"]:
            return getattr(regime, commodity).amplitude > 0
    return True


def spikes_in_both(regime: Regime) -> bool:
    return regime.power.jump_rate > 0 and regime.gas.jump_rate > 0


def reachable_regimes(scenario: Scenario) -> list[int]:
    count = len(scenario.regimes)
    routes = np.linalg.matrix_power((scenario.switching > 0) + np.eye(count), count)
    return np.flatnonzero(routes[scenario.start.regime]).tolist()
