"""The options that the fit matches, and the replicas on which it prices them."""

from itertools import product

import numpy as np
import pytest
from scipy.stats import norm

from solver.history.fitting.observed import Observed
from solver.history.fitting.options import Options
from solver.history.fitting.replicas import Dynamics, Replicas
from tests.solver.history.simulated import market, simulate


@pytest.fixture(scope="module")
def observed():
    return Observed.power(simulate(market(risk_profile=[0.5] * 12 + [1.5] * 12), 100).prices, 0.0)


@pytest.mark.parametrize("seed", range(5))
def test_an_option_pays_the_best_of_all_schedules(seed):
    random = np.random.default_rng(seed)
    power = random.normal(50, 20, (1, 10))
    gas = random.uniform(3, 6, (1, 10))
    terms = [(1, 7, 10, 0), (1, 7, 10, 15), (1, 10, -5, 60), (-1, -7, -20, 5)]
    schedules = np.array(list(product((0, 1), repeat=10)))
    starts = (np.diff(schedules, prepend=0) > 0).sum(axis=1)
    best = [max(schedules @ (sign * power - k * gas - strike)[0] - fee * starts) for sign, k, strike, fee in terms]
    assert 10 * Options(*np.transpose(terms)).payoffs(power, gas)[0] == pytest.approx(best, abs=1e-3)


def test_noise_alone_prices_options_by_bacheliers_formula(observed):
    paths = Replicas(observed).paths([Dynamics(reversion=0.5, volatility=10)])
    spread = 10 * observed.shape.risk[observed.week_hours]
    score = (observed.shape.means[0, observed.week_hours] - 70) / spread
    exact = np.mean(spread * (score * norm.cdf(score) + norm.pdf(score)))
    assert np.maximum(paths - 70, 0).mean() == pytest.approx(exact, rel=0.01)


def test_ranked_spikes_have_the_models_mean_and_variance(observed):
    dynamics = Dynamics(reversion=0.3, volatility=2, jump_rate=0.02, jump_mean=100, unevenness=1.5)
    paths = Replicas(observed).paths([dynamics])
    deviations = observed.shape.deviations(paths, observed.week_hours, observed.regimes)
    assert deviations.mean() == pytest.approx(0, abs=0.01 * dynamics.lift)
    assert deviations.var() == pytest.approx((2**2 + 0.02 * 100**2 * (1 + 1.5**2)) / (2 * 0.3), rel=0.06)


def test_payoffs_change_smoothly_with_the_spike_rate(observed):
    replicas = Replicas(observed)
    rates = 0.001 * (1 + 0.002 * np.arange(6))
    paid = [np.maximum(replicas.paths([Dynamics(0.3, 2, rate, 200, 1)]) - 150, 0).mean(dtype=float) for rate in rates]
    assert np.diff(paid) == pytest.approx(np.mean(np.diff(paid)), rel=0.5)
    assert np.diff(paid).min() > 0
