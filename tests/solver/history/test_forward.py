import numpy as np
import pandas as pd
import pytest

from solver import InputError, Scenario
from solver.analysis.paths import draw_paths
from solver.history.forward import with_forward_curve
from tests.solver.history.simulated import market, regime

HOURS = np.arange(72)
CURVE = 70 + 20 * np.sin(HOURS / 5) + 15 * (HOURS > 30)


@pytest.fixture(scope="module")
def spiky():
    return Scenario.load("spiky-market").replace({"horizon": 72, "start.power_price": 150, "start.regime": 1})


def simulated_means(scenario, commodity):
    means = draw_paths(scenario, range(4000), 1, 1).step_means[int(commodity == "gas")].astype(float)
    return means.mean(axis=0), means.std(axis=0) / np.sqrt(len(means))


@pytest.mark.parametrize(("commodity", "curve"), [("power", CURVE), ("gas", CURVE / 10)])
def test_simulated_prices_average_the_curve(spiky, commodity, curve):
    mean, error = simulated_means(with_forward_curve(spiky, commodity, curve), commodity)
    assert np.all(np.abs(mean - curve) < 4 * error)


def test_the_offsets_undo_spikes_and_the_fading_start_in_closed_form():
    scenario = market(regime({"amplitude": 0})).replace({"horizon": 72, "start.power_price": 200})
    power = with_forward_curve(scenario, "power", CURVE).regimes[0].power
    lift = 0.03 * 60 / 0.15
    deviation = lift + (150 - lift) * np.exp(-0.15 * HOURS) * -np.expm1(-0.15) / 0.15
    assert power.seasonal(HOURS) + deviation == pytest.approx(CURVE, abs=1e-3)


def test_the_start_price_can_be_kept(spiky):
    moved = with_forward_curve(spiky, "power", CURVE, keep_start_price=True)
    mean, error = simulated_means(moved, "power")
    assert moved.start == spiky.start
    assert np.all(np.abs(mean - CURVE)[1:] < 4 * error[1:])


def test_a_flat_curve_can_keep_the_daily_shape():
    scenario = market(regime({"jump_rate": 0, "volatility": 0})).replace({"horizon": 48})
    mean, _ = simulated_means(with_forward_curve(scenario, "power", [80] * 48, keep_daily_shape=True), "power")
    assert mean == pytest.approx(80 + 12 * np.cos(2 * np.pi * (HOURS[:48] + 0.5 - 17) / 24), abs=0.01)


def test_a_series_is_read_from_the_start_time(spiky):
    series = pd.Series(np.arange(200.0), pd.date_range("2024-05-01", periods=200, freq="h", tz="Europe/Berlin"))
    later = with_forward_curve(spiky, "power", series.to_numpy()[12:])
    assert with_forward_curve(spiky, "power", series, "2024-05-01T10:00:00+00:00") == later
    assert with_forward_curve(spiky, "power", series, "2024-05-01 12:00") == later
    eve = with_forward_curve(spiky, "power", series, "2024-04-30 23:00")
    assert eve == with_forward_curve(spiky, "power", [0, *series])
    for start, message in [("2024-04-01", "runs from 2024-05-01"), ("soon", "not a time")]:
        with pytest.raises(InputError, match=message):
            with_forward_curve(spiky, "power", series, start)


@pytest.mark.parametrize(
    ("curve", "message"), [(CURVE[:10], "covers 10 hours"), (np.where(HOURS == 5, np.nan, CURVE), "hour 5")]
)
def test_a_curve_must_cover_the_horizon(spiky, curve, message):
    with pytest.raises(InputError, match=message):
        with_forward_curve(spiky, "power", curve)
