import numpy as np
import pytest

from solver import InputError
from solver.analysis.market import sample_spikes
from solver.model.jumps import Exponential, InverseGaussian, Normal
from tests.solver.analysis.scenarios import PAPER, certain

COPULAS = [
    {"family": "independent"},
    {"family": "comonotone"},
    *({"family": "clayton", "theta": theta} for theta in (1e-4, 1, 1e4)),
    *(
        {"family": "skewed_clayton", "theta": theta, "alpha": alpha, "beta": beta}
        for theta, alpha, beta in [
            (1, 0.5, 1),
            (2, 0.01, 3),
            (0.3, 0, 1),
            (1e-4, 1, 1),
            (1e4, 1e6, 5000),
            (30, 10, 0.1),
        ]
    ),
]


@pytest.mark.parametrize(
    "law",
    [
        InverseGaussian(),
        InverseGaussian(mean=100, shape=0.01),
        InverseGaussian(mean=1, shape=1e9),
        Normal(),
        Normal(mean=1, std=20),
        Exponential(),
    ],
)
def test_sizes_invert_the_survival_function(law):
    ranks = np.array([1e-6, 1e-3, 0.1, 0.5, 0.9, 0.999])
    assert law.survival(law.exceeded_by(ranks)) == pytest.approx(ranks, rel=1e-4)


def test_a_normal_law_with_no_spread_gives_one_size():
    assert Normal(mean=5, std=0).exceeded_by(np.array([1e-16, 0.5, 1.0])).tolist() == [5, 5, 5]


@pytest.mark.parametrize("copula", COPULAS, ids=str)
@pytest.mark.parametrize("rates", [(0.1, 0.4), (2.0, 0.5)])
def test_joint_tail_rates_are_the_copulas(copula, rates):
    changes = {"copula": copula, "power.jump_rate": rates[0], "gas.jump_rate": rates[1]}
    changes["gas.jump_size"] = {"law": "exponential", "mean": 2}
    regime = PAPER.replace({f"regimes.0.{path}": value for path, value in changes.items()}).regimes[0]
    sample = sample_spikes(regime, 60_000)
    hours = 60_000 / (sample.common_rate + sample.power_only_rate + sample.gas_only_rate)

    def check(struck, rate):
        assert struck.sum() == pytest.approx(rate * hours, abs=4.5 * np.sqrt(rate * hours) + 1)

    for power, gas in [(0, 0), (0.3, 1), (2, 0.5), (0.1, 6), (3, 7)]:
        power_tail, gas_tail = regime.power.tail_rate(power), regime.gas.tail_rate(gas)
        check(sample.power > power, power_tail)
        check(sample.gas > gas, gas_tail)
        check((sample.power > power) & (sample.gas > gas), regime.copula.joint_rate(power_tail, gas_tail))
    check(sample.power == 0, sample.gas_only_rate)
    check(sample.gas == 0, sample.power_only_rate)


def test_a_market_with_no_spikes_gives_an_empty_sample():
    sample = sample_spikes(certain(PAPER).regimes[0])
    assert (len(sample.power), len(sample.gas), sample.common_rate) == (0, 0, 0)


def test_too_large_a_sample_is_refused():
    with pytest.raises(InputError, match="1,000,000"):
        sample_spikes(PAPER.regimes[0], 10**8)
