"""The choices at the top of the sidebar: which plant, which market and which period."""

from datetime import date
from functools import cache

from layouts.sidebar.boiler_form import BoilerForm
from layouts.sidebar.form import Control, Form
from layouts.sidebar.plant_form import PlantForm
from layouts.sidebar.unit_form import UnitForm
from layouts.state import EditorState
from solver.model.calendar import NAMED_PERIODS, Calendar, named_period
from solver.model.presets import PRESETS
from solver.model.scenario import Scenario
from solver.plants import library

PLANT_FORMS: dict[str, PlantForm] = {"boiler": BoilerForm(), "unit": UnitForm()}
OWN_UNIT = "own-unit"
BY_DATES = "dates"
NO_DATES = "no dates"
NO_CURVE = "no curve"
# The option that stands for what is there now, so that choosing the original again restores it.
CURRENT = "current"
# In front, because a chooser cuts off the end of a long name.
_EDITED = "(Edited) "


def choosers(state: EditorState) -> list[Control]:
    return [_plant(state), _market(state), _period(state.study.scenario)]


def day_controls(form: Form) -> list[Control]:
    """Under the period's chooser, if it has dates."""
    calendar = Calendar.of(form.scenario)
    if not calendar.dated:
        return []
    first, last = calendar.days_of(0, calendar.horizon)
    days = [
        Control("period.first_day", "date", "From", str(first)),
        Control("period.last_day", "date", "To", str(last)),
    ]
    return [form.with_refusal(control) for control in days]


def clock_controls(form: Form) -> list[Control]:
    scenario = form.scenario
    if not scenario.start.time:
        return []
    controls = [
        Control("timezone", "zone", "Time zone", scenario.timezone or "", featured=True, placeholder="Europe/Berlin"),
        Control("start.time", "moment", "Start time", scenario.start.time, help="Hour 0, on the zone's clocks."),
    ]
    return [form.with_refusal(control) for control in controls]


def gas_unit_control(state: EditorState) -> Control:
    units = [(unit, unit) for unit in ("MMBtu", "MWh", "therm")]
    return Control("gas_unit", "choice", "Gas per", state.study.gas_unit, options=units)


def _plant(state: EditorState) -> Control:
    plant = state.study.scenario.plant
    titles = {name: entry.title for name, entry in library.PLANTS.items()}
    name = library.origin(plant)
    note = ""
    if name:
        entry = library.PLANTS[name]
        is_edited = plant != entry.plant.model_copy(update={"carbon_price": plant.carbon_price})
        current = (_EDITED + entry.title) * is_edited
        # The equation's page cites the paper, and the first screen has no room to spare.
        note = f"Sources. {entry.sources}" * (name != library.DEFAULT_PLANT)
    else:
        current = PLANT_FORMS[plant.kind].own_title
    options = _with_current(titles | {OWN_UNIT: "Enter your own unit…"}, current)
    return Control("plant", "choice", "Plant", CURRENT if current else str(name), options=options, note=note)


def _market(state: EditorState) -> Control:
    scenario = state.study.scenario
    preset = state.study.preset
    is_edited = _market_of(scenario) != _market_of(state.origin)
    current = _EDITED * is_edited + scenario.name if is_edited or not preset else ""
    note = PRESETS.get(preset or "", "From a file, a link or your own data.")
    options = _with_current(_preset_titles(), current)
    return Control(
        "preset", "choice", "Market", str(preset) if preset and not current else CURRENT, options=options, note=note
    )


def _period(scenario: Scenario) -> Control:
    calendar = Calendar.of(scenario)
    titles = {}
    for name in NAMED_PERIODS:
        days = Calendar.of_days(*named_period(name, date.today()), "UTC")
        titles[name] = f"{name.capitalize()}: {days.describe()}"
    titles |= {NO_DATES: "No dates"} if calendar.dated else {BY_DATES: "Choose dates…"}
    current = calendar.describe() + ", no dates" * (not calendar.dated)
    if scenario.forward_curve:
        titles[NO_CURVE] = "These dates, off the forward curve"
        current += ", on a curve"
    return Control("period", "choice", "Period", CURRENT, options=_with_current(titles, current))


def _with_current(titles: dict[str, str], current: str) -> list[tuple[str, str]]:
    return [(CURRENT, current)] * bool(current) + list(titles.items())


def _market_of(scenario: Scenario) -> tuple[object, ...]:
    """Moving the period rewrites the regimes' profiles and peak hours, so those are left out."""
    timed = {"profile", "peak_hour"}
    regimes = [regime.model_dump(exclude={"power": timed, "gas": timed}) for regime in scenario.regimes]
    start = scenario.start
    return regimes, scenario.name, scenario.pass_through, start.power_price, start.gas_price, start.regime


@cache
def _preset_titles() -> dict[str, str]:
    return {name: Scenario.load(name).name for name in PRESETS}
