import json
from datetime import date

import pytest

from layouts.shell import PAGES
from solver import Scenario, solve
from tests.server import wait_for


def test_a_link_reproduces_the_picture_and_back_undoes_a_change(visit):
    app = visit(estimates=False)
    original = app.number("#value")
    app.type("regime.gas.level", 2.2).click_text("Boiler L").choose("Regime shown", "Downturn")
    picture = app.plot("value-graph", "plot.data[0].z")

    other = visit(app.page.url, fresh=True, estimates=False)
    assert other.plot("value-graph", "plot.data[0].z") == picture
    assert other.box("regime.gas.level").input_value() == "2.2"
    assert "changed" in other.field("regime.gas.level").get_attribute("class")

    for _ in range(3):
        app.page.go_back()
        app.settle()
    assert app.number("#value") == original
    assert app.box("regime.gas.level").input_value() == "2.7"
    assert app.plot("value-graph", "plot.layout.yaxis.title.text") == "Boiler (°C)"


def test_a_bad_value_gets_its_message_beside_the_control_and_the_picture_stays(visit):
    app = visit(estimates=False)
    value = app.number("#value")
    app.type("regime.power.volatility", -1)
    assert "must be at least 0" in app.field("regime.power.volatility").inner_text()
    assert (app.number("#value"), app.state("surfaces")) == (value, "done")

    # Too high by itself, but valid once the next edit is made.
    app.type("plant.generation_temperature", 620)
    assert "Highest temperature must be at least" in app.field("plant.generation_temperature").inner_text()
    app.press("Reset Volatility (σe)").type("plant.max_temperature", 700)
    assert app.page.locator(".field-error:not(:empty)").count() == 0
    assert app.number("#value") < value
    assert app.press("Reset").number("#value") == value


def test_a_bad_link_names_its_field(visit):
    app = visit("#s=eJy1U8uO2jAU")
    assert "field s is damaged" in app.text("#notice")
    assert app.page.url.endswith("#s=eJy1U8uO2jAU")
    assert "hour" in app.open("#preset=spiky-market&hour=noon").text("#notice")
    assert "Calm" in app.text("#value-label")


def test_scenarios_save_and_load_and_names_stay_text(visit):
    app = visit(estimates=False)
    named = {"name": "<b>x</b>", "currency": "<i>€</i>", "horizon": 24, "regimes": [{"name": "=1+1"}]}
    app.upload("[data-load]", "mine.json", json.dumps(named, indent=1).replace("\n", "\r\n").encode("utf-16"))
    assert app.number("#value") == pytest.approx(solve(Scenario.from_dict(named)).value, abs=1)
    assert app.text("#value-unit") == "<i>€</i>"
    assert "<i>€</i>" in app.page.locator("#value-graph .xtitle").text_content()
    assert b"\n'=1+1," in app.download('[data-download="slice"]')[1]
    name, content = app.download('[data-download="scenario"]')
    assert (name, Scenario.from_json(content)) == ("b-x-b.json", Scenario.from_dict(named))

    app.upload("[data-load]", "typo.json", b'{"plant": {"ramp_limt": 3}}')
    assert "plant.ramp_limt is not a known key here: did you mean ramp_limit" in app.text("#notice")
    assert app.text("#value-unit") == "<i>€</i>"


def test_regimes_laws_and_presets_can_be_changed(visit):
    app = visit("#accuracy=draft", estimates=False)
    app.field("regime.name")
    app.press("Add a regime").type("regime.power.level", 50).field("regime.power.jump_size.law")
    app.choose("Spike size law", "Normal")
    app.type("regime.power.jump_size.std", 2).type("regime.power.profile", "0, 5")
    saved = Scenario.from_json(app.download('[data-download="scenario"]')[1])
    power = saved.regimes[2].power
    assert (power.level, power.jump_size.std, power.profile) == (50, 2, (0, 5))
    assert app.number("#value") == pytest.approx(solve(saved, "draft").value, abs=5)

    app.press("Normal", "#field-editing")
    assert app.box("regime.power.level").input_value() == "27"
    app.press("Remove this regime")
    assert "Downturn" in app.text("#value-label")
    assert "cold snap" in app.choose("Market", "Spiky market").text("#field-preset .field-note")


def test_a_long_solve_shows_progress_and_can_be_cancelled(visit, server):
    app = visit(estimates=False)
    value, stored = app.number("#value"), server.stored_files()
    app.page.evaluate("location.hash = 'preset=paper-single-regime&method=paper&accuracy=fine'")
    status = app.page.locator('[data-status="surfaces"]')
    app.until("document.querySelector('[data-status=surfaces]').style.getPropertyValue('--progress') > 0")
    status.get_by_role("button", name="Cancel").click()
    app.settle()
    assert (app.state("surfaces"), app.number("#value")) == ("cancelled", value)
    wait_for(lambda: not server.jobs(), "the job to end")
    assert server.stored_files() == stored


