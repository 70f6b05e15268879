import pytest
from hypothesis import given
from hypothesis import strategies as st

from callbacks.editor import answer_edit
from layouts.sidebar.fields import NAMES, path_of
from solver import Scenario
from solver.model.catalogue import catalogue
from solver.model.presets import PRESETS
from tests.strategies import JSON_VALUES


def edit(*actions):
    answer = answer_edit({"actions": [dict(zip(("do", "name", "value"), action, strict=False)) for action in actions]})
    return Scenario.from_dict(answer["desk"]["study"]["scenario"]), answer["updates"]


@pytest.mark.parametrize("preset", PRESETS)
def test_every_number_of_every_regime_has_a_slider_that_rests_on_its_value(preset):
    scenario, shown = Scenario.load(preset), {}
    for index in range(len(scenario.regimes)):
        updates = edit(("set", "preset", preset), ("set", "editing", str(index)))[1]
        sliders = {path_of(name, index): updates[f"slider:{name}"] for name in NAMES if f"slider:{name}" in updates}
        shown |= {path: slider["scale"]["options"]["stops"][slider["value"]] for path, slider in sliders.items()}
    assert shown == {path: entry.value for path, entry in catalogue(scenario).items()}


def test_a_refused_edit_does_not_block_the_next():
    scenario, updates = edit(("set", "regime.copula.beta", 3), ("set", "horizon", 48))
    assert (scenario.horizon, scenario.regimes[0].copula.beta) == (48, 1)
    assert updates["box:regime.copula.beta"] == {"value": 3, "error": True}
    assert "at most θ + 1 = 2" in updates["error-regime-copula-beta"]["children"]
    assert edit(("set", "regime.copula.beta", 3), ("set", "regime.copula.theta", 4))[0].regimes[0].copula.beta == 3


def test_a_change_of_law_keeps_the_mean_and_spread_and_can_be_reset():
    change = ("set", "regime.gas.jump_size.law", "normal")
    size = edit(change)[0].regimes[0].gas.jump_size
    assert (size.mean, size.std) == pytest.approx((0.54, (0.54**3 / 0.32) ** 0.5), rel=1e-2)
    assert edit(change, ("reset", "regime.gas.jump_size.law"))[0] == Scenario.load("paper-two-regimes")


def test_a_change_of_family_keeps_theta():
    scenario, updates = edit(("set", "regime.copula.theta", 5), ("set", "regime.copula.family", "clayton"))
    assert scenario.regimes[0].copula.model_dump() == {"family": "clayton", "theta": 5}
    assert updates["field-regime-copula-alpha"]["hidden"]


ACTIONS = st.fixed_dictionaries(
    {
        "do": st.sampled_from(["set"] * 6 + ["reset", "reset_all", "add_regime", "remove_regime", "pin", "load"]),
        "name": st.sampled_from(
            [*NAMES, "preset", "editing", "regimes", "regimes.7.gas.jump_size.law", "settings.cells"]
        ),
        "value": JSON_VALUES,
    }
)


@given(st.lists(ACTIONS, max_size=6))
def test_any_actions_leave_a_valid_desk(actions):
    answer = answer_edit({"actions": actions})
    if answer["state"] == "done":
        assert answer_edit({"desk": answer["desk"], "actions": []})["fragment"] == answer["fragment"]
    else:
        assert answer["message"].startswith("actions.")
