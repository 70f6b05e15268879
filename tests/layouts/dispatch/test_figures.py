import base64
import re
from dataclasses import replace

import numpy as np
import pytest

from layouts.charts import TimeAxis
from layouts.dispatch.check import verdict
from layouts.dispatch.figures import cash_figure, makeup_figure
from layouts.dispatch.readings import check_readings, makeup_readings
from layouts.dispatch.series import Window, hourly_series, path_figure
from layouts.dispatch.tables import period_table
from layouts.dispatch.triggers import trigger_card
from layouts.state import Study
from solver import Scenario, solve
from solver.analysis.control_variates import Estimate
from solver.analysis.simulation import simulate
from solver.analysis.triggers import trigger_prices
from solver.model.calendar import Period
from solver.schemes.settings import Settings


@pytest.fixture(scope="module")
def solution():
    quick = {"horizon": 30, "regimes.0.switch_rates.1": 0.3, "regimes.1.switch_rates.0": 0.3}
    return solve(Scenario.load("spiky-market").replace(quick), "draft")


@pytest.fixture(scope="module")
def result(solution):
    return simulate(solution, 400)


@pytest.mark.parametrize(
    ("mean", "stderr", "word", "reason"),
    [
        (1032, 10, "Passes", "within the 3.3% allowed"),
        (1034, 10, "Fails", "earns more"),
        (966, 10, "Fails", "earns less"),
        (995, 0.1, "Fails", "times an hour"),
        (900, 50, "Passes", "proves little"),
    ],
)
def test_the_verdict_is_honest(result, mean, stderr, word, reason):
    found = verdict(replace(result, value=1000, negligible=1, policy=Estimate(mean, stderr)), Settings())
    assert found.word == word
    assert reason in found.reason


def test_an_idle_plant_passes_only_if_the_gap_is_negligible(result):
    idle = replace(result, policy=Estimate(0, 0), negligible=100)
    assert "earns next to nothing" in verdict(replace(idle, value=-29), Settings()).reason
    assert not verdict(replace(idle, value=101), Settings()).passed


def test_the_gap_is_the_difference_of_the_figures_as_they_are_shown(result):
    close = replace(result, value=1_251_760, policy=Estimate(1_251_140, 1400))
    assert [one.shown for one in check_readings(close, "USD")[:3]] == ["1,251,800", "1,251,100 ± 1,400", "−700"]


def test_the_parts_are_rounded_to_the_place_of_their_sum():
    assert [one.shown for one in makeup_readings(159_750, 127_904, "USD")] == ["159,750", "127,900", "31,850"]


def test_the_table_adds_up_to_the_headline_as_it_is_shown(result):
    # Each of these would round down by itself.
    rows = [replace(result.periods[0], value=100_004.0, intrinsic=60_006.0)] * 7
    total = replace(result.total, value=700_028.0, intrinsic=420_042.0)
    table = period_table(
        replace(result, periods=rows, total=total, value=total.value, intrinsic=total.intrinsic), "USD"
    )
    *parts, sums = np.array([[int(cell.replace(",", "")) for cell in row[1:4]] for row in table.shown])
    assert np.sum(parts, axis=0).tolist() == sums.tolist()
    assert all(intrinsic + extrinsic == value for intrinsic, extrinsic, value in parts)
    value, intrinsic, extrinsic = (one.shown for one in makeup_readings(total.value, total.intrinsic, "USD"))
    assert table.shown[-1][1:4] == [intrinsic, extrinsic, value]


def test_a_year_is_drawn_by_local_days_and_a_month_by_hours():
    scenario = Scenario.from_dict({"horizon": 8760, "timezone": "Europe/Berlin", "start": {"time": "2027-01-01T00:00"}})
    power, *_, cash = hourly_series(Study(scenario=scenario))
    year, march = (Window(TimeAxis.of(scenario), Period("", *hours)) for hours in ((0, 8760), (1416, 2159)))
    hours = np.arange(8761.0)
    assert len(year.x) == 366
    # The 23 hours of 28 March, and the cash so far as that day begins.
    assert (year.heights(power, hours)[86], year.heights(cash, hours)[86]) == (2075, 2064)
    assert march.heights(power, hours).tolist() == list(range(1416, 2160))
    assert str(march.x[-1]) == "2027-04-01T00:00"


def test_the_extrinsic_bar_joins_a_negative_intrinsic_value_to_the_value(result):
    bars, _ = makeup_figure(replace(result, intrinsic=-500, value=200), "USD")["data"]
    assert (bars["y"][1], bars["base"][1], bars["x"][1]) == ("Extrinsic", -500, 700)


def test_the_histogram_shows_what_its_caption_says(result):
    figure = cash_figure(result, "USD")
    assert figure["layout"]["annotations"][0]["text"] == "Up to 3% lie further right"
    for bars, cash, mark in zip(
        figure["data"], (result.cash, result.hedged_cash), figure["layout"]["shapes"], strict=True
    ):
        shares = np.frombuffer(base64.b64decode(bars["y"]["bdata"]), "f4")
        shown = cash[cash <= bars["x"][-1] + (bars["x"][1] - bars["x"][0]) / 2]
        assert 96.4 <= shares.sum() <= 100.1
        assert np.average(bars["x"], weights=shares) == pytest.approx(shown.mean(), rel=0.03)
        assert (cash < mark["x0"]).mean() == pytest.approx(0.05)


def test_the_shading_covers_the_hours_of_the_second_regime(solution, result):
    window = Window(TimeAxis.of(solution.scenario), result.total.period)
    (shade,) = path_figure(result, Study(scenario=solution.scenario), window, 2)["layout"]["shapes"]
    spells = re.findall(r"M(\d+).*?H(\d+)", shade["path"])
    shaded = [hour for start, end in spells for hour in range(int(start), int(end))]
    assert shaded == np.flatnonzero(result.samples.regimes[2, :-1] == 1).tolist()


def test_the_brief_table_of_triggers_holds_the_present_state(solution):
    card = trigger_card(trigger_prices(solution), solution.scenario)
    (present,) = (row for row in card.table.shown if row[0] == "420")
    assert ["420 (now)", *present[1:]] in card.brief.shown
    assert len(card.brief.rows) <= 13 < len(card.table.rows)


def test_a_missing_trigger_is_put_in_words(solution):
    hottest, *_, coldest = trigger_card(trigger_prices(solution), solution.scenario).table.shown
    assert (hottest[:2], coldest[0], coldest[2]) == (["600", "Never"], "20", "Never")
