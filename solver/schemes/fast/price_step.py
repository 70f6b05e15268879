"""The price step: V(t) = exp(A Δt) V(t + Δt), with the generator of the deviations (Xe, Xg) in one regime.

A V = ½σe² V_ee + ½σg² V_gg + ρ σe σg V_eg − αe Xe V_e − αg Xg V_g + ∫ (V(X + z) − V(X)) ν(dz)

A is discretised by spline collocation. It does not depend on time, so it is exponentiated once. Nodes are numbered by
gas, then power.
"""

import math
from functools import lru_cache

import numpy as np

from solver.arrays import Floats
from solver.model.jump_table import jump_table
from solver.model.prices import Price, Regime
from solver.model.scenario import Scenario
from solver.schemes.fast.exponential import doubled, exp_minus_identity, flushed
from solver.schemes.fast.price_grid import PriceGrid
from solver.schemes.fast.transients import as_read
from solver.schemes.splines import Spline

# The generator knows nothing of these, so a change to one of them keeps its exponential.
_SEASONAL = {"level": 0.0, "amplitude": 0.0, "peak_hour": 0.0, "profile": ()}
# Three regimes on two grids. The finest grid's matrices take about 10 MB each.
_EXPONENTIALS_KEPT = 6


def price_matrices(scenario: Scenario, grid: PriceGrid, step_hours: float) -> tuple[Floats, Floats | None]:
    """For each regime, the matrix that takes a row of values back by a step.

    Strang splitting also ends with half a step, which is the second. An hourly plant needs none.
    """
    split = not scenario.plant.hourly
    by_regime = [
        exponentials(_dynamics(regime), power, gas, step_hours, scenario.hourly_rate, split)
        for regime, power, gas in zip(scenario.regimes, grid.power, grid.gas, strict=True)
    ]
    whole, *half = (np.array(matrices) for matrices in zip(*by_regime, strict=True))
    return whole, half[0] if split else None


def _dynamics(regime: Regime) -> Regime:
    prices = {"power": regime.power.model_copy(update=_SEASONAL), "gas": regime.gas.model_copy(update=_SEASONAL)}
    return regime.model_copy(update=prices | {"name": "", "switch_rates": ()})


@lru_cache(maxsize=_EXPONENTIALS_KEPT)
def exponentials(
    regime: Regime, power: Spline, gas: Spline, step_hours: float, hourly_rate: float, with_half: bool
) -> tuple[Floats, ...]:
    half_discount = math.exp(-hourly_rate * step_hours / 2)
    half = exp_minus_identity(generator(regime, power, gas) * (step_hours / 2))
    whole = _expectation(doubled(half), half_discount**2)
    if not with_half:
        return (whole,)
    on_power = power.weights(as_read(regime.power, power.nodes, step_hours)).astype("f4")
    on_gas = gas.weights(as_read(regime.gas, gas.nodes, step_hours)).astype("f4")
    by_node = _expectation(half, half_discount).reshape(-1, len(on_gas), len(on_power))
    return whole, (on_gas @ by_node @ on_power.T).reshape(half.shape)


def generator(regime: Regime, power: Spline, gas: Spline) -> Floats:
    table = jump_table(regime)
    power_jumps = power.weights(power.nodes + table.power_sizes[:, None])
    gas_jumps = gas.weights(gas.nodes + table.gas_sizes[:, None])
    covariance = regime.correlation * regime.power.volatility * regime.gas.volatility
    same_power = np.eye(len(power.nodes))
    same_gas = np.eye(len(gas.nodes))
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


def _expectation(change: Floats, discount: float) -> Floats:
    matrix = flushed(change) * np.float32(discount)
    diagonal = np.einsum("ii->i", matrix)
    # Rows must sum to the discount exactly: any bias here would compound at every step.
    diagonal += discount - matrix.sum(axis=1, dtype=float)
    return np.ascontiguousarray(matrix.T)
