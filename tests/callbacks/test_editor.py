from datetime import date

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from callbacks.editor import answer_edit
from layouts.sidebar.fields import groups, path_of
from solver import Scenario
from solver.analysis.expected import expected_prices
from solver.model.catalogue import catalogue
from solver.model.presets import PRESETS
from solver.plants.library import PLANTS
from tests.strategies import JSON_VALUES

OWN_UNIT = ("enter", "plant", "own-unit")
MARCH = [("enter", "period", "dates"), ("enter", "timezone", "Europe/Berlin")]
MARCH += [("enter", "period.first_day", "2031-03-01"), ("enter", "period.last_day", "2031-03-31")]


class Edited:
    """The editor's answer to actions, each given as (do, name, value)."""

    def __init__(self, *actions):
        named = [dict(zip(("do", "name", "value"), action, strict=False)) for action in actions]
        self.answer = answer_edit({"actions": named})
        self.scenario = Scenario.from_dict(self.answer["editor"]["study"]["scenario"])
        self.plant = self.scenario.plant
        self.controls = {one["name"]: one for slot in self.answer["sidebar"].values() for one in slot}

    def marked(self, mark):
        return {name for name, control in self.controls.items() if control.get(mark)}

    def chosen(self, name):
        return dict(self.controls[name]["options"])[self.controls[name]["value"]]


@pytest.mark.parametrize(
    ("preset", "plant"), [*((name, "paper-boiler") for name in PRESETS), ("ercot-2022", "h-class")]
)
def test_every_number_has_a_slider_that_rests_on_its_value(preset, plant):
    shown = {}
    for index in range(len(Scenario.load(preset).regimes)):
        edited = Edited(("open", "", f"preset={preset}&plant={plant}"), ("set", "editing", str(index)))
        sliders = {name: edited.controls[name] for name in edited.marked("stops")}
        shown |= {path_of(name, index): one["stops"][one.get("position", 0)] for name, one in sliders.items()}
        assert edited.marked("changed") == set()
    expected = {path: entry.value for path, entry in catalogue(edited.scenario).items()}
    if plant == "h-class":
        del expected["plant.starts.0.after"]
        expected["plant.outage_rate"] = 3
    assert shown == expected


def test_regimes_copula_and_plant_are_in_view_at_first():
    featured = Edited().marked("featured")
    assert {"regime.switch_rates.1", "regime.copula.theta", "plant.ramp_limit"} <= featured
    assert len(featured) <= 12


def test_a_refused_edit_does_not_block_the_next():
    edited = Edited(("enter", "regime.copula.beta", "3"), ("enter", "horizon", "48"))
    assert (edited.scenario.horizon, edited.scenario.regimes[0].copula.beta) == (48, 1)
    assert edited.controls["regime.copula.beta"]["value"] == "3"
    assert "at most θ + 1 = 2" in edited.controls["regime.copula.beta"]["error"]
    mended = Edited(("set", "regime.copula.beta", 3), ("set", "regime.copula.theta", 4))
    assert mended.scenario.regimes[0].copula.beta == 3


def test_a_change_of_law_keeps_the_mean_and_spread_and_can_be_reset():
    change = ("enter", "regime.gas.jump_size.law", "normal")
    size = Edited(change).scenario.regimes[0].gas.jump_size
    assert (size.mean, size.std) == pytest.approx((0.54, (0.54**3 / 0.32) ** 0.5), rel=1e-2)
    assert Edited(change, ("reset", "regime.gas.jump_size.law")).scenario == Scenario.load("paper-two-regimes")


def test_a_change_of_family_keeps_theta():
    edited = Edited(("set", "regime.copula.theta", 5), ("set", "regime.copula.family", "clayton"))
    assert edited.scenario.regimes[0].copula.model_dump() == {"family": "clayton", "theta": 5}
    assert "regime.copula.alpha" not in edited.controls


def test_a_market_keeps_the_plant_and_a_plant_keeps_the_market():
    boiler = Edited(("enter", "plant.ramp_limit", "30"), ("enter", "preset", "spiky-market"))
    assert boiler.scenario == Scenario.load("spiky-market").replace({"plant.ramp_limit": 30})
    assert (boiler.marked("changed"), boiler.chosen("preset")) == ({"plant.ramp_limit"}, "Spiky market")

    unit = Edited(("enter", "regime.power.level", "40"), ("enter", "plant", "f-class"))
    assert (unit.plant, unit.scenario.regimes[0].power.level) == (PLANTS["f-class"].plant, 40)
    assert unit.marked("changed") == {"regime.power.level"}
    assert (unit.chosen("plant"), unit.chosen("preset")) == (PLANTS["f-class"].title, "(Edited) Paper: two regimes")
    assert "WECC" in unit.controls["plant"]["note"]
    assert "plant.starts.0.hours" in unit.marked("assumed")


