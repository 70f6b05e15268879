import base64
import csv
import io
import json

import numpy as np
import pytest
from plotly.io.json import to_json_plotly

from callbacks.pages import market, what_if
from callbacks.panels import NotReady, PanelContext, View
from callbacks.sweeping import SweepView
from jobs.cache import ResultCache
from jobs.config import Config
from jobs.job import Job, Work
from layouts.state import Study
from solver import InputError, Scenario, solve
from solver.analysis.market import market_paths
from solver.model.catalogue import catalogue
from solver.model.presets import PRESETS
from solver.schemes.fast import scheme
from solver.schemes.settings import REPRODUCTION_NOTICE, Settings

SPIKY = Scenario.load("spiky-market")
SHORT = Scenario.load("paper-single-regime").replace({"horizon": 4})
DRAFT = Settings(accuracy="draft")
LEVEL = "regimes.0.power.level"


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("STOKER_CACHE_DIR", str(tmp_path))
    monkeypatch.setenv("STOKER_MAX_JOBS", "2")
    return ResultCache(Config.from_environment())


def asked(cache, scenario=SHORT, settings=DRAFT, baseline=None):
    return PanelContext(Study(scenario=scenario, settings=settings, baseline=baseline), cache)


def run_jobs(ask):
    for job in ask.missing.values():
        Work(ask.cache).result(Job.from_message(job.to_message()))


def finished(show, view, cache, **study):
    while True:
        ask = asked(cache, **study)
        try:
            shown = show(ask, view)
        except NotReady:
            shown = None
        if not ask.missing:
            return shown
        run_jobs(ask)


def rows_of(file):
    return list(csv.reader(io.StringIO(file.content.removeprefix("\ufeff"))))


def unpacked(array):
    return np.frombuffer(base64.b64decode(array["bdata"]), "<f4")


def test_shading_covers_the_hours_in_the_other_regime(cache):
    [shade] = market.paths(asked(cache, SPIKY), market.PathsView())["market-prices"]["figure"]["layout"]["shapes"]
    shaded = np.zeros(SPIKY.horizon, bool)
    for spell in shade["path"].split("M")[1:]:
        start, end = spell.removesuffix("V0Z").split(",0V1H")
        shaded[int(float(start)) : int(float(end))] = True
    assert shaded.any()
    assert np.array_equal(shaded, market_paths(SPIKY).regimes[0, :-1] == 1)


def test_each_margin_adds_up_to_its_prices_spike_rate_whatever_the_copula(cache):
    for theta in (0.2, 8):
        scenario = SPIKY.replace({"regimes.0.copula.theta": theta})
        traces = market.spikes(asked(cache, scenario), market.SpikesView())["market-scatter"]["figure"]["data"]
        power = sum(unpacked(trace["y"]).sum() for trace in traces if trace.get("yaxis") == "y2")
        gas = sum(unpacked(trace["x"]).sum() for trace in traces if trace.get("xaxis") == "x2")
        regime = scenario.regimes[0]
        assert (power, gas) == pytest.approx((regime.power.jump_rate, regime.gas.jump_rate), rel=0.03)


def test_the_rates_are_claytons_in_closed_form(cache):
    scenario = SHORT.replace({"regimes.0.copula": {"family": "clayton", "theta": 1}})
    rows = rows_of(market.rates_csv(asked(cache, scenario), market.SpikesView()))
    both = 1 / (1 / 0.1 + 1 / 0.4)
    assert [float(row[1]) for row in rows[1:]] == pytest.approx([both, 0.1 - both, 0.4 - both])


AWKWARD = [
    SHORT.replace({"horizon": 1, "regimes.0.power.jump_rate": 0, "regimes.0.gas.jump_rate": 0}),
    SHORT.replace({"regimes.0.power.jump_size": {"law": "normal", "mean": 5, "std": 0}}),
    SHORT.replace({"regimes.0.gas.jump_size": {"law": "inverse_gaussian", "mean": 1e7, "shape": 1e-6}}),
    SHORT.replace({"regimes.0.copula.theta": 1e-4, "regimes.0.power.jump_rate": 1e-300}),
    Scenario.from_dict({"horizon": 744, "regimes": [{}, {}, {}]}),
]


