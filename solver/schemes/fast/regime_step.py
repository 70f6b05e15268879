"""The regime step: V^l(X) ← Σ_k p_lk V^k(X + gap), since a switch from l to k leaves the prices where they are.

    gap for Xg = Λg^l − Λg^k,    gap for Xe = (Λe^l − Λe^k − h × gap for Xg) / m

Neither gap depends on the other deviation, so each switch is two one-dimensional interpolations.
"""

from itertools import permutations

import numpy as np
from scipy.linalg import expm

from solver.arrays import Floats
from solver.compiled import kernel
from solver.model.scenario import Scenario
from solver.schemes.fast.exponential import flushed
from solver.schemes.fast.price_grid import PriceGrid
from solver.schemes.fast.transients import entered_at_a_sample, entered_within_a_step


class RegimeStep:
    """Mixes values laid out as [regime, state, column], at any of `times`."""

    def __init__(self, scenario: Scenario, grid: PriceGrid, step_hours: float, times: Floats) -> None:
        self.happens = any(any(regime.switch_rates) for regime in scenario.regimes)
        if not self.happens:
            return
        self.chances = expm(scenario.switching * step_hours).astype("f4")
        gaps = deviation_gaps(scenario, times)
        # The gaps repeat, usually every day, and so do the interpolations.
        by_time = gaps.reshape(len(times), -1).astype("f4")
        _, distinct, self._phases = np.unique(by_time, return_index=True, return_inverse=True, axis=0)
        self._power, self._gas = interpolations(scenario, grid, step_hours, gaps[distinct])

    def __call__(self, values: Floats, out: Floats, time_index: int) -> None:
        phase = self._phases[time_index]
        _mix(values, out, self.chances, self._power[phase], self._gas[phase])


def deviation_gaps(scenario: Scenario, times: Floats) -> Floats:
    """What each deviation gains at a switch, as [time, from regime, to regime, power or gas]."""
    count = len(scenario.regimes)
    gaps = np.zeros((len(times), count, count, 2))
    for old, new in permutations(range(count), 2):
        gaps[:, old, new] = np.transpose(scenario.deviations(new, times, *scenario.prices(old, times, 0.0, 0.0)))
    return gaps


def interpolations(scenario: Scenario, grid: PriceGrid, step_hours: float, gaps: Floats) -> list[Floats]:
    """For power and for gas, matrices as [time, from regime, to regime, point, node]."""
    entered = entered_within_a_step if scenario.plant.hourly else entered_at_a_sample
    found = []
    for axis, (commodity, splines) in enumerate((("power", grid.power), ("gas", grid.gas))):
        prices = [getattr(regime, commodity) for regime in scenario.regimes]
        size = len(splines[0].nodes)
        matrices = np.zeros((*gaps.shape[:3], size, size), "f4")
        for old, new in permutations(range(len(prices)), 2):
            points = entered(prices[old], prices[new], splines[old].nodes, gaps[:, old, new, axis, None], step_hours)
            matrices[:, old, new] = splines[new].weights(points)
        found.append(flushed(matrices))
    return found


@kernel
def _mix(values: Floats, out: Floats, chances: Floats, power: Floats, gas: Floats) -> None:
    regimes, states, columns = values.shape
    gas_nodes = gas.shape[-1]
    power_nodes = power.shape[-1]
    # With gas first and power last, each interpolation is one product, and nothing is transposed element by element.
    shifted = np.empty((gas_nodes, states, power_nodes), np.float32)
    halfway = np.empty_like(shifted)
    for old in range(regimes):
        stay = chances[old, old]
        for state in range(states):
            for column in range(columns):
                out[old, state, column] = stay * values[old, state, column]
        for new in range(regimes):
            chance = chances[old, new]
            if new == old or chance == 0:
                continue
            other = values[new].reshape(states, gas_nodes, power_nodes)
            mixed = out[old].reshape(states, gas_nodes, power_nodes)
            for state in range(states):
                for g in range(gas_nodes):
                    for p in range(power_nodes):
                        shifted[g, state, p] = other[state, g, p]
            np.dot(gas[old, new], shifted.reshape(gas_nodes, -1), halfway.reshape(gas_nodes, -1))
            np.dot(halfway.reshape(-1, power_nodes), power[old, new].T.copy(), shifted.reshape(-1, power_nodes))
            for state in range(states):
                for g in range(gas_nodes):
                    for p in range(power_nodes):
                        mixed[state, g, p] += chance * shifted[g, state, p]
