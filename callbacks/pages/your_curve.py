"""The Your data page: forward curves."""

from contextlib import suppress
from functools import partial

from callbacks import my_curve
from callbacks.downloads import File, file_name
from callbacks.link import link_to
from callbacks.my_curve import CurveView
from callbacks.pages.your_data import PAGE
from callbacks.panels import PanelContext, download, panel
from callbacks.points import table_file
from jobs.kinds.price_files import EXPIRED
from layouts.state import Study, Updates
from layouts.units import gas_price
from layouts.your_data import files, forward, quotes
from marketdata.curves.applying import OtherCurrency
from marketdata.curves.typed import table_rows
from solver.errors import InputError
from solver.model.forward_curve import COMMODITIES, Commodity


def show_file(commodity: Commodity, context: PanelContext, view: CurveView) -> Updates:
    role = quotes.role_of(commodity)
    if (job := my_curve.quotes_job(context, view, commodity, my_curve.setup_of(context, view))) is None:
        return files.card_updates(role, None)
    if my_curve.has_expired(context, job):
        return files.card_updates(role, job.name, files.question(role, EXPIRED), usable=False)
    read = context.need(job)
    text = read.problem.removeprefix(f"{job.name}: ")
    problem = files.question(role, text, read.option, read.choices) if text else []
    offered = read.choices if read.option == "series" else ()
    return files.card_updates(role, job.name, problem) | quotes.file_updates(role, job.options, read.quotes, offered)


for _commodity in COMMODITIES:
    panel(f"my-{quotes.role_of(_commodity)}", PAGE, CurveView)(partial(show_file, _commodity))


@panel("my-curve-choices", PAGE, CurveView)
def show_choices(context: PanelContext, view: CurveView) -> Updates:
    """Sets the controls, which must work while the fit runs or after the curve is refused."""
    setup = my_curve.setup_of(context, view)
    gas = gas_price(setup.currency, setup.gas_unit)
    rows = table_rows(my_curve.table_quotes(view, setup), gas.factor) if view.my_quotes is None else view.my_quotes
    read = my_curve.files_read(context, view, setup)
    days = (view.my_curve_from, view.my_curve_to)
    # The result's panel shows what is wrong with the quotes.
    with suppress(InputError):
        if any((found := my_curve.all_quotes(read, view, setup)).values()):
            days = my_curve.period_of(context, view, setup, found)
    gas_currency = my_curve.gas_currency(read, setup)
    values = {
        "my_curve_on": "fit" if setup.fitted else "sidebar",
        "my_curve_from": days[0] and str(days[0]),
        "my_curve_to": days[1] and str(days[1]),
        "my_curve_zone": setup.zone,
        "my_peak_from": setup.peak_hours[0],
        "my_peak_to": setup.peak_hours[1],
        "my_curve_rate": view.my_curve_rate or "",
        "my_curve_carbon": setup.carbon_price,
        "my_quotes_per": setup.gas_unit,
    }
    return {
        **{f"view:{key}": {"value": value} for key, value in values.items()},
        **quotes.table_updates(rows, setup.currency, gas),
        **forward.choice_updates(setup.currency, gas_currency, setup.has_history),
        "my-forward-card": {"hidden": not (read or rows)},
    }


def _study(context: PanelContext, view: CurveView) -> Study | None:
    setup = my_curve.setup_of(context, view)
    if (scenario := my_curve.scenario_on_curve(context, view, setup)) is None:
        return None
    preset = None if setup.fitted else context.study.preset
    return context.study.model_copy(update={"scenario": scenario, "gas_unit": setup.gas_unit, "preset": preset})


@panel("my-forward", PAGE, CurveView)
def show_forward(context: PanelContext, view: CurveView) -> Updates:
    try:
        study = _study(context, view)
    except OtherCurrency as error:
        return forward.problem_updates(str(error), error.currency)
    except InputError as error:
        return forward.problem_updates(str(error))
    if study is None:
        return forward.problem_updates("")
    return forward.result_updates(study, link_to(study), link_to(study, "dispatch"))


def _ready(context: PanelContext, view: CurveView) -> Study:
    if (study := _study(context, view)) is None:
        raise InputError("There are no quotes yet. Add a file, or type some into the table.")
    return study


@download("my-forward-hours", CurveView)
def forward_csv(context: PanelContext, view: CurveView) -> File:
    study = _ready(context, view)
    return table_file(study, "forward-curve", forward.hours_table(study))


@download("my-forward-scenario", CurveView)
def forward_json(context: PanelContext, view: CurveView) -> File:
    study = _ready(context, view)
    return File(file_name(study, ".json"), study.scenario.to_json(), "application/json")
