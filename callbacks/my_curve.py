"""From the view's `my_` keys to forward quotes, a period, and the scenario that is put on them."""

from dataclasses import dataclass, field
from datetime import date
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, Json, create_model

from callbacks.my_fit import FitView, fit_of, fitted_scenario
from callbacks.my_market import market_of
from callbacks.panels import PanelContext
from callbacks.uploads import upload_key
from jobs.kinds.curves import QuotesJob
from jobs.kinds.price_files import Upload
from layouts.units import GasUnit, gas_price
from layouts.your_data.files import SAMPLE
from layouts.your_data.parts import option_key
from layouts.your_data.quotes import CURVE_OPTIONS, MOST_ROWS, role_of
from marketdata.curves.applying import (
    Quotes,
    choose_period,
    covered_period,
    foreign_currency,
    in_model_units,
    on_quotes,
)
from marketdata.curves.names import Days
from marketdata.curves.reader import QuoteList
from marketdata.curves.typed import read_table
from marketdata.reading import ReadOptions
from solver.errors import InputError
from solver.model.calendar import Calendar, usual_zone
from solver.model.forward_curve import COMMODITIES, Commodity, ForwardCurve
from solver.model.scenario import Scenario

_ON_A_CURVE = ", on a forward curve"
_LONGEST_NAME = 170
_USUAL_GAS_UNITS: dict[str, GasUnit] = {"EUR": "MWh", "GBP": "therm"}

_Text = Annotated[str, Field(max_length=1000)]
# A box that has been emptied holds "".
_blank_as_none = BeforeValidator(lambda value: None if value == "" else value)
_Rows = Annotated[list[Annotated[list[_Text], Field(min_length=1, max_length=4)]], Field(max_length=MOST_ROWS)]


def _file_keys() -> dict[str, Any]:
    """Each file's token as `my_power_curve`, its name as `my_power_curve_name`, and its options likewise."""
    keys: dict[str, Any] = {}
    fields = ReadOptions.model_fields
    for role in map(role_of, COMMODITIES):
        keys |= dict.fromkeys([f"my_{role}", f"my_{role}_name"], (_Text | None, None))
        keys |= {option_key(role, name): (fields[name].annotation, fields[name]) for name in CURVE_OPTIONS}
    return keys


_CurveFiles: Any = create_model("CurveFiles", __base__=FitView, **_file_keys())


class CurveView(_CurveFiles):
    # The table as typed. Until it is touched, it shows the scenario's own quotes.
    my_quotes: Json[_Rows] | None = None
    my_quotes_per: GasUnit | None = None
    my_curve_on: Literal["fit", "sidebar"] = "fit"
    my_curve_from: Annotated[date | None, _blank_as_none] = None
    my_curve_to: Annotated[date | None, _blank_as_none] = None
    my_curve_zone: _Text | None = None
    my_peak_from: Annotated[int | None, _blank_as_none] = None
    my_peak_to: Annotated[int | None, _blank_as_none] = None
    my_curve_rate: Annotated[float | None, _blank_as_none] = None
    my_curve_carbon: Annotated[float | None, _blank_as_none] = None
    # Set when the user agrees to read the scenario's money as the power curve's currency.
    my_curve_currency: Annotated[str, Field(max_length=12)] | None = None


@dataclass
class Setup:
    """What the curve is put on, with every choice filled in."""

    has_history: bool
    fitted: bool
    currency: str
    zone: str
    peak_hours: tuple[int, int]
    gas_unit: GasUnit
    carbon_price: float
    # The quotes that the scenario already carries.
    own: ForwardCurve = field(default_factory=ForwardCurve)


def setup_of(context: PanelContext, view: CurveView) -> Setup:
    scenario = context.scenario
    market = market_of(context, view)
    history = market.history if market else None
    fitted = history if view.my_curve_on == "fit" else None
    currency = view.my_curve_currency or (fitted.currency if fitted else scenario.currency)
    own = ForwardCurve() if fitted else scenario.forward_curve or ForwardCurve()
    chosen_unit = context.study.gas_unit if context.study.gas_unit != "MMBtu" else None
    carbon_prices = (view.my_curve_carbon, view.my_carbon_price if fitted else None, scenario.plant.carbon_price)
    return Setup(
        has_history=history is not None,
        fitted=fitted is not None,
        currency=currency,
        zone=view.my_curve_zone or (fitted.timezone if fitted else scenario.timezone) or usual_zone(currency),
        peak_hours=(_given(view.my_peak_from, own.peak_hours[0]), _given(view.my_peak_to, own.peak_hours[1])),
        gas_unit=view.my_quotes_per or chosen_unit or _USUAL_GAS_UNITS.get(currency, "MMBtu"),
        carbon_price=next(price for price in carbon_prices if price is not None),
        own=own,
    )


