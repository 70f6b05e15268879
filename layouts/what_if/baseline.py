"""The pinned baseline beside the scenario, and the inputs that differ."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from layouts.components import button, stat, table
from layouts.sweeps import Table
from layouts.wording import money, number, percent, signed, whole
from solver.analysis.differences import Difference
from solver.model.catalogue import catalogue
from solver.model.scenario import Scenario
from solver.schemes.solution import Solution

HEADLINES = ("Baseline", "This scenario", "Change in value", "Change in burn now")


def baseline_stats(before: Solution, after: Solution) -> list[Component]:
    was, now = before.at(), after.at()
    old, new = float(was.value), float(now.value)
    old_currency, currency = before.scenario.currency, after.scenario.currency
    share = f"{signed(percent((new - old) / abs(old)))} on the baseline" if abs(old) >= 1 else ""
    change = (signed(money(new - old, 4)), currency, share)
    burns = f"from {whole(float(was.burn))} to {whole(float(now.burn))}"
    figures = (
        (money(old), old_currency, before.scenario.name),
        (money(new), currency, after.scenario.name),
        change if currency == old_currency else ("–", "", "The currencies differ."),
        (signed(whole(float(now.burn - was.burn))), "MMBtu/h", burns),
    )
    return [stat(label, *figure) for label, figure in zip(HEADLINES, figures, strict=True)]


def differences_hint(count: int) -> str:
    if not count:
        return "None yet. Change anything in the sidebar, or load a point from the chart."
    return f"{count} input{'s differ' if count > 1 else ' differs'} from the baseline."


def differences_table(found: Sequence[Difference]) -> Table:
    return ["Input", "Unit", "Baseline", "This scenario"], [
        [one.label + ", assumed" * one.assumed, one.unit, one.before, one.after] for one in found
    ]


def differences_view(found: Sequence[Difference], scenario: Scenario) -> Component | None:
    numbers, (header, rows) = catalogue(scenario), differences_table(found)
    shown = [
        [name, unit, _shown(before), _shown(after), _restore(one) if one.path in numbers else ""]
        for one, (name, unit, before, after) in zip(found, rows, strict=True)
    ]
    return table([*header, "Undo"], shown, "Inputs that differ") if found else None


def _shown(value: float | str) -> Component | str:
    return html.Span(value) if isinstance(value, str) else number(value, 6)


def _restore(difference: Difference) -> Component:
    action = {"do": "set", "name": difference.path, "value": difference.before}
    return button("Restore", "quiet", data_action=action, aria_label=f"Restore {difference.label}")
