"""The Market page. Only the value against dependence needs jobs."""

import json
from typing import Annotated

from pydantic import Field

from callbacks.downloads import File
from callbacks.jobs.kinds.sweeping import PointJob
from callbacks.panels import LAYOUTS, Ask, View, download, panel
from callbacks.points import table_file, valued
from layouts.components import options
from layouts.market.ladder import NO_DEPENDENCE, ladder_figure, ladder_hint, ladder_table
from layouts.market.page import market_page
from layouts.market.paths import Behind, market_stats, paths_table, prices_figure, prices_hint
from layouts.market.spikes import copula_hint, rates_table, rates_view, scatter_figure, spikes_table
from layouts.state import Updates
from layouts.sweeps import tally_updates
from layouts.wording import regime_names
from solver.analysis.dependence import Rung, dependence_ladder
from solver.analysis.market import MAX_MARKET_PATHS, market_paths, sample_spikes
from solver.analysis.sweeps import Point, held_resolution
from solver.model.scenario import MAX_REGIMES, Scenario

LAYOUTS["market"] = market_page

_DOTS, _IN_MARGINS = 1000, 20_000


class PathsView(View):
    market_path: Annotated[int, Field(ge=0, lt=MAX_MARKET_PATHS)] = 0
    market_behind: Behind = "fan"


class SpikesView(View):
    market_regime: Annotated[int, Field(ge=0, lt=MAX_REGIMES)] | None = None

    def index_in(self, scenario: Scenario) -> int:
        chosen = self.market_regime
        return chosen if chosen is not None and chosen < len(scenario.regimes) else scenario.start.regime


@panel("market-paths", page="market", view=PathsView)
def paths(ask: Ask, view: PathsView) -> Updates:
    market = market_paths(ask.scenario)
    count, behind = len(market.power), view.market_behind
    path = view.market_path % count
    return {
        "market-stats": {"children": market_stats(market, ask.scenario)},
        "market-prices": {"figure": prices_figure(market, ask.scenario, path, behind)},
        "market-prices-hint": {"children": prices_hint(market, path, behind)},
        "market-another": {"data-view": json.dumps({"market_path": (path + 1) % count})},
        "view:market_behind": {"value": behind},
    }


@download("market-paths-csv", PathsView)
def paths_csv(ask: Ask, view: PathsView) -> File:
    market = market_paths(ask.scenario)
    table = paths_table(market, ask.scenario, view.market_path % len(market.power))
    return table_file(ask.study, "prices", table)


@panel("market-spikes", page="market", view=SpikesView)
def spikes(ask: Ask, view: SpikesView) -> Updates:
    scenario, index = ask.scenario, view.index_in(ask.scenario)
    regime = scenario.regimes[index]
    dots, many = sample_spikes(regime, _DOTS), sample_spikes(regime, _IN_MARGINS)
    names = regime_names(scenario)
    return {
        "market-scatter": {"figure": scatter_figure(dots, many, regime, scenario.currency)},
        "market-rates-hint": {"children": copula_hint(regime)},
        "market-rates-table": {"children": rates_view(dots)},
        "market-regimes": {"hidden": len(names) == 1},
        "view:market_regime": {"data": options(names), "value": str(index)},
    }


@download("market-spikes-csv", SpikesView)
def spikes_csv(ask: Ask, view: SpikesView) -> File:
    dots = sample_spikes(ask.scenario.regimes[view.index_in(ask.scenario)], _DOTS)
    return table_file(ask.study, "spikes", spikes_table(dots, ask.scenario.currency))


@download("market-rates-csv", SpikesView)
def rates_csv(ask: Ask, view: SpikesView) -> File:
    sample = sample_spikes(ask.scenario.regimes[view.index_in(ask.scenario)], 1)
    return table_file(ask.study, "spike-rates", rates_table(sample))


def _values(ask: Ask, rungs: list[Rung]) -> list[Point]:
    held = held_resolution((rung.scenario for rung in rungs), ask.study.settings.accuracy)
    jobs = [PointJob(scenario=rung.scenario, changes={}, resolution=held) for rung in rungs]
    return valued(ask, [(Point({}), job) for job in jobs])


@panel("market-ladder", page="market")
def ladder(ask: Ask, view: View) -> Updates:
    rungs, currency = dependence_ladder(ask.scenario), ask.scenario.currency
    points = _values(ask, rungs) if len(rungs) > 1 else []
    return {
        "market-value": {"figure": ladder_figure(rungs, points, currency) if points else NO_DEPENDENCE},
        "market-value-hint": {"children": ladder_hint(points, currency)},
        **tally_updates("market-ladder", points, ask.study.settings),
    }


@download("market-ladder-csv")
def ladder_csv(ask: Ask, view: View) -> File:
    rungs = dependence_ladder(ask.scenario)
    return table_file(ask.study, "dependence", ladder_table(rungs, _values(ask, rungs), ask.scenario.currency))
