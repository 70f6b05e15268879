from solver import Scenario
from solver.model.catalogue import catalogue
from solver.schemes.slices import shown_ranges


def test_charts_and_sliders_follow_the_markets_scale():
    paper = Scenario.load("paper-two-regimes")
    assert shown_ranges(paper) == {"power": (0, 150), "gas": (0, 20), "temperature": (20, 600)}
    assert shown_ranges(paper.replace({"start.power_price": -30}))["power"][0] <= -30
    yen = paper.replace({"regimes.0.power.level": 12_000, "regimes.0.gas.level": 1500})
    assert 30_000 < shown_ranges(yen)["power"][1] < 60_000
    low, high = catalogue(yen)["regimes.0.gas.level"].parameter.slider
    assert low < 1500 < high / 3
