"""A low and a high value for every parameter that can move a scenario's value."""

from dataclasses import dataclass

import numpy as np

from solver.analysis.forward import set_by_curve
from solver.analysis.sweeps import Changes, abridged, furthest_valid, values_after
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
    """How far each parameter moves the value. A scenario stays on its forward curve.

    Args:
        scenario: The centre.
        share: Each parameter is lowered and raised by this share of its value. See `swings`.
        accuracy: All points share one grid, fine enough for the hardest of them at this level.

    Returns:
        The changes in value when lowered and when raised, in the scenario's currency, by dotted path and with the
        largest first.
    """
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

    A temperature moves by that share of the plant's running range, a zero by that share of its slider, and a
    whole number by at least 1.
    """
    if not 0 < share < 1:
        raise InputError(f"A tornado's swing must be a share between 0 and 1, not {share}.")
    found = []
    quick = abridged(scenario)
    for path, entry in catalogue(scenario).items():
        if not _can_matter(scenario, path):
            continue
        step = _step(scenario, entry, share)
        lowest, highest = entry.parameter.limits
        # A cost of zero may go below it, but nobody asks what that would be worth.
        if entry.value == entry.parameter.slider[0] == 0 and not path.endswith("peak_hour"):
            lowest = 0.0
        if path == "horizon" and scenario.forward_curve:
            # The quotes may end with the period.
            highest = entry.value
        ends = (max(entry.value - step, lowest), min(entry.value + step, highest))
        low, high = (furthest_valid(quick, entry, float(f"{end:.12g}")) for end in ends)
        if low < high:
            found.append(Swing(path, entry.value, low, high))
    return found


def _step(scenario: Scenario, entry: Entry, share: float) -> float:
    parameter = entry.parameter
    first, last = parameter.slider
    if parameter.whole:
        return max(round(share * abs(entry.value)), 1)
    if entry.value == 0 and parameter.logarithmic:
        return share * float(np.sqrt(first * last))
    scale = scenario.plant.swing_scales.get(parameter.unit) or _SPANS.get(entry.path.rpartition(".")[2])
    return share * (scale or abs(entry.value) or last - first)


def _can_matter(scenario: Scenario, path: str) -> bool:
    section, *rest = path.split(".")
    if section != "regimes":
        return path.removeprefix("plant.") not in scenario.plant.idle_parameters
    index = int(rest[0])
    if set_by_curve(scenario, path):
        return False
    return index in reachable_regimes(scenario) and _matters_in(scenario.regimes[index], rest[1:])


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
