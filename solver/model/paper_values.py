"""A key left out of a scenario takes the paper's value for that regime and price."""

from typing import Any

from solver.model.copulas import SkewedClayton
from solver.model.jumps import DEFAULT_LAW, LAWS

_KEYS = ("level", "amplitude", "peak_hour", "reversion", "volatility", "jump_rate")
# By regime: the values of _KEYS, then the mean and shape of the inverse Gaussian spikes.
_PRICES: dict[str, list[tuple[float, ...]]] = {
    "power": [(27, 15, 13.7, 0.1, 0.11, 0.1, 0.6, 0.56), (10, 5, 13.7, 0.6, 0.2, 0.2, 0.3, 0.46)],
    "gas": [(2.7, 0.6, 8.5487, 0.23, 0.09, 0.4, 0.54, 0.32), (1.4, 0.3, 8.5487, 1, 0.3, 0.6, 0.42, 0.28)],
}
_NAMES = ("Normal", "Downturn", "Third regime")
# The paper gives no switch rates: these are assumed, out of each regime.
ASSUMED_SWITCH_RATES = (0.01, 0.02, 0.02)


def complete_regime(given: Any, index: int, count: int) -> Any:
    """Fills in what a regime leaves out. Anything malformed is passed on, for validation to name."""
    if not isinstance(given, dict):
        return given
    regime = {
        "name": _NAMES[index],
        "switch_rates": [0 if other == index else ASSUMED_SWITCH_RATES[index] for other in range(count)],
        "correlation": 0.15,
    } | given
    for commodity in _PRICES:
        regime[commodity] = _complete_price(given.get(commodity, {}), commodity, index)
    copula = given.get("copula", {})
    regime["copula"] = {"family": SkewedClayton().family} | copula if isinstance(copula, dict) else copula
    return regime


def _complete_price(given: Any, commodity: str, index: int) -> Any:
    if not isinstance(given, dict):
        return given
    # The paper has two regimes; a third starts from the first.
    *values, mean, shape = _PRICES[commodity][index % 2]
    size = given.get("jump_size", {})
    if isinstance(size, dict):
        law = size.get("law", DEFAULT_LAW)
        if isinstance(law, str) and law in LAWS:
            size = {"law": law} | LAWS[law].defaults(commodity, mean, variance=mean**3 / shape) | size
    return dict(zip(_KEYS, values, strict=True)) | given | {"jump_size": size}
