"""The table of what was estimated, how surely, and from how many observations."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import hypot, sqrt, tau
from typing import NamedTuple

from solver.history.fitting.market_fit import MarketFit
from solver.history.fitting.matching import PriceFit
from solver.history.fitting.regimes import LEAST_SWITCHES
from solver.model.catalogue import Entry, catalogue
from solver.model.scenario import Scenario
from solver.text import counted

# A parameter is identified if its error is under this share of it.
_GREATEST_ERROR = 0.5
_COPULA_LABEL = "Spike dependence θ"


@dataclass(frozen=True)
class Estimate:
    # Where the scenario holds it, such as `regimes.0.power.level`.
    path: str
    # Empty for what all regimes share.
    regime: str
    label: str
    unit: str
    value: float
    # One standard error, if the model is true.
    error: float
    count: int
    # What `count` counts: "hours", "sharp rises" and so on.
    counted: str
    # If not, the prices say little about it: the value is rough, a fallback or a bound.
    identified: bool

    @property
    def evidence(self) -> str:
        """Such as "69 sharp rises"."""
        return counted(self.count, self.counted.removesuffix("s"))


class _Evidence(NamedTuple):
    path: str
    error: float
    size: int
    counted: str
    identified: bool


def list_estimates(market: MarketFit, scenario: Scenario) -> tuple[Estimate, ...]:
    entries = catalogue(scenario)
    link = market.pass_through
    found = [("", _Evidence("pass_through", link.error, link.count, link.counted, link.identified))]
    for index, name in enumerate(market.names):
        regime = [*_price(market.power, index, "power"), *_dependence(market, index), *_switching(market, index)]
        found += [(name, one._replace(path=f"regimes.{index}.{one.path}")) for one in regime]
    found += [("", one._replace(path=f"regimes.0.{one.path}")) for one in _price(market.gas, 0, "gas")]
    return tuple(_estimate(name, evidence, entries.get(evidence.path)) for name, evidence in found)


def _estimate(regime: str, evidence: _Evidence, entry: Entry | None) -> Estimate:
    """Independent spikes have no θ in the scenario, and so no entry."""
    label = _COPULA_LABEL
    if entry and "copula" not in entry.path:
        commodity = next((name for name in ("power", "gas") if f".{name}." in entry.path), "")
        label = f"{commodity} {entry.parameter.label}".strip().capitalize()
    return Estimate(
        path=evidence.path,
        regime=regime,
        label="Switch rate" if "switch_rates" in evidence.path else label,
        unit=entry.parameter.unit if entry else "",
        value=entry.value if entry else 0.0,
        error=float(evidence.error),
        count=int(evidence.size),
        counted=evidence.counted,
        identified=bool(evidence.identified),
    )


def _price(fit: PriceFit, regime: int, commodity: str) -> Iterator[_Evidence]:
    observed = fit.observed
    values = fit.dynamics[regime]
    errors = fit.errors[regime]
    steps = observed.steps_in[regime]
    changes = steps.sum(), "hours" if observed.steps.hourly else "price changes"
    rises = observed.rises[steps].sum() if observed.moves else 0, "sharp rises"

    def dynamic(key: str, name: str, count: tuple[int, str]) -> _Evidence:
        error = getattr(errors, name)
        return _Evidence(f"{commodity}.{key}", error, *count, error < _GREATEST_ERROR * getattr(values, name))

    yield _Evidence(f"{commodity}.level", fit.level_errors[regime], *changes, True)
    if observed.steps.hourly:
        swing_error = sqrt(2 * values.variance_rate / steps.sum()) / hypot(values.reversion, tau / 24)
        yield _Evidence(f"{commodity}.amplitude", swing_error, *changes, True)
    yield dynamic("reversion", "reversion", changes)._replace(identified=fit.shows_reversion(regime))
    yield dynamic("volatility", "volatility", changes)
    yield dynamic("jump_rate", "jump_rate", rises)
    if values.jump_rate:
        yield dynamic("jump_size.mean", "jump_mean", rises)


def _dependence(market: MarketFit, regime: int) -> Iterator[_Evidence]:
    noise = market.correlations[regime]
    yield _Evidence("correlation", noise.error, noise.pairs, "pairs", noise.identified)
    joint = market.joint_spikes[regime]
    path = "copula.theta" if joint.theta else "copula"
    yield _Evidence(path, joint.theta_error, joint.together, "joint spikes", bool(joint.theta))


def _switching(market: MarketFit, regime: int) -> Iterator[_Evidence]:
    if len(market.names) > 1:
        switches = market.regimes.switches[regime]
        error = market.switch_rates[regime] / sqrt(max(switches, 1))
        yield _Evidence(f"switch_rates.{1 - regime}", error, switches, "regime changes", switches >= LEAST_SWITCHES)