@pytest.mark.parametrize("scenario", [*map(Scenario.load, PRESETS), *AWKWARD])
def test_any_market_is_drawn_and_saved_with_no_job(cache, scenario):
    ask, paths = asked(cache, scenario), market.PathsView(market_path=4999, market_behind="paths")
    spikes = market.SpikesView(market_regime=2)
    shown = json.loads(to_json_plotly(market.paths(ask, paths) | market.spikes(ask, spikes)))
    assert np.isfinite(unpacked(shown["market-prices"]["figure"]["data"][0]["y"])).all()
    assert len(rows_of(market.paths_csv(ask, paths))) == scenario.horizon + 2
    assert rows_of(market.spikes_csv(ask, spikes))[0][1] == f"Power spike ({scenario.currency}/MWh)"
    assert not ask.missing


def test_a_busy_market_gets_fewer_paths_and_a_busier_one_is_refused_while_its_spikes_still_show(cache):
    busy = SHORT.replace({"horizon": 744, "regimes.0.power.jump_rate": 8})
    assert "of 50," in market.paths(asked(cache, busy), market.PathsView())["market-prices-hint"]["children"]
    ask = asked(cache, busy.replace({"regimes.0.power.jump_rate": 100}))
    with pytest.raises(InputError, match="limit of 20,000 for market paths"):
        market.paths(ask, market.PathsView())
    assert market.spikes(ask, market.SpikesView())["market-scatter"]["figure"]["data"]


def test_dependence_needs_no_job_where_it_cannot_matter(cache):
    ask = asked(cache, Scenario.load("paper-fixed-gas"))
    assert "cannot change the value" in str(market.dependence(ask, View())["market-value"])
    assert not ask.missing


def test_users_text_stays_text_in_charts_and_files(cache):
    labels = {"regimes.0.name": "=1+1", "regimes.1.name": "<b>x</b>", "currency": "<i>%{y}", "horizon": 4}
    ask = asked(cache, SPIKY.replace(labels), baseline=SPIKY.replace({LEVEL: 1}))
    view = SweepView(sweep_x="regimes.1.power.level", sweep_points=2)
    figures = [
        market.paths(ask, market.PathsView())["market-prices"]["figure"],
        market.spikes(ask, market.SpikesView())["market-scatter"]["figure"],
        market.dependence(ask, View())["market-value"]["figure"],
        finished(what_if.sweep, view, cache, scenario=ask.scenario)["sweep-graph"]["figure"],
        what_if.sweep(ask, SweepView(sweep="tornado", tornado_all=True))["sweep-graph"]["figure"],
    ]
    for figure in figures:
        # The meta is read out as plain text, and never drawn.
        drawn = str([figure["data"], figure["layout"] | {"meta": None}])
        assert "&lt;i&gt;" in drawn
        assert "<i>" not in drawn
        assert "<b>x" not in drawn
    assert rows_of(market.paths_csv(ask, market.PathsView()))[1][1] == "'=1+1"
    assert ["'=1+1, power: Level", "<i>%{y}/MWh", "1", "24"] in rows_of(what_if.differences_csv(ask, View()))


def test_a_sweep_queues_a_window_of_its_points_and_counts_them_all(cache):
    view = SweepView(sweep="map", sweep_side=21)
    for done in (0, 12):
        ask = asked(cache)
        shown = what_if.sweep(ask, view)
        assert len(ask.missing) == 12
        assert shown["sweep-count"]["children"] == f"{done} of 441 points"
        run_jobs(ask)


def test_every_cell_of_a_map_holds_the_value_at_its_own_place(cache):
    view = SweepView(sweep="map", sweep_side=2, sweep_x=LEVEL, sweep_y="start.temperature", sweep_y_from=400)
    cells = finished(what_if.sweep, view, cache)["sweep-graph"]["figure"]["data"][0]["z"]
    truth = [
        [solve(SHORT.replace({LEVEL: level, "start.temperature": heat}), "draft").value for level in (-12.5, 75)]
        for heat in (400, 600)
    ]
    assert np.array(cells) == pytest.approx(np.array(truth))


