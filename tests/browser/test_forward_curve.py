"""Forward quotes, from the Your data page to a value and a report."""

import csv
import io
import re

import numpy as np
import pytest

from marketdata.curves.sample import sample_quotes
from marketdata.sample import sample_files
from solver import Scenario
from solver.analysis.quoted import contract_means

PASTE = """(box, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text", text);
  box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def enter(app, label, value):
    box = app.page.get_by_label(label, exact=True)
    box.fill(str(value))
    box.blur()
    return app.settle()


def saved(app):
    return Scenario.from_json(app.download("[data-download=scenario]")[1])


@pytest.mark.slow
def test_pasted_quotes_are_met_a_gap_is_named_and_volatility_leaves_the_forward_price(visit):
    app = visit("your-data#preset=spiky-market")
    quotes = "Contract\tBase\tPeak\tGas\nWk02-27\t41.50\t48.00\t4.10\n2027-01-20 to 2027-01-21\t39\t\t4"
    app.page.get_by_label("Contract, row 1", exact=True).evaluate(PASTE, quotes)
    enter(app.settle(), "Last day on the curve", "2027-01-21")
    assert "no price for 18 to 19 Jan 2027" in app.text("#my-forward-problem")
    enter(app, "Last day on the curve", "2027-01-17")
    enter(app, "Power base, row 1", "forty")
    assert "Row 1 of the table" in app.text("#my-forward-problem")
    enter(app, "Power base, row 1", "42,5")

    hours = list(csv.DictReader(io.StringIO(app.download("[data-download=my-forward-hours]")[1].decode("utf-8-sig"))))
    power = np.array([float(hour["Expected power price (USD/MWh)"]) for hour in hours])
    is_peak = [hour["Load"] == "peak" for hour in hours]
    assert (len(power), sum(is_peak)) == (168, 60)
    assert (power.mean(), power[is_peak].mean()) == pytest.approx((42.5, 48), abs=0.01)

    app.page.locator("#my-forward-open").click()
    calm = app.settle().number("#value")
    assert app.type("regime.power.volatility", 9).number("#value") > calm
    app.type("regime.power.jump_rate", 0.2)
    assert sorted(one.mean for one in contract_means(saved(app))) == pytest.approx([4.1, 42.5, 48], abs=0.01)


@pytest.mark.slow
def test_from_two_price_files_and_a_curve_to_a_years_report_for_a_library_unit(visit, browser):
    app = visit("your-data", estimates=False).choose("Plant", "Frame peaker, 160 MW")
    for role, file in zip(("power", "gas"), sample_files(seed=5, days=28), strict=True):
        app.upload(f"#my-{role}-drop", f"{role}.csv", file.content)
    app.click_text("One")
    enter(app, "Carbon price in this market", 70)
    for commodity in ("power", "gas"):
        app.upload(f"#my-{commodity}_curve-drop", f"{commodity}-curve.csv", sample_quotes(commodity, 2027))
    assert app.text("#my-forward-count") == "Contracts in the period: 18"
    app.page.locator("#my-forward-open").click()
    value = app.settle().number("#value")

    scenario = saved(app)
    assert (scenario.start.time, scenario.horizon, scenario.currency) == ("2027-01-01T00:00", 8760, "EUR")
    assert (scenario.plant.max_output, scenario.plant.carbon_price) == (160, 70)
    assert not any(one.missed for one in contract_means(scenario))

    app.context.set_default_timeout(600_000)
    content = app.download('[data-download="report"]')[1].decode()
    with browser.new_context(offline=True, java_script_enabled=False) as context:
        report = context.new_page()
        report.set_content(content, timeout=120_000)
        text = report.locator("body").inner_text()
    assert "1 Jan to 31 Dec 2027" in text
    assert all(f"{month} 2027" in text for month in ("Jan", "Jun", "Dec"))
    assert all(note in text for note in scenario.notes)
    assert "Out of sample" in text
    amounts = [float(found.replace(",", "")) for found in re.findall(r"\d[\d,]{6,}", text)]
    assert pytest.approx(value, rel=1e-4) in amounts
