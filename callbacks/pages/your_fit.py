"""The Your data page: the fit and the back-test."""

from callbacks import my_fit
from callbacks import my_market as mine
from callbacks.link import link_to
from callbacks.pages.your_data import PAGE
from callbacks.panels import PanelContext, panel
from jobs.kinds.price_files import Market
from layouts.state import Updates
from layouts.your_data.backtest import backtest_updates
from layouts.your_data.fit import carbon_updates, fit_updates, window_buttons
from solver.model.scenario import Scenario


def link_for(context: PanelContext, scenario: Scenario) -> str:
    return link_to(context.study.model_copy(update={"scenario": scenario, "preset": None}))


@panel("my-fit", PAGE, my_fit.FitView)
def show_fit(context: PanelContext, view: my_fit.FitView) -> Updates:
    if (fit := my_fit.fit_of(context, view)) is None:
        return {"my-fit-results": {"hidden": True}}
    scenario = my_fit.fitted_scenario(context, view, fit)
    return fit_updates(fit, scenario.name, link_for(context, scenario), context.study.gas_unit)


@panel("my-test", PAGE, my_fit.BacktestView)
def show_backtest(context: PanelContext, view: my_fit.BacktestView) -> Updates:
    if (result := my_fit.backtest_of(context, view)) is None:
        return {"my-test-results": {"hidden": True}}
    return backtest_updates(result)


class Windows(my_fit.FitView, my_fit.BacktestView):
    pass


@panel("my-windows", PAGE, Windows)
def show_windows(context: PanelContext, view: Windows) -> Updates:
    """Sets the controls of both steps, which must work while their jobs run or after they fail."""
    market = mine.market_of(context, view) or Market()
    updates: Updates = {"view:my_regimes": {"value": view.my_regimes}}
    for step in ("fit", "test"):
        updates[f"my-{step}-waiting"] = {"hidden": bool(market.history)}
        updates[f"my-{step}-body"] = {"hidden": not market.history}
    if market.history:
        days = *my_fit.fit_days(market, view), *my_fit.backtest_days(market, view)
        for key, day in zip(("my_from", "my_to", "my_test_from", "my_test_to"), days, strict=True):
            updates[f"view:{key}"] = {"value": day}
        updates["my-windows"] = {"children": window_buttons(my_fit.recent_windows(market))}
        updates["twin:my_timezone"] = {"value": market.history.timezone}
        updates |= carbon_updates(market.history.currency, view.my_carbon_price, context.scenario)
    return updates
