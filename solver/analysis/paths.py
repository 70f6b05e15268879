"""Monte Carlo price paths with no grid.

    Sg = Λg(t) + Xg,        Se = Λe(t) + m(t) Xe + h Xg

Between one event and the next, each deviation X takes an exact Ornstein–Uhlenbeck step:

    X' = X exp(−α δ) + noise,    Cov(noise_e, noise_g) = ρ σe σg ∫ exp(−(αe + αg) t) dt over δ

A path is cut into stretches at every step, spike and switch. The mean of X over a stretch, given both its
ends, is (X + X') tanh(α δ / 2) / (α δ).
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.analysis.draws import DESTINATION, GAS_NOISE, GAS_SPIKE, POWER_NOISE, POWER_SPIKE, SOURCE, TIME, Draws, draw
from solver.arrays import Floats, Integers
from solver.compiled import kernel
from solver.model.scenario import Scenario

# The columns of a stretch. The first four are known as it begins; its start is in steps from the hour.
START, REGIME, POWER_DEVIATION, GAS_DEVIATION, HOURS, MEAN_POWER, MEAN_GAS = _COLUMNS = range(7)
_POWER, _GAS = range(2)
# Stands in for no reversion at all, where the formulas would divide 0 by 0.
_LEAST_DECAY = 1e-12


@dataclass(frozen=True)
class Paths:
    steps_per_hour: int
    # Hour h of path p is `stretches[first_stretches[p, h] : first_stretches[p, h + 1]]`.
    stretches: Floats
    first_stretches: Integers
    # [path, hour], at each whole hour from 0 to the horizon.
    power: Floats
    gas: Floats
    regimes: Integers
    # [power or gas, path, step]: the mean price over each step.
    step_means: Floats
    # [hour, path]: uniform numbers that decide when an hourly plant breaks and is mended. No rows for any other.
    outage_draws: Floats


class _Market(NamedTuple):
    """A scenario's prices, in a form that kernels can take."""

    # [regime, (αe, αg, σe, σg, ρ)].
    dynamics: Floats
    # From `seasonal_parabolas`.
    levels: Floats
    # m for each hour, and h.
    risk: Floats
    pass_through: float
    steps_per_hour: int
    first_regime: int
    first_power_deviation: float
    first_gas_deviation: float


class _Step(NamedTuple):
    """The exact step of both deviations over some time."""

    power_fading: float
    gas_fading: float
    # The Cholesky factor of their noise.
    power_spread: float
    gas_shared_spread: float
    gas_own_spread: float
    # A deviation's mean over the step is this times the sum of its two ends.
    power_weight: float
    gas_weight: float


def draw_paths(scenario: Scenario, paths: range, seed: int, steps_per_hour: int) -> Paths:
    """The paths with these numbers in the seed's endless sequence."""
    return build_paths(scenario, draw(scenario, paths, seed, steps_per_hour))


def build_paths(scenario: Scenario, draws: Draws) -> Paths:
    """The prices that these random numbers give in the scenario's market."""
    count, steps, _ = draws.noise.shape
    steps_per_hour = steps // scenario.horizon
    hours = np.arange(scenario.horizon + 1)
    market = _market(scenario, steps_per_hour)

    stretches = np.empty((count * (steps + 1) + len(draws.events), len(_COLUMNS)), "f4")
    first_stretches = np.empty((count, len(hours)), int)
    means = np.zeros((2, count, steps), "f4")
    _walk(market, draws.noise, draws.events, draws.first_events, stretches, first_stretches, means)

    regimes = stretches[first_stretches, REGIME].astype(np.int8)
    deviations = (stretches[first_stretches, POWER_DEVIATION], stretches[first_stretches, GAS_DEVIATION])
    power, gas = scenario.prices(0, hours, *deviations)
    for regime in range(1, len(scenario.regimes)):
        for prices, in_regime in zip((power, gas), scenario.prices(regime, hours, *deviations), strict=True):
            np.copyto(prices, in_regime, where=regimes == regime)
    return Paths(steps_per_hour, stretches, first_stretches, power, gas, regimes, means, draws.outages)


def seasonal_parabolas(scenario: Scenario, steps_per_hour: int) -> Floats:
    """Λ within each step as a + b s + c s², for s from 0 to 1: [step, regime, power or gas, (a, b, c)]."""
    # Points inside the step, because a profile jumps at its ends.
    shares = np.array([0.1, 0.5, 0.9])
    times = (np.arange(scenario.horizon * steps_per_hour)[:, None] + shares) / steps_per_hour
    levels = np.array([[r.power.seasonal(times), r.gas.seasonal(times)] for r in scenario.regimes])
    parabolas = levels @ np.linalg.inv(np.vander(shares, increasing=True)).T
    return np.ascontiguousarray(parabolas.transpose(2, 0, 1, 3))


def _market(scenario: Scenario, steps_per_hour: int) -> _Market:
    start = scenario.start
    power, gas = scenario.deviations(start.regime, 0, start.power_price, start.gas_price)
    dynamics = [
        [r.power.reversion, r.gas.reversion, r.power.volatility, r.gas.volatility, r.correlation]
        for r in scenario.regimes
    ]
    return _Market(
        dynamics=np.array(dynamics, float),
        levels=seasonal_parabolas(scenario, steps_per_hour),
        risk=np.array(scenario.risk(np.arange(scenario.horizon + 1)), float),
        pass_through=float(scenario.pass_through),
        steps_per_hour=steps_per_hour,
        first_regime=start.regime,
        first_power_deviation=float(power),
        first_gas_deviation=float(gas),
    )


