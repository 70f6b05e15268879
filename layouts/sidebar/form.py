"""Describes the sidebar's controls as plain data, which `assets/scripts/sidebar/control.js` draws."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal

from layouts.sidebar.fields import CHOICES, FEATURED, TEXTS, path_of
from layouts.sidebar.stops import stops
from layouts.sidebar.typed import as_text, measure_of, shown
from layouts.state import EditorState, Study
from layouts.units import Measure, gas_price
from layouts.wording import number, regime_names
from solver.analysis.forward import set_by_curve
from solver.model.calendar import HOURS_PER_WEEK
from solver.model.catalogue import Entry, catalogue
from solver.model.scenario import Scenario
from solver.parameter import flattened
from solver.schemes.settings import Settings

_PROFILE_HELP = "One offset for each hour, repeated: 24 make a day and 168 a week. Type them, or paste a column."
_RISK_HELP = "One multiplier of power's own noise and spikes for each hour, repeated. Type them, or paste a column."


@dataclass(frozen=True)
class Control:
    name: str
    kind: Literal["number", "choice", "tabs", "text", "date", "moment", "zone", "button"]
    label: str
    value: str = ""
    unit: str = ""
    help: str = ""
    placeholder: str = ""
    # A few lines under it, such as a plant's sources.
    note: str = ""
    # The values of its slider, and the index of the one on show. Without stops it has no slider.
    stops: list[float] = field(default_factory=list)
    position: int = 0
    # Pairs of a value and its label.
    options: list[tuple[str, str]] = field(default_factory=list)
    # What a button does.
    action: dict[str, str] = field(default_factory=dict)
    # In view before its group is opened.
    featured: bool = False
    assumed: bool = False
    disabled: bool = False
    changed: bool = False
    # Why its edit was refused; or why its value, though valid, is probably a slip.
    error: str = ""
    warning: str = ""


def button(label: str, do: str, name: str) -> Control:
    return Control(f"{do}.{name}", "button", label, action={"do": do, "name": name})


def leaves(scenario: Scenario, settings: Settings) -> dict[str, Any]:
    """Every value that the sidebar can set, by path."""
    return flattened(scenario.model_dump(mode="json", exclude={"forward_curve"}) | {"settings": settings.model_dump()})


def profile_measure(path: str, study: Study) -> Measure:
    currency = study.scenario.currency
    if ".gas." in path:
        return gas_price(currency, study.gas_unit)
    return Measure(f"{currency}/MWh" if ".power." in path else "")


class Form:
    """Makes the controls for one state of the editor. `problems` holds the message for each refused edit, by path."""

    def __init__(self, state: EditorState, problems: dict[str, str]) -> None:
        self.state = state
        self.problems = problems
        self.scenario = state.study.scenario
        self.values = leaves(self.scenario, state.study.settings)
        self.originals = leaves(state.origin, Settings())
        self.entries = catalogue(self.scenario, scaled_to=state.origin)
        self.warnings = self.scenario.warnings

    def control(self, name: str) -> Control | None:
        """None if this scenario has no such value."""
        path = path_of(name, self.state.editing)
        if path in self.entries:
            control = self._number(name, self.entries[path])
        elif name in CHOICES:
            label, options = CHOICES[name]
            listed = list((options or regime_names(self.scenario)).items())
            control = Control(name, "choice", label, str(self.values[path]), options=listed)
        elif name.endswith("profile"):
            control = self._profile(name, path)
        elif name in TEXTS:
            control = Control(name, "text", TEXTS[name], str(self.typed(path)))
        else:
            return None
        return replace(
            control,
            featured=name in FEATURED or name == f"start.{self.scenario.plant.state_axis.key}",
            changed=self._is_changed(path),
            error=self.problems.get(path, ""),
            warning=self.warnings.get(path, ""),
        )

    def with_refusal(self, control: Control) -> Control:
        """For a control whose name is its path: the edit of it that was refused, if one was, and the reason."""
        typed = self.state.refused.get(control.name, control.value)
        return replace(control, value=as_text(typed), error=self.problems.get(control.name, ""))

    def typed(self, path: str) -> Any:
        """The value at a path, or the edit of it that was refused."""
        return self.state.refused.get(path, self.values.get(path))

    def _is_changed(self, path: str) -> bool:
        if path in self.problems:
            return True
        # The calendar and a forward curve rewrite these, which is no edit of the user's.
        if path.endswith(("profile", "peak_hour")) and self.scenario.start.time:
            return False
        return self.values[path] != self.originals.get(path, self.values[path])

    def _number(self, name: str, entry: Entry) -> Control:
        parameter = entry.parameter
        measure = measure_of(parameter.unit, self.state.study)
        typed = self.typed(entry.path)
        position = shown(entry.value if isinstance(typed, str) else typed, measure)
        original = self.originals.get(entry.path, entry.value)
        scaled = replace(
            parameter,
            slider=(parameter.slider[0] * measure.factor, parameter.slider[1] * measure.factor),
            limits=(parameter.limits[0] * measure.factor, parameter.limits[1] * measure.factor),
        )
        values = stops(scaled, position, shown(original, measure))
        axis = self.scenario.plant.state_axis
        if name == f"start.{axis.key}":
            values = [value for value in values if value == position or not axis.problem(value)]
        on_curve = set_by_curve(self.scenario, entry.path)
        return Control(
            name,
            "number",
            entry.label,
            as_text(typed if isinstance(typed, str) else position),
            unit=measure.unit,
            help=parameter.help + " No source gives this number." * parameter.assumed,
            stops=values,
            position=values.index(position),
            assumed=parameter.assumed,
            disabled=on_curve,
            note="The forward curve sets this." * on_curve,
        )

    def _profile(self, name: str, path: str) -> Control:
        measure = profile_measure(path, self.state.study)
        values = self.values[path]
        control = Control(name, "text", TEXTS[name], unit=measure.unit, placeholder="0, 5, −2")
        control = replace(control, help=_RISK_HELP if name == "risk_profile" else _PROFILE_HELP)
        if path in self.state.refused:
            return replace(control, value=str(self.state.refused[path]))
        if len(values) > HOURS_PER_WEEK:
            low, high = (number(measure.factor * end) for end in (min(values), max(values)))
            return replace(control, placeholder=f"{len(values):,} h: {low} to {high}")
        return replace(control, value=", ".join(f"{shown(value, measure):.10g}" for value in values))
