"""Links that the first release made open whole: the scenario, the baseline, the settings, the page and the view."""

import base64
import json
import zlib
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from solver.parameter import flattened

LINKS = json.loads((Path(__file__).parent / "saved" / "first-links.json").read_text())


def opened(visit, name):
    """Checks that the tab holds every number and every key that the link does."""
    app = visit(LINKS[name], estimates=False)
    fields = dict(parse_qsl(LINKS[name].partition("#")[2]))
    study = app.state_of("study")
    for key, part in (("s", "scenario"), ("b", "baseline")):
        if key in fields:
            saved = json.loads(zlib.decompress(base64.urlsafe_b64decode(fields.pop(key) + "===")))
            del saved["format"]
            assert flattened(saved).items() <= flattened(study[part]).items()
    assert study["preset"] == fields.pop("preset")
    assert study["settings"]["accuracy"] == fields.pop("accuracy", "standard")
    assert {key: str(value).lower() for key, value in app.state_of("view").items()} == fields
    assert app.text("#notice-text") == ""
    return app


def test_a_slice_less_its_baseline(visit):
    app = opened(visit, "surfaces")
    # That release valued the scenario at 164,435 and its baseline at 224,564.
    assert app.number("#value") == pytest.approx(164_435, rel=2e-3)
    assert app.number("#value-detail") == pytest.approx(164_435 - 224_564, rel=5e-3)
    assert app.text("#value-label") == "Value over 41 hours, in Cold snap"
    assert app.text("#temperature-label").endswith("450 °C")
    assert app.plot("value-graph", "[plot.layout.xaxis.range[1], plot.layout.yaxis.range[1]]") == [200, 12]
    assert "less the baseline" in app.text("#value-graph-hint")


def test_a_lessons_step(visit):
    app = opened(visit, "lesson")
    assert (app.text("#lesson-title"), app.text("#lesson-do")) == (
        "A regime matters while it lasts",
        "Shorten downturns",
    )


@pytest.mark.slow
def test_the_other_pages(visit):
    assert opened(visit, "market").page.get_by_label("Regime of the spikes").first.input_value() == "Cold snap"
    assert opened(visit, "dispatch").text("#dispatch-path-title") == "Path 3 of 500"
    assert len(opened(visit, "what-if").plot("sweep-graph", "plot.data[0].y")) == 3
    assert opened(visit, "paper").text("#paper-claims-title").endswith("Figure 8")
