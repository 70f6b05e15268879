"""Every input of a study, in the sidebar's groups, and how it differs from the baseline."""

from dataclasses import dataclass

from layouts.sidebar.fields import CHOICES, GROUPS, TEXTS, path_of
from layouts.state import Study
from layouts.wording import number
from solver.analysis.differences import differences
from solver.model.catalogue import COMMODITY_UNITS, Entry, catalogue
from solver.model.scenario import Scenario

_DIGITS = 6


@dataclass(frozen=True)
class Row:
    label: str
    unit: str
    values: list[str]
    assumed: bool = False


@dataclass(frozen=True)
class Group:
    title: str
    # One for each of a row's values.
    columns: list[str]
    rows: list[Row]


def assumptions(study: Study) -> list[Group]:
    entries, groups = catalogue(study.scenario), []
    for title, names in GROUPS.items():
        by_regime = names[0].startswith("regime.")
        columns = [regime.name for regime in study.scenario.regimes] if by_regime else ["Value"]
        rows = [row for name in names if (row := _row(study, entries, name, len(columns)))]
        if rows:
            groups.append(Group(title, columns, rows))
    return groups


def baseline_changes(baseline: Scenario, scenario: Scenario) -> Group:
    assumed = {path for path, entry in catalogue(scenario).items() if entry.parameter.assumed}
    rows = [
        Row(one.label, one.unit, [_shown(one.before), _shown(one.after)], one.path in assumed)
        for one in differences(baseline, scenario)
    ]
    return Group("Changes from the baseline", ["Baseline", "This scenario"], rows)


def _row(study: Study, entries: dict[str, Entry], name: str, columns: int) -> Row | None:
    """None for a label, and for a number that no regime has."""
    scenario, paths = study.scenario, [path_of(name, regime) for regime in range(columns)]
    if name in CHOICES:
        return Row(CHOICES[name][0], "", [_choice(study, path, CHOICES[name][1]) for path in paths])
    if name.endswith(".profile"):
        unit = f"{scenario.currency}/{COMMODITY_UNITS[name.split('.')[1]]}"
        return Row(TEXTS[name], unit, [_profile(scenario.get(path)) for path in paths])
    entry = next((entries[path] for path in paths if path in entries), None)
    values = [_shown(entries[path].value) if path in entries else "–" for path in paths]
    return Row(entry.label, entry.parameter.unit, values, entry.parameter.assumed) if entry else None


def _choice(study: Study, path: str, labels: dict[str, str]) -> str:
    if path == "start.regime":
        return study.scenario.regimes[study.scenario.start.regime].name
    if path.startswith("settings."):
        return labels[getattr(study.settings, path.removeprefix("settings."))]
    return labels[study.scenario.get(path)]


def _profile(offsets: list[float]) -> str:
    return f"{len(offsets):,} h, {number(min(offsets))} to {number(max(offsets))}" if offsets else "None"


def _shown(value: float | str) -> str:
    return value if isinstance(value, str) else number(value, _DIGITS)
