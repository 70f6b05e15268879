"""Price paths with no grid. Between one event and the next, each deviation X = S − Λ(t) moves exactly:

    X' = X exp(−α δ) + noise,    Cov(noise_e, noise_g) = ρ σe σg ∫ exp(−(αe + αg) t) dt over δ

A path is cut into stretches at every step, spike and switch. The mean of X over a stretch, given both its
ends, is (X + X') tanh(α δ / 2) / (α δ).
"""

import math
from dataclasses import dataclass

import numpy as np

from solver.analysis.draws import Draws, draw
from solver.arrays import Floats, Integers
from solver.compiled import kernel
from solver.model.scenario import Scenario

# The columns of a stretch. The first four are known as it begins; its start is in steps from the hour.
START, REGIME, POWER_DEVIATION, GAS_DEVIATION, HOURS, MEAN_POWER, MEAN_GAS = range(7)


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


def draw_paths(scenario: Scenario, paths: range, seed: int, steps_per_hour: int) -> Paths:
    """The paths with these numbers in the seed's endless sequence."""
    return build_paths(scenario, draw(scenario, paths, seed, steps_per_hour))


def build_paths(scenario: Scenario, draws: Draws) -> Paths:
    (count, steps, _), start, hours = draws.noise.shape, scenario.start, np.arange(scenario.horizon + 1)
    per_hour = steps // scenario.horizon
    levels = np.array([[r.power.seasonal(hours), r.gas.seasonal(hours)] for r in scenario.regimes])
    dynamics = np.array([
        [r.power.reversion, r.gas.reversion, r.power.volatility, r.gas.volatility, r.correlation]
        for r in scenario.regimes
    ], float)  # fmt: skip
    power, gas = np.array([start.power_price, start.gas_price]) - levels[start.regime, :, 0]

    stretches = np.empty((count * (steps + 1) + len(draws.events), 7), "f4")
    first_stretches, means = np.empty((count, len(hours)), int), np.zeros((2, count, steps), "f4")
    _walk(
        draws.noise, draws.events, draws.first_events, dynamics, seasonal_parabolas(scenario, per_hour),
        per_hour, start.regime, power, gas, stretches, first_stretches, means,
    )  # fmt: skip
    hourly = stretches.take(first_stretches, axis=0)
    regimes = hourly[..., REGIME].astype(np.int8)
    powers = hourly[..., POWER_DEVIATION] + levels[regimes, 0, hours]
    gases = hourly[..., GAS_DEVIATION] + levels[regimes, 1, hours]
    return Paths(per_hour, stretches, first_stretches, powers, gases, regimes, means)


def seasonal_parabolas(scenario: Scenario, steps_per_hour: int) -> Floats:
    """Λ within each step as a + b s + c s², for s from 0 to 1: [step, regime, power or gas, (a, b, c)]."""
    # Points inside the step, because a profile jumps at its ends.
    shares = np.array([0.1, 0.5, 0.9])
    times = (np.arange(scenario.horizon * steps_per_hour)[:, None] + shares) / steps_per_hour
    levels = np.array([[r.power.seasonal(times), r.gas.seasonal(times)] for r in scenario.regimes])
    parabolas = levels @ np.linalg.inv(np.vander(shares, increasing=True)).T
    return np.ascontiguousarray(parabolas.transpose(2, 0, 1, 3))


@kernel
def _walk(
    noise: Floats, events: Floats, first_events: Integers, dynamics: Floats, levels: Floats, per_hour: int,
    first_regime: int, first_power: float, first_gas: float,
    stretches: Floats, first_stretches: Integers, means: Floats,
) -> None:  # fmt: skip
    n = 0
    for p in range(len(noise)):
        regime, x, y, e = first_regime, first_power, first_gas, first_events[p]
        whole = _transition(dynamics, regime, 1 / per_hour)
        for step in range(len(levels)):
            hour, part = divmod(step, per_hour)
            if part == 0:
                first_stretches[p, hour] = n
            s = 0.0
            while s < 1:
                end, z, w = 1.0, np.float64(noise[p, step, 0]), np.float64(noise[p, step, 1])
                time, source, destination, power_spike, gas_spike = 0.0, 0.0, 0.0, 0.0, 0.0
                while end == 1 and e < first_events[p + 1] and events[e, 0] * per_hour - step < 1:
                    time, source, destination, power_spike, gas_spike, first, second = events[e]
                    if source == regime:
                        end, z, w = time * per_hour - step, first, second
                    e += 1
                hours = (end - s) / per_hour
                move = whole if end - s == 1 else _transition(dynamics, regime, hours)
                x_fade, y_fade, x_spread, y_shared, y_own, x_weight, y_weight = move
                next_x, next_y = x * x_fade + x_spread * z, y * y_fade + y_shared * z + y_own * w
                power = _mean_level(levels, step, regime, 0, s, end) + x_weight * (x + next_x)
                gas = _mean_level(levels, step, regime, 1, s, end) + y_weight * (y + next_y)
                for column, entry in enumerate((part + s, float(regime), x, y, hours, power, gas)):
                    stretches[n, column] = entry
                means[0, p, step] += (end - s) * power
                means[1, p, step] += (end - s) * gas
                n, s, x, y = n + 1, end, next_x, next_y
                if end < 1:
                    # A switch leaves the prices where they are, so the deviations take up the new level.
                    old, regime = regime, int(destination)
                    x += power_spike + _mean_level(levels, step, old, 0, s, s)
                    y += gas_spike + _mean_level(levels, step, old, 1, s, s)
                    x -= _mean_level(levels, step, regime, 0, s, s)
                    y -= _mean_level(levels, step, regime, 1, s, s)
                    whole = whole if old == regime else _transition(dynamics, regime, 1 / per_hour)
        # A last stretch of no length holds the state at the horizon.
        first_stretches[p, -1] = n
        for column, entry in enumerate((0.0, float(regime), x, y, 0.0, 0.0, 0.0)):
            stretches[n, column] = entry
        n += 1


@kernel
def _mean_level(levels: Floats, step: int, regime: int, price: int, start: float, end: float) -> float:
    a, b, c = levels[step, regime, price, 0], levels[step, regime, price, 1], levels[step, regime, price, 2]
    return a + b * (start + end) / 2 + c * (start * start + start * end + end * end) / 3


@kernel
def _transition(dynamics: Floats, regime: int, hours: float) -> tuple[float, ...]:
    """How each deviation fades, the Cholesky factor of their noise, and the weights for their means."""
    x_rate, y_rate, x_volatility, y_volatility, correlation = dynamics[regime]
    a, b = max(x_rate * hours, 1e-12), max(y_rate * hours, 1e-12)
    x_lost, y_lost = -math.expm1(-a), -math.expm1(-b)
    x_variance, y_variance = x_lost * (2 - x_lost) / (2 * a), y_lost * (2 - y_lost) / (2 * b)
    shared = correlation * (x_lost + y_lost - x_lost * y_lost) / (a + b) / math.sqrt(x_variance)
    own, root = math.sqrt(max(y_variance - shared * shared, 0.0)), math.sqrt(max(hours, 0.0))
    return (
        1 - x_lost, 1 - y_lost,
        x_volatility * root * math.sqrt(x_variance), y_volatility * root * shared, y_volatility * root * own,
        x_lost / ((2 - x_lost) * a), y_lost / ((2 - y_lost) * b),
    )  # fmt: skip