def test_a_link_remembers_what_its_plant_was_edited_from():
    edited = Edited(("enter", "plant", "engine"), ("enter", "plant.min_up", "3"), ("enter", "gas_unit", "MWh"))
    again = Edited(("open", "", edited.answer["fragment"]))
    assert again.answer["editor"] == edited.answer["editor"]
    assert again.marked("changed") == {"plant.min_up"}


def test_a_data_sheet_is_entered_as_a_trader_says_it():
    typed = {"max_output": "450", "heat_rate": "6.7", "min_output": "200", "starts.0.cost": "20,000", "min_up": "6"}
    assert {f"plant.{key}" for key in typed} <= Edited(OWN_UNIT).marked("featured")
    edited = Edited(OWN_UNIT, *(("enter", f"plant.{key}", text) for key, text in typed.items()))
    sheet = {"max_output": 450, "heat_rate": 6.7, "min_output": 200, "starts": [{"cost": 20_000}], "min_up": 6}
    assert edited.plant == Scenario.from_dict({"plant": {"kind": "unit", **sheet}}).plant
    assert edited.marked("warning") == edited.marked("error") == set()
    # 3.412 / 6.7 is 50.9% on the higher heating value.
    assert edited.controls["plant.heat_rate.efficiency"]["value"] == "56.6"


def test_the_heat_rate_at_least_load_follows_until_it_is_set():
    chosen = ("enter", "plant", "f-class")
    assert Edited(chosen, ("enter", "plant.heat_rate", "14.48")).plant.heat_rate_at_min == pytest.approx(2 * 7.52)
    assert (
        Edited(chosen, ("enter", "plant.heat_rate", "9"), ("reset", "plant.heat_rate")).plant == PLANTS["f-class"].plant
    )
    own = Edited(chosen, ("enter", "plant.heat_rate_at_min", "8"), ("enter", "plant.heat_rate", "7"))
    assert own.plant.heat_rate_at_min == 8


def test_european_units_are_entered_and_read():
    edited = Edited(
        OWN_UNIT,
        ("enter", "gas_unit", "MWh"),
        ("enter", "start.gas_price", "34,12142"),
        ("enter", "plant.heat_rate.efficiency", "58"),
        ("enter", "plant.outage_rate", "5"),
        ("enter", "regime.gas.profile", "3.412142, 0"),
    )
    assert edited.scenario.start.gas_price == pytest.approx(10)
    assert edited.scenario.regimes[0].gas.profile == (1, 0)
    assert (edited.plant.heat_rate, edited.plant.outage_rate) == pytest.approx((3.412142 / 0.58 / 0.9, 0.05), rel=1e-4)
    assert float(edited.controls["plant.emission_factor"]["value"]) == pytest.approx(0.181, abs=1e-3)

    british = Edited(("enter", "currency", "GBP"), ("enter", "gas_unit", "therm")).controls["start.gas_price"]
    assert (british["value"], british["unit"]) == ("35", "p/therm")


@pytest.mark.parametrize(("typed", "words"), [("0.58", "did you mean 58"), ("136", "at most 100"), ("abc", "a number")])
def test_an_impossible_efficiency_is_refused_in_its_own_box_until_either_box_is_mended(typed, words):
    name = "plant.heat_rate.efficiency"
    slip = [OWN_UNIT, ("enter", name, typed)]
    edited = Edited(*slip)
    assert (edited.plant, edited.marked("error")) == (Edited(OWN_UNIT).plant, {name})
    assert edited.controls[name]["value"] == typed
    assert words in edited.controls[name]["error"]
    for mend in (("enter", name, "58"), ("enter", "plant.heat_rate", "6.5")):
        assert Edited(*slip, mend).marked("error") == set()


def test_sliding_back_in_other_units_restores_the_exact_number():
    in_mwh = ("enter", "gas_unit", "MWh")
    original = Edited(in_mwh).controls["regime.gas.level"]["value"]
    edited = Edited(in_mwh, ("enter", "regime.gas.level", 12), ("enter", "regime.gas.level", original))
    assert edited.scenario == Scenario.load("paper-two-regimes")


@pytest.mark.parametrize(
    ("actions", "name", "words"),
    [
        ([("enter", "plant.max_output", "1200")], "plant.max_output", "efficien"),
        ([("enter", "plant.emission_factor", "0.37")], "plant.emission_factor", "per MWh"),
        ([OWN_UNIT, ("enter", "plant.heat_rate", "6700")], "plant.heat_rate", "Btu/kWh"),
        ([("enter", "currency", "EUR")], "plant.carbon_price", "carbon"),
    ],
)
def test_a_slip_is_warned_of_beside_its_control(actions, name, words):
    edited = Edited(*actions)
    assert (edited.marked("warning"), edited.marked("error")) == ({name}, set())
    assert words in edited.controls[name]["warning"]


def test_a_fitted_or_typed_number_is_not_marked_as_assumed():
    assert "regime.copula.theta" in Edited().marked("assumed")
    assert "regime.copula.theta" not in Edited(("enter", "regime.copula.theta", "2")).marked("assumed")
    assert not [name for name in Edited(("enter", "preset", "ercot-2022")).marked("assumed") if "regime." in name]


