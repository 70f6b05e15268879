import codecs
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import InputError, Scenario
from solver.model.editing import with_regime_added, with_regime_removed
from solver.model.presets import PRESETS
from solver.parameter import flattened
from tests.strategies import JSON_VALUES

TWO = Scenario.load("paper-two-regimes")


def test_a_key_left_out_takes_the_papers_value():
    assert Scenario.from_json("{}").regimes == Scenario.load("paper-single-regime").regimes
    assert Scenario.from_dict({"name": TWO.name, "regimes": [{}, {}]}) == TWO
    partial = Scenario.from_dict({"regimes": [{}, {"gas": {"jump_size": {"mean": 2}}}]}).regimes[1].gas
    assert (partial.level, partial.jump_size.mean, partial.jump_size.shape) == (1.4, 2, 0.28)


@pytest.mark.parametrize("preset", PRESETS)
def test_a_saved_scenario_loads_whole(preset):
    scenario = Scenario.load(preset)
    assert Scenario.from_json(scenario.to_json()) == scenario


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends_load_alike(tmp_path, encoding, line_end):
    scenario = TWO.replace({"name": "Kraftwerk Süd", "currency": "€"})
    (tmp_path / "saved.json").write_bytes(scenario.to_json().replace("\n", line_end).encode(encoding))
    assert Scenario.load(tmp_path / "saved.json") == scenario


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{"horizn": 3}', "horizn is not a known key here: did you mean horizon"),
        ('{"format": 2, "new": 1}', "format is later than 1"),
        ('{"horizon": 8785}', "horizon must be at most 8784, not 8785"),
        ('{"horizon": 2.5}', "horizon must be a whole number"),
        ('{"interest_rate": "5%"}', "interest_rate must be a number"),
        ('{"interest_rate": true}', "interest_rate must be a number"),
        ('{"interest_rate": NaN}', "interest_rate must be a finite number"),
        ('{"plant": {"max_fuel": 5000}}', "plant.max_fuel must be at most b2"),
        ('{"start": {"temperature": 700}}', "start.temperature must lie in the plant's range, 20 to 600"),
        ('{"start": {"regime": 1}}', "start.regime must be at most 0"),
        ('{"regimes": []}', "regimes must hold 1 to 3 regimes"),
        ('{"regimes": [{"switch_rates": [0, 1]}]}', "regimes.0.switch_rates must hold one rate for each"),
        ('{"regimes": [{"copula": {"family": "claton"}}]}', "copula.family cannot be claton: did you mean clayton"),
        ('{"regimes": [{"copula": {"beta": 2.5}}]}', r"regimes.0.copula.beta must be at most θ \+ 1 = 2"),
        ('{"regimes": [{"gas": {"jump_size": {"shap": 1}}}]}', "gas.jump_size.shap .* did you mean shape"),
        ('{"regimes": [{"gas": {"profile": [1, null]}}]}', "regimes.0.gas.profile.1 needs a value"),
        ('{"horizon": 3,\n}', "not valid JSON at line [12]"),
        ('{"horizon": 3, "horizon": 4}', "'horizon' is given twice"),
        ("[]", "The scenario must be an object"),
        (" ", "This is empty"),
        pytest.param("[" * 100_000, "nested deeper than the limit of 20", id="deep"),
        pytest.param('{"horizon": ' + "9" * 9000 + "}", "horizon must be", id="long number"),
        pytest.param(" " * 2_000_001, "over the limit of 2 MB", id="large"),
    ],
)
def test_a_bad_file_gets_a_message_that_names_the_field(content, message):
    with pytest.raises(InputError, match=message):
        Scenario.from_json(content)


def test_an_unknown_preset_or_path_suggests_the_nearest():
    with pytest.raises(InputError, match="did you mean spiky-market"):
        Scenario.load("spiky")
    with pytest.raises(InputError, match="did you mean ramp_limit"):
        TWO.replace({"plant.ramp": 3})


@given(st.sampled_from(sorted(flattened(TWO.to_dict()))), st.integers(0, 3), JSON_VALUES)
def test_any_value_anywhere_gives_a_scenario_or_a_clear_error(path, levels_up, value):
    data, (*parents, key) = TWO.to_dict(), path.rsplit(".", levels_up)[0].split(".")
    section = data
    for part in parents:
        section = section[int(part) if isinstance(section, list) else part]
    section[int(key) if isinstance(section, list) else key] = value
    check_result_or_error(json.dumps(data))


@given(st.sampled_from([b"", codecs.BOM_UTF16_LE, b'{"name": "']), st.binary())
def test_any_bytes_give_a_scenario_or_a_clear_error(start, content):
    check_result_or_error(start + content)


def check_result_or_error(content):
    try:
        outcome = Scenario.from_json(content).to_json()
    except InputError as error:
        outcome = str(error)
    assert outcome.encode()
    assert "pydantic" not in outcome


def test_adding_and_removing_regimes_keeps_the_other_rates():
    three = with_regime_added(TWO.replace({"start.regime": 1}), like=1)
    assert three.regimes[2].power == TWO.regimes[1].power
    assert with_regime_removed(three, 2).regimes == TWO.regimes
    rest = with_regime_removed(three, 0)
    assert (rest.start.regime, rest.regimes[0].name, rest.regimes[0].switch_rates) == (0, "Downturn", (0, 0.01))
