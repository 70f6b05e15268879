"""What the sidebar's controls show for a desk."""

from typing import Any

import numpy as np

from layouts.charts import Figure, axis, line
from layouts.components import options
from layouts.sidebar.controls import element_id
from layouts.sidebar.fields import CHOICES, GROUPS, NAMES, path_of
from layouts.sidebar.stops import stops
from layouts.state import Desk, Updates
from layouts.theme import ACCENT
from layouts.wording import regime_names
from solver.model.catalogue import Entry, catalogue
from solver.model.presets import PRESETS
from solver.model.scenario import MAX_REGIMES, Scenario
from solver.parameter import flattened
from solver.plants.boiler import Boiler as Plant
from solver.schemes.settings import Settings


def sidebar_updates(desk: Desk, problems: dict[str, str]) -> Updates:
    """`problems` holds the message for each refused edit, by path."""
    study, scenario = desk.study, desk.study.scenario
    values, originals = _values(scenario, study.settings), _values(desk.origin, Settings())
    entries = catalogue(scenario, scaled_to=desk.origin)
    changed = {path for path, value in values.items() if path in originals and value != originals[path]}
    updates: Updates = {}
    for name in NAMES:
        path = path_of(name, desk.editing)
        marks = {"field": True, "numeric": path in entries, "changed": path in changed or path in problems}
        present = path in entries or (path in values and not isinstance(values[path], float))
        updates[element_id("field", name)] = {
            "className": " ".join(mark for mark, applies in marks.items() if applies),
            "hidden": not present,
        }
        if present:
            updates[element_id("error", name)] = {"children": problems.get(path, "")}
            shown = desk.refused.get(path, values[path])
            updates |= _control(name, shown, entries.get(path), originals.get(path), path in problems)
    for title, names in GROUPS.items():
        paths = {path_of(name, desk.editing) for name in names}
        count = len(paths & changed)
        text = "check" if paths & problems.keys() else f"{count} changed" if count else ""
        updates[element_id("badge", title)] = {"children": text}
    regimes = options(regime_names(scenario))
    updates["choice:start.regime"]["data"] = regimes
    updates["choice:editing"] = {"data": regimes, "value": str(desk.editing)}
    return updates | _scenario(desk)


def _values(scenario: Scenario, settings: Settings) -> dict[str, Any]:
    return flattened(scenario.to_dict() | {"settings": settings.model_dump()})


def _control(name: str, shown: Any, entry: Entry | None, original: Any, refused: bool) -> Updates:
    if name in CHOICES:
        return {f"choice:{name}": {"value": str(shown)}}
    if entry is None:
        text = ", ".join(f"{offset:.10g}" for offset in shown) if isinstance(shown, list) else shown
        return {f"box:{name}": {"value": text, "error": refused}}
    unit = entry.parameter.unit
    position = shown if isinstance(shown, int | float) else entry.value
    values = stops(entry.parameter, position, entry.value if original is None else original)
    scale = {"function": "stopAt", "options": {"stops": values}}
    return {
        element_id("label", name): {"children": entry.label + (f", {unit}" if unit else "")},
        f"box:{name}": {"value": shown, "error": refused},
        f"slider:{name}": {"value": values.index(position), "max": len(values) - 1, "scale": scale},
    }


def _scenario(desk: Desk) -> Updates:
    study, scenario = desk.study, desk.study.scenario
    edited = scenario != desk.origin
    hint = PRESETS.get(study.preset or "", "A scenario from a file, a link or your own data.")
    pinned = "Pinned as the baseline." if study.baseline == scenario else "Compared with the pinned baseline."
    return {
        # An edited preset shows as a placeholder, so that choosing it again restores it.
        "choice:preset": {
            "value": None if edited else study.preset,
            "placeholder": scenario.name + " (edited)" * edited,
        },
        "preset-hint": {"children": hint},
        "reset-all": {"disabled": not (edited or desk.refused)},
        "pin": {"disabled": study.baseline == scenario},
        "baseline-note": {"hidden": study.baseline is None},
        "baseline-text": {"children": pinned},
        "add-regime": {"disabled": len(scenario.regimes) == MAX_REGIMES},
        "remove-regime": {"disabled": len(scenario.regimes) == 1},
        "heat-rate": {"figure": heat_rate_figure(scenario.plant)},
    }


def heat_rate_figure(plant: Plant) -> Figure:
    temperatures = np.linspace(plant.generation_temperature, plant.max_temperature, 40)
    output = plant.output(temperatures)
    coldest, hottest = plant.equilibrium.temperature([0, plant.max_fuel])
    held = (output > 0.02 * plant.max_output) & (temperatures >= coldest) & (temperatures <= hottest)
    hover = "%{x:.0f} MW: %{y:.2f} MMBtu/MWh<extra></extra>"
    curve = line(output[held], plant.holding_fuel(temperatures[held]) / output[held], "", ACCENT, hovertemplate=hover)
    layout = {"xaxis": axis("Output (MW)", fixedrange=True), "yaxis": axis("MMBtu/MWh", fixedrange=True)}
    return {"data": [curve], "layout": layout}
