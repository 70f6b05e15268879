import csv
import io

import pytest

from marketdata import backtest, calibrate, read_history
from marketdata.sample import sample_files
from solver import Scenario, solve

POWER, GAS = (file.content for file in sample_files(seed=5, days=28))


@pytest.mark.slow
def test_from_upload_to_fitted_surfaces_and_a_link_that_holds_no_upload(visit):
    app = visit("your-data").upload("#my-power-drop", "<b>my power.csv", POWER)
    assert app.text("#my-power-name") == "<b>my power.csv"
    assert "672" in app.text("#my-power-description")
    assert app.page.locator("#my-fit-waiting").is_visible()

    app.upload("#my-gas-drop", "gas.csv", GAS.replace(b" (EUR/MMBtu)", b""))
    assert "unit" in app.text("#my-gas-problem")
    app.choose("Unit of gas prices", "USD/MMBtu")
    assert "EUR" in app.text("#my-market-problem")
    app.page.get_by_label("Exchange rate", exact=True).fill("0.9")
    app.page.keyboard.press("Enter")
    assert "0.9 EUR for one USD" in app.settle().text("#my-market-notes")
    app.choose("Unit of gas prices", "EUR/MMBtu")
    assert "2024-01-08 to 2024-02-04" in app.text("#my-market-title")

    history = read_history(POWER, GAS)
    first_day = app.page.get_by_label("First day of the back-test").input_value()
    expected = backtest(history, None, first_day, "2024-02-04")
    months = csv.DictReader(io.StringIO(app.download("[data-download=my-months]")[1].decode("utf-8-sig")))
    assert sum(float(month["Policy: cash (EUR)"]) for month in months) == pytest.approx(expected.policy.total)

    fitted = Scenario.from_json(app.download("[data-download=my-scenario]")[1])
    assert (fitted.start.power_price, fitted.start.gas_price) == pytest.approx(tuple(history.prices.iloc[-1]))
    app.page.locator("#my-fit-open").click()
    assert app.settle().number("#value") == pytest.approx(solve(fitted).value, rel=1e-4)
    assert app.text("#value-unit") == "EUR"
    assert app.plot("value-graph", "plot._fullData[0].x.at(-1)") > history.prices.power.quantile(0.95)

    assert "my_" not in app.page.url
    stranger = visit(app.page.url, fresh=True)
    assert stranger.number("#value") == app.number("#value")
    assert stranger.go("Your data").page.locator("#my-power-drop").is_visible()


@pytest.mark.slow
def test_a_european_fit_asks_for_carbon_names_its_clock_and_shows_how_far_to_trust_it(visit):
    app = visit("your-data").upload("#my-power-drop", "power.csv", POWER).upload("#my-gas-drop", "gas.csv", GAS)
    assert "What does carbon cost" in app.text("#my-carbon-ask")
    assert "carbon price is 0" in app.text("#my-test-notes")
    app.page.get_by_label("Carbon price in this market").fill("70")
    app.page.keyboard.press("Enter")
    app.settle().choose("Time zone of the daily shape", "Europe/London")
    assert "carbon" not in app.text("#my-carbon-ask") + app.text("#my-test-notes")
    assert app.plot("my-fit-shape", "plot.layout.xaxis.title.text") == "Hour of the day (Europe/London)"

    fit = calibrate(read_history(POWER, GAS, timezone="Europe/London"), carbon_price=70)
    shown = app.plot("my-fit-earnings", "plot.data.slice(1).flatMap((trace) => trace.x)")
    checks = fit.checks.values()
    assert shown == pytest.approx([one.fitted for one in checks] + [one.real for one in checks], rel=1e-3)
    assert app.page.locator("#my-fit-caveats li").all_inner_texts() == list(fit.scenario.notes)


def test_an_ambiguous_file_gets_a_question_and_a_wrong_one_a_message(visit):
    rows = "".join(f"2024-03-01 {hour:02}:00;{hour},5;{100 + hour},5\n" for hour in range(24))
    app = visit("your-data").upload("#my-power-drop", "zones.csv", f"Time;North;South\n{rows}".encode())
    app.press("South", within="#my-power-problem")
    assert app.plot("my-power-graph", "plot._fullData[0].y[0]") == 100.5
    app.upload("#my-gas-drop", "prices.pdf", b"%PDF-1.7\n\x00\x01\x02")
    assert "CSV" in app.text("#my-gas-problem")
    app.page.reload()
    assert app.settle().text("#my-power-name") == "zones.csv"


def test_pointing_at_the_prices_of_a_file_that_no_guess_would_read(visit):
    rows = "".join(f"{hour};{kind};7;{hour + extra},5\n" for hour in (8, 9) for kind, extra in (("a", 0), ("b", 50)))
    app = visit("your-data").upload("#my-power-drop", "odd.txt", f"Results\nq;k;x;y\n{rows}".encode())
    assert "No dates" in app.text("#my-power-problem")
    app.press("Row 2 is the header").press("Column 1 holds the time")
    assert "Which day" in app.text("#my-power-problem")
    for label, text in (("Date", "2024-03-01"), ("Row filter", "k=b")):
        box = app.page.get_by_label(f"{label} of power prices", exact=True)
        box.fill(text)
        box.press("Enter")
        app.settle()
    app.press("Column 4 holds the price")
    assert app.plot("my-power-graph", "[...plot._fullData[0].y]") == [58.5, 59.5]
    assert "2024-03-01 07:00" in app.text("#my-power-description")
    assert "No dates" in app.press("Forget my choices").text("#my-power-problem")


@pytest.mark.slow
def test_the_sample_is_labelled_and_takes_a_forward_curve(visit):
    app = visit("your-data", estimates=False).press("Try a sample")
    assert "generated" in app.text("#my-sample")
    assert "quotes are made up" in app.text("#my-forward-caveats")
    last_day = app.page.get_by_label("Last day on the curve")
    assert last_day.input_value().endswith("-12-31")
    last_day.fill(last_day.input_value().replace("-12-31", "-01-03"))
    last_day.blur()
    app.settle().page.locator("#my-forward-open").click()
    saved = Scenario.from_json(app.settle().download("[data-download=scenario]")[1])
    assert saved.name.startswith("Generated sample")
    assert app.number("#value") == pytest.approx(solve(saved).value, rel=1e-4)
