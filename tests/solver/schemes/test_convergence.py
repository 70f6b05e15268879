import numpy as np
import pytest

from solver import Scenario, Solution, solve
from solver.schemes.fast.resolution import Resolution
from solver.schemes.fast.scheme import solve_fast
from solver.schemes.settings import Settings

STATES = {"power_price": np.array([[10], [27], [60]]), "temperature": np.array([240, 330, 420, 570])}


def fast_values(scenario, *resolution):
    return Solution(scenario, Settings(), solve_fast(scenario, Resolution(*resolution)), 0).at(**STATES).value


def orders(values, truth):
    errors = np.array([np.abs(one - truth).mean() for one in values])
    return np.log2(errors[:-1] / errors[1:])


def test_the_fast_scheme_is_second_order_in_time_and_temperature():
    scenario = Scenario.load("spiky-market").replace({"horizon": 24})
    *values, truth = (fast_values(scenario, 14, 10, 36 * steps, steps) for steps in (1, 2, 4, 16))
    assert orders(values, truth).min() > 1.6


def test_the_fast_scheme_is_better_than_second_order_in_prices():
    scenario = Scenario.load("spiky-market").replace({"horizon": 12})
    *values, truth = (fast_values(scenario, nodes, nodes, 36, 1) for nodes in (9, 18, 36))
    assert orders(values, truth).min() > 2


@pytest.mark.parametrize("preset", ["paper-single-regime", pytest.param("paper-two-regimes", marks=pytest.mark.slow)])
def test_the_papers_scheme_converges_to_the_fast_one_at_first_order(preset):
    scenario = Scenario.load(preset).replace({"horizon": 16})
    truth = solve(scenario, "fine").at(**STATES).value
    grids = [(15, 10, 29), (30, 20, 58), (60, 40, 116)]
    values = [solve(scenario, method="paper", cells=cells).at(**STATES).value for cells in grids]
    coarse, fine = orders(values, truth)
    assert 0.8 < fine < 1.35
    assert fine < coarse
    # First-order errors cancel in this combination, which shows that the limit is the same.
    assert np.abs(2 * values[2] - values[1] - truth).mean() < 0.5 * np.abs(values[2] - truth).mean()


def test_both_schemes_agree_on_what_common_spikes_cost():
    market = {
        "power": {"jump_size": {"law": "exponential", "mean": 25}, "jump_rate": 0.1, "volatility": 5, "level": 20},
        "gas": {"jump_size": {"law": "exponential", "mean": 3}, "jump_rate": 0.1, "reversion": 0.1},
    }
    apart, together = (
        Scenario.from_dict({"horizon": 16, "regimes": [market | {"copula": copula}]})
        for copula in ({"family": "independent"}, {"family": "clayton", "theta": 3})
    )
    fast = solve(apart).value - solve(together).value
    paper = solve(apart, method="paper").value - solve(together, method="paper").value
    assert fast > 1000
    assert paper == pytest.approx(fast, rel=0.15)


def test_a_quick_plant_is_valued_alike_by_the_explicit_and_the_implicit_step():
    scenario = Scenario.load("spiky-market").replace(
        {"horizon": 24, "plant.response_rate": 10, "plant.start_cost": 500}
    )
    explicit, implicit = (scenario.replace({"plant.ramp_limit": ramp}) for ramp in (1150, 1170))
    assert solve(implicit).value == pytest.approx(solve(explicit).value, rel=0.01)
