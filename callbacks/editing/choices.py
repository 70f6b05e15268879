"""Choosing a plant, a market or a period. Each keeps the other two."""

import math
from collections.abc import Callable
from contextlib import suppress
from datetime import date, timedelta

from layouts.sidebar.choosers import BY_DATES, CURRENT, NO_CURVE, NO_DATES, OWN_UNIT
from layouts.state import EditorState, Study
from solver.analysis.forward import after_edit, edited, period_changes
from solver.errors import InputError
from solver.model.calendar import named_period, usual_zone
from solver.model.presets import PRESETS
from solver.model.scenario import Scenario
from solver.plants import library
from solver.plants.plant import Plant
from solver.plants.unit import Unit
from solver.problems import nearest


def opened(study: Study, previous: EditorState | None = None) -> EditorState:
    """The state for a study from a link. Going Back keeps what "changed" refers to, and the regime being edited."""
    scenario = study.scenario
    name = library.origin(scenario.plant)
    if previous and (previous.study.preset, previous.study.scenario.name) == (study.preset, scenario.name):
        origin = previous.origin
        editing = min(previous.editing, len(scenario.regimes) - 1)
    else:
        origin = Scenario.load(study.preset) if study.preset else scenario
        editing = 0
    if origin.plant.kind != scenario.plant.kind or name not in (None, library.origin(origin.plant)):
        origin = with_plant_in_market(origin, library.PLANTS[name].plant if name else scenario.plant)
    return EditorState(study=study, origin=origin, editing=editing)


def _choose_plant(state: EditorState, name: str) -> EditorState:
    if name == CURRENT:
        return state
    plant = Unit() if name == OWN_UNIT else library.library_plant(name).plant
    study = state.with_study(scenario=with_plant_in_market(state.study.scenario, plant)).study
    return EditorState(study=study, origin=with_plant_in_market(state.origin, plant), editing=state.editing)


def _choose_market(state: EditorState, name: str) -> EditorState:
    if name == CURRENT:
        return state
    if name not in PRESETS:
        raise InputError(f"There is no market named {name[:60]}: {nearest(name, PRESETS)}.")
    before = state.study.scenario
    scenario = origin = Scenario.load(name)
    # The paper's boiler, untouched, is no choice of the user's: it gives way to a preset's own plant.
    untouched = with_plant_in_market(before, library.PLANTS[library.DEFAULT_PLANT].plant).plant
    if before.plant != untouched or scenario.plant.kind == untouched.kind or _has_own_carbon_price(state):
        origin = with_plant_in_market(origin, state.origin.plant, state.origin.state)
        scenario = with_plant_in_market(scenario, before.plant, before.state)
    if _has_own_carbon_price(state):
        scenario = scenario.replace({"plant.carbon_price": before.plant.carbon_price})
    if _period(before) != _period(state.origin):
        # A period that the preset's forward curve does not cover gives way to the preset's own.
        with suppress(InputError):
            scenario = _in_period_of(before, scenario)
    return EditorState(study=state.with_study(scenario=scenario, preset=name).study, origin=origin)


def _choose_period(state: EditorState, name: str) -> EditorState:
    if name == CURRENT:
        return state
    scenario = state.study.scenario
    zone = scenario.timezone or usual_zone(scenario.currency)
    if name == NO_DATES:
        changes = {"start.time": None, "forward_curve": None}
    elif name == NO_CURVE:
        changes = {"forward_curve": None}
    elif name == BY_DATES:
        monday, _ = named_period("next week", date.today())
        changes = period_changes(monday, monday + timedelta(days=math.ceil(scenario.horizon / 24) - 1), zone)
    else:
        changes = period_changes(*named_period(name, date.today()), zone)
    return state.with_study(scenario=edited(scenario, changes)).model_copy(update={"refused": {}})


def _choose_regime(state: EditorState, index: str) -> EditorState:
    known = index in map(str, range(len(state.study.scenario.regimes)))
    return state.model_copy(update={"editing": int(index)}) if known else state


def _choose_gas_unit(state: EditorState, gas_unit: str) -> EditorState:
    return state.model_copy(update={"study": Study.from_dict(dict(state.study) | {"gas_unit": gas_unit})})


def with_plant_in_market(market: Scenario, plant: Plant, plant_state: float | None = None) -> Scenario:
    """The carbon price is one of the plant's numbers, but it belongs to the market."""
    priced = plant.model_copy(update={"carbon_price": market.plant.carbon_price})
    return after_edit(market, market.with_plant(priced, plant_state))


def _has_own_carbon_price(state: EditorState) -> bool:
    return state.study.scenario.plant.carbon_price != state.origin.plant.carbon_price


def _period(scenario: Scenario) -> dict[str, object]:
    return {"start.time": scenario.start.time, "timezone": scenario.timezone, "horizon": scenario.horizon}


def _in_period_of(before: Scenario, market: Scenario) -> Scenario:
    """The same local dates, in the market's own zone if it has one. The plant's hours already count from them."""
    changes = _period(before) | {"timezone": market.timezone or before.timezone}
    if before.start.time is None:
        changes["start.time"] = market.start.time
    moved = edited(market, changes)
    return moved.replace({"plant": market.plant})


CHOOSERS: dict[str, Callable[[EditorState, str], EditorState]] = {
    "plant": _choose_plant,
    "preset": _choose_market,
    "period": _choose_period,
    "editing": _choose_regime,
    "gas_unit": _choose_gas_unit,
}
