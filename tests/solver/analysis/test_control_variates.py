import numpy as np
import pytest

from solver import Scenario, simulate, solve
from solver.analysis.control_variates import Estimate, Martingales, controlled_mean
from solver.analysis.paths import draw_paths
from solver.analysis.periods import Contracts
from tests.solver.analysis.scenarios import LINK, UNIT, three_regimes


@pytest.mark.parametrize("scenario", [three_regimes().replace(LINK), UNIT], ids=["boiler", "unit"])
def test_every_control_has_a_mean_of_zero(scenario):
    paths = draw_paths(scenario.replace({"interest_rate": 100}), range(20_000), 3, 1 if scenario.plant.hourly else 2)
    # A plant that runs after a dear hour, so that a control that looked ahead would show.
    output = (paths.power[:, :-1] > 30).T.astype(float)
    payoffs = Contracts(scenario.replace({"interest_rate": 100})).payoffs(paths).reshape(6, -1)
    for control in (*Martingales(scenario).on(paths, output), *payoffs):
        found = Estimate.of(control)
        assert abs(found.mean) < 4 * found.stderr


def test_the_standard_error_is_honest_with_heavy_tails():
    """E[max(z − 1, 0)] for a lognormal z, with z less its mean as the control."""
    exact = np.exp(0.5) * 0.841344746 - 0.5
    scores = []
    for sample in np.random.default_rng(0).lognormal(size=(400, 500)):
        found = controlled_mean(np.maximum(sample - 1, 0), sample[None] - np.exp(0.5))
        assert found.stderr < Estimate.of(sample).stderr / 3
        scores.append((found.mean - exact) / found.stderr)
    assert np.std(scores) == pytest.approx(1, abs=0.12)
    assert abs(np.mean(scores)) < 0.4


def test_controls_that_are_constant_repeated_or_off_centre_do_no_harm():
    noise, other, rounding = np.random.default_rng(1).normal(size=(3, 300))
    sample = 5 + noise + 0.1 * other
    useless = [np.zeros(300), np.full(300, 1e-7), 2 * noise, 1e-5 + 1e-7 * rounding]
    alone, crowded = (controlled_mean(sample, np.array([noise, *more])) for more in ([], useless))
    assert (crowded.mean, crowded.stderr) == pytest.approx((alone.mean, alone.stderr))
    assert controlled_mean(sample[:5], noise[None, :5]) == Estimate.of(sample[:5])


def test_they_cut_the_error_in_texas_at_least_threefold():
    found = simulate(solve(Scenario.load("ercot-2022")), 1000)
    assert found.policy.stderr < found.plain.stderr / 3
    assert found.agrees
