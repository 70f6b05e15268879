"""The Market page. Only the value against dependence needs jobs."""

import json
from typing import Annotated

from pydantic import Field

from callbacks.downloads import File
from callbacks.panels import LAYOUTS, PanelContext, View, download, panel
from callbacks.points import table_file, values_of
from layouts.components import caveat_items, options
from layouts.market.dependence import (
    CHART_HEIGHT,
    MESSAGE_HEIGHT,
    NO_DEPENDENCE,
    dependence_figure,
    dependence_hint,
    dependence_table,
)
from layouts.market.links import link_figure, link_hint, risk_figure, risk_table
from layouts.market.page import market_page
from layouts.market.paths import Behind, Prices, market_stats, paths_table, period_choices, prices_figure, prices_hint
from layouts.market.spikes import copula_hint, rates_table, rates_view, scatter_figure, scatter_hint, spikes_table
from layouts.state import Updates
from layouts.sweeps import point_count_updates
from layouts.units import Measure, gas_price
from layouts.wording import regime_names
from solver.analysis.dependence import dependence_cases
from solver.analysis.market import MAX_MARKET_PATHS, beyond_the_paper, market_paths, sample_spikes
from solver.model.scenario import MAX_REGIMES, Scenario

LAYOUTS["market"] = market_page

# Spikes that are drawn, and that are counted in the scatter's margins.
_DOTS = 1000
_IN_MARGINS = 20_000


class PathsView(View):
    market_path: Annotated[int, Field(ge=0, lt=MAX_MARKET_PATHS)] = 0
    market_behind: Behind = "fan"
    # The month that is shown by the hour, from 0, where the whole period is shown by the day.
    market_period: Annotated[str, Field(max_length=10)] = "all"


class SpikesView(View):
    market_regime: Annotated[int, Field(ge=0, lt=MAX_REGIMES)] | None = None

    def index_in(self, scenario: Scenario) -> int:
        chosen = self.market_regime
        return chosen if chosen is not None and chosen < len(scenario.regimes) else scenario.start.regime


def _gas_price(context: PanelContext) -> Measure:
    return gas_price(context.scenario.currency, context.study.gas_unit)


def _prices(context: PanelContext) -> Prices:
    return Prices(context.scenario, market_paths(context.scenario), _gas_price(context))


@panel("market-paths", page="market", view=PathsView)
def paths(context: PanelContext, view: PathsView) -> Updates:
    prices = _prices(context)
    path = view.market_path % prices.count
    periods = period_choices(context.scenario)
    chosen = view.market_period if view.market_period in periods else "all"
    period = periods[chosen]
    return {
        "market-stats": {"children": market_stats(prices)},
        "market-prices": {"figure": prices_figure(prices, path, view.market_behind, period)},
        "market-prices-hint": {"children": prices_hint(prices, path, view.market_behind, period)},
        "market-another": {"data-view": json.dumps({"market_path": (path + 1) % prices.count})},
        "market-periods": {"hidden": len(periods) == 1},
        "view:market_period": {"data": options({key: one.label for key, one in periods.items()}), "value": chosen},
        "view:market_behind": {"value": view.market_behind},
    }


@download("market-paths-csv", PathsView)
def paths_csv(context: PanelContext, view: PathsView) -> File:
    prices = _prices(context)
    return table_file(context.study, "prices", paths_table(prices, view.market_path % prices.count))


@panel("market-links", page="market")
def links(context: PanelContext, view: View) -> Updates:
    if not beyond_the_paper(context.scenario):
        return {"market-links": {"hidden": True}}
    return {
        "market-links": {"hidden": False},
        "market-link": {"figure": link_figure(context.scenario, _gas_price(context))},
        "market-link-hint": {"children": link_hint(context.scenario)},
        "market-risk": {"figure": risk_figure(context.scenario)},
    }


@download("market-risk-csv")
def risk_csv(context: PanelContext, view: View) -> File:
    return table_file(context.study, "risk", risk_table(context.scenario))


@panel("market-spikes", page="market", view=SpikesView)
def spikes(context: PanelContext, view: SpikesView) -> Updates:
    scenario = context.scenario
    index = view.index_in(scenario)
    regime = scenario.regimes[index]
    dots = sample_spikes(regime, _DOTS)
    many = sample_spikes(regime, _IN_MARGINS)
    names = regime_names(scenario)
    return {
        "market-scatter": {"figure": scatter_figure(dots, many, regime, scenario.currency, _gas_price(context))},
        "market-scatter-hint": {"children": scatter_hint(scenario, regime)},
        "market-rates-hint": {"children": copula_hint(scenario, index)},
        "market-rates-table": {"children": rates_view(dots)},
        "market-regimes": {"hidden": len(names) == 1},
        "view:market_regime": {"data": options(names), "value": str(index)},
    }


@download("market-spikes-csv", SpikesView)
def spikes_csv(context: PanelContext, view: SpikesView) -> File:
    dots = sample_spikes(context.scenario.regimes[view.index_in(context.scenario)], _DOTS)
    return table_file(context.study, "spikes", spikes_table(dots, context.scenario.currency, _gas_price(context)))


@download("market-rates-csv", SpikesView)
def rates_csv(context: PanelContext, view: SpikesView) -> File:
    sample = sample_spikes(context.scenario.regimes[view.index_in(context.scenario)], 1)
    return table_file(context.study, "spike-rates", rates_table(sample))


@panel("market-dependence", page="market")
def dependence(context: PanelContext, view: View) -> Updates:
    cases = dependence_cases(context.scenario)
    currency = context.scenario.currency
    points = values_of(context, [case.scenario for case in cases]) if len(cases) > 1 else []
    figure = dependence_figure(cases, points, currency) if points else NO_DEPENDENCE
    return {
        "market-value": {"figure": figure, "style": {"height": CHART_HEIGHT if points else MESSAGE_HEIGHT}},
        "market-value-hint": {"children": dependence_hint(points, currency)},
        "market-caveats": {"children": caveat_items(context.scenario)},
        **point_count_updates("market-dependence", points, context.study.settings),
    }


@download("market-dependence-csv")
def dependence_csv(context: PanelContext, view: View) -> File:
    cases = dependence_cases(context.scenario)
    table = dependence_table(cases, values_of(context, [case.scenario for case in cases]), context.scenario.currency)
    return table_file(context.study, "dependence", table)