def test_kinds_of_start_are_added_and_removed():
    added = [OWN_UNIT, ("enter", "plant.starts.0.cost", "9000"), ("add", "start"), ("add", "start")]
    edited = Edited(*added)
    assert [(start.after, start.cost) for start in edited.plant.starts] == [(0, 9000), (5, 9000), (40, 9000)]
    assert edited.controls["plant.starts.2.hours"]["label"] == "Cold start lead time"
    assert len(Edited(*added, ("remove", "start")).plant.starts) == 2
    assert "Only a unit" in Edited(("add", "start")).answer["notice"]


def test_a_period_and_its_maintenance_are_entered_by_date():
    spell = [("add", "maintenance"), ("enter", "plant.maintenance.0.0", "2031-03-29")]
    spell += [("enter", "plant.maintenance.0.1", "2031-03-30")]
    edited = Edited(OWN_UNIT, *MARCH, *spell)
    # The clocks go forward on 30 March.
    assert (edited.scenario.start.time, edited.scenario.horizon) == ("2031-03-01T00:00", 31 * 24 - 1)
    assert edited.plant.maintenance == ((28 * 24, 28 * 24 + 47),)

    moved = Edited(
        OWN_UNIT, *MARCH, *spell, ("enter", "period.first_day", "2031-03-20"), ("enter", "preset", "spiky-market")
    )
    days = ["period.first_day", "period.last_day", "plant.maintenance.0.0", "plant.maintenance.0.1"]
    assert [moved.controls[name]["value"] for name in days] == ["2031-03-20", "2031-03-31", "2031-03-29", "2031-03-30"]
    assert Edited(OWN_UNIT, *spell[:1], ("remove", "plant.maintenance.0")).plant.maintenance == ()


def test_next_year_is_a_calendar_year():
    scenario = Edited(("enter", "period", "next year")).scenario
    assert scenario.start.time == f"{date.today().year + 1}-01-01T00:00"
    assert scenario.horizon in (8760, 8784)


@pytest.mark.parametrize(
    ("name", "typed", "words"),
    [
        ("period.last_day", "2033-01-01", "Choose a year or less"),
        ("period.last_day", "2031-02-01", "before it begins"),
        ("timezone", "Europe/Berlim", "did you mean Europe/Berlin"),
    ],
)
def test_a_bad_period_is_refused_beside_its_control(name, typed, words):
    edited = Edited(*MARCH, ("enter", name, typed))
    assert edited.scenario == Edited(*MARCH).scenario
    assert edited.controls[name]["value"] == typed
    assert words in edited.controls[name]["error"]


def test_the_curve_stays_met_when_a_market_slider_moves():
    dated = next(name for name in PRESETS if Scenario.load(name).forward_curve)
    before = Edited(("enter", "preset", dated))
    after = Edited(("enter", "preset", dated), ("enter", "regime.power.jump_rate", "0.5"))
    assert after.scenario.regimes[0].power.jump_rate == 0.5
    means = [np.mean(expected_prices(edited.scenario)[0]) for edited in (before, after)]
    assert means[1] == pytest.approx(means[0], rel=1e-3)
    assert "regime.power.level" in after.marked("disabled")


_UNIT = Scenario.from_dict({"plant": {"kind": "unit"}})
NAMES = [name for scenario in (Scenario(), _UNIT) for names in groups(scenario).values() for name in names]
OTHER_NAMES = ["preset", "plant", "period", "gas_unit", "editing", "regime", "start", "maintenance", "timezone"]
OTHER_NAMES += ["period.first_day", "plant.maintenance.0.0", "plant.maintenance.0.1", "plant.heat_rate.efficiency"]
OTHER_NAMES += ["regimes", "regimes.7.gas.jump_size.law", "settings.cells"]
ACTIONS = st.fixed_dictionaries(
    {
        "do": st.sampled_from(["set", "enter"] * 3 + ["reset", "reset_all", "add", "remove", "pin", "load"]),
        "name": st.sampled_from(NAMES) | st.sampled_from(OTHER_NAMES),
        "value": JSON_VALUES | st.sampled_from(["nan", "inf", "1e400", "0", "-1", "2031-03-05", "9999-12-31"]),
    }
)
BEGINNINGS = [[], [OWN_UNIT, ("add", "maintenance")], [OWN_UNIT, MARCH[0], ("add", "maintenance")]]


# Shrinking a failure takes minutes.
@settings(max_examples=40, phases=[Phase.generate])
@given(st.sampled_from(BEGINNINGS), st.lists(ACTIONS, max_size=6))
def test_any_actions_leave_a_valid_state(beginning, actions):
    answer = answer_edit({"editor": Edited(*beginning).answer["editor"], "actions": actions})
    if answer["state"] == "done":
        assert answer_edit({"editor": answer["editor"], "actions": []})["fragment"] == answer["fragment"]
    else:
        assert answer["message"].startswith("actions.")