@pytest.mark.parametrize("path", [LEVEL, "horizon", "regimes.0.gas.reversion", "regimes.0.copula.theta"])
def test_loading_a_point_needs_no_new_job(cache, path):
    view = SweepView(sweep_x=path, sweep_points=3, sweep_x_to=8 if path == "horizon" else None)
    figure = finished(what_if.sweep, view, cache)["sweep-graph"]["figure"]
    meta = figure["layout"]["meta"]
    for point, value in zip(meta["points"], figure["data"][0]["y"], strict=True):
        ask = asked(cache, SHORT.replace(point["changes"]))
        curve, dot = what_if.sweep(ask, view.model_copy(update=meta["view"]))["sweep-graph"]["figure"]["data"]
        assert (curve["y"], dot["y"], ask.missing) == (figure["data"][0]["y"], [value], {})


def test_invalid_points_are_left_out_and_reported(cache):
    view = SweepView(sweep_x="plant.max_fuel", sweep_x_from=3000, sweep_x_to=6000, sweep_points=4)
    shown = finished(what_if.sweep, view, cache)
    figure = shown["sweep-graph"]["figure"]
    assert [value is None for value in figure["data"][0]["y"]] == [False, False, True, True]
    assert figure["layout"]["meta"]["points"][3]["changes"] is None
    assert "2 of 4 points. The reason: Greatest fuel rate (cmax) must be at most b2" in str(shown["sweep-notes"])
    assert rows_of(finished(what_if.sweep_csv, view, cache))[4][:2] == ["6000", ""]


def test_points_that_the_solver_refuses_are_left_out_and_reported(cache, monkeypatch):
    monkeypatch.setattr(scheme, "MAX_OPERATIONS", 1e8)
    shown = finished(what_if.sweep, SweepView(sweep_x="horizon", sweep_points=2), cache)
    assert [value is None for value in shown["sweep-graph"]["figure"]["data"][0]["y"]] == [False, True]
    assert "over the work limit" in shown["sweep-notes"]["children"]


@pytest.mark.parametrize(
    ("view", "message"),
    [
        ({"sweep_points": 102}, "from 2 to 101 points"),
        ({"sweep": "map", "sweep_side": 22}, "from 2 to 21 points a side"),
        ({"sweep": "map", "sweep_x": "horizon", "sweep_y": "horizon"}, "two different parameters"),
        ({"sweep_x": "regimes.2.power.level"}, "not a number of this scenario"),
        ({"sweep_x_from": 9, "sweep_x_to": 3}, "must end above its start"),
        ({"sweep_x_to": 1e300}, "must stay from"),
        ({"sweep_x": "plant.max_fuel", "sweep_x_from": 5000, "sweep_x_to": 6000}, "No point of this sweep is valid"),
    ],
)
def test_a_bad_sweep_is_refused_by_name_and_its_controls_stay_usable(cache, view, message):
    ask = asked(cache)
    shown = what_if.sweep(ask, SweepView(**view))
    assert message in shown["sweep-notes"]["children"]
    assert "value" in shown["view:sweep_x_from"]
    assert not ask.missing


@pytest.mark.parametrize("preset", ["paper-fixed-gas", "ercot-2022"])
def test_every_parameter_can_be_swept_over_its_usual_range(cache, preset):
    scenario = Scenario.load(preset)
    for path in catalogue(scenario):
        assert what_if.sweep(asked(cache, scenario), SweepView(sweep_x=path, sweep_points=3))["sweep-notes"] == {
            "children": ""
        }


