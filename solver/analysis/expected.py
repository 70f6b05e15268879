"""Exact expected prices, with regime switching.

With p the chance of each regime, Q their generator, and m = E[X; regime]:

    p' = Qᵀ p,    m' = (Qᵀ − α) m + λ E[z] p + (Qᵀ Λ − Λ Qᵀ) p,    E[S] = Σ (Λ p + m)

Within an hour Λ is a constant plus a cosine, so with p cos ωt and p sin ωt as further unknowns the system has
constant coefficients, and a matrix exponential steps it.
"""

import numpy as np
from scipy.linalg import expm

from solver.arrays import Floats
from solver.model.prices import Price
from solver.model.scenario import Scenario

_OMEGA = 2 * np.pi / 24


def expected_prices(scenario: Scenario, steps_per_hour: int = 1) -> tuple[Floats, Floats]:
    """The expected mean of the power price and of the gas price over each step."""
    start, regimes = scenario.start, scenario.regimes
    return (
        _step_means(scenario, [regime.power for regime in regimes], start.power_price, steps_per_hour),
        _step_means(scenario, [regime.gas for regime in regimes], start.gas_price, steps_per_hour),
    )


def _step_means(scenario: Scenario, prices: list[Price], first_price: float, per_hour: int) -> Floats:
    count, first = len(prices), scenario.start.regime
    constants = np.array([price.level + np.resize(price.profile, scenario.horizon) for price in prices]).T
    distinct, kinds = np.unique(constants, axis=0, return_inverse=True)
    steppers = expm(np.array([_system(scenario.switching.T, prices, row) for row in distinct]) / per_hour)

    state = np.zeros(4 * count + 1)
    state[[first, count + first, 3 * count + first]] = 1, 1, first_price - prices[first].seasonal(0)
    means = np.empty(scenario.horizon * per_hour)
    for step, kind in enumerate(np.repeat(kinds, per_hour)):
        state = steppers[kind] @ state
        means[step], state[-1] = state[-1] * per_hour, 0
    return means


def _system(flow: Floats, prices: list[Price], constants: Floats) -> Floats:
    """Acts on p, p cos ωt, p sin ωt, m and the integral of E[S]."""
    waves = np.array([price.amplitude * np.exp(1j * _OMEGA * price.peak_hour) for price in prices])
    levels = (constants, waves.real, waves.imag)
    steady, cosine, sine = (flow * (level - level[:, None]) for level in levels)
    zero, turn = np.zeros_like(flow), _OMEGA * np.eye(len(flow))
    spikes, reversion = np.diag([p.jump_drift for p in prices]), np.diag([p.reversion for p in prices])
    system = np.block([
        [flow, zero, zero, zero],
        [zero, flow, -turn, zero],
        [zero, turn, flow, zero],
        [steady + spikes, cosine, sine, flow - reversion],
        [*levels, np.ones(len(flow))],
    ])  # fmt: skip
    return np.pad(system, ((0, 0), (0, 1)))
