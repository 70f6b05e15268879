import numpy as np
import pytest
from scipy.linalg import expm

from solver import InputError
from solver.analysis.expected import expected_prices, expected_spot_prices
from solver.analysis.fans import fan_of
from solver.analysis.market import market_paths
from solver.analysis.paths import draw_paths
from solver.model.jump_table import jump_table
from solver.model.prices import fading_hours
from tests.solver.analysis.scenarios import LINK, PAPER, PEAKS, SPIKY, certain, three_regimes


def assert_mean(sample, expected):
    error = sample.std(axis=0, dtype=float) / np.sqrt(len(sample))
    assert np.all(np.abs(sample.mean(axis=0, dtype=float) - expected) <= 4 * error + 1e-4)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"power.jump_rate": 0, "gas.jump_rate": 0, "correlation": -0.9, "power.reversion": 3},
        {"power.reversion": 0, "correlation": 1, "copula": {"family": "comonotone"}},
    ],
)
def test_means_variances_and_the_covariance_are_the_models(changes):
    scenario = PAPER.replace({"horizon": 6} | {f"regimes.0.{path}": value for path, value in changes.items()})
    regime, paths, centred = scenario.regimes[0], draw_paths(scenario, range(40_000), 0, 1), []
    for price, now, drawn in [(regime.power, 27, paths.power), (regime.gas, 3.5, paths.gas)]:
        drift, spread = price.deviation_moments(6)
        mean = price.seasonal(6) + (now - price.seasonal(0)) * np.exp(-6 * price.reversion) + drift
        centred.append(drawn[:, 6] - mean)
        assert_mean(centred[-1], 0)
        assert_mean(centred[-1] ** 2, spread**2)
    table = jump_table(regime)
    rate = regime.correlation * regime.power.volatility * regime.gas.volatility
    rate += table.power_sizes @ table.rates @ table.gas_sizes
    assert_mean(centred[0] * centred[1], rate * fading_hours(regime.power.reversion + regime.gas.reversion, 6))


@pytest.mark.parametrize("link", [{}, LINK], ids=["apart", "linked"])
def test_switching_paths_have_the_exact_regime_chances_and_expected_prices(link):
    scenario = three_regimes().replace(link)
    paths = draw_paths(scenario, range(20_000), 0, 2)
    for hour in (1, 10, 36):
        assert_mean(paths.regimes[:, hour, None] == np.arange(3), expm(hour * scenario.switching)[0])
    for means, expected in zip(paths.step_means, expected_prices(scenario, 2), strict=True):
        assert_mean(means, expected)
    for prices, expected in zip((paths.power, paths.gas), expected_spot_prices(scenario), strict=True):
        assert_mean(prices, expected)


def test_power_is_its_own_deviation_scaled_by_the_hour_plus_gas_passed_through():
    apart = PAPER.replace({f"start.{c}_price": getattr(PAPER.regimes[0], c).seasonal(0) for c in ("power", "gas")})
    before, after = (draw_paths(scenario, range(50), 0, 2) for scenario in (apart, apart.replace(LINK)))
    regime, hours = PAPER.regimes[0], np.arange(37)
    own = np.resize(LINK["risk_profile"], 37) * (before.power - regime.power.seasonal(hours))
    passed = 7.5 * (before.gas - regime.gas.seasonal(hours))
    assert after.power == pytest.approx(regime.power.seasonal(hours) + own + passed, abs=1e-4)
    assert np.array_equal(after.gas, before.gas)


def test_a_years_expected_prices_are_the_closed_form():
    scenario = PAPER.replace(LINK | {"horizon": 8784, "regimes.0.power.profile": np.sqrt(np.arange(8784))})
    regime, hours = scenario.regimes[0], np.arange(8785)

    def faded(price, first):
        left = np.exp(-price.reversion * hours)
        return first * left + price.jump_drift * (1 - left) / price.reversion

    first_gas = 3.5 - regime.gas.seasonal(0)
    first_own = (27 - regime.power.seasonal(0) - 7.5 * first_gas) / LINK["risk_profile"][0]
    gas = faded(regime.gas, first_gas)
    power = np.resize(LINK["risk_profile"], 8785) * faded(regime.power, first_own) + 7.5 * gas
    expected = np.array([regime.power.seasonal(hours) + power, regime.gas.seasonal(hours) + gas])
    assert np.abs(np.array(expected_spot_prices(scenario)) - expected).max() < 1e-8


def test_a_certain_path_is_the_expected_one():
    scenario = certain(PAPER).replace(LINK | {"regimes.0.power.profile": PEAKS, "start.power_price": 90})
    paths = draw_paths(scenario, range(1), 0, 4)
    assert paths.step_means[:, 0] == pytest.approx(np.array(expected_prices(scenario, 4)), abs=1e-4)


@pytest.mark.parametrize("link", [{}, {"pass_through": 7.5, "risk_profile": [2.5]}], ids=["apart", "linked"])
def test_a_switch_leaves_the_prices_where_they_are(link):
    still = ("amplitude", "reversion", "volatility", "jump_rate")
    changes = {f"regimes.{i}.{c}.{key}": 0 for i in (0, 1) for c in ("power", "gas") for key in still}
    paths = draw_paths(SPIKY.replace(changes | link | {"regimes.0.switch_rates.1": 2}), range(20), 0, 1)
    assert paths.regimes.any()
    assert paths.power == pytest.approx(27, abs=1e-4)
    assert paths.gas == pytest.approx(3.5)


def test_a_path_depends_on_the_seed_and_not_on_its_company():
    many, few = draw_paths(SPIKY, range(400), 5, 4), draw_paths(SPIKY, range(143, 171), 5, 4)
    assert np.array_equal(many.power[143:171], few.power)
    assert np.array_equal(many.step_means[:, 143:171], few.step_means)
    assert not np.array_equal(few.power, draw_paths(SPIKY, range(143, 171), 6, 4).power)


def test_a_spike_slider_leaves_the_regimes_of_each_path_alone():
    before, after = market_paths(SPIKY), market_paths(SPIKY.replace({"regimes.0.power.jump_rate": 0.5}))
    assert np.array_equal(before.regimes, after.regimes)
    assert after.power[:, -1].mean() > before.power[:, -1].mean()


def test_the_spark_spread_is_the_cash_from_a_mwh_at_full_output():
    market = market_paths(SPIKY.replace({"plant.variable_cost": 2}))
    assert market.spark_spread == pytest.approx(market.power - 2 - 3017 / 400 * market.gas, rel=1e-3, abs=0.05)
    assert fan_of(market.spark_spread).p5 == pytest.approx(np.quantile(market.spark_spread, 0.05, axis=0), abs=1e-4)


def test_a_market_too_busy_to_draw_is_refused():
    with pytest.raises(InputError, match="limit of 20,000"):
        market_paths(PAPER.replace({"horizon": 744, "regimes.0.power.jump_rate": 100}))
