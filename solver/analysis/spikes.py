"""Draws the sizes of spikes from a regime's Lévy copula F, by conditional sampling.

A power spike has a tail rate u, uniform on (0, λe). Its partner v has the distribution function ∂F/∂x(u, ·),
and gas spikes too if v < λg. A gas spike with tail rate v comes alone with chance 1 − ∂F/∂y(λe, v).
"""

import numpy as np

from solver.arrays import Floats
from solver.model.copulas import Clayton, Comonotone, Independent, SkewedClayton
from solver.model.prices import Regime

# The search for v covers tail rates down to exp(−40) λg, and ends within one part in ten million.
_LOG_RANGE = 40.0
_HALVINGS = 28


def power_spikes(regime: Regime, ranks: Floats, chances: Floats) -> tuple[Floats, Floats]:
    """Power and gas sizes for spikes that come at the power rate, from two uniform numbers each."""
    gas = np.zeros(len(ranks))
    if regime.gas.jump_rate > 0:
        partners = _partners(regime, ranks * regime.power.jump_rate, chances) / regime.gas.jump_rate
        gas[partners < 1] = regime.gas.jump_size.exceeded_by(partners[partners < 1])
    return regime.power.jump_size.exceeded_by(ranks), gas


def lone_gas_spikes(regime: Regime, ranks: Floats, chances: Floats) -> Floats:
    """Sizes for spikes that come at the gas rate: 0 for those that `power_spikes` has accounted for."""
    alone = chances >= _shared_chance(regime, ranks * regime.gas.jump_rate)
    return np.where(alone, regime.gas.jump_size.exceeded_by(ranks), 0)


def _partners(regime: Regime, power_tails: Floats, chances: Floats) -> Floats:
    """The gas tail rate v of each power spike, or infinity if gas does not spike with it."""
    copula = regime.copula
    partners = np.full(len(power_tails), np.inf)
    if isinstance(copula, Independent):
        return partners
    if isinstance(copula, Comonotone):
        return power_tails

    def log_chance(log_u: Floats, log_v: Floats) -> Floats:
        skew = _log_skew(copula, log_v)
        return -(skew + (1 + copula.theta) * _softplus(copula.theta * (log_u - log_v) - skew)) / copula.theta

    log_u = np.log(power_tails)
    wanted = np.log(chances)
    log_v = np.full(len(log_u), np.log(regime.gas.jump_rate))
    common = wanted < log_chance(log_u, log_v)
    log_u = log_u[common]
    wanted = wanted[common]
    # Bisection, from the middle of the range.
    log_v = log_v[common] - _LOG_RANGE / 2
    for halving in range(2, _HALVINGS + 2):
        log_v += np.copysign(_LOG_RANGE / 2**halving, wanted - log_chance(log_u, log_v))
    partners[common] = np.exp(log_v)
    return partners


def _shared_chance(regime: Regime, gas_tails: Floats) -> Floats:
    """∂F/∂y(λe, v): the chance that a gas spike of tail rate v comes with a power spike."""
    copula = regime.copula
    power_rate = regime.power.jump_rate
    if isinstance(copula, Independent) or power_rate == 0:
        return np.zeros(len(gas_tails))
    if isinstance(copula, Comonotone):
        return (gas_tails < power_rate).astype(float)
    log_v = np.log(gas_tails)
    theta = copula.theta
    ratio = theta * (log_v - np.log(power_rate))
    skew = _log_skew(copula, log_v)
    chance = -(1 + 1 / theta) * _softplus(ratio + skew)
    if isinstance(copula, SkewedClayton) and copula.alpha:
        chance += _softplus(np.log(copula.alpha * copula.beta / theta) - copula.beta * log_v + ratio)
    return np.exp(chance)


def _log_skew(copula: Clayton | SkewedClayton, log_v: Floats) -> Floats:
    """log(α v^−β + 1). All is in logarithms, because the powers overflow for a large θ."""
    if isinstance(copula, Clayton) or not copula.alpha:
        return np.zeros(len(log_v))
    return _softplus(np.log(copula.alpha) - copula.beta * log_v)


def _softplus(x: Floats) -> Floats:
    """log(1 + eˣ), several times quicker than `np.logaddexp`."""
    return np.maximum(x, 0) + np.log1p(np.exp(-np.abs(x)))
