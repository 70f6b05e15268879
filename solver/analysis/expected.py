"""Exact expected prices, with regime switching.

Both prices are made of two factors Z = ℓ(t) + X that do not move at a switch, each an Ornstein–Uhlenbeck process
with spikes around its regime's level ℓ:

    Sg = Zg,  with ℓ = Λg;        Se = m Ze + h Zg,  with ℓ = (Λe − h Λg) / m

With p the chance of each regime, Q their generator and z = E[Z; regime]:

    p' = Qᵀ p,        z' = (Qᵀ − α) z + (ℓ' + α ℓ + λ E[spike]) p

Within an hour ℓ is a constant plus a cosine. The response to each is one matrix exponential (Van Loan, 1978), which
serves every step.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import expm

from solver.arrays import Floats
from solver.model.prices import Price
from solver.model.scenario import Scenario

_DAILY_FREQUENCY = 2 * np.pi / 24
_Complex = NDArray[np.complexfloating]


@dataclass(frozen=True)
class Transition:
    """One step of a deviation. With x = E[X; regime] before it, `fading @ x + forcing[step] @ p` is x after it.

    Both have one more row, for the mean of the factor Z over the step.
    """

    fading: Floats
    forcing: Floats


def expected_prices(scenario: Scenario, steps_per_hour: int = 1) -> tuple[Floats, Floats]:
    """The expected mean of the power price and of the gas price over each step."""
    _, own, gas = _moments(scenario, steps_per_hour)
    risk = np.repeat(scenario.risk(np.arange(scenario.horizon)), steps_per_hour)
    return risk * own[1:, -1] + scenario.pass_through * gas[1:, -1], gas[1:, -1]


def expected_spot_prices(scenario: Scenario) -> tuple[Floats, Floats]:
    """The expected power price and gas price at each whole hour, from 0 to the horizon."""
    hours = np.arange(scenario.horizon + 1)
    chances, own, gas = _moments(scenario, 1)
    deviations = (own[:, :-1].sum(axis=1), gas[:, :-1].sum(axis=1))
    # Prices are linear in the deviations, and only the levels differ from regime to regime.
    by_regime = np.array([scenario.prices(regime, hours, *deviations) for regime in range(len(scenario.regimes))])
    power_price, gas_price = (chances.T[:, None] * by_regime).sum(axis=0)
    return power_price, gas_price


def expected_settlement_prices(scenario: Scenario) -> tuple[Floats, Floats]:
    """The expected power and gas prices that the plant trades at, for each hour before the horizon.

    An hourly plant gets the price at the hour's start for the whole hour. Any other gets the hour's mean.
    """
    if not scenario.plant.hourly:
        return expected_prices(scenario)
    power, gas = expected_spot_prices(scenario)
    return power[:-1], gas[:-1]


def transitions(scenario: Scenario, steps_per_hour: int = 1) -> tuple[Transition, Transition]:
    """How the expectations of Xe and of Xg move over each step."""
    times = np.arange(scenario.horizon * steps_per_hour) / steps_per_hour
    powers = [regime.power for regime in scenario.regimes]
    gases = [regime.gas for regime in scenario.regimes]
    gas_levels = _levels(gases, times)
    own_levels = _levels(powers, times)
    own_levels -= scenario.pass_through * gas_levels
    own_levels /= scenario.risk(times)[:, None]
    flow = scenario.switching.T
    return (
        _transition(flow, powers, own_levels, 1 / steps_per_hour),
        _transition(flow, gases, gas_levels, 1 / steps_per_hour),
    )


def _moments(scenario: Scenario, steps_per_hour: int) -> tuple[Floats, Floats, Floats]:
    """The regimes' chances, then Xe's and Xg's rows of `Transition`: at time 0 and after each step."""
    start = scenario.start
    count = len(scenario.regimes)
    sources = np.zeros((scenario.horizon * steps_per_hour + 1, count))
    sources[0, start.regime] = 1
    chances = _recurrence(expm(scenario.switching.T / steps_per_hour), sources)

    def follow(transition: Transition, first_deviation: float) -> Floats:
        sources = np.zeros((len(chances), count + 1))
        sources[0, start.regime] = first_deviation
        sources[1:] = np.einsum("nij,nj->ni", transition.forcing, chances[:-1])
        return _recurrence(np.pad(transition.fading, ((0, 0), (0, 1))), sources)

    own, gas = transitions(scenario, steps_per_hour)
    first_own, first_gas = scenario.deviations(start.regime, 0, start.power_price, start.gas_price)
    return chances, follow(own, float(first_own)), follow(gas, float(first_gas))


def _levels(prices: list[Price], times: Floats) -> _Complex:
    """Λ(t + s) = steady + Re(wave exp(i ω s)) until the hour ends, as [steady or wave, time, regime]."""
    waves = np.array([price.amplitude * np.exp(1j * _DAILY_FREQUENCY * (times - price.peak_hour)) for price in prices])
    steady = np.array([price.seasonal(times) for price in prices]) - waves.real
    return np.stack([steady.T, waves.T])


def _transition(flow: Floats, prices: list[Price], levels: _Complex, hours: float) -> Transition:
    count = len(prices)
    steady = levels[0].real
    wave = levels[1]
    reversion = np.array([price.reversion for price in prices])
    spikes = np.array([price.jump_drift for price in prices])

    # Acts on z, and on the mean of Z so far.
    system = np.zeros((count + 1, count + 1))
    system[:count, :count] = flow - np.diag(reversion)
    system[count, :count] = 1 / hours
    fading = expm(system * hours)[:, :count]

    def response(strengths: Floats | _Complex, frequency: float) -> Floats:
        """To a force of `strengths[step, regime] exp(i frequency s)` that acts while the market is in that regime."""
        blocks = np.zeros((count, 2 * count + 1, 2 * count + 1), complex)
        blocks[:, : count + 1, : count + 1] = system
        blocks[:, count + 1 :, count + 1 :] = flow + 1j * frequency * np.eye(count)
        for regime in range(count):
            blocks[regime, regime, count + 1 + regime] = 1
        return np.tensordot(strengths, expm(blocks * hours)[:, : count + 1, count + 1 :], 1).real

    first_level = steady + wave.real
    last_level = steady + (wave * np.exp(1j * _DAILY_FREQUENCY * hours)).real
    forcing = fading * first_level[:, None]
    forcing += response(reversion * steady + spikes, 0)
    forcing += response((reversion + 1j * _DAILY_FREQUENCY) * wave, _DAILY_FREQUENCY)
    forcing[:, :count] -= last_level[..., None] * expm(flow * hours)
    return Transition(fading, forcing)


def _recurrence(matrix: Floats, sources: Floats) -> Floats:
    """Solves x[n] = matrix @ x[n − 1] + sources[n] by recursive doubling: 14 passes for a year's hours."""
    states = sources.copy()
    lag = 1
    while lag < len(states):
        states[lag:] += states[:-lag] @ matrix.T
        matrix = matrix @ matrix
        lag *= 2
    return states
