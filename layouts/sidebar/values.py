"""What the sidebar shows for a state of the editor."""

from dataclasses import replace
from typing import Any

from layouts.sidebar.choosers import PLANT_FORMS, choosers, clock_controls, day_controls, gas_unit_control
from layouts.sidebar.fields import groups
from layouts.sidebar.form import Control, Form, button
from layouts.state import EditorState, Updates
from layouts.wording import regime_names
from solver.model.scenario import MAX_REGIMES


def sidebar_controls(state: EditorState, problems: dict[str, str]) -> dict[str, list[dict[str, Any]]]:
    """The controls of each slot in the sidebar, as JSON. `problems` holds each refused edit's message, by path."""
    form = Form(state, problems)
    plant_form = PLANT_FORMS[form.scenario.plant.kind]
    slots = {"choosers": choosers(state), "days": day_controls(form), "tabs": [], "units": [gas_unit_control(state)]}
    for title, names in groups(form.scenario, form.entries).items():
        controls = [control for name in names if (control := form.control(name))]
        slots[title] = plant_form.arrange(title, controls, form)

    count = len(form.scenario.regimes)
    if count > 1:
        regimes = list(regime_names(form.scenario).items())
        slots["tabs"] = [Control("editing", "tabs", "Market in", str(state.editing), options=regimes)]
        slots["Regimes"].append(button("Remove this regime", "remove", "regime"))
    if count < MAX_REGIMES:
        slots["Regimes"].append(replace(button("Add a regime", "add", "regime"), featured=count == 1))
    # A copula with no θ still has its family to choose.
    slots["Copula"][0] = replace(slots["Copula"][0], featured=True)
    slots["Period"][:0] = clock_controls(form)
    return {slot: [_as_json(control) for control in controls] for slot, controls in slots.items()}


def sidebar_updates(state: EditorState) -> Updates:
    """For the sidebar's Dash components."""
    study = state.study
    scenario = study.scenario
    is_pinned = study.baseline == scenario
    return {
        "reset-all": {"disabled": scenario == state.origin and not state.refused},
        "pin": {"disabled": is_pinned},
        "baseline-note": {"hidden": study.baseline is None},
        "baseline-text": {"children": "Pinned as the baseline." if is_pinned else "Compared with the pinned baseline."},
        "heat-rate": {"figure": PLANT_FORMS[scenario.plant.kind].heat_rate_figure(scenario.plant)},
    }


def _as_json(control: Control) -> dict[str, Any]:
    """Empty fields are left out."""
    return {key: value for key, value in vars(control).items() if value}
