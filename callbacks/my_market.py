"""From the view's `my_` keys to the jobs of the Your data page, and their results."""

from datetime import date, timedelta
from typing import Annotated, Any, Literal

from pydantic import Field, create_model

from callbacks.jobs.kinds.history import MOST_FIT_YEARS, BacktestJob, FitJob
from callbacks.jobs.kinds.price_files import CombineJob, Forward, ForwardJob, Market, ReadJob, Role, Upload
from callbacks.panels import Ask, View
from callbacks.uploads import upload_key
from layouts.your_data.files import OPTIONS, SAMPLE, option_key
from solver.history.backtest import Backtest
from solver.history.fitting import Fit
from solver.history.market import Commodity
from solver.history.reading import ReadOptions
from solver.model.scenario import Scenario

_Text = Annotated[str, Field(max_length=1000)] | None
_WINDOW_DAYS = {"4 weeks": 28, "3 months": 91, "Year": 365, "2 years": 730}
# A back-test's first fits need some weeks behind them.
_RUN_IN = timedelta(weeks=4)


class _Files(View):
    my_timezone: _Text = None
    # Changes with each upload, so that panels are asked again when an expired file comes back.
    my_sent: float | None = None


def _file_view(role: Role) -> Any:
    """The file's token as `my_power`, its name as `my_power_name`, and its options as `my_power_unit` and so on."""
    keys: dict[str, Any] = {f"my_{role}": (_Text, None), f"my_{role}_name": (_Text, None)}
    keys |= {option_key(role, name): (ReadOptions.model_fields[name].annotation, None) for name in OPTIONS}
    return create_model(f"{role.capitalize()}File", __base__=_Files, **keys)


PowerFile: Any = _file_view("power")
GasFile: Any = _file_view("gas")
_CurveFile: Any = _file_view("curve")


class CurveFile(_CurveFile):
    my_curve_of: Commodity = "power"


class BothFiles(PowerFile, GasFile):
    pass


class FitView(BothFiles):
    my_from: date | None = None
    my_to: date | None = None
    my_regimes: Literal["auto", "1", "2"] = "auto"


class BacktestView(BothFiles):
    my_test_from: date | None = None
    my_test_to: date | None = None


class ForwardView(FitView, CurveFile):
    my_curve_on: Literal["fit", "sidebar"] = "fit"


def read_job(ask: Ask, view: Any, role: Role) -> ReadJob | None:
    if not (token := getattr(view, f"my_{role}")):
        return None
    options = ReadOptions(**{name: getattr(view, option_key(role, name)) for name in ReadOptions.model_fields})
    commodity = view.my_curve_of if role == "curve" else role
    if token == SAMPLE:
        return ReadJob(role=role, commodity=commodity, upload=None, name="Generated sample", options=options)
    name = getattr(view, f"my_{role}_name") or "The file"
    return ReadJob(role=role, commodity=commodity, upload=upload_key(ask.session, token), name=name, options=options)


def has_expired(ask: Ask, job: ReadJob) -> bool:
    return job.upload is not None and ask.cache.get(job.upload, Upload) is None


def _cleanly_read(ask: Ask, view: Any, *roles: Role) -> list[ReadJob] | None:
    jobs = [job for role in roles if (job := read_job(ask, view, role)) and not has_expired(ask, job)]
    return None if len(jobs) < len(roles) or any(one.problem for one in ask.need_all(jobs)) else jobs


def market_of(ask: Ask, view: BothFiles) -> Market | None:
    """None until both files have been read with no question open."""
    jobs = _cleanly_read(ask, view, "power", "gas")
    return ask.need(CombineJob(power=jobs[0], gas=jobs[1])) if jobs else None


def _days_before(day: str, count: int, market: Market) -> str:
    """The first of `count` days that end with `day`, or of as many as the market has."""
    first = date.fromordinal(max(date.fromisoformat(day).toordinal() - count + 1, 1))
    return max(str(first), market.first_day)


def recent_windows(market: Market) -> dict[str, tuple[str, str]]:
    last = market.last_day
    starts = {label: _days_before(last, days, market) for label, days in _WINDOW_DAYS.items()}
    windows = {label: (first, last) for label, first in starts.items() if first > market.first_day}
    longest = _days_before(last, 365 * MOST_FIT_YEARS, market)
    return windows | {"All" if longest == market.first_day else f"{MOST_FIT_YEARS} years": (longest, last)}


def fit_days(market: Market, view: FitView) -> tuple[str, str]:
    """By default the last two years."""
    last = str(view.my_to or market.last_day)
    return str(view.my_from or _days_before(last, 731, market)), last


def backtest_days(market: Market, view: BacktestView) -> tuple[str, str]:
    """By default the last year, less what the first fits need."""
    last, opening = str(view.my_test_to or market.last_day), date.fromisoformat(market.first_day)
    run_in = min(_RUN_IN, max(date.fromisoformat(last) - opening, timedelta()) / 2)
    return str(view.my_test_from or max(_days_before(last, 365, market), str(opening + run_in))), last


def fit_of(ask: Ask, view: FitView) -> Fit | None:
    if not ((market := market_of(ask, view)) and market.history):
        return None
    regimes: Any = None if view.my_regimes == "auto" else int(view.my_regimes)
    return ask.need(FitJob.of(market.history.unpacked(), *fit_days(market, view), regimes, ask.scenario.plant))


def backtest_of(ask: Ask, view: BacktestView) -> Backtest | None:
    if not ((market := market_of(ask, view)) and market.history):
        return None
    return ask.need(BacktestJob.of(market.history.unpacked(), *backtest_days(market, view), ask.scenario))


def fitted_scenario(ask: Ask, view: FitView, fit: Fit) -> Scenario:
    """The fitted market around the sidebar's plant. Its name goes into links, and so names no file."""
    kept = {path: ask.scenario.get(path) for path in ("horizon", "interest_rate", "start.temperature")}
    generated = "Generated sample. " * (SAMPLE in (view.my_power, view.my_gas))
    return fit.scenario.replace(kept | {"name": generated + fit.scenario.name})


def forward_of(ask: Ask, view: ForwardView) -> tuple[Forward, Fit | None] | None:
    """Also the fit that the curve was put on, if it was."""
    if not (jobs := _cleanly_read(ask, view, "curve")):
        return None
    fit = fit_of(ask, view) if view.my_curve_on == "fit" else None
    market = market_of(ask, view) if fit else None
    job = ForwardJob(
        curve=jobs[0],
        scenario=fitted_scenario(ask, view, fit) if fit else ask.scenario,
        start_time=fit.start_time if fit else None,
        timezone=market.history.timezone if market and market.history else view.my_timezone,
    )
    return ask.need(job), fit
