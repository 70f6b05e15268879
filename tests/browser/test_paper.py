import numpy as np
import pytest

from layouts.paper.catalogue import FIGURES
from solver import Scenario, solve

CORNERS = "[plot._fullData[0].z[0][0], plot._fullData[0].z.at(-1).at(-1)]"
HELD = {"power": "power_price", "gas": "gas_price", "temperature": "temperature"}
ENDS = {"power_price": [0, 150], "gas_price": [0, 20], "temperature": [20, 600]}


def corners(solution, cut):
    read = solution.at(regime=cut.regime, **ENDS | {HELD[cut.held]: cut.position})
    return pytest.approx(getattr(read, cut.quantity), rel=1e-4, abs=0.5)


def test_every_panel_of_every_figure_shows_its_slice(visit):
    app = visit("paper#paper_figure=1")
    assert "simulated" in app.text("#paper-note")
    assert np.ptp(app.plot("paper-power", "[...plot._fullData[0].y]")) > 20
    for number in range(2, 16):
        figure = FIGURES[number]
        solution = solve(Scenario.load(figure.preset))
        app.press("Next figure")
        assert app.text("#paper-claims-title").endswith(f"Figure {number}")
        assert app.page.locator("#paper-verdicts :is(.paper-holds, .paper-fails)").count() > 0
        assert app.page.locator("#paper-slots .card:visible").count() == len(figure.cuts)
        for index, cut in enumerate(figure.cuts):
            assert app.plot(f"paper-slot-{index}", CORNERS) == corners(solution, cut), (number, index)

    errors = app.plot("paper-race", "plot._fullData.map((trace) => [...trace.y])")
    assert [len(scheme) for scheme in errors] == [3, 2]
    assert max(errors[0]) < min(errors[1]) / 10


def test_the_method_decides_the_verdict_and_a_reproduction_is_labelled(visit):
    app = visit("paper#accuracy=draft")
    verdict = "#paper-verdicts li:has-text('cuts back') strong"
    assert (app.text(verdict), app.text("#paper-reproduction")) == ("Does not hold.", "")
    app.page.locator("#paper-method-paper-as-printed").click()
    assert app.settle().text(verdict) == "Holds."
    assert "not a valuation" in app.text("#paper-reproduction")


def test_a_panel_opens_in_surfaces_as_it_was(visit):
    app = visit("paper#accuracy=draft&paper_figure=14", webgl=True)
    shown = app.plot("paper-slot-1", CORNERS)
    assert app.plot("paper-slot-1", "plot.data[0].type") == "surface"
    app.page.locator("#paper-slot-1-link").click()
    assert app.settle().text("#power-label") == "Power price: 60 USD/MWh"
    assert app.plot("value-graph", CORNERS) == pytest.approx(shown)
