"""The Market page. Only the value against dependence needs jobs."""

import json
from typing import Annotated

from pydantic import Field

from callbacks.downloads import File
from callbacks.panels import LAYOUTS, PanelContext, View, download, panel
from callbacks.points import table_file, valued
from jobs.kinds.sweeping import PointJob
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
def paths(context: PanelContext, view: PathsView) -> Updates:
    market = market_paths(context.scenario)
    count, behind = len(market.power), view.market_behind
    path = view.market_path % count
    return {
        "market-stats": {"children": market_stats(market, context.scenario)},
        "market-prices": {"figure": prices_figure(market, context.scenario, path, behind)},
        "market-prices-hint": {"children": prices_hint(market, path, behind)},
        "market-another": {"data-view": json.dumps({"market_path": (path + 1) % count})},
        "view:market_behind": {"value": behind},
    }


@download("market-paths-csv", PathsView)
def paths_csv(context: PanelContext, view: PathsView) -> File:
    market = market_paths(context.scenario)
    table = paths_table(market, context.scenario, view.market_path % len(market.power))
    return table_file(context.study, "prices", table)


@panel("market-spikes", page="market", view=SpikesView)
def spikes(context: PanelContext, view: SpikesView) -> Updates:
    scenario, index = context.scenario, view.index_in(context.scenario)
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
def spikes_csv(context: PanelContext, view: SpikesView) -> File:
    dots = sample_spikes(context.scenario.regimes[view.index_in(context.scenario)], _DOTS)
    return table_file(context.study, "spikes", spikes_table(dots, context.scenario.currency))


@download("market-rates-csv", SpikesView)
def rates_csv(context: PanelContext, view: SpikesView) -> File:
    sample = sample_spikes(context.scenario.regimes[view.index_in(context.scenario)], 1)
    return table_file(context.study, "spike-rates", rates_table(sample))


def _values(context: PanelContext, rungs: list[Rung]) -> list[Point]:
    held = held_resolution((rung.scenario for rung in rungs), context.study.settings.accuracy)
    jobs = [PointJob(scenario=rung.scenario, changes={}, resolution=held) for rung in rungs]
    return valued(context, [(Point({}), job) for job in jobs])


@panel("market-ladder", page="market")
def ladder(context: PanelContext, view: View) -> Updates:
    rungs, currency = dependence_ladder(context.scenario), context.scenario.currency
    points = _values(context, rungs) if len(rungs) > 1 else []
    return {
        "market-value": {"figure": ladder_figure(rungs, points, currency) if points else NO_DEPENDENCE},
        "market-value-hint": {"children": ladder_hint(points, currency)},
        **tally_updates("market-ladder", points, context.study.settings),
    }


@download("market-ladder-csv")
def ladder_csv(context: PanelContext, view: View) -> File:
    rungs = dependence_ladder(context.scenario)
    return table_file(
        context.study, "dependence", ladder_table(rungs, _values(context, rungs), context.scenario.currency)
    )
