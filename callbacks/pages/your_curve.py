"""The Your data page: a forward curve."""

from typing import Literal

from callbacks.downloads import File
from callbacks.my_fit import FitView, fit_of, fitted_scenario
from callbacks.my_market import CurveFile, cleanly_read, market_of
from callbacks.pages.your_data import PAGE
from callbacks.pages.your_data_downloads import columns_csv, ready
from callbacks.pages.your_fit import link_for
from callbacks.panels import PanelContext, download, panel
from jobs.kinds.curves import Forward, ForwardJob
from jobs.kinds.price_files import Market
from layouts.state import Updates
from layouts.your_data.forward import forward_figure
from marketdata.hourly import MODEL_ENERGY
from solver.history.fitting import Fit


class ForwardView(FitView, CurveFile):
    my_curve_on: Literal["fit", "sidebar"] = "fit"


def forward_of(context: PanelContext, view: ForwardView) -> tuple[Forward, Fit | None] | None:
    """Also the fit that the curve was put on, if it was."""
    if not (jobs := cleanly_read(context, view, "curve")):
        return None
    fit = fit_of(context, view) if view.my_curve_on == "fit" else None
    market = market_of(context, view) if fit else None
    job = ForwardJob(
        curve=jobs[0],
        scenario=fitted_scenario(context, view, fit) if fit else context.scenario,
        start_time=fit.start_time if fit else None,
        timezone=market.history.timezone if market and market.history else view.my_timezone,
    )
    return context.need(job), fit


_ON_A_CURVE = ", on a forward curve"


@panel("my-forward", PAGE, ForwardView)
def show_forward(context: PanelContext, view: ForwardView) -> Updates:
    if (found := forward_of(context, view)) is None:
        return {"my-forward-results": {"hidden": True}}
    forward, fit = found
    scenario = forward.scenario
    named = scenario.replace({"name": scenario.name.removesuffix(_ON_A_CURVE)[:170] + _ON_A_CURVE})
    unit = f"{scenario.currency}/{MODEL_ENERGY[view.my_curve_of]}"
    return {
        "my-forward-results": {"hidden": False},
        "my-forward": {"figure": forward_figure(forward.curve, forward.before, forward.after, unit)},
        "my-forward-note": {"children": _forward_note(forward, fit is not None)},
        "my-forward-open": {"href": link_for(context, named)},
    }


def _forward_note(forward: Forward, fitted: bool) -> str:
    start = "the fit's last hour" if forward.joined else "the curve's first"
    if fitted and not forward.joined:
        start += ", for the curve begins after the fit ends"
    shape = " The curve sets each day's mean, and the scenario keeps its daily shape." * forward.keeps_shape
    return (
        f"Hour 0 is {forward.start_time}, {start}. The start price moves onto the curve.{shape} "
        "Apply it again if you change the horizon or the market."
    )


@download("my-forward-hours", ForwardView)
def forward_csv(context: PanelContext, view: ForwardView) -> File:
    forward = ready(forward_of(context, view))[0]
    unit = f"{forward.scenario.currency}/{MODEL_ENERGY[view.my_curve_of]}"
    columns = {
        f"Hours from {forward.start_time}": range(len(forward.curve)),
        f"Curve ({unit})": forward.curve,
        f"Expected price without it ({unit})": forward.before,
        f"Expected price with it ({unit})": forward.after,
    }
    return columns_csv(view, "forward-curve", columns)


@panel("my-curve-choices", PAGE, ForwardView)
def show_choices(context: PanelContext, view: ForwardView) -> Updates:
    history = (market_of(context, view) or Market()).history
    return {
        "my-forward-card": {"hidden": not view.my_curve},
        "view:my_curve_of": {"value": view.my_curve_of},
        "view:my_curve_on": {"value": view.my_curve_on if history else "sidebar", "disabled": not history},
    }