def quotes_job(context: PanelContext, view: CurveView, commodity: Commodity, setup: Setup) -> QuotesJob | None:
    role = role_of(commodity)
    if not (token := getattr(view, f"my_{role}")):
        return None
    options = {name: getattr(view, option_key(role, name)) for name in CURVE_OPTIONS}
    return QuotesJob(
        commodity=commodity,
        source=date.today().year + 1 if token == SAMPLE else upload_key(context.session, token),
        name="Made-up sample" if token == SAMPLE else getattr(view, f"my_{role}_name") or "The file",
        options=ReadOptions(**options, timezone=setup.zone),
        peak_hours=setup.peak_hours,
    )


def has_expired(context: PanelContext, job: QuotesJob) -> bool:
    return isinstance(job.source, str) and context.cache.get(job.source, Upload) is None


def files_read(context: PanelContext, view: CurveView, setup: Setup) -> dict[Commodity, QuoteList | None]:
    """For each commodity that has a file: its quotes, or None while it has a fault or a question open."""
    jobs = {one: job for one in COMMODITIES if (job := quotes_job(context, view, one, setup))}
    return {one: None if has_expired(context, job) else context.need(job).quotes for one, job in jobs.items()}


def gas_currency(files: dict[Commodity, QuoteList | None], setup: Setup) -> str:
    """The gas file's, if it needs an exchange rate."""
    gas = files.get("gas")
    return foreign_currency(gas, setup.currency) if gas else ""


def table_quotes(view: CurveView, setup: Setup) -> dict[Commodity, Quotes]:
    """What is typed, or else the scenario's own quotes of each commodity that has no file."""
    if view.my_quotes is not None:
        return read_table(view.my_quotes, gas_price(setup.currency, setup.gas_unit).factor)
    return {one: () if getattr(view, f"my_{role_of(one)}") else getattr(setup.own, one).quotes for one in COMMODITIES}


def all_quotes(files: dict[Commodity, QuoteList | None], view: CurveView, setup: Setup) -> dict[Commodity, Quotes]:
    """In the model's units. The table adds to a file, and its price wins where both quote a contract."""
    quotes = table_quotes(view, setup)
    rate = view.my_curve_rate if gas_currency(files, setup) else None
    for commodity, read in files.items():
        if read is None:
            raise InputError(f"The {commodity} file above has a fault or a question open. Mend it, or remove the file.")
        typed = {(quote.first_day, quote.last_day, quote.load) for quote in quotes[commodity]}
        from_file = in_model_units(read, commodity, setup.currency, rate)
        quotes[commodity] += tuple(one for one in from_file if (one.first_day, one.last_day, one.load) not in typed)
    return quotes


def period_of(context: PanelContext, view: CurveView, setup: Setup, quotes: dict[Commodity, Quotes]) -> Days:
    """By default the sidebar's period if the quotes cover it, or else one that they do."""
    calendar = Calendar.of(context.scenario)
    preferred = calendar.days_of(0, calendar.horizon) if calendar.dated else None
    curves = [curve for curve in quotes.values() if curve]
    # If no day will do, the first contract's days give a message that names the gap.
    first, last = covered_period(curves, preferred) or (curves[0][0].first_day, curves[0][0].first_day)
    return view.my_curve_from or first, view.my_curve_to or last


def scenario_on_curve(context: PanelContext, view: CurveView, setup: Setup) -> Scenario | None:
    """None while there are no quotes."""
    quotes = all_quotes(files_read(context, view, setup), view, setup)
    if not any(quotes.values()):
        return None
    if not 0 <= setup.peak_hours[0] < setup.peak_hours[1] <= 24:
        raise InputError("Peak hours must begin before they end, and lie within 0 to 24.")
    fit = fit_of(context, view) if setup.fitted else None
    base = fitted_scenario(context, view, fit) if fit else context.scenario
    changes = choose_period(base, *period_of(context, view, setup, quotes), setup.zone)
    changes |= {"currency": setup.currency, "plant.carbon_price": setup.carbon_price}
    if not base.forward_curve:
        changes["name"] = base.name.removesuffix(_ON_A_CURVE)[:_LONGEST_NAME] + _ON_A_CURVE
    made_up = [one for one in COMMODITIES if _is_made_up(view, setup, one, quotes[one])]
    return on_quotes(base, quotes, changes, setup.peak_hours, made_up)


def _is_made_up(view: CurveView, setup: Setup, commodity: Commodity, quotes: Quotes) -> bool:
    """It is, so long as one made-up price is left."""
    own = getattr(setup.own, commodity)
    kept = {f"{quote.price:.4g}" for quote in quotes} & {f"{quote.price:.4g}" for quote in own.quotes}
    token = getattr(view, f"my_{role_of(commodity)}")
    return token == SAMPLE or bool(own.made_up and kept and not token)


def _given(value: int | None, otherwise: int) -> int:
    return otherwise if value is None else value
