import json

import pytest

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
    app = visit()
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
    app.press("Add a regime").type("regime.power.level", 50).choose("Spike size law", "Normal")
    app.type("regime.power.jump_size.std", 2).type("regime.power.profile", "0, 5")
    saved = Scenario.from_json(app.download('[data-download="scenario"]')[1])
    power = saved.regimes[2].power
    assert (power.level, power.jump_size.std, power.profile) == (50, 2, (0, 5))
    assert app.number("#value") == pytest.approx(solve(saved, "draft").value, abs=5)

    app.click_text("Normal", ".regime-tabs")
    assert app.box("regime.power.level").input_value() == "27"
    app.press("Remove this one")
    assert "Downturn" in app.text("#value-label")
    assert "cold snap" in app.choose("Preset", "Spiky market").text("#preset-hint")


def test_a_long_solve_shows_progress_and_can_be_cancelled(visit, server):
    app = visit()
    value, stored = app.number("#value"), set((server.folder / "cache").rglob("*.val"))
    app.page.evaluate("location.hash = 'preset=paper-single-regime&method=paper&accuracy=fine'")
    status = app.page.locator('[data-status="surfaces"]')
    app.until("document.querySelector('[data-status=surfaces]').style.getPropertyValue('--progress') > 0")
    status.get_by_role("button", name="Cancel").click()
    app.settle()
    assert (app.state("surfaces"), app.number("#value")) == ("cancelled", value)
    wait_for(lambda: not server.jobs(), "the job to end")
    assert set((server.folder / "cache").rglob("*.val")) == stored
