from functools import cache

import numpy as np
import pytest

from solver import Scenario, solve
from teaching.paper.catalogue import FIGURES

CORNERS = "[plot._fullData[0].z[0][0], plot._fullData[0].z.at(-1).at(-1)]"
HEIGHTS = "[...plot._fullData[0].z]"
HELD = {"power": "power_price", "gas": "gas_price", "temperature": "temperature"}
ENDS = {"power_price": [0, 150], "gas_price": [0, 20], "temperature": [20, 600]}
SIDES = {"paper-printed": "paper-as-printed", "paper-corrected": "fast"}


@cache
def solved(preset, method):
    return solve(Scenario.load(preset), "draft", method)


def assert_shows(app, figure, panel):
    for side, method in SIDES.items():
        read = solved(figure.preset, method).at(regime=panel.regime, **ENDS | {HELD[panel.held]: panel.position})
        assert app.plot(side, CORNERS) == pytest.approx(getattr(read, panel.quantity), rel=1e-4, abs=0.5), side


def verdicts(app, words):
    return app.page.locator(f"#paper-verdicts tr:has-text('{words}') strong").all_inner_texts()


def test_it_opens_on_the_papers_picture_beside_the_corrected_one(visit):
    app = visit("paper#accuracy=draft")
    printed, corrected = (app.page.locator(f"#{side}").bounding_box() for side in SIDES)
    assert printed["y"] == corrected["y"]
    assert printed["x"] < corrected["x"]
    assert_shows(app, FIGURES[2], FIGURES[2].panels[0])
    assert "not a valuation" in app.text("#paper-printed-hint")
    assert "jump term" in app.text("#paper-difference")
    assert verdicts(app, "cuts back") == ["Holds.", "Does not hold."]
    assert verdicts(app, "is why") == ["Holds.", "Partly."]
    errors = app.plot("paper-convergence", "plot._fullData.map((trace) => [...trace.y])")
    assert [len(scheme) for scheme in errors] == [3, 2]
    assert max(errors[0]) < min(errors[1]) / 10


@pytest.mark.slow
def test_every_panel_of_every_figure_shows_its_slice(visit):
    app = visit("paper#accuracy=draft&paper_figure=1")
    assert "simulated" in app.text("#paper-note")
    assert np.ptp(app.plot("paper-power", "[...plot._fullData[0].y]")) > 20
    for number in range(2, 16):
        figure = FIGURES[number]
        assert app.press("Next figure").text("#paper-claims-title").endswith(f"Figure {number}")
        thumbnails = app.page.locator(".paper-thumbnail:visible")
        assert thumbnails.count() == (2 * len(figure.panels) if figure.panels[1:] else 0)
        for index, panel in enumerate(figure.panels):
            if thumbnails.count():
                thumbnails.nth(index).click()
            assert_shows(app.settle(), figure, panel)


def test_a_link_with_the_papers_scheme_corrects_by_it(visit):
    app = visit("paper#accuracy=draft&method=paper&paper_figure=8")
    at_corners = solved(FIGURES[8].preset, "paper").at(**ENDS | {"temperature": 320})
    assert app.plot("paper-corrected", CORNERS) == pytest.approx(at_corners.value, rel=1e-4)
    assert_shows(app.click_text("Stoker's"), FIGURES[8], FIGURES[8].panels[0])


@pytest.mark.slow
def test_a_panel_opens_in_surfaces_as_it_was(visit):
    app = visit("paper#accuracy=draft&paper_figure=14&paper_panel=b", webgl=True, paints=False)
    shown = app.plot("paper-printed", HEIGHTS)
    assert app.plot("paper-printed", "plot.data[0].type") == "mesh3d"
    app.page.locator("#paper-printed-link").click()
    assert "60 USD/MWh" in app.settle().text("#power-label")
    opened = app.plot("value-graph", HEIGHTS)
    assert [opened[0], opened[-1]] == pytest.approx([shown[0], shown[-1]])
