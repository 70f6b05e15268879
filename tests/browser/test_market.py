import csv
import io

import numpy as np
import pytest

from solver import Scenario, solve
from solver.analysis.market import market_paths

SPIKY = Scenario.load("spiky-market")
POWER = "Array.from(plot._fullData.find((trace) => trace.name === 'Power').y)"
BOTH = "#market-rates-table tbody tr:first-child td:nth-child(2)"


def test_paths_spikes_and_the_value_follow_the_sidebar(visit):
    app = visit("market#preset=spiky-market")
    market = market_paths(SPIKY)
    assert app.plot("market-prices", POWER) == pytest.approx(market.power[0], rel=1e-5)
    assert app.plot("market-prices", "plot.querySelector('.shapelayer path').getBBox().width") > 50
    app.press("Another path").press("Another path")
    assert app.plot("market-prices", POWER) == pytest.approx(market.power[2], rel=1e-5)
    name, content = app.download('[data-download="market-paths-csv"]')
    rows = list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))
    assert name == "spiky-market-prices.csv"
    assert [float(row["Gas, path 3 (USD/MMBtu)"]) for row in rows] == pytest.approx(market.gas[2], rel=1e-5)

    values = app.plot("market-value", "plot.data[0].y")
    assert (values[0], values[-1]) == pytest.approx((395_700, 283_900), rel=0.005)
    assert np.all(np.diff(values) < 0)
    # On the finer grid that the comonotone case needs.
    assert app.plot("market-value", "plot.layout.annotations[0].y") == pytest.approx(solve(SPIKY).value, rel=1e-3)

    assert app.number(BOTH) == pytest.approx(SPIKY.regimes[0].common_jump_rate, rel=0.005)
    app.choose("Regime of the spikes", "Cold snap")
    assert app.number(BOTH) == pytest.approx(SPIKY.regimes[1].common_jump_rate, rel=0.005)
    app.choose("Regime of the spikes", "Calm").type("regime.copula.theta", 0.5)
    looser = SPIKY.replace({"regimes.0.copula.theta": 0.5}).regimes[0]
    assert app.number(BOTH) == pytest.approx(looser.common_jump_rate, rel=0.005)
    assert "θ = 0.5, α = 0.01, β = 1 (assumed)" in app.text("#market-rates-hint")