def in_view(app):
    return app.page.locator("#sidebar .group .field:visible").evaluate_all("fields => fields.map((field) => field.id)")


def saved_scenario(app):
    return Scenario.from_dict(app.state_of("study")["scenario"])


def test_the_search_finds_a_folded_setting(visit):
    app = visit(estimates=False)
    usual = in_view(app)
    search = app.page.get_by_label("Find a setting")
    search.fill("gas spike rate")
    assert "field-regime-gas-jump_rate" in set(in_view(app)) - set(usual)
    assert len(in_view(app)) < 4
    search.fill("zzz")
    assert (in_view(app), app.text("#no-match")) == ([], "No setting matches.")
    search.fill("")
    assert in_view(app) == usual


def test_a_450_mw_combined_cycle_is_entered_from_its_data_sheet_and_shows_on_every_page(visit):
    app = visit("#accuracy=draft&sweep_points=2&dispatch_paths=500", estimates=False)
    app.choose("Plant", "Enter your own unit…")
    typed = {"max_output": "450", "heat_rate": "6.7", "min_output": "200", "starts.0.cost": "20,000", "min_up": "6"}
    assert {f"field-plant-{key}".replace(".", "-") for key in typed} <= set(in_view(app))
    for key, text in typed.items():
        app.type(f"plant.{key}", text, settle=False)
    app.settle().choose("Market", "Paper: single regime")

    sheet = {"max_output": 450, "heat_rate": 6.7, "min_output": 200, "starts": [{"cost": 20_000}], "min_up": 6}
    unit = Scenario.from_dict({"plant": {"kind": "unit", **sheet}}).plant
    scenario = Scenario.load("paper-single-regime").with_plant(unit)
    assert saved_scenario(app) == scenario
    assert app.box("plant.heat_rate.efficiency").input_value() == "56.6"
    value = app.text("#value")
    assert app.number("#value") == pytest.approx(solve(scenario, "draft").value, rel=1e-4)
    assert app.text("#control-graph-title") == "Best action and output"

    shown = {}
    for page in list(PAGES.values())[1:]:
        panels = app.go(page.title).page.locator("[data-current] [data-panel]")
        assert set(panels.evaluate_all("panels => panels.map((panel) => panel.dataset.state)")) == {"done"}, page.title
        shown[page.title] = app.text("[data-current]")
    assert value in shown["Dispatch"]
    assert "Least load" in shown["What if"]
    assert not [title for title, text in shown.items() if "°C" in text and title != "Paper"]
    assert value in app.download('[data-download="report"]')[1].decode()
    assert saved_scenario(app) == scenario


def test_a_european_enters_efficiency_and_gas_per_mwh_and_is_warned_of_a_slip(visit):
    app = visit("#plant=f-class&accuracy=draft", estimates=False).choose("Gas per", "MWh")
    app.type("start.gas_price", "13,65").type("plant.heat_rate.efficiency", 58)
    scenario = saved_scenario(app)
    assert (scenario.start.gas_price, scenario.plant.heat_rate) == pytest.approx((4, 6.537), abs=1e-3)
    assert "gas 13.65 USD/MWh" in app.text("#value-detail")

    app.type("plant.heat_rate", "6,700")
    warning = app.field("plant.heat_rate").locator(".field-warning").inner_text()
    assert "Btu/kWh" in warning
    assert app.text("#surfaces-caveats .warning") == warning


def test_a_period_is_picked_and_maintenance_is_entered_by_date(visit):
    app = visit("#preset=paper-single-regime&plant=engine&accuracy=draft", estimates=False)
    app.page.get_by_label("Period", exact=True).select_option("next week")
    monday = date.fromisoformat(app.settle().box("period.first_day").input_value())
    assert monday.weekday() == 0
    assert 0 < (monday - date.today()).days <= 7

    app.type("timezone", "Europe/Berlin").type("period.first_day", "2031-03-29").type("period.last_day", "2031-03-31")
    # The clocks go forward on 30 March.
    assert app.text("#value-label") == "Value over 71 hours"
    assert "29 Mar" in app.text("#hour-label")
    whole = app.number("#value")
    app.field("plant.outage_rate")
    app.press("Add maintenance").type("plant.maintenance.0.0", "2031-03-29").type("plant.maintenance.0.1", "2031-03-30")
    assert saved_scenario(app).plant.maintenance == ((0, 47),)
    assert "in maintenance" in app.text("#operation")
    assert app.number("#value") < whole / 2
