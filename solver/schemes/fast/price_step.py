"""The price step: V(t) = exp(A Δt) V(t + Δt), with the generator of the deviations (Xe, Xg) in one regime.

A V = ½σe² V_ee + ½σg² V_gg + ρ σe σg V_eg − αe Xe V_e − αg Xg V_g + ∫ (V(X + z) − V(X)) ν(dz)

A does not depend on time, so it is exponentiated once. Nodes are numbered by gas, then power.
"""

import math

import numpy as np

from solver.arrays import Floats
from solver.model.jump_table import jump_table
from solver.model.prices import Price, Regime
from solver.model.scenario import Scenario
from solver.schemes.fast.exponential import doubled, exp_minus_identity, flushed
from solver.schemes.fast.transients import midpoint_factor, scaled
from solver.schemes.splines import Spline


def price_matrices(
    scenario: Scenario, powers: list[Spline], gases: list[Spline], step_hours: float
) -> tuple[Floats, Floats]:
    """For each regime, the matrices that take a row of values back by a whole step and by a last half."""
    discount = math.exp(-scenario.hourly_rate * step_hours / 2)
    wholes, halves = [], []
    for regime, power, gas in zip(scenario.regimes, powers, gases, strict=True):
        half = exp_minus_identity(generator(regime, power, gas) * (step_hours / 2))
        wholes.append(_expectation(doubled(half), discount**2))
        on_power, on_gas = _reading(regime.power, power, step_hours), _reading(regime.gas, gas, step_hours)
        by_node = _expectation(half, discount).reshape(-1, len(on_gas), len(on_power))
        halves.append((on_gas @ by_node @ on_power.T).reshape(half.shape))
    return np.array(wholes), np.array(halves)


def generator(regime: Regime, power: Spline, gas: Spline) -> Floats:
    table = jump_table(regime)
    power_jumps = power.weights(power.nodes + table.power_sizes[:, None])
    gas_jumps = gas.weights(gas.nodes + table.gas_sizes[:, None])
    covariance = regime.correlation * regime.power.volatility * regime.gas.volatility
    same_power, same_gas = np.eye(len(power.nodes)), np.eye(len(gas.nodes))
    # Every term is a gas matrix ⊗ a power matrix, so one contraction sums them all.
    terms = [
        (same_gas, _drift_and_diffusion(regime.power, power) - table.rates.sum() * same_power),
        (_drift_and_diffusion(regime.gas, gas), same_power),
        (covariance * _inner_slope(gas), _inner_slope(power)),
        *zip(gas_jumps, np.tensordot(table.rates, power_jumps, (0, 0)), strict=True),
    ]
    on_gas, on_power = (np.array(factors) for factors in zip(*terms, strict=True))
    size = len(gas.nodes) * len(power.nodes)
    return np.tensordot(on_gas, on_power, (0, 0)).transpose(0, 2, 1, 3).reshape(size, size)


def _drift_and_diffusion(price: Price, spline: Spline) -> Floats:
    drift = -price.reversion * spline.nodes[:, None]
    return drift * spline.slope + 0.5 * price.volatility**2 * spline.curvature


def _inner_slope(spline: Spline) -> Floats:
    """At an edge there is no diffusion to balance the cross term, so that is dropped too."""
    slope = spline.slope.copy()
    slope[[0, -1]] = 0
    return slope


def _reading(price: Price, spline: Spline, step_hours: float) -> Floats:
    return spline.weights(scaled(price, spline.nodes, midpoint_factor(price, step_hours))).astype("f4")


def _expectation(change: Floats, discount: float) -> Floats:
    matrix = flushed(change) * np.float32(discount)
    diagonal = np.einsum("ii->i", matrix)
    # Rows must sum to the discount exactly: any bias here would compound at every step.
    diagonal += discount - matrix.sum(axis=1, dtype=float)
    return np.ascontiguousarray(matrix.T)
