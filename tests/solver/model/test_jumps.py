import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import solver
from solver import InputError, Scenario
from solver.model.jump_table import jump_table
from solver.model.jumps import Exponential, InverseGaussian, Normal


@pytest.mark.parametrize(
    ("law", "twin"),
    [
        (InverseGaussian(mean=0.6, shape=0.56), stats.invgauss(0.6 / 0.56, scale=0.56)),
        (InverseGaussian(mean=2, shape=5000), stats.invgauss(2 / 5000, scale=5000)),
        (Normal(mean=3, std=4), stats.truncnorm(-3 / 4, np.inf, 3, 4)),
        (Exponential(mean=7), stats.expon(scale=7)),
    ],
)
def test_the_laws_match_scipy(law, twin):
    sizes = twin.ppf([0.01, 0.5, 0.999])
    assert law.survival(sizes) == pytest.approx(twin.sf(sizes))
    assert law.tail_mean(sizes) == pytest.approx([twin.expect(lb=size) for size in sizes], rel=1e-5)
    assert law.moments() == pytest.approx([twin.moment(1), twin.moment(2)])


def powers_of_ten(low, high):
    return st.floats(low, high).map(lambda exponent: 10**exponent)


SIZES = powers_of_ten(-2, 3)
LAWS = st.one_of(
    st.builds(lambda mean, ratio: {"mean": mean, "shape": mean * ratio}, SIZES, powers_of_ten(-2, 3)),
    st.builds(lambda mean, ratio: {"law": "normal", "mean": mean, "std": mean * ratio}, SIZES, st.floats(0, 3)),
    st.builds(lambda mean: {"law": "exponential", "mean": mean}, SIZES),
)
PRICES = st.fixed_dictionaries({"jump_rate": st.just(0.0) | powers_of_ten(-4, 1), "jump_size": LAWS})
COPULAS = st.one_of(
    st.sampled_from([{"family": "independent"}, {"family": "comonotone"}]),
    st.fixed_dictionaries({"family": st.just("clayton"), "theta": powers_of_ten(-3, 3)}),
    st.fixed_dictionaries({"theta": powers_of_ten(-3, 3), "alpha": st.floats(0, 100), "beta": st.floats(0.01, 1)}),
)


@given(PRICES, PRICES, COPULAS)
def test_the_jump_table_keeps_both_margins_and_the_common_rate(power, gas, copula):
    regime = Scenario.from_dict({"regimes": [{"power": power, "gas": gas, "copula": copula}]}).regimes[0]
    table = jump_table(regime)
    margins = (
        (regime.power, table.power_sizes, table.rates.sum(axis=1)),
        (regime.gas, table.gas_sizes, table.rates.sum(axis=0)),
    )
    for price, sizes, rates in margins:
        mean, square = price.jump_size.moments()
        assert rates[1:].sum() == pytest.approx(price.jump_rate, rel=1e-6, abs=1e-10)
        assert rates @ sizes == pytest.approx(price.jump_rate * mean, rel=1e-5, abs=1e-8 * mean)
        assert rates @ sizes**2 == pytest.approx(price.jump_rate * square, rel=0.02, abs=1e-7 * square)
    assert table.rates[1:, 1:].sum() == pytest.approx(regime.common_jump_rate, rel=1e-6, abs=1e-10)


@pytest.mark.parametrize(
    ("copula", "rate"),
    [
        ({"theta": 2, "alpha": 0.5, "beta": 1.5}, ((0.5 * 0.4**-1.5 + 1) * 0.1**-2 + 0.4**-2) ** -0.5),
        ({"family": "clayton", "theta": 1}, 0.08),
        ({"family": "clayton", "theta": 1e4}, 0.1),
        ({"family": "clayton", "theta": 1e-4}, 0),
        ({"family": "comonotone"}, 0.1),
        ({"family": "independent"}, 0),
    ],
)
def test_the_common_rate_is_the_copula_of_the_two_rates(copula, rate):
    assert Scenario.from_dict({"regimes": [{"copula": copula}]}).regimes[0].common_jump_rate == pytest.approx(rate)


NEW_LAW = """
class Uniform(JumpLaw):
    law: Literal["uniform"] = "uniform"
    mean: float = declare(0.6, _MEAN)

    def survival(self, size):
        return np.clip(1 - np.asarray(size, float) / (2 * self.mean), 0, 1)

    def tail_mean(self, size):
        return self.mean * (1 - (1 - self.survival(size)) ** 2)

    def moments(self):
        return self.mean, 4 / 3 * self.mean**2

    @classmethod
    def spread_for(cls, mean, variance):
        return {}

"""
USE_OF_THE_NEW_LAW = """
import numpy as np
from solver import Scenario, solve
from solver.analysis.paths import draw_paths
from solver.model.catalogue import catalogue
from tests.solver.truth import ALWAYS_RUNNING, always_running_value

spikes = {"jump_rate": 0.5, "jump_size": {"law": "uniform", "mean": 8}}
market = {"horizon": 12, "regimes": [{"power": spikes}]}
scenario = Scenario.from_dict(market | {"plant": ALWAYS_RUNNING, "start": {"temperature": 599}})
assert "regimes.0.power.jump_size.mean" in catalogue(scenario)
assert abs(solve(scenario).value / always_running_value(scenario) - 1) < 0.003
price = scenario.regimes[0].power
shares = np.linspace(0.02, 0.98, 9)
assert np.allclose(price.jump_size.exceeded_by(shares), 16 * (1 - shares), rtol=0.01)
spread = draw_paths(scenario, range(3000), seed=0, steps_per_hour=1).power[:, -1].std()
assert abs(spread / price.deviation_moments(12)[1] - 1) < 0.05
"""


@pytest.mark.slow
def test_a_new_law_is_one_class(tmp_path):
    root = Path(solver.__file__).parents[1]
    shutil.copytree(root / "solver", tmp_path / "solver", ignore=shutil.ignore_patterns("__pycache__"))
    laws = tmp_path / "solver/model/jumps.py"
    laws.write_text(laws.read_text().replace("\nDEFAULT_LAW = ", NEW_LAW + "\nDEFAULT_LAW = "))
    environment = os.environ | {"PYTHONPATH": str(root)}
    subprocess.run([sys.executable, "-c", USE_OF_THE_NEW_LAW], cwd=tmp_path, env=environment, check=True)


def test_an_unknown_law_is_refused_by_name():
    with pytest.raises(InputError, match=r"jump_size.*inverse_gaussian"):
        Scenario.from_dict({"regimes": [{"power": {"jump_size": {"law": "pareto"}}}]})
