import base64
import json
import zlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from callbacks.editor import answer_edit
from callbacks.guards import MAX_REQUEST_BYTES
from callbacks.link import link_to, read_link, study_fragment
from layouts.state import Study
from solver import InputError, Scenario
from solver.schemes.settings import Settings

CHROMIUM_LONGEST_ADDRESS = 2**21
STUDY = Study(
    scenario=Scenario.load("spiky-market").replace({"name": "A & B #1 ü", "regimes.1.gas.profile": [0.1, -2]}),
    settings=Settings(accuracy="fine", method="paper"),
    baseline=Scenario.load("paper-fixed-gas"),
    preset="spiky-market",
)


def packed(content):
    return base64.urlsafe_b64encode(zlib.compress(content)).decode()


def test_a_link_holds_the_whole_study_and_the_view():
    page, fragment = link_to(STUDY, "market", {"hour": 3, "flat": True}).split("#")
    assert page == "./market"
    assert read_link(fragment) == (STUDY, {"hour": "3", "flat": "true"})


def test_a_year_of_unrounded_hourly_profiles_fits_a_link_and_a_request():
    random = np.random.default_rng(1)
    regimes = [{name: {"profile": random.random(8784).tolist()} for name in ("power", "gas")} for _ in range(3)]
    year = Scenario.from_dict({"horizon": 8784, "regimes": regimes, "risk_profile": (1 + random.random(8784)).tolist()})
    study = Study(scenario=year, baseline=year)
    fragment = study_fragment(study)
    assert len(fragment) < CHROMIUM_LONGEST_ADDRESS
    assert read_link(fragment) == (study, {})
    # The largest request is for Back: the editor's state, and the link to open.
    actions = [{"do": "open", "value": fragment}]
    request = {"editor": answer_edit({"actions": actions})["editor"], "actions": actions}
    assert len(json.dumps(request, separators=(",", ":"))) < MAX_REQUEST_BYTES


def test_a_format_1_link_opens():
    study, view = read_link("#s=eJyrVspLzE1VslIKzkgsSk1R0lHKyC_KrMrPU7IyMqkFAJhlCcw&accuracy=draft&slice=power")
    assert (study.scenario.name, study.scenario.horizon, study.settings.accuracy) == ("Shared", 24, "draft")
    assert view == {"slice": "power"}


@pytest.mark.parametrize(
    ("fragment", "message"),
    [
        ("preset=spiky", "did you mean spiky-market"),
        ("preset=/etc/hostname", "names no preset"),
        ("accuracy=best", "accuracy must be 'draft', 'standard' or 'fine'"),
        (f"b={packed(b'{}')[:-8]}", "field b is damaged"),
        ("s=" + packed(b'{"horizon": 0}'), "horizon must be at least 1"),
        pytest.param(f"s={packed(b' ' * 50_000_000)}", "over the limit of 2 MB", id="unpacks to far more"),
    ],
)
def test_a_bad_link_names_its_field(fragment, message):
    with pytest.raises(InputError, match=message):
        read_link(fragment)


@given(st.integers(0, 1500), st.integers(0, 1500), st.text(max_size=30))
def test_any_mangled_link_opens_or_gets_a_notice(keep, resume, noise):
    fragment = study_fragment(STUDY)
    answer = answer_edit({"actions": [{"do": "open", "value": fragment[:keep] + noise + fragment[resume:]}]})
    assert answer["state"] == "done"
    assert ("view" in answer) != ("notice" in answer)
