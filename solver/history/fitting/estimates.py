"""The table of what was estimated, how surely, and from how many observations."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import hypot, sqrt, tau

from solver.history.fitting.market_fit import MarketFit, RegimeFit
from solver.history.fitting.price import PriceFit
from solver.model.copulas import Clayton
from solver.model.prices import SWITCH_RATE, Price, Regime, fading_hours
from solver.model.scenario import Scenario
from solver.parameter import Parameter, declared

# The key in a regime, the label, the unit, then the value, its error, the count, what is counted, and
# identified.
_Row = tuple[str, str, str, float, float, int, str, bool]


@dataclass(frozen=True)
class Estimate:
    # Where the scenario holds it, such as `regimes.0.power.level`.
    path: str
    regime: str
    label: str
    unit: str
    value: float
    # One standard error, if the model is true.
    error: float
    count: int
    # What `count` counts: "hours", "spikes" and so on.
    counted: str
    # If not, the value is a fallback or a bound, and a note says which.
    identified: bool


def list_estimates(market: MarketFit, scenario: Scenario) -> tuple[Estimate, ...]:
    estimates = []
    for index, regime in enumerate(market.regimes):
        fitted = scenario.regimes[index]
        rows = [
            *_price_rows(regime.power, fitted.power, "power", f"{scenario.currency}/MWh"),
            *_price_rows(regime.gas, fitted.gas, "gas", f"{scenario.currency}/MMBtu"),
            *_joint_rows(regime, fitted),
        ]
        if len(market.regimes) > 1:
            rate, switches = max(fitted.switch_rates), round(regime.switches)
            error = rate / sqrt(max(switches, 1))
            key = f"switch_rates.{1 - index}"
            rows.append((key, SWITCH_RATE.label, SWITCH_RATE.unit, rate, error, switches, "switches", switches > 2))
        estimates += [
            Estimate(f"regimes.{index}.{key}", regime.name, label, unit, value, float(error), count, what, bool(sure))
            for key, label, unit, value, error, count, what, sure in rows
        ]
    return tuple(estimates)


def _price_rows(fit: PriceFit, price: Price, commodity: str, unit: str) -> Iterator[_Row]:
    steps, spikes, moves = round(fit.weights.sum()), fit.count(fit.rises), fit.mixture is not None
    hours = max(float(fit.weights @ fit.steps.hours), 1)
    observed = steps, "hours" if fit.steps.usual == 1 else "price changes"

    def row(key: str, error: float, count: tuple[int, str], identified: bool) -> _Row:
        section = price.jump_size if "." in key else price
        name = key.rpartition(".")[2]
        parameter: Parameter = declared(type(section))[name]
        label = f"{commodity.capitalize()} {parameter.label.lower()}"
        value = getattr(section, name)
        return (f"{commodity}.{key}", label, parameter.unit.format(price=unit), value, error, *count, identified)

    shocks = sqrt(price.volatility**2 + price.jump_rate * price.jump_size.moments()[1])
    # The mean of a reverting price over the window, and the part of it that is put down to spikes.
    level_error = shocks * fading_hours(price.reversion, hours) / sqrt(hours), fit.lift / sqrt(max(spikes, 1))
    yield row("level", hypot(*level_error), observed, True)
    if price.amplitude:
        swing_error = shocks * sqrt(2 / hours / (price.reversion**2 + (tau / 24) ** 2))
        yield row("amplitude", swing_error, observed, True)
    yield row("reversion", fit.reversion.rate_error, observed, fit.reversion.identified)
    seen = moves and not fit.reversion.too_fast_to_see
    yield row("volatility", _volatility_error(fit, shocks), observed, seen)
    rate_error = max(price.jump_rate / sqrt(max(spikes, 1)), 1 / hours)
    yield row("jump_rate", rate_error, (spikes, "spikes"), price.jump_rate > 0)
    if price.jump_rate:
        size_error = sqrt(price.jump_size.moments()[1] / spikes)
        yield row("jump_size.mean", size_error, (spikes, "spikes"), True)


def _volatility_error(fit: PriceFit, shocks: float) -> float:
    steps = max(fit.weights.sum(), 1)
    # Each step that may or may not hold a spike adds to the doubt.
    doubtful = 4 * fit.weights @ (fit.rises * (1 - fit.rises))
    # Large spikes blur the seasonal shape, and its errors then pass for noise.
    blur = shocks**2 * fit.steps.shapes.shape[1] / steps
    blurred = fit.volatility - sqrt(max(fit.volatility**2 - blur, 0))
    return hypot(fit.volatility * sqrt(steps / 2 + doubtful) / steps, blurred)


def _joint_rows(regime: RegimeFit, fitted: Regime) -> Iterator[_Row]:
    noise, joint = regime.correlation, regime.joint
    yield ("correlation", "Correlation", "", fitted.correlation, noise.error, noise.pairs, "pairs", noise.identified)
    theta = fitted.copula.theta if isinstance(fitted.copula, Clayton) else 0.0
    key = "copula.theta" if theta else "copula"
    yield key, "Spike dependence θ", "", theta, joint.theta_error, joint.together, "joint spikes", theta > 0
