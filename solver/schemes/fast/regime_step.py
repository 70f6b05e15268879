"""The regime step: V^l ← Σ_k p_lk V^k(X + Λ^l − Λ^k), since a switch leaves the prices where they are."""

import numpy as np
from scipy.linalg import expm

from solver.arrays import Floats
from solver.compiled import kernel
from solver.model.prices import Price
from solver.model.scenario import Scenario
from solver.schemes.fast.exponential import flushed
from solver.schemes.fast.transients import scaled, trapezoid_factor
from solver.schemes.splines import Spline


class RegimeStep:
    """Mixes values laid out as [regime, temperature, column], at any of `times`."""

    def __init__(
        self, scenario: Scenario, powers: list[Spline], gases: list[Spline], step_hours: float, times: Floats
    ) -> None:
        regimes = scenario.regimes
        self.happens = bool(scenario.switching.any())
        if not self.happens:
            return
        self.chances = expm(scenario.switching * step_hours).astype("f4")
        # The seasonal levels repeat, usually every day, and so do the interpolations.
        levels = np.array([price.seasonal(times) for r in regimes for price in (r.power, r.gas)]).T
        _, distinct, self._phases = np.unique(levels.astype("f4"), True, True, axis=0)
        self._power = shifts([r.power for r in regimes], powers, step_hours, times[distinct])
        self._gas = shifts([r.gas for r in regimes], gases, step_hours, times[distinct])

    def __call__(self, values: Floats, out: Floats, time_index: int) -> Floats:
        phase = self._phases[time_index]
        _mix(values, out, self.chances, self._power[phase], self._gas[phase])
        return out


def shifts(prices: list[Price], splines: list[Spline], step_hours: float, times: Floats) -> Floats:
    """Interpolation matrices, as [time, from regime, to regime, point, node]."""
    count, size = len(prices), len(splines[0].nodes)
    matrices = np.zeros((len(times), count, count, size, size), "f4")
    for source, target in zip(*np.nonzero(~np.eye(count, dtype=bool)), strict=True):
        old, new = prices[source], prices[target]
        gap = (old.seasonal(times) - new.seasonal(times))[:, None]
        left = scaled(old, splines[source].nodes, 1 / trapezoid_factor(old, step_hours))
        entered = scaled(new, left + gap, trapezoid_factor(new, step_hours))
        matrices[:, source, target] = splines[target].weights(entered)
    return flushed(matrices)


@kernel
def _mix(values: Floats, out: Floats, chances: Floats, power: Floats, gas: Floats) -> None:
    regimes, rows, _ = values.shape
    n_gas, n_power = gas.shape[-1], power.shape[-1]
    # With gas first and power last, each interpolation is one product, and nothing is transposed element by element.
    shifted, halfway = np.empty((n_gas, rows, n_power), "f4"), np.empty((n_gas, rows, n_power), "f4")
    for old in range(regimes):
        flat, same, stay = out[old].reshape(-1), values[old].reshape(-1), chances[old, old]
        for node in range(len(flat)):
            flat[node] = stay * same[node]
        for new in range(regimes):
            chance = chances[old, new]
            if new == old or chance == 0:
                continue
            other, mixed = values[new].reshape(rows, n_gas, n_power), out[old].reshape(rows, n_gas, n_power)
            for i in range(rows):
                for g in range(n_gas):
                    for p in range(n_power):
                        shifted[g, i, p] = other[i, g, p]
            np.dot(gas[old, new], shifted.reshape(n_gas, -1), halfway.reshape(n_gas, -1))
            np.dot(halfway.reshape(-1, n_power), power[old, new].T.copy(), shifted.reshape(-1, n_power))
            for i in range(rows):
                for g in range(n_gas):
                    for p in range(n_power):
                        mixed[i, g, p] += chance * shifted[g, i, p]
