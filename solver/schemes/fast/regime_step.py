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
    regimes, rows, columns = values.shape
    n_gas, n_power = gas.shape[-1], power.shape[-1]
    once, twice = np.empty((n_power, rows * n_gas), "f4"), np.empty((n_gas, n_power * rows), "f4")
    for old in range(regimes):
        mixed, same = out[old], values[old]
        for i in range(rows):
            for p in range(columns):
                mixed[i, p] = chances[old, old] * same[i, p]
        for new in range(regimes):
            if new == old or chances[old, new] == 0:
                continue
            # Each product interpolates the last axis and moves it to the front.
            np.dot(power[old, new], values[new].reshape(rows * n_gas, n_power).T, once)
            np.dot(gas[old, new], once.reshape(n_power * rows, n_gas).T, twice)
            shifted, chance = twice.reshape(columns, rows), chances[old, new]
            for i in range(rows):
                for p in range(columns):
                    mixed[i, p] += chance * shifted[p, i]
