"""Every input of a study, in the sidebar's groups, and how it differs from the baseline."""

from collections.abc import Sequence
from dataclasses import dataclass

from layouts.sidebar.fields import CHOICES, TEXTS, groups, path_of
from layouts.state import Study
from layouts.wording import number
from solver.analysis.differences import differences
from solver.model.calendar import Calendar, days_text
from solver.model.catalogue import COMMODITY_UNITS, Entry, catalogue
from solver.model.scenario import Scenario

_DIGITS = 6


@dataclass(frozen=True)
class Row:
    label: str
    unit: str
    values: Sequence[float | str]
    assumed: bool = False

    @property
    def shown(self) -> list[str]:
        return [value if isinstance(value, str) else number(value, _DIGITS) for value in self.values]


@dataclass(frozen=True)
class Group:
    title: str
    # One for each of a row's values.
    columns: list[str]
    rows: list[Row]
    by_regime: bool = False


def assumptions(study: Study) -> list[Group]:
    scenario = study.scenario
    entries = catalogue(scenario)
    found = []
    for title, names in groups(scenario).items():
        by_regime = any(name.startswith("regime.") for name in names)
        columns = [regime.name for regime in scenario.regimes] if by_regime else ["Value"]
        rows = [row for name in names if (row := _row(study, entries, name, len(columns)))]
        found.append(Group(title, columns, rows, by_regime))
        if title == "Plant":
            rows += _maintenance(scenario)
    return [group for group in found if group.rows]


def baseline_changes(baseline: Scenario, scenario: Scenario) -> Group:
    rows = [Row(one.label, one.unit, [one.before, one.after], one.assumed) for one in differences(baseline, scenario)]
    return Group("Changes from the baseline", ["Baseline", "This scenario"], rows)


def _row(study: Study, entries: dict[str, Entry], name: str, columns: int) -> Row | None:
    """None for a label, and for a number that no regime has."""
    scenario = study.scenario
    paths = [path_of(name, regime) for regime in range(columns)]
    if name in CHOICES:
        label, choices = CHOICES[name]
        return Row(label, "", [_choice(study, path, choices) for path in paths])
    if name.endswith("profile"):
        unit = "".join(f"{scenario.currency}/{per}" for key, per in COMMODITY_UNITS.items() if key in name)
        return Row(TEXTS[name], unit, [_profile(scenario.get(path)) for path in paths])
    listed = [entries[path] for path in paths if path in entries]
    if not listed:
        return None
    values: list[float | str] = [entries[path].value if path in entries else "–" for path in paths]
    label = listed[0].label if name.startswith("regime.") else listed[0].full_label
    return Row(label, listed[0].parameter.unit, values, any(entry.parameter.assumed for entry in listed))


def _maintenance(scenario: Scenario) -> list[Row]:
    calendar = Calendar.of(scenario)
    spells = scenario.get("plant").get("maintenance", [])
    if calendar.dated:
        return [Row("Maintenance", "", [days_text(*calendar.days_of(*spell))]) for spell in spells]
    return [Row("Maintenance", "hours", [f"{first:,} to {end:,}"]) for first, end in spells]


def _choice(study: Study, path: str, labels: dict[str, str]) -> str:
    if path == "start.regime":
        return study.scenario.regimes[study.scenario.start.regime].name
    if path.startswith("settings."):
        return labels[getattr(study.settings, path.removeprefix("settings."))]
    return labels[study.scenario.get(path)]


def _profile(values: list[float]) -> str:
    if len(set(values)) == 1:
        return number(values[0])
    return f"{len(values):,} h, {number(min(values))} to {number(max(values))}" if values else "None"