def test_the_tornado_ranks_true_changes_and_marks_what_is_assumed(cache):
    header, *rows = rows_of(finished(what_if.sweep_csv, SweepView(sweep="tornado"), cache))
    spans = [float(row[header.index("Span (USD)")]) for row in rows]
    assert spans == sorted(spans, reverse=True)
    by_name = {row[0]: row for row in rows}
    assert "Copula: Dependence (θ), assumed" in by_name
    truth = [solve(SHORT.replace({"start.gas_price": price}), "draft").value for price in (3.5, 3.15, 3.85)]
    assert list(map(float, by_name["Gas price (Sg)"][5:8])) == pytest.approx(truth)


def test_sweeps_say_that_they_are_by_the_fast_method_and_the_baseline_that_it_is_a_reproduction(cache):
    study = {"settings": Settings(method="paper-as-printed", accuracy="draft"), "baseline": SHORT}
    view = SweepView(sweep_points=2)
    assert "fast method" in finished(what_if.sweep, view, cache, **study)["sweep-notes"]["children"]
    assert REPRODUCTION_NOTICE not in finished(what_if.sweep_csv, view, cache, **study).content
    shown = finished(what_if.baseline, View(), cache, **study)
    assert shown["baseline-reproduction"]["children"] == REPRODUCTION_NOTICE


@pytest.mark.parametrize(("spiking", "calm"), [("power", "gas"), ("gas", "power")])
def test_a_price_that_spikes_alone_gets_bars_that_add_up_to_its_rate(cache, spiking, calm):
    scenario = SHORT.replace({f"regimes.0.{calm}.jump_rate": 0})
    shown = market.spikes(asked(cache, scenario), market.SpikesView())
    [bars] = shown["market-scatter"]["figure"]["data"]
    assert unpacked(bars["y"]).sum() == pytest.approx(scenario.get(f"regimes.0.{spiking}.jump_rate"))
    assert f"Only {spiking} spikes" in shown["market-scatter-hint"]["children"]


def test_a_units_heat_rate_is_swept_with_its_rate_at_least_load(cache):
    unit = SHORT.replace({"plant": {"kind": "unit", "heat_rate": 7, "heat_rate_at_min": 7.7}, "start.power_price": 60})
    view = SweepView(sweep_x_from=7, sweep_x_to=14, sweep_points=2)
    figure = finished(what_if.sweep, view, cache, scenario=unit)["sweep-graph"]["figure"]
    poor = {"plant.heat_rate": 14, "plant.heat_rate_at_min": 15.4}
    assert figure["layout"]["meta"]["points"][1]["changes"] == poor
    wanted = [solve(one, "draft").value for one in (unit, unit.replace(poor))]
    assert figure["data"][0]["y"] == pytest.approx(wanted, abs=0.01 * wanted[0])


def test_only_a_dependence_that_nobody_gave_is_marked_as_assumed(cache):
    given = SHORT.replace({"regimes.0.copula": {"family": "clayton", "theta": 0.37}})
    hints = [market.spikes(asked(cache, one), market.SpikesView())["market-rates-hint"] for one in (SHORT, given)]
    assert ["assumed" in hint["children"] for hint in hints] == [True, False]


UNIT = {"kind": "unit", "min_up": 6, "outage_rate": 0.1, "starts": [{"cost": 9000, "hours": 1}]}


@pytest.mark.parametrize(
    ("plant", "constraints"),
    [
        ({"start_cost": 5000}, ["Response rate", "Ramp limit", "Start cost"]),
        (
            UNIT,
            ["Least load and running cost", "Start costs", "Minimum times", "Lead times", "Outages and maintenance"],
        ),
    ],
)
def test_each_constraint_costs_something_and_the_costs_lead_to_the_plants_value(cache, plant, constraints):
    scenario = SPIKY.replace({"horizon": 24, "plant": plant})
    finished(what_if.constraints, View(), cache, scenario=scenario)
    _, free, *steps, own = rows_of(what_if.constraints_csv(asked(cache, scenario), View()))
    costs = [-float(step[2]) for step in steps]
    assert [step[0] for step in steps] == constraints
    assert min(costs) > 0
    assert float(free[1]) - sum(costs) == pytest.approx(float(own[1]))
    assert float(own[1]) == pytest.approx(solve(scenario).value, rel=0.02)