@kernel
def _walk(
    market: _Market, noise: Floats, events: Floats, first_events: Integers,
    stretches: Floats, first_stretches: Integers, means: Floats,
) -> None:  # fmt: skip
    """Fills in the last three arrays. Here x is Xe, y is Xg, and a stretch runs from `begin` to `end` of its step."""
    dynamics = market.dynamics
    levels = market.levels
    per_hour = market.steps_per_hour
    row = 0
    for path in range(len(noise)):
        regime = market.first_regime
        x = market.first_power_deviation
        y = market.first_gas_deviation
        event = first_events[path]
        whole_step = _exact_step(dynamics, regime, 1 / per_hour)
        for step in range(len(levels)):
            hour, part = divmod(step, per_hour)
            risk = market.risk[hour]
            if part == 0:
                first_stretches[path, hour] = row
            begin = 0.0
            while begin < 1:
                end = 1.0
                first_normal = np.float64(noise[path, step, 0])
                second_normal = np.float64(noise[path, step, 1])
                while end == 1 and event < first_events[path + 1] and events[event, TIME] * per_hour - step < 1:
                    if events[event, SOURCE] == regime:
                        end = events[event, TIME] * per_hour - step
                        first_normal = events[event, POWER_NOISE]
                        second_normal = events[event, GAS_NOISE]
                    event += 1

                share = end - begin
                move = whole_step if share == 1 else _exact_step(dynamics, regime, share / per_hour)
                next_x = x * move.power_fading + move.power_spread * first_normal
                next_y = y * move.gas_fading + move.gas_shared_spread * first_normal
                next_y += move.gas_own_spread * second_normal
                mean_y = move.gas_weight * (y + next_y)
                power = _mean_level(levels, step, regime, _POWER, begin, end)
                power += risk * move.power_weight * (x + next_x) + market.pass_through * mean_y
                gas = _mean_level(levels, step, regime, _GAS, begin, end) + mean_y
                for column, entry in enumerate((part + begin, float(regime), x, y, share / per_hour, power, gas)):
                    stretches[row, column] = entry
                means[_POWER, path, step] += share * power
                means[_GAS, path, step] += share * gas
                row += 1
                begin = end
                x = next_x
                y = next_y
                if end == 1:
                    continue

                x += events[event - 1, POWER_SPIKE]
                y += events[event - 1, GAS_SPIKE]
                destination = int(events[event - 1, DESTINATION])
                if destination != regime:
                    # A switch leaves the prices where they are, so the deviations take up the change of level.
                    power_gap = _mean_level(levels, step, regime, _POWER, end, end)
                    power_gap -= _mean_level(levels, step, destination, _POWER, end, end)
                    gas_gap = _mean_level(levels, step, regime, _GAS, end, end)
                    gas_gap -= _mean_level(levels, step, destination, _GAS, end, end)
                    x += (power_gap - market.pass_through * gas_gap) / risk
                    y += gas_gap
                    regime = destination
                    whole_step = _exact_step(dynamics, regime, 1 / per_hour)
        # A last stretch of no length holds the state at the horizon.
        first_stretches[path, -1] = row
        for column, entry in enumerate((0.0, float(regime), x, y, 0.0, 0.0, 0.0)):
            stretches[row, column] = entry
        row += 1


@kernel
def _mean_level(levels: Floats, step: int, regime: int, price: int, begin: float, end: float) -> float:
    """The mean of Λ between two shares of a step."""
    constant = levels[step, regime, price, 0]
    slope = levels[step, regime, price, 1]
    bend = levels[step, regime, price, 2]
    return constant + slope * (begin + end) / 2 + bend * (begin * begin + begin * end + end * end) / 3


@kernel
def _exact_step(dynamics: Floats, regime: int, hours: float) -> _Step:
    x_reversion, y_reversion, x_volatility, y_volatility, correlation = dynamics[regime]
    x_decay = max(x_reversion * hours, _LEAST_DECAY)
    y_decay = max(y_reversion * hours, _LEAST_DECAY)
    x_lost = -math.expm1(-x_decay)
    y_lost = -math.expm1(-y_decay)
    # Variances and the covariance, for unit volatilities and as shares of `hours`.
    x_variance = x_lost * (2 - x_lost) / (2 * x_decay)
    y_variance = y_lost * (2 - y_lost) / (2 * y_decay)
    covariance = correlation * (x_lost + y_lost - x_lost * y_lost) / (x_decay + y_decay)
    shared = covariance / math.sqrt(x_variance)
    root = math.sqrt(max(hours, 0.0))
    return _Step(
        power_fading=1 - x_lost,
        gas_fading=1 - y_lost,
        power_spread=x_volatility * root * math.sqrt(x_variance),
        gas_shared_spread=y_volatility * root * shared,
        gas_own_spread=y_volatility * root * math.sqrt(max(y_variance - shared * shared, 0.0)),
        power_weight=x_lost / ((2 - x_lost) * x_decay),
        gas_weight=y_lost / ((2 - y_lost) * y_decay),
    )
